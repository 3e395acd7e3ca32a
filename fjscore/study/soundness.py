"""A study from a file is checked like any other input, each schedule against its instance.

A saved proof cannot be checked short of solving again: "optimal" and "infeasible" stand as saved.
"""

import math
from collections.abc import Collection

from fjscore.check import check
from fjscore.compare.record import Comparison
from fjscore.explain.conflict import Conflict
from fjscore.explain.overrides import are_met, check_overrides, job_ids, without_excluded
from fjscore.explain.quantities import QUANTITIES
from fjscore.formats.json.fields import shown
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, InputError, Instance, Result, Trace
from fjscore.model.errors import suggestion
from fjscore.model.limits import DATETIME_RANGE, LARGEST_TIME
from fjscore.model.shop import MAX_TARDINESS
from fjscore.rules import RULES
from fjscore.search.registry import find_algorithm
from fjscore.solve import LARGEST_SEED
from fjscore.study.record import Method, Solved, Study

DEEPEST_NODE = 1_000_000
SHOP_RULES = ("deadline", "release", "downtime", "precedence")  # RULES has those of fixed jobs


def check_study(study: Study) -> None:
    check_method(study.method, study.instance)
    if study.table:
        _check_table(study.table)
    if study.answer:
        alike = type(study.solved_instance) is type(study.instance)
        _require(alike, "Its answer is for another kind of problem.")
        _check_answer(study.answer, study.solved_instance)
    if study.comparison:
        _check_comparison(study.comparison)


def _require(holds: object, fault: str) -> None:
    if not holds:
        raise InputError(fault)


def _require_known(name: str, known: Collection[str], fault: str) -> None:
    if name not in known:
        raise InputError(f"{fault} {shown(name)}. {suggestion(name, known)}")


def check_method(method: Method, instance: Instance) -> None:
    find_algorithm(method.algorithm, instance.problem).settings(method.parameters)
    _require(method.time_limit is None or method.time_limit >= 0, "The time limit is negative.")
    _require(0 <= method.seed <= LARGEST_SEED, f"The seed must be from 0 to {LARGEST_SEED}.")


def _check_table(table: SourceTable) -> None:
    per_row = (*table.columns, table.row_numbers, table.jobs, table.steps or table.jobs)
    _require(
        len(table.headers) == len(table.columns) > 0 and len(set(map(len, per_row))) == 1,
        "The columns of its table differ in length, or do not match the headers.",
    )
    if calendar := table.calendar:
        dated = DATETIME_RANGE[0] <= calendar.origin <= DATETIME_RANGE[1]
        _require(dated and 0 < calendar.step < 1e9, "The calendar of its table is not a real one.")


def _check_answer(answer: Solved, instance: Instance) -> None:
    check_method(answer.method, instance)
    check_result(answer.result, instance, "The result")
    _check_conflict(answer.conflict, instance)
    if outcome := answer.what_if:
        check_overrides(instance, outcome.overrides)
        check_result(outcome.result, without_excluded(instance, outcome.overrides), "The what-if")
        met = outcome.result.objective is None or are_met(
            outcome.overrides, outcome.result.schedule
        )
        _require(met, "The what-if's schedule does not do what was asked.")
        _check_conflict(outcome.conflict, instance)
    if sweep := answer.sweep:
        _require_known(sweep.quantity, QUANTITIES, "Its plot varies the unknown quantity")
        types = [m.id for m in instance.machines] if isinstance(instance, FixedInstance) else []
        settings = [point.setting for point in sweep.points]
        in_range = settings and 0 <= min(settings) <= max(settings) <= LARGEST_TIME
        _require(types and sweep.machine in (None, *types) and in_range, "Its plot does not fit.")
    if claim := answer.own_schedule:
        times = (*claim.schedule.start.tolist(), *claim.schedule.end.tolist())
        _require(
            max(map(abs, times), default=0) <= LARGEST_TIME, "A schedule's times are too large."
        )


def _check_comparison(comparison: Comparison) -> None:
    instance, labels = comparison.instance, {entry.label for entry in comparison.entries}
    _require(len(labels) == len(comparison.entries), "Its comparison uses a label twice.")
    for entry, state, result, *_ in comparison.attempts:
        which = f"The comparison's entry {entry.label!r}"
        ended = state not in ("waiting", "running")
        _require(ended and (state == "done") == bool(result), f"{which} is unfinished.")
        if state != "inapplicable":
            limits = (comparison.time_limit, comparison.seed)
            check_method(Method(entry.algorithm, *limits, entry.parameters), instance)
        if result:
            check_result(result, instance, which)


def _check_conflict(conflict: Conflict | None, instance: Instance) -> None:
    if conflict:
        known = set(conflict.jobs) <= set(job_ids(instance))
        _require(known, "A conflict names a job that the instance does not have.")
        rules = RULES if isinstance(instance, FixedInstance) else SHOP_RULES
        for rule in conflict.rules:
            _require_known(rule, rules, "A conflict names the unknown rule")


def check_result(result: Result, instance: Instance, which: str) -> None:
    find_algorithm(result.algorithm, instance.problem)
    names = (instance.objective_name, MAX_TARDINESS)
    _require(result.objective_name in names, f"{which} is for another kind of problem.")
    _check_trace(result.trace, which)
    if result.status in ("infeasible", "unknown"):
        empty = result.objective is None and not len(result.schedule)
        _require(empty, f"{which} is {result.status}, yet has a schedule.")
        return
    verdict, value, bound = check(instance, result.schedule), result.objective, result.bound
    for violation in verdict.violations:
        raise InputError(f"{which} breaks a rule. {violation.message}")
    same = verdict.objective_name == result.objective_name
    if value is None or not (same and math.isclose(value, verdict.objective, rel_tol=1e-12)):
        raise InputError(f"{which} claims {value} for a schedule worth {verdict.objective}.")
    holds = bound is None or (value <= bound if instance.maximise else value >= bound)
    proved = result.status != "optimal" or bound == value
    _require(holds and proved, f"{which} has a bound that does not fit its schedule.")


def _check_trace(trace: Trace, which: str) -> None:
    is_tree = all(
        node.id == at and (node.parent is None or 0 <= node.parent < at)
        for at, node in enumerate(trace.nodes)
    )
    depths = [*(node.depth for node in trace.nodes), *(depth for depth, _ in trace.counts)]
    counts = [trace.node_count, *trace.counts.values()]
    sound = is_tree and all(0 <= depth <= DEEPEST_NODE for depth in depths) and min(counts) >= 0
    _require(sound, f"{which} has a search tree whose nodes do not form a tree.")
