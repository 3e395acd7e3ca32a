"""Running CP-SAT under the monitor. OR-Tools is slow to load, so it is imported on first use."""

import math
import queue
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any

from fjscore.search.monitor import WATCH_SECONDS, Monitor
from fjscore.search.programme import Programme
from fjscore.search.registry import Parameter
from fjscore.system.resources import usable_cores

WORKERS = Parameter(
    "workers",
    "Threads",
    0,
    "How many searches run side by side; 0 means one for each core. Only 1 is repeatable.",
    low=0,
    high=64,
)
GRACE_SECONDS = 0.5  # CP-SAT is left to wind down by itself if it takes longer to stop


def load_cp_model(monitor: Monitor) -> Any:
    with monitor.paused("Loading CP-SAT"):
        from ortools.sat.python import cp_model
    return cp_model


def cp_sat_model(programme: Programme, monitor: Monitor) -> Any | None:
    """The programme as a CpModel that minimises minus the profit; None if the run was stopped."""
    cp_model = load_cp_model(monitor)
    model = cp_model.CpModel()
    proto, stop = model.proto, monitor.stop_flag
    for most in programme.most.tolist():
        if stop[0]:
            return None
        proto.variables.add().domain.extend((0, most))
    limits = zip(programme.limit.tolist(), programme.is_equation.tolist(), strict=True)
    for (begin, end), (limit, exact) in zip(pairwise(programme.offset), limits, strict=True):
        if stop[0]:
            return None
        row = proto.constraints.add().linear
        row.vars.extend(programme.column[begin:end].tolist())
        row.coeffs.extend(programme.coefficient[begin:end].tolist())
        row.domain.extend((limit if exact else cp_model.INT_MIN, limit))
    priced = programme.profit.nonzero()[0]
    proto.objective.vars.extend(priced.tolist())
    proto.objective.coeffs.extend((-programme.profit[priced]).tolist())
    return model


def run_cp_sat(
    model: Any,
    monitor: Monitor,
    workers: int,
    on_solution: Callable[[Sequence[int]], None],
    on_bound: Callable[[float], None],
    tuning: str = "",
) -> None:
    """Minimise a CpModel. The callbacks run in this thread; a bound of +inf means infeasible."""
    cp_model = load_cp_model(monitor)
    monitor.activity, nodes_before = "CP-SAT is searching", monitor.node_count
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers or usable_cores()
    solver.parameters.random_seed = monitor.seed
    solver.parameters.catch_sigint_signal = False
    solver.parameters.merge_text_format(tuning)
    if math.isfinite(monitor.node_limit):
        solver.parameters.max_number_of_conflicts = int(monitor.node_limit)
    news: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
    solver.best_bound_callback = lambda bound: news.put(partial(on_bound, bound))

    def found(values: Sequence[int], nodes: int) -> None:
        monitor.node_count = max(monitor.node_count, nodes_before + nodes)
        on_solution(values)

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[name-defined]
        def on_solution_callback(self) -> None:
            news.put(partial(found, list(self.response_proto.solution), self.num_branches))

    ended = threading.Event()

    def finish(status: Any) -> None:
        ended.set()
        monitor.node_count = max(monitor.node_count, nodes_before + solver.num_branches)
        if status == cp_model.INFEASIBLE:
            on_bound(math.inf)
        elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            on_solution(list(solver.response_proto.solution))
            on_bound(solver.best_objective_bound)
        elif status == cp_model.MODEL_INVALID:
            monitor.note = "The numbers are too large for CP-SAT."
        proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        if math.isfinite(monitor.node_limit) and not (proved or monitor.should_stop):
            monitor.stopped_by = "node_limit"

    searching = threading.Thread(
        target=lambda: news.put(partial(finish, solver.solve(model, Listener())))
    )
    searching.start()
    give_up = math.inf
    try:
        while not ended.is_set() and monitor.seconds < give_up:
            if monitor.should_stop:
                solver.stop_search()
                give_up = min(give_up, monitor.seconds + GRACE_SECONDS)
            with suppress(queue.Empty):
                news.get(timeout=WATCH_SECONDS)()
    finally:
        solver.stop_search()
        # Asked again and again, as a search that has not yet begun does not hear it.
        while searching.is_alive() and (ended.is_set() or monitor.is_interrupted):
            solver.stop_search()
            searching.join(WATCH_SECONDS)
