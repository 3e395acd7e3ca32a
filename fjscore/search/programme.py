"""An integer linear programme, built a block of rows at a time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fjscore.model.arrays import IntArray


class Programme(NamedTuple):
    """Maximise profit · x over whole x from 0 to ``most``, with each row's sum at most its limit.

    Row r is the entries offset[r]:offset[r + 1] of ``column`` and ``coefficient``.
    """

    profit: IntArray
    most: IntArray
    offset: IntArray
    column: IntArray
    coefficient: IntArray
    limit: IntArray
    is_equation: IntArray  # by row: 1 if its sum must equal its limit

    def is_kept_by(self, values: IntArray) -> bool:
        """Whether the values keep to every row."""
        running = np.concatenate(([0], np.cumsum(self.coefficient * values[self.column])))
        spare = self.limit - np.diff(running[self.offset])
        return not ((spare < 0).any() or spare[self.is_equation == 1].any())


class Builder:
    def __init__(self) -> None:
        self._variables: list[tuple[IntArray, ...]] = []
        self._entries: list[tuple[IntArray, ...]] = []
        self._rows: list[tuple[IntArray, ...]] = []
        self._variable_count = 0

    def variables(self, profit: IntArray, most: int | IntArray = 1) -> IntArray:
        """Add a variable for each profit, and return their columns."""
        self._variables.append((profit, np.full(len(profit), most)))
        self._variable_count += len(profit)
        return np.arange(self._variable_count - len(profit), self._variable_count)

    def rows(
        self,
        count: int,
        limit: int | IntArray,
        *terms: tuple[ArrayLike, ArrayLike, ArrayLike],
        equation: bool = False,
    ) -> None:
        """Add rows. Each term is (row among these, column, coefficient), broadcast together."""
        spread = [np.broadcast_arrays(*map(np.atleast_1d, term)) for term in terms]
        row, column, coefficient = (np.concatenate(part) for part in zip(*spread, strict=True))
        order = np.argsort(row, kind="stable")
        self._entries.append((column[order], coefficient[order]))
        lengths = np.bincount(row, minlength=count)
        self._rows.append((lengths, np.full(count, limit), np.full(count, int(equation))))

    def implications(self, given: IntArray, then: ArrayLike, value: int = 1) -> None:
        """Where a 0/1 variable in ``given`` is 1, its partner in ``then`` has the value."""
        rows = np.arange(len(given))
        self.rows(len(given), 1 - value, (rows, given, 1), (rows, then, 1 - 2 * value))

    def build(self) -> Programme:
        profit, most = _joined(self._variables)
        column, coefficient = _joined(self._entries)
        lengths, limit, is_equation = _joined(self._rows)
        offset = np.concatenate(([0], np.cumsum(lengths)))
        return Programme(profit, most, offset, column, coefficient, limit, is_equation)


def _joined(blocks: list[tuple[IntArray, ...]]) -> list[IntArray]:
    return [np.concatenate(part) for part in zip(*blocks, strict=True)]
