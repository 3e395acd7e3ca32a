"""Registering an early/tardy algorithm, and the settings that several of them share."""

from collections.abc import Callable
from typing import TypeVar

from fjscore.early_tardy.assignment_bound import report_assignment_bound
from fjscore.early_tardy.problem import Problem, problem_of
from fjscore.early_tardy.search import Search
from fjscore.early_tardy.simple_bound import report_simple_bound
from fjscore.model import EarlyTardyInstance
from fjscore.search.monitor import Monitor
from fjscore.search.registry import Algorithm, Parameter, register

Run = TypeVar("Run", bound=Callable[..., None])

OW_MORTON = "Ow and Morton, The Single Machine Early/Tardy Problem, Management Science 35(2), 1989"

LOOK_AHEAD = Parameter(
    "look_ahead",
    "Look-ahead k",
    3.0,
    "A job's priority starts to rise when its slack is this many average durations. The paper "
    "uses 3 for 8 and 15 jobs, and 5 for 25.",
    0.01,
    1000,
)
ASSIGNMENT_BOUND = Parameter(
    "assignment_bound",
    "Unit-job assignment bound",
    False,
    "Also work out the bound that the paper measures against. It is slow on long horizons.",
)


def early_tardy_algorithm(
    *,
    name: str,
    title: str,
    exact: bool,
    citation: str,
    explanation: str,
    why_not: Callable[[Problem], str | None] | None = None,
    parameters: tuple[Parameter, ...] = (),
) -> Callable[[Run], Run]:
    """Register ``function(search, **parameters)``. It runs only on two jobs or more.

    ``ASSIGNMENT_BOUND`` is dealt with here, after the function, and is not passed to it.
    """

    def decorate(function: Run) -> Run:
        def run(instance: EarlyTardyInstance, monitor: Monitor, **settings: object) -> None:
            search = Search(problem_of(instance), monitor)
            with_bound = ASSIGNMENT_BOUND in parameters and settings.pop(ASSIGNMENT_BOUND.name)
            if search.problem.size < 2:
                search.offer(search.order)
                search.prove()
            else:
                monitor.activity = title
                report_simple_bound(search)
                function(search, **settings)
            if with_bound:
                report_assignment_bound(search)

        def obstacle(instance: EarlyTardyInstance) -> str | None:
            return why_not(problem_of(instance)) if why_not else None

        problems = (EarlyTardyInstance.problem,)
        register(
            Algorithm(
                name, title, exact, problems, citation, explanation, obstacle, run, parameters
            )
        )
        return function

    return decorate
