"""Fewest and cheapest machines, by one sweep through time.

Jobs that overlap at one instant need a machine each, and dealing the jobs out in order of start
never needs more than the largest such crowd (thesis Lemma 2.3.1). When machines differ in cost
alone, that many of the cheapest are best (Algorithm 2.3.1). O(n log n).
"""

import numpy as np

from fjscore.fixed.bounds import prove_too_crowded
from fjscore.fixed.overlap import colour
from fjscore.fixed.problem import BASIC_RULES, Plan
from fjscore.fixed.requirements import why_not_interchangeable
from fjscore.fixed.search import Search, fixed_algorithm


@fixed_algorithm(
    name="sweep",
    title="Sweep for the fewest or cheapest machines",
    exact=True,
    honours=BASIC_RULES,
    problems=("tactical",),
    why_not=why_not_interchangeable,
    citation="Türsel Eliiyi (2004), §2.3, after Hashimoto and Stevens (1971)",
    explanation="Takes the jobs in order of start and gives each a free machine, adding the "
    "cheapest unused one when none is free. It uses as many machines as there are jobs at the "
    "busiest instant, and no schedule can use fewer.",
)
def sweep(search: Search) -> None:
    problem = search.problem
    machine_of = colour(problem.start, problem.free_at)
    needed = int(np.max(machine_of)) + 1
    if needed > problem.count.sum():
        prove_too_crowded(search)
    else:
        search.offer(Plan(machine_of, problem.cheapest_types(needed)))
        search.prove()
