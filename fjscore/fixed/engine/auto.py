"""The default: the quickest sound route for the instance at hand."""

from fjscore.fixed.engine.branch_and_price import branch_and_price
from fjscore.fixed.engine.flow import flow
from fjscore.fixed.engine.lp_core import lp_core
from fjscore.fixed.engine.most_jobs import has_equal_weights, most_jobs
from fjscore.fixed.engine.network_routes import AUTO_ROUTE
from fjscore.fixed.engine.split import independent_parts, solve_in_parts
from fjscore.fixed.engine.sweep import sweep
from fjscore.fixed.engine.tuning import LAST_DIGITS_SECONDS, MANY_TYPES
from fjscore.fixed.peers.cp_sat import cp_sat, repeatable_workers
from fjscore.fixed.peers.mip import mip
from fjscore.fixed.problem import BASIC_RULES, TIME_LIMITS
from fjscore.fixed.search import Search, fixed_algorithm, has_many_digits


@fixed_algorithm(
    name="auto",
    title="Automatic",
    exact=True,
    honours=BASIC_RULES + TIME_LIMITS,
    citation="fjscore",
    explanation="Looks at which rules matter and picks the quickest method that ends in a proof. "
    "That is a sweep, a greedy rule or a flow for interchangeable machines, the assignment model "
    "when only eligibility or weights differ, and branch and price under time limits or for "
    "many kinds of machine.",
    network=AUTO_ROUTE,
)
def auto(search: Search) -> None:
    _route(search)
    if not (search.done or search.proved) and has_many_digits(search.problem):
        _settle_last_digits(search)


def _route(search: Search) -> None:
    problem, monitor = search.problem, search.monitor
    types_differ = not problem.types_take_the_same_jobs
    if problem.has_time_limits:
        monitor.choose("branch-and-price", "Time limits make each machine's duty the unit to plan.")
        branch_and_price(search)
    elif problem.serve_all and problem.type_count > MANY_TYPES and types_differ:
        monitor.choose("branch-and-price", "With so many kinds of machine, local search leads.")
        branch_and_price(search)
    elif types_differ:
        reason = "Machines differ in the jobs they take or what they earn, and have no time limits."
        name = "mip" if problem.serve_all else "lp-core"
        if len(parts := independent_parts(problem)) > 1:
            monitor.choose(name, f"{reason} The jobs fall into {len(parts)} separate stretches.")
            solve_in_parts(search, parts, _by_assignment)
        else:
            monitor.choose(name, reason)
            _by_assignment(search)
    elif problem.serve_all:
        monitor.choose("sweep", "Any machine can take any job, and no time limit binds.")
        sweep(search)
    elif not has_equal_weights(problem):
        monitor.choose("flow", "The machines are interchangeable, and no time limit binds.")
        flow(search)
    else:
        monitor.choose("most-jobs", "The machines are interchangeable, and all weights are equal.")
        most_jobs(search)


def _by_assignment(search: Search) -> None:
    if search.problem.serve_all:
        mip(search, pooled=True)
    else:
        lp_core(search)
    if not (search.done or search.proved):
        search.monitor.choose(
            "branch-and-price", "The instance, or its numbers, are too large for that model."
        )
        branch_and_price(search)


def _settle_last_digits(search: Search) -> None:
    """CP-SAT works in whole numbers, so it may close a gap that is too small for an LP."""
    monitor, reason = search.monitor, search.monitor.note
    with monitor.at_most(max(LAST_DIGITS_SECONDS, monitor.seconds)):
        cp_sat(search, repeatable_workers(monitor))
    monitor.note = f"{reason} CP-SAT settled the last digits." if search.closed else reason
