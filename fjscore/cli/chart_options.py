"""The flags that say what a saved Gantt chart shows, and how it is cut into pages."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from fjscore.charts.drawing.paper import PAPERS
from fjscore.charts.schedules.display import FOLDS, SORTS, Display
from fjscore.formats.errors import flag
from fjscore.formats.real_time import parse_real_instant, parse_real_length
from fjscore.formats.source_table import SourceTable
from fjscore.model import InputError, Instance

if TYPE_CHECKING:
    from fjscore.export.gantt_pages import Paging

_VIEW = ("colour_by", "label_by", "group_by", "filter", "sort", "fold", "time_range")
_PAGES = ("page_time", "page_machines")


def add_chart_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the chart", "COL is any column of your table.").add_argument
    add("--colour-by", "--color-by", metavar="COL", help="a colour for each value")
    add("--label-by", metavar="COL", help="what to write on the bars")
    add("--group-by", metavar="COL", help="put each machine under its main value")
    add("--filter", action="append", metavar="COL=VALUE", help="show only these jobs; repeatable")
    add("--sort", choices=SORTS, help="the order of the machines")
    add("--fold", choices=FOLDS, help="give each day or week rows of its own")
    add("--time-range", nargs=2, metavar=("FROM", "TO"), help="show only this stretch of time")
    add("--paper", type=str.lower, choices=PAPERS, help="print a PDF as pages; default a4")
    add("--page-time", metavar="LENGTH", help="the time on a page, such as 7d or 6h")
    add("--page-machines", type=int, metavar="N", help="the most machines on a page")


def check_chart_flags(arguments: Namespace) -> None:
    """A flag that no file would obey is refused."""
    has_pdf = any(path.suffix.lower() == ".pdf" for path in arguments.gantt or ())
    for names, is_used, needed in (
        (_VIEW, arguments.gantt, "--gantt OUT"),
        (_PAGES, has_pdf, "--gantt OUT.pdf"),
        (["paper"], has_pdf or arguments.handouts, "--gantt OUT.pdf or --handouts OUT.pdf"),
    ):
        for name in names:
            if getattr(arguments, name) is not None and not is_used:
                raise InputError(f"{flag(name)} does nothing without {needed}.")
    if arguments.fold and arguments.page_time:
        raise InputError("--fold sets the time on a page, so it does not go with --page-time.")


def display_of(arguments: Namespace, instance: Instance, table: SourceTable | None) -> Display:
    from fjscore.charts.schedules.columns import JobColumns

    filters: dict[str, tuple[str, ...]] = {}
    columns = JobColumns(instance, table)
    for setting in arguments.filter or ():
        name, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f"--filter needs COL=VALUE, as in route=41, not {setting!r}.")
        filters[columns.named(name)] = (*filters.get(columns.named(name), ()), value)
    try:
        times = [parse_real_instant(own, instance.time_scale) for own in arguments.time_range or ()]
    except InputError as error:
        raise InputError(f"--time-range: {error}") from None
    display = Display(
        arguments.colour_by,
        arguments.label_by,
        filters,
        arguments.group_by,
        arguments.sort or "plan",
        arguments.fold,
        (times[0], times[1]) if times else None,
    )
    display.require_fit(instance)
    for name in filter(None, (display.colour_by, display.label_by, display.group_by)):
        columns.named(name)
    columns.require_values(display.filters)
    return display


def paging_of(arguments: Namespace, instance: Instance) -> "Paging | None":
    """None unless pages were asked for."""
    from fjscore.export.gantt_pages import Paging

    if all(getattr(arguments, name) is None for name in ("paper", *_PAGES)):
        return None
    try:
        text = arguments.page_time
        time = None if text is None else parse_real_length(text, instance.time_scale)
    except InputError as error:
        raise InputError(f"--page-time: {error}") from None
    return Paging(arguments.paper or "a4", time, arguments.page_machines)
