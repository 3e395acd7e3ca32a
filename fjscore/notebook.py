"""Results that know their instance, and charts as Plotly figures.

The libraries for frames and charts are slow to import, so each is loaded when it is first needed.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec

from fjscore import model
from fjscore.formats.real_time import in_real_time, parse_real_instant
from fjscore.formats.source_table import source_of
from fjscore.model import InputError, Instance
from fjscore.solve import solve as solve_plainly

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

    from fjscore.charts.drawing.chart import Chart
    from fjscore.export.schedule import ScheduleExport

Arguments = ParamSpec("Arguments")


@dataclass(frozen=True, eq=False)
class Result(model.Result):
    """A checked answer, with the instance that it answers.

    Workers and studies pass on the plain result, which equals this one and is far smaller.
    """

    instance: Instance | None = field(default=None, repr=False)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, model.Result):
            return NotImplemented
        return _plain_fields(self) == _plain_fields(other)

    def to_frame(self) -> "DataFrame":
        """The schedule table: the rows by machine and time, and then the jobs left out."""
        from fjscore.export.frame import schedule_frame

        return schedule_frame(self._plan())

    def _repr_html_(self) -> str | None:
        from fjscore.export.summary import result_html

        return result_html(self._plan(), self) if self.instance else None

    def _plan(self) -> "ScheduleExport":
        from fjscore.export.schedule import ScheduleExport

        if self.instance is None:
            raise InputError("This result has no instance. Those from fjscore.solve have one.")
        table = source_of(self.instance)
        return ScheduleExport(in_real_time(self.instance, table), self.schedule, table)


def _plain_fields(result: model.Result) -> list[Any]:
    return [getattr(result, own.name) for own in fields(model.Result)]


def _keeping_instance(plain: Callable[Arguments, model.Result]) -> Callable[Arguments, Result]:
    @wraps(plain)
    def solve(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        result = plain(*arguments, **keywords)
        instance: Any = arguments[0] if arguments else keywords["instance"]
        return replace(Result(*_plain_fields(result)), instance=instance)

    solve.__module__ = __name__  # so that it can be pickled, and so sent to another process
    return solve


solve = _keeping_instance(solve_plainly)


def gantt(instance: Instance, result: model.Result, **view: Any) -> "Figure":
    """The Gantt chart, with the result's caveats under its title.

    The keywords are colour_by, label_by, group_by, filters, sort, fold, time_range and row_range.
    """
    from fjscore.charts.planning.explanations import answer_chart
    from fjscore.charts.schedules.columns import JobColumns
    from fjscore.charts.schedules.display import Display
    from fjscore.explain.describe import answer

    if not isinstance(instance, Instance):
        raise InputError("gantt needs an instance and its result, as in gantt(instance, result).")
    _require_result(result, "gantt")
    table = source_of(instance)
    shown = in_real_time(instance, table)
    if isinstance(times := view.get("time_range"), list | tuple):
        view["time_range"] = [parse_real_instant(str(time), shown.time_scale) for time in times]
    display = Display.from_dict(view)
    JobColumns(instance, table).require_values(display.filters)
    chart = answer_chart(shown, result, display=display, table=table)
    return _figure(replace(chart, title=answer(shown, result)), result)


def progress_chart(result: model.Result) -> "Figure":
    """The best schedule and the bound, over the time of the search."""
    from fjscore.charts.search.convergence import convergence

    _require_result(result, "progress_chart")
    instance = getattr(result, "instance", None)
    scale = in_real_time(instance, source_of(instance)).time_scale if instance else None
    title = "The best schedule and the bound"
    chart = convergence(result.trace.steps, result.seconds, result.objective_name, title, scale)
    return _figure(chart, result)


def tree_chart(result: model.Result) -> "Figure":
    """The search tree. If the algorithm reported none, the figure is empty and says so."""
    from fjscore.charts.search.tree import tree

    _require_result(result, "tree_chart")
    title = "The search tree" if result.trace.nodes else f"{result.algorithm} reported no tree"
    return _figure(tree(result.trace, title), result)


def _require_result(result: object, function: str) -> None:
    if not isinstance(result, model.Result):
        raise InputError(f"{function} needs a result, from fjscore.solve.")


def _figure(chart: "Chart", result: model.Result) -> "Figure":
    from fjscore.charts.drawing.with_plotly import titled_figure
    from fjscore.export.caveats import chart_with

    return titled_figure(chart_with(chart, result.caveats))
