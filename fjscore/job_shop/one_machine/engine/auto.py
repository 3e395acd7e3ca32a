"""The default for one machine: Carlier's method, and CP-SAT for the few that it finds hard."""

import numpy as np

from fjscore.job_shop import tuning
from fjscore.job_shop.interval_model import TOO_LARGE, improve_by_cp_sat
from fjscore.job_shop.one_machine.exact import branch_and_bound
from fjscore.job_shop.one_machine.longest_tail import longest_tail_schedule, offer_longest_tail
from fjscore.job_shop.one_machine.peers.cp_sat import tasks_of
from fjscore.job_shop.one_machine.problem import OneMachine, one_machine_algorithm
from fjscore.job_shop.search import Search
from fjscore.search.cp_sat import WORKERS


@one_machine_algorithm(
    name="auto",
    title="Automatic",
    exact=True,
    citation="fjscore",
    explanation="Runs Carlier's branch and bound, which proves most instances in a few nodes. "
    "If delays or forbidden times make its tree large, CP-SAT takes over from its best schedule.",
    parameters=(WORKERS,),
)
def auto(search: Search[OneMachine], workers: int) -> None:
    monitor, reason = search.monitor, "Branch and bound proves most one-machine problems at once."
    monitor.choose("carlier", reason)
    if len(search.problem.downtime):
        _fill_gaps(search)
    branch_and_bound(search, most_nodes=tuning.NODES_BEFORE_CP_SAT)
    if search.done:
        return
    monitor.choose(
        "cp-sat", f"Branch and bound had no proof after {tuning.NODES_BEFORE_CP_SAT:,} nodes."
    )
    improve_by_cp_sat(search, tasks_of(search.problem), workers, to_prove=False)
    if not search.done:
        monitor.choose("carlier", TOO_LARGE)
        branch_and_bound(search)


def _fill_gaps(search: Search[OneMachine]) -> None:
    """Forbidden times make a packing problem, where branching is slow to find a good schedule."""
    problem, random = search.problem, np.random.default_rng(search.monitor.seed)
    offer_longest_tail(search)
    if not search.done:
        search.offer_named("Filling the gaps", longest_tail_schedule(problem, fill_gaps=True))
    jobs = len(problem.duration)
    for attempt in range(min(tuning.MOST_FILLING_TRIES, tuning.FILLING_WORK // (jobs + 1))):
        if search.done:
            return
        # Putting long jobs first keeps the short ones for the gaps.
        spread = int(problem.duration.max()) << attempt % 5
        noise = random.integers(0, spread + 1, jobs) + attempt % 3 * problem.duration
        search.offer(longest_tail_schedule(problem, True, noise))
