"""HiGHS on the assignment model."""

import math

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.first_fit import offer_first_fit
from fjscore.fixed.peers.assignment import model_or_note
from fjscore.fixed.problem import BASIC_RULES, TIME_LIMITS
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.search.highs import highs_findings
from fjscore.search.registry import Parameter

# HiGHS works to tolerances near 1e-7. With larger working times or profits than these it can cut
# off the optimum, so its schedules are used but its bounds are not.
LARGEST_TRUSTED_COEFFICIENT = 1e6
LARGEST_TRUSTED_PROFIT = 1e8


@fixed_algorithm(
    name="mip",
    title="HiGHS on the assignment model",
    exact=True,
    honours=BASIC_RULES + TIME_LIMITS,
    citation="Türsel Eliiyi (2004), ch. 2; Zhou, Zhang, Chen and van de Velde (2014), §2.1",
    explanation="Writes one yes-or-no variable for each job and machine, and hands the model to "
    "the general solver HiGHS. It is quick without time limits, but with them its bound is weak "
    "and identical machines multiply the search.",
    parameters=(
        Parameter(
            "pooled",
            "Pool machines without time limits",
            False,
            "Model such a type once, with its count as a capacity, and not machine by machine.",
        ),
    ),
)
def mip(search: Search, pooled: bool) -> None:
    monitor = search.monitor
    tighten_by_counting(search)
    if not search.closed:
        offer_first_fit(search)
    if search.done or (model := model_or_note(search, pooled)) is None:
        return
    monitor.activity, nodes_before = "HiGHS is searching", monitor.node_count
    trusted = (
        abs(model.programme.coefficient).max() <= LARGEST_TRUSTED_COEFFICIENT
        and abs(model.programme.profit).max() <= LARGEST_TRUSTED_PROFIT
    )
    if not trusted:
        monitor.note = "The numbers have too many digits to rely on HiGHS's bounds."
    for values, bound, nodes, _ in highs_findings(model.programme, monitor):
        monitor.node_count = nodes_before + max(nodes, 0)
        if values is not None and (plan := model.plan(search.problem, values)):
            search.offer(plan)
        if math.isfinite(bound):
            bound += 1e-3 + 1e-11 * abs(bound)
        # A bound below a plan in hand shows that HiGHS has gone astray.
        if trusted and (search.plan is None or bound >= search.profit):
            search.tighten(bound)
    monitor.out_of_nodes()
