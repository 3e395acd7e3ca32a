"""Several lines for one booking, as a statement has for its rent, its tax and its adjustments."""

from typing import NamedTuple

import numpy as np

from fjscore.formats.errors import quoted
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.phrases import Phrases
from fjscore.formats.table.problems.fixed.machine_names import ROOM
from fjscore.formats.table.rows.values import MOST_ROWS_SEARCHED, counted, labels_of, rows_where
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.model.caveat import Caveat, Choice

_REFERENCE = Phrases(
    "confirmation booking reservation folio res buchung buchungsnummer reservierung "
    "reservierungsnummer bestatigungscode reserva confirmacion confirmacao prenotazione "
    "预订号 确认码 予約番号 бронирование"
)
_BESIDE = names.ID | {"num", "nummer", "numero", "codigo", "de", "da", "n"}
_CHARGE = Phrases(
    "tax taxes vat fee fees adjustment resolution pass+through cleaning deposit refund commission "
    "payment discount surcharge extras cohost co+host steuer kurtaxe gebuhr anpassung reinigung "
    "endreinigung anzahlung erstattung provision taxe frais ajustement menage acompte "
    "remboursement impuesto impuestos tasa ajuste limpieza reembolso comision imposto taxa limpeza "
    "tassa pulizia 税 清洁费 налог"
)
_LINE = Phrases(
    "type kind item line entry transaction description charge category account typ art posten "
    "position tipo concepto descripcion libelle 类型 тип"
)
_INTERVAL = names.START | names.END | names.ARRIVAL | names.DEPARTURE | {"from", "to", "von", "bis"}


class Lines(NamedTuple):
    """For each row, the row of its job. ``further`` ones are not that row themselves."""

    column: Column
    main: IntArray

    @property
    def further(self) -> BoolArray:
        return self.main != np.arange(len(self.main))


def _reference(grid: Grid) -> Column | None:
    """A column of booking numbers in which some repeat."""
    for column in grid.columns:
        if _REFERENCE.make_up(column.words, _BESIDE) and column.kind in ("text", "number"):
            head = list(filter(None, column.cells[:MOST_ROWS_SEARCHED]))
            if len(set(head)) < len(head):
                return column
    return None


def _charges(grid: Grid) -> BoolArray:
    """The rows that a column of kinds of line calls a tax, a fee or the like."""
    found = np.zeros(len(grid), dtype=bool)
    for column in (c for c in grid.columns if _LINE.make_up(c.words, _BESIDE)):
        charges = {x for x in labels_of(column) if _CHARGE.found_in(names.words_of(x))}
        found |= rows_where(column, charges.__contains__)
    return found


def _main_rows(reference: Column, alike: list[Column], charges: BoolArray) -> IntArray:
    """Rows are one job if they agree in these columns. A charge need only have the reference."""
    rows = list(zip(reference.cells.trimmed(), *(c.cells.trimmed() for c in alike), strict=True))
    main = np.arange(len(rows))
    first: dict[tuple[str, ...], int] = {}
    first_of: dict[str, int] = {}
    for row in np.argsort(charges, kind="stable").tolist():
        if not (name := rows[row][0]):
            continue
        if charges[row] and rows[row] not in first and name in first_of:
            main[row] = first_of[name]
        else:
            main[row] = first.setdefault(rows[row], row)
            first_of.setdefault(name, row)
    return main


def ledger_lines(grid: Grid, options: Options, notes: list[str]) -> Lines | None:
    """With no sign of a statement, rows that repeat a booking may be its rooms: a caveat."""
    given = options.one_job_per
    if not (reference := grid.column(given) if given else given is None and _reference(grid)):
        return None
    times = [c for c in grid.columns if c.kind in TIME_KINDS]
    times = [c for c in times if c.is_called(_INTERVAL)] or times
    times += [c for c in grid.columns if names.names_a_duration(c.words)]
    units = [c for c in grid.columns if ROOM.make_up(c.words, _BESIDE | {"name"})]
    charges = _charges(grid)
    lines = Lines(reference, _main_rows(reference, times + ([] if given else units), charges))
    if not (further := lines.further).any():
        return None
    if given or (charges & further).any():
        return lines
    example = quoted(reference.cells[int(further.argmax())].strip())
    choices = (
        Choice("They are lines of one job", {"one_job_per": reference.name}),
        Choice("Each is a job", {"one_job_per": ""}),
    )
    sentence = (
        f"{reference} and the times of an earlier row are repeated in {counted(further)}, as for "
        f"{example}. The answer takes each row for a job of its own."
    )
    notes.append(Caveat(sentence, choices=choices))
    return None
