"""From the master's shares to whole duties."""

from collections.abc import Iterable
from itertools import compress

import numpy as np

from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.master import Primal
from fjscore.fixed.engine.paths.rules import RuleTables, are_valid
from fjscore.fixed.network.plan import Duties, Duty, visits_of
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import BoolArray


def packed(
    network: Network, restrictions: Restrictions, duties: Iterable[Duty], may_shed: bool = True
) -> list[Duty]:
    """Those that fit beside the ones before. Where it is safe, one sheds the jobs that do not."""
    stock, most = restrictions.stock.tolist(), restrictions.most.tolist()
    may_shed, taken = may_shed and not network.instance.has_places, []
    for kind, jobs in duties:
        kept = tuple(job for job in jobs if most[job])
        if stock[kind] and kept and (may_shed or kept == jobs):
            taken.append(Duty(kind, kept))
            stock[kind] -= 1
            for job in kept:
                most[job] -= 1
    return taken


def within(rules: RuleTables, is_kept: BoolArray, duties: Duties) -> list[Duty]:
    """What is left of each duty with only these jobs, where that is still a duty."""
    kept = is_kept.tolist().__getitem__
    left = [Duty(kind, own) for kind, jobs in duties if (own := tuple(filter(kept, jobs)))]
    return list(compress(left, are_valid(rules, visits_of(left)).tolist()))


def is_plan(network: Network, duties: Duties) -> bool:
    visits = np.bincount(visits_of(duties).job, minlength=network.job_count)
    return bool(((visits == network.needs) | ((visits == 0) & (not network.serve_all))).all())


def rounded_plan(
    network: Network, rules: RuleTables, restrictions: Restrictions, primal: Primal
) -> Duties | None:
    if network.serve_all and any(0.3 < share % 1 < 0.7 for _, share in primal):
        return None
    least = 0 if network.serve_all else 1
    copies = (duty for duty, share in primal for _ in range(max(least, round(share))))
    plan = [*restrictions.fixed, *packed(network, restrictions, copies)]
    if network.serve_all:
        return plan if is_plan(network, plan) else None
    # A job with too few machines is given up, and with it any duty that cannot do without it.
    while not is_plan(network, plan):
        is_served = np.bincount(visits_of(plan).job, minlength=network.job_count) == network.needs
        plan = within(rules, is_served, plan)
    return plan
