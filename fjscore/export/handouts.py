"""A page for each machine, to hand to whoever works it. A long duty runs on to further pages."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.paper import FOOTER, MARGIN, paper_size
from fjscore.charts.drawing.ticks import time_ticks
from fjscore.charts.drawing.typeset import Box, Page, Style, Text, Typesetter, typesetter
from fjscore.charts.schedules.activities import NAMES, Activity
from fjscore.charts.schedules.arrangement import day_in_words
from fjscore.export.agenda import Agenda, Entry, agendas, real_scale
from fjscore.export.caveats import in_lines
from fjscore.export.schedule import ScheduleExport
from fjscore.model import InputError, TimeScale
from fjscore.model.time_scale import DAY

GAP = 12  # between columns
WIDEST = 150  # of a column; longer cells wrap
LEADING = 1.3

_QUIET = "#555f6b"
_NAME, _LEAD = Style(24, bold=True), Style(12.5)
_HEAD, _CELL = Style(11.5, bold=True), Style(11.5)
_BETWEEN, _SMALL = Style(11.5, _QUIET), Style(10.5, _QUIET)
_LINE, _SHADE = "#c9cfd6", "#e4f3ee"
_MARKS = {  # in the strip above the table: a height and a colour
    "job": (16, palette.BLUE),
    "leg": (8, palette.PURPLE),
    "break": (4, palette.GREEN),
    "rest": (4, _LINE),
}


def handouts(plan: ScheduleExport, title: str = "", paper: str = "a4") -> bytes:
    """A PDF in portrait."""
    size, found, caveats = paper_size(paper, landscape=False), agendas(plan), in_lines(plan.caveats)
    if not found:
        raise InputError("No job is scheduled, so there is nothing to hand out.")
    if plan.source and plan.source.feed:
        title = title if plan.source.feed.day in title else f"{title}, {plan.source.feed.day}"
    with typesetter([title, *caveats, *chain.from_iterable(map(_texts, found))]) as setter:
        sheets = _Sheets(setter, size, real_scale(plan), title, [*caveats, setter.caveat])
        return setter.pdf(chain.from_iterable(map(sheets.pages, found)), size, title)


def _texts(agenda: Agenda) -> Iterator[str]:
    yield from (agenda.machine, *agenda.noun)
    for own, cells in agenda.entries:
        yield from (own.job.id if own.job else "", own.origin or "", own.destination or "")
        yield from (*cells, *cells.values())


class _Sheets:
    def __init__(
        self, setter: Typesetter, size: tuple[float, float], scale: TimeScale, title: str,
        caveats: Sequence[str],
    ) -> None:  # fmt: skip
        self._setter, self._scale, self._title = setter, scale, title
        self._width, self._bottom = size[0] - 2 * MARGIN, size[1] - MARGIN - FOOTER
        self._caveats = list(filter(None, caveats))

    def pages(self, agenda: Agenda) -> list[Page]:
        entries = [entry for entry in agenda.entries if _is_listed(entry.activity)]
        rows = _rows(entries, self._scale, agenda.noun.one.capitalize())
        columns = self._columns(rows, entries)
        pages: list[Page] = [[]]
        y = self._heading(pages[0], agenda)
        y = self._row(pages[0], y, columns, {name: name.strip() for name in columns}, _HEAD)
        for entry, row in zip(entries, rows, strict=True):
            parts: Page = []
            height = self._entry(parts, columns, entry, row)
            # An entry stays in one piece, unless it takes half a page.
            while parts:
                if y + (height if height < self._bottom / 2 else 50) > self._bottom:
                    pages.append([])
                    y = self._lines(pages[-1], MARGIN, f"{agenda.machine}, continued", _LEAD) + 6
                    y = self._row(pages[-1], y, columns, {n: n.strip() for n in columns}, _HEAD)
                room = max(self._bottom - y, 50)
                pages[-1] += [part._replace(y=part.y + y) for part in parts if part.y <= room]
                parts = [part._replace(y=part.y - room + 12) for part in parts if part.y > room]
                y, height = (self._bottom, height - room + 12) if parts else (y + height, 0)
        for number, page in enumerate(pages, 1):
            count = f"Page {number} of {len(pages)}"
            left = MARGIN + self._width - self._setter.width(count, _SMALL)
            page.append(Text(left, self._bottom + FOOTER, count, _SMALL))
        return pages

    def _heading(self, page: Page, agenda: Agenda) -> float:
        y = self._lines(page, MARGIN, agenda.machine, _NAME)
        y = self._lines(page, y, self._title, _LEAD._replace(colour=_QUIET))
        y = self._lines(page, y + 4, _totals_in_words(agenda, self._scale), _LEAD)
        for caveat in self._caveats:
            y = self._lines(page, y + 3, caveat, _SMALL)
        return self._strip(page, y + 12, agenda) + 12

    def _strip(self, page: Page, y: float, agenda: Agenda) -> float:
        """The duty at a glance."""
        begin, end = agenda.totals[:2]
        pixels, clear = self._width / max(end - begin, 1), 0.0
        for time, text in time_ticks(self._scale, begin, end, self._width / 1000).items():
            x, text = MARGIN + (time - begin) * pixels, text.split("\n")[0]
            page.append(Box(x, y, 0.6, 32, _LINE))
            right = x + 3 + self._setter.width(text, _SMALL)
            if clear <= x and right <= MARGIN + self._width:
                page.append(Text(x + 3, y + 31, text, _SMALL))
                clear = right
        for own, _ in agenda.entries:
            if own.kind in _MARKS:
                (height, colour), width = _MARKS[own.kind], (own.end - own.begin) * pixels
                x = MARGIN + (own.begin - begin) * pixels
                page.append(Box(x, y + 9 - height / 2, max(width - 0.7, 0.4), height, colour))
        return y + 32

    def _columns(self, rows: list[dict[str, str]], entries: list[Entry]) -> dict[str, float]:
        """With their widths. The user's own follow as long as there is room."""
        own = dict.fromkeys(f" {header}" for entry in entries for header in entry.cells)
        widths: dict[str, float] = {}
        for name in dict.fromkeys([*(name for name in rows[0] if name not in own), *own]):
            cells = {row.get(name, "") for row in rows}
            natural = max(self._setter.width(cell, _CELL) for cell in cells)
            words = max((self._setter.width(word, _HEAD) for word in name.split()), default=0)
            width = min(max(natural, words) + 1, WIDEST) + GAP
            if name not in own or sum(widths.values()) + width <= self._width + GAP:
                widths[name] = width
        stretch = min((self._width + GAP) / sum(widths.values()), 1.5)
        return {name: width * stretch for name, width in widths.items()}

    def _entry(
        self, page: Page, columns: dict[str, float], entry: Entry, row: dict[str, str]
    ) -> float:
        """From the top of the page. Cells that have no column stand under the others."""
        rest = (
            f"{name}: {cell}" for name, cell in entry.cells.items() if f" {name}" not in columns
        )
        style = _BETWEEN if entry.activity.kind == "leg" else _CELL
        height = self._row(page, 0, columns, row, style, "  ·  ".join(rest))
        if entry.activity.kind in ("break", "rest"):
            page.insert(0, Box(MARGIN, 0.6, self._width, height - 0.6, _SHADE))
        return height

    def _row(
        self, page: Page, y: float, columns: dict[str, float], cells: dict[str, str], style: Style,
        below: str = "",
    ) -> float:  # fmt: skip
        lefts = accumulate(columns.values(), initial=float(MARGIN))
        y = max(
            self._lines(page, y + 3, cells.get(name, ""), style, left, width - GAP)
            for left, (name, width) in zip(lefts, columns.items(), strict=False)
        )
        y = self._lines(page, y, below, _SMALL, MARGIN + GAP, self._width - GAP) + 4
        page.append(Box(MARGIN, y, self._width, 0.6, palette.INK if style.bold else _LINE))
        return y

    def _lines(
        self, page: Page, y: float, text: str, style: Style, left: float = MARGIN, room: float = 0
    ) -> float:
        """Returns the place below them."""
        for line in self._setter.wrapped(text, style, room or self._width) if text else ():
            page.append(Text(left, y + style.size, line, style))
            y += LEADING * style.size
        return y


def _is_listed(own: Activity) -> bool:
    """A wait is the gap between two rows, and a leg of no time is a few steps."""
    return own.kind != "wait" and (own.kind != "leg" or own.begin < own.end)


def _rows(entries: Sequence[Entry], scale: TimeScale, noun: str) -> list[dict[str, str]]:
    """The names of the user's columns begin with a space, which keeps them apart from ours."""
    dated = scale.kind == "datetime"
    whole_days = all(own.begin % DAY == own.end % DAY == 0 for own, _ in entries)
    rows = []
    for own, cells in entries:
        start, end = scale.instant(own.begin), scale.instant(own.end)
        row = {"Start": start, "End": end}
        if dated:
            first, last = day_in_words(scale, own.begin), day_in_words(scale, own.end)
            later = f", {last.rpartition(' ')[0]}" * (first != last)
            row = {"Date": first, "Start": start.split()[1], "End": end.split()[1] + later}
            row = {"Start": first, "End": last} if whole_days else row
        what = f"{noun} "  # it may be one of the other headers
        row[what] = own.job.id if own.job else NAMES[own.kind]
        if own.kind in ("break", "rest"):
            row[what] += f", {scale.length(own.end - own.begin)}"
        if own.origin:
            row["From"] = own.origin
            row["To"] = "" if own.kind in ("break", "rest") else own.destination or ""
        rows.append(row | {f" {header}": cell for header, cell in cells.items()})
    return rows


def _totals_in_words(agenda: Agenda, scale: TimeScale) -> str:
    totals, jobs = agenda.totals, sum(bool(own.job) for own, _ in agenda.entries)
    begin, end = (scale.instant(time).removesuffix(" 00:00") for time in totals[:2])
    if scale.kind == "datetime" and totals.work % DAY:
        scale = TimeScale("clock")  # work is counted in hours
    travel = f", of which {scale.length(totals.travel)} is empty running" * bool(totals.travel)
    work = scale.length(totals.work)
    return f"{agenda.noun.counted(jobs)}, from {begin} to {end}. Works {work}{travel}."
