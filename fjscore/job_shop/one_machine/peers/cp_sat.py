"""CP-SAT on one machine."""

import numpy as np

from fjscore.job_shop.interval_model import CITATION, Tasks, improve_by_cp_sat
from fjscore.job_shop.one_machine.longest_tail import offer_longest_tail
from fjscore.job_shop.one_machine.problem import OneMachine, one_machine_algorithm
from fjscore.job_shop.one_machine.sequences import NO_DOWNTIME, longest_tail_first
from fjscore.job_shop.search import Search
from fjscore.model.arrays import IntArray
from fjscore.search.cp_sat import WORKERS


@one_machine_algorithm(
    name="cp-sat",
    title="CP-SAT",
    exact=True,
    citation=CITATION,
    explanation="Hands the jobs to the general solver CP-SAT as intervals that must not overlap. "
    "It first makes the schedule as little late as it can, and then, if it is on time, as short.",
    parameters=(WORKERS,),
)
def cp_sat(search: Search[OneMachine], workers: int) -> None:
    offer_longest_tail(search)
    improve_by_cp_sat(search, tasks_of(search.problem), workers, to_prove=False)


def tasks_of(problem: OneMachine) -> Tasks:
    def left_shift(starts: IntArray) -> IntArray:
        # Sorting by start could put a job before a predecessor of no duration.
        order, _, _ = longest_tail_first(
            problem.duration, starts, problem.tail, problem.arcs, NO_DOWNTIME
        )
        return problem.starts(order)

    machines = [(np.arange(len(problem.duration)), problem.downtime)]
    columns = problem.duration, problem.head, problem.tail, problem.deadline, problem.arcs
    return Tasks(*columns, machines, left_shift)
