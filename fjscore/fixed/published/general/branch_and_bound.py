"""Branch and bound for weights that depend on the machine (thesis §5.3).

Eligibility is the case in which a job is worth nothing on some machines. The search loop is in
``tree.py``, its bounds in ``node_bound.py`` and its rules in ``dominance.py``.
"""

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.problem import BASIC_RULES
from fjscore.fixed.published.general.dominance import crowded_out_jobs
from fjscore.fixed.published.general.greedy import LOWER_BOUNDS, lower_bounds
from fjscore.fixed.published.general.parts import Parts, part_starts
from fjscore.fixed.published.general.subproblem import (
    THESIS,
    plan_of,
    subproblem_of,
    subproblem_with,
)
from fjscore.fixed.published.general.upper_bounds import (
    BY_INTERVAL,
    FLOW,
    SIMPLE,
    quick_bounds,
    upper_bounds,
)
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.search.registry import Parameter

PARAMETERS = (
    *LOWER_BOUNDS,
    Parameter(
        "job_bound",
        BY_INTERVAL[0],
        True,
        "Bound each node by the best jobs at every instant, each on its best machine.",
    ),
    Parameter(
        "machine_bound",
        BY_INTERVAL[1],
        True,
        "Bound each node by every machine's best job at every instant.",
    ),
    Parameter(
        "assignment_bound",
        BY_INTERVAL[2],
        False,
        "Bound each node by the best assignment at every instant. It is tighter than UBG1 and "
        "UBG2 but slower; the thesis's experiments leave it out.",
    ),
    Parameter(
        "flow_bound",
        FLOW,
        False,
        "Bound each node by whole jobs that earn their best weight on any machine. It is slower; "
        "the thesis's experiments leave it out.",
    ),
    Parameter(
        "nested_job",
        "Nested job (Theorem 5.3.1)",
        True,
        "Never reject a job that lies within a placed job and would earn more in its place.",
    ),
    Parameter(
        "crowded_out",
        "Crowded out (Theorem 5.3.2)",
        True,
        "Drop a job beforehand if, on every machine, as many heavier jobs as there are machines "
        "lie within it and share an instant.",
    ),
    Parameter(
        "exchange",
        "Exchange (Theorems 5.3.3 and 5.3.4)",
        True,
        "Cut a node once a rejected job is worth more than all that it overlaps on some machine.",
    ),
    Parameter(
        "decomposition",
        "Decomposition",
        True,
        "Split the jobs at the instants when none runs, and search each part alone.",
    ),
)


@fixed_algorithm(
    name="general-bb",
    title="Branch and bound for general weights",
    exact=True,
    honours=BASIC_RULES,
    problems=("operational",),
    parameters=PARAMETERS,
    citation=f"{THESIS}, §5.3",
    explanation="Takes the jobs in order of start, and tries each on every free machine and on "
    "none. It cuts a branch when a swap would improve it, or when even split jobs could not beat "
    "the best schedule so far.",
)
def general_bb(
    search: Search,
    *,
    heaviest_first: bool,
    longest_paths: bool,
    job_bound: bool,
    machine_bound: bool,
    assignment_bound: bool,
    flow_bound: bool,
    nested_job: bool,
    crowded_out: bool,
    exchange: bool,
    decomposition: bool,
) -> None:
    problem, monitor, subproblem = search.problem, search.monitor, subproblem_of(search.problem)
    switches = job_bound, machine_bound, assignment_bound, flow_bound
    used = {SIMPLE} | {name for name, on in zip((*BY_INTERVAL, FLOW), switches, strict=True) if on}
    tighten_by_counting(search)

    monitor.activity = "Bounding the root"
    schedules = lower_bounds(search, subproblem, heaviest_first, longest_paths)
    for name, machine_of in schedules.items():
        search.offer(plan_of(problem, subproblem, machine_of), name)
    # A bound that is switched off is shown, but kept from the search until that has ended.
    shown = list(upper_bounds(search, subproblem, used | quick_bounds(subproblem)))
    for name, value, _, pieces in shown:
        monitor.estimate(name, search.value(value), is_bound=True, pieces=pieces)
        if name in used:
            search.tighten(value)
    bounds = [bound for bound in shown if bound.name in used]

    dropped = subproblem.jobs[:0]
    if crowded_out and not search.done:
        monitor.activity = "Dropping dominated jobs"
        is_dropped = crowded_out_jobs(subproblem, monitor.stop_flag)
        if is_dropped.any() and not monitor.should_stop:
            dropped = subproblem.jobs[is_dropped]
            subproblem = subproblem_with(problem, subproblem.jobs[~is_dropped], subproblem.kind)
            schedules = lower_bounds(search, subproblem, heaviest_first, longest_paths)
            bounds = list(upper_bounds(search, subproblem, used))

    monitor.activity = "Branching"
    firsts = part_starts(subproblem) if decomposition else np.zeros(1, dtype=np.int64)
    parts = Parts(search, subproblem, firsts, schedules.values(), bounds)
    parts.search(dropped, used, nested_job, exchange)
    search.tighten(min(bound.value for bound in shown))
