"""The preferred plan so far, and the bound on its figure."""

import math
from functools import partial

import numpy as np

from fjscore.fixed.network.plan import (
    Duties,
    Duty,
    legs_of,
    profit_of,
    schedule_of,
    true_value,
    visits_of,
)
from fjscore.fixed.network.problem import Network
from fjscore.model import Schedule
from fjscore.model.fixed import EVEN_WORK, LEAST_TRAVEL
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


def figure_of(network: Network, duties: Duties) -> int:
    if not duties:
        return 0
    visits, preference = visits_of(duties), network.instance.preference
    time, firsts = legs_of(network, visits).time, visits.offset[:-1]
    before, back = np.split(time, [len(visits.job)])
    if preference == LEAST_TRAVEL:
        return sum(time.tolist())
    work = np.add.reduceat(before + network.duration[visits.job], firsts) + back
    if preference == EVEN_WORK:
        return int(work.max() - work.min())
    begin = network.start[visits.job[firsts]] - before[firsts]
    return sum((network.end[visits.job[visits.offset[1:] - 1]] + back - begin - work).tolist())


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
