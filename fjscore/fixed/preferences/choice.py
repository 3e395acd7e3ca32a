"""The preferred plan so far, and the bound on its figure."""

import math
from functools import partial

from fjscore.fixed.network.plan import (
    Duties,
    Duty,
    profit_of,
    schedule_of,
    true_value,
)
from fjscore.fixed.network.problem import Network
from fjscore.fixed.network.ranking import figure_of
from fjscore.model import Schedule
from fjscore.search.monitor import Monitor

SAME_VALUE = 1e-14  # the noise in adding up the same values in another order


class Choice:
    """It starts from the monitor's best plan, and takes only others of the very same objective."""

    def __init__(self, network: Network, monitor: Monitor, duties: Duties) -> None:
        self.network, self.monitor, self.duties = network, monitor, duties
        self.profit, self.figure = profit_of(network, duties), figure_of(network, duties)

    @property
    def done(self) -> bool:
        return self.figure <= self.monitor.least_preferred or self.monitor.should_stop

    def offer(self, duties: Duties) -> bool:
        """Offer a valid plan; tells whether it is now the preferred one."""
        network, figure = self.network, figure_of(self.network, duties)
        if figure >= self.figure or profit_of(network, duties) != self.profit:
            return False
        if network.units.error and not math.isclose(
            true_value(network, duties), self.monitor.incumbent or 0, rel_tol=SAME_VALUE
        ):
            return False
        self.duties, self.figure = tuple(duties), figure
        self.monitor.prefer(partial(schedule_of, network, self.duties))
        return True

    def tighten(self, figure: int) -> None:
        """Report that no plan of this profit has a lower figure."""
        units = self.network.units
        if 2 * units.error < abs(units.size):  # else plans of one value may differ in profit
            self.monitor.least_preferred = max(self.monitor.least_preferred, figure)


def duties_in(network: Network, schedule: Schedule) -> list[Duty]:
    instance, found = network.instance, dict[tuple[str, int], list[int]]()
    number = {name: job for job, name in enumerate(instance.jobs.id[network.original].tolist())}
    type_of = {
        instance.machines[member].id: kind
        for kind, members in enumerate(network.members)
        for member in members
    }
    columns = (schedule.job, schedule.machine, schedule.unit)
    for job, machine, unit in zip(*(column.tolist() for column in columns), strict=True):
        found.setdefault((machine, unit), []).append(number[job])
    return [Duty(type_of[machine], tuple(sorted(jobs))) for (machine, _), jobs in found.items()]
