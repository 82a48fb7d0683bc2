"""A sheet's cells, whatever the format. Each distinct value is kept once and cells hold its number."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import limits

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

# White space, and the invisible characters that exports and copied web pages leave around a value.
_PADDING = " \t\r\n\v\f\0\x1a\u00a0\u2002\u2003\u2007\u2009\u200b\u200e\u200f\u202f\u2060\u3000\ufeff"


class Stored(NamedTuple):
    """A workbook cell that is not text. `value` is a plain number or an ISO date, `shown` what is seen."""

    kind: Literal["number", "percent", "date", "formula"]
    value: str
    shown: str

    def __str__(self) -> str:
        return self.shown


Cell = str | Stored


def percent_cell(fraction: float) -> Stored:
    points = format(Decimal(f"{fraction:.15g}").scaleb(2), "f")
    return Stored("percent", points, f"{points}%")


class Merge(NamedTuple):
    """Merged cells, by row number and column position, both inclusive."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass
class Grid:
    """The rows that are not blank. `codes[i, j]` indexes `values`, of which the first is the empty cell."""

    codes: NDArray[np.int32]
    values: list[Cell]
    numbers: Indices
    """Each row's number in the user's editor."""
    widths: Indices
    """How many cells each row had, empty ones included."""
    sheet: str | None = None
    separator: str | None = None
    is_hidden: bool = False
    counts_from_1904: bool = False
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.codes)

    def texts(self, index: int) -> list[str]:
        return [str(self.values[code]) for code in self.codes[index].tolist()]

    def line(self, index: int) -> str:
        return " ".join(filter(None, self.texts(index)))

    def distinct(self, position: int, start: int) -> tuple[list[Cell], Indices]:
        """The different cells of a column from row index `start` on, and which of them each row has."""
        codes, inverse = np.unique(self.codes[start:, position], return_inverse=True)
        return [self.values[code] for code in codes.tolist()], inverse


class _Codes(dict[Cell, int]):
    def __init__(self) -> None:
        super().__init__({"": 0})
        self.cells: list[Cell] = [""]

    def __missing__(self, cell: Cell) -> int:
        if len(self) > limits.DISTINCT_VALUES:
            raise limits.too_many_cells()
        if isinstance(cell, str):
            if len(cell) > limits.CELL_CHARACTERS:
                raise OverflowError
            trimmed = cell.strip(_PADDING)
            if trimmed.startswith('="') and trimmed.endswith('"'):  # how exports keep 007 from becoming 7
                trimmed = trimmed[2:-1].strip(_PADDING)
            if trimmed != cell:
                self[cell] = code = self[trimmed] if not trimmed.startswith('="') else self._add(trimmed)
                return code
        self[cell] = code = self._add(cell)
        return code

    def _add(self, cell: Cell) -> int:
        self.cells.append(cell)
        return len(self.cells) - 1


class GridBuilder:
    """Collects rows within the limits. `spent` is the cells of the workbook's earlier sheets."""

    def __init__(self, spent: int = 0) -> None:
        self._codes = _Codes()
        self._code_of = self._codes.__getitem__
        self._flat, self._numbers, self._widths = array("i"), array("i"), array("i")
        self._room = limits.CELLS - spent

    def add(self, number: int, cells: Sequence[Cell]) -> None:
        if number > limits.ROWS:
            raise limits.too_many_rows()
        if len(cells) > limits.COLUMNS and any(cells[limits.COLUMNS :]):
            raise limits.too_many_columns(number)
        if not any(cells):
            return
        if len(cells) > limits.COLUMNS:
            cells = cells[: limits.COLUMNS]
        try:
            self._flat.fromlist([*map(self._code_of, cells)])
        except OverflowError:
            raise limits.cell_too_long(number) from None
        self._numbers.append(number)
        self._widths.append(len(cells))
        if len(self._flat) > self._room:
            raise limits.too_many_cells()

    def add_repeated(self, number: int, cells: Sequence[Cell], times: int) -> None:
        if not any(cells):
            return
        if number + times - 1 > limits.ROWS:
            raise limits.too_many_rows()
        if len(self._flat) + len(cells) * times > self._room:
            raise limits.too_many_cells()
        for offset in range(times):
            self.add(number + offset, cells)

    def build(self) -> Grid:
        widths = np.array(self._widths, dtype=np.intp)
        width = int(widths.max(initial=1))
        if len(widths) * width > self._room:
            raise limits.too_many_cells()
        codes = np.zeros((len(widths), width), dtype=np.int32)
        codes[np.arange(width) < widths[:, None]] = np.frombuffer(self._flat, dtype=np.intc)
        used = codes.any(axis=1)
        numbers = np.array(self._numbers, dtype=np.intp)
        return Grid(codes if used.all() else codes[used], self._codes.cells, numbers[used], widths[used])


def column_letters(position: int) -> str:
    """
    >>> [column_letters(position) for position in (0, 25, 26)]
    ['A', 'Z', 'AA']
    """
    rest, last = divmod(position, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)
