"""Full hours with no minutes: 9h is a length, unless it stands under a start or an end."""

import re

from fjscore.formats.table import names
from fjscore.formats.table.cells.derived import Derived
from fjscore.formats.table.grid.column import Column, Loose
from fjscore.formats.table.roles.pairs import TIME_WORDS

_HOUR = re.compile(r"\s*([01]?[0-9]|2[0-4])\s?(?:h|uhr)\s*", re.IGNORECASE)
# In English, a release or a due time of 9h counts from the start of the plan.
_SIDES = names.vocabulary("debut fin inicio fim beginn anfang ende von bis depart arrivee")
_BESIDE = TIME_WORDS | {"de", "d"}


def with_full_hours(column: Column) -> Column:
    words = set(column.words)
    if not (words & _SIDES and words <= _SIDES | _BESIDE):
        return column
    if not any(map(_HOUR.fullmatch, column.sample)):
        return column
    cells = (f"{hour[1]}:00" if (hour := _HOUR.fullmatch(x)) else x for x in column.cells)
    return Derived(column.name, Loose(cells), (column,))
