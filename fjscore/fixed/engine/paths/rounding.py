"""From the master's shares to whole duties."""

from collections.abc import Iterable

import numpy as np

from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.master import Primal
from fjscore.fixed.network.plan import Duties, Duty, visits_of
from fjscore.fixed.network.problem import Network


def packed(network: Network, restrictions: Restrictions, duties: Iterable[Duty]) -> list[Duty]:
    """Those that fit beside the ones before. Where it is safe, one sheds the jobs that do not."""
    stock, most = restrictions.stock.tolist(), restrictions.most.tolist()
    may_shed, taken = not network.instance.has_places, []
    for kind, jobs in duties:
        kept = tuple(job for job in jobs if most[job])
        if stock[kind] and kept and (may_shed or kept == jobs):
            taken.append(Duty(kind, kept))
            stock[kind] -= 1
            for job in kept:
                most[job] -= 1
    return taken


def is_plan(network: Network, duties: Duties) -> bool:
    visits = np.bincount(visits_of(duties).job, minlength=network.job_count)
    return bool(((visits == network.needs) | ((visits == 0) & (not network.serve_all))).all())


def rounded_plan(network: Network, restrictions: Restrictions, primal: Primal) -> Duties | None:
    if network.serve_all and any(0.3 < share % 1 < 0.7 for _, share in primal):
        return None
    copies = (duty for duty, share in primal for _ in range(max(1, round(share))))
    plan = [*restrictions.fixed, *packed(network, restrictions, copies)]
    return plan if is_plan(network, plan) else None
