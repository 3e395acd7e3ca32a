"""CP-SAT on the job shop, with a dispatched schedule as its hint."""

import numpy as np

from fjscore.job_shop.dispatch import offer_dispatched
from fjscore.job_shop.interval_model import CITATION, Tasks, improve_by_cp_sat
from fjscore.job_shop.search import Search
from fjscore.job_shop.shop import Shop, job_shop_algorithm
from fjscore.search.cp_sat import WORKERS


@job_shop_algorithm(
    name="cp-sat",
    title="CP-SAT",
    exact=True,
    citation=CITATION,
    explanation="Hands the operations to the general solver CP-SAT as intervals that must not "
    "overlap on a machine. It first makes the schedule as little late as it can, and then, if it "
    "is on time, as short.",
    parameters=(WORKERS,),
)
def cp_sat(search: Search[Shop], workers: int) -> None:
    offer_dispatched(search)
    improve_by_cp_sat(search, tasks_of(search.problem), workers, to_prove=False)


def tasks_of(shop: Shop) -> Tasks:
    """A job of no duration has no task; the search's bound already allows for it."""
    inner, deadline = np.flatnonzero(shop.work_after), shop.deadline[shop.job]
    return Tasks(
        shop.duration,
        shop.release[shop.job] + shop.work_before,
        shop.work_after,
        deadline - shop.work_after,
        np.column_stack((inner, inner + 1, np.zeros_like(inner))),
        list(zip(shop.on_machine, shop.downtime, strict=True)),
        shop.starts,
    )
