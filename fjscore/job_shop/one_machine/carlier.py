"""The exact one-machine method: Carlier's branch and bound inside the search on τ."""

import math

from fjscore.job_shop.one_machine.deadlines import MONOTONE_STEPS, TauSearch
from fjscore.job_shop.one_machine.problem import OneMachine, one_machine_algorithm
from fjscore.job_shop.one_machine.schrage import longest_tail_schedule, preemptive_bounds, schrage
from fjscore.job_shop.one_machine.tree import KeptTree, Tree
from fjscore.job_shop.search import BALAS, Best, Search
from fjscore.search.registry import Parameter


@one_machine_algorithm(
    name="carlier",
    title="Branch and bound (Carlier)",
    exact=True,
    citation=f"Carlier, The One-Machine Sequencing Problem, 1982; {BALAS}, §5",
    explanation="Finds the job that delays more urgent ones in the longest-tail schedule, and "
    "tries it before and after them. Deadlines become tails that depend on a guess τ at the "
    "makespan, and the guess is raised or halved until it is right.",
    parameters=(
        Parameter(
            "monotone_steps",
            "Monotone steps",
            MONOTONE_STEPS,
            "How many guesses rise from below before the binary search begins. The paper uses 3.",
            low=1,
            high=1000,
        ),
    ),
)
def carlier(
    search: Search[OneMachine], monotone_steps: int = MONOTONE_STEPS, most_nodes: float = math.inf
) -> None:
    schrage(search)
    search.monitor.activity = "Branching"
    TauSearch(search, KeptTree(search.monitor, search.problem, most_nodes)).run(monotone_steps)


def solve_machine(problem: OneMachine, tree: Tree) -> Best[OneMachine]:
    """Solve a job shop's subproblem. There is a schedule even if the tree is exhausted."""
    best = Best(problem)
    best.offer(longest_tail_schedule(problem))
    if len(problem.downtime):
        best.offer(longest_tail_schedule(problem, fill_gaps=True))
    best.tighten(*preemptive_bounds(problem))
    if not best.closed:
        TauSearch(best, tree).run()
    return best
