"""What a column holds, whatever its header says."""

from collections.abc import Callable
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..grid import Cell, Indices, Mask
from ..headers.names import choice_in, key
from ..schema import Column
from ..spelling import dates, numbers, units, words

_SAMPLE = 200
_MOST_CATEGORIES = 1_000


def _is_number(cell: Cell) -> bool:
    return numbers.readings(numbers.bound(cell)[1])[:2] != (None, None)


def _is_count(cell: Cell) -> bool:
    reading = numbers.readings(cell)
    return not reading.is_percent and any(n is not None and n >= 0 and n % 1 == 0 for n in reading[:2])


def _words_for_zero(cells: set[Cell]) -> set[Cell]:
    """A word such as "nil" is a number only among numbers. Among words, it is one of them."""
    zeros = {cell for cell in cells if words.means_none(str(cell)) or words.means_no_defect(str(cell))}
    is_of_numbers = zeros and all(map(_is_number, cells - zeros))
    return zeros if is_of_numbers and cells != {"무"} else set()


def _year(cell: Cell) -> int:
    return next((date.year for date in dates.readings(cell).dates if date), 0)


def _is_date(cell: Cell) -> bool:
    reading = dates.readings(cell)
    is_plain_number = reading.spelling == "serial" or (reading.has_short_year and _is_number(cell))
    return any(reading.dates) and not is_plain_number


class Profile:
    """Of the given rows. Its kind is judged by most of a sample, so that one slip changes no column's role."""

    def __init__(self, cells: list[Cell], which: Indices, rows: Mask) -> None:
        self.cells, self.which, self.rows = cells, which, rows
        is_value = [bool(c) and (str(c)[0].isdigit() or not words.means_no_result(str(c))) for c in cells]
        self.is_filled: Mask = rows & np.array(is_value, dtype=bool)[which]
        filled = which[self.is_filled]
        self.sample = [cells[index] for index in filled[:: len(filled) // _SAMPLE + 1].tolist()]
        self.zeros = _words_for_zero(set(self.sample))
        self.sample = ["0" if cell in self.zeros else cell for cell in self.sample]

    def mostly(self, test: Callable[[Cell], object]) -> bool:
        passes = {cell: bool(test(cell)) for cell in set(self.sample)}
        return 2 * sum(passes[cell] for cell in self.sample) > len(self.sample)

    @cached_property
    def texts(self) -> list[str]:
        """The different values, in the order of the rows."""
        return [str(self.cells[index]) for index in pd.unique(self.which[self.is_filled]).tolist()]

    @cached_property
    def holds(self) -> Literal["nothing", "dates", "numbers", "fractions", "outcomes", "text"]:
        if not self.sample:
            return "nothing"
        if self.mostly(
            lambda cell: (pair := numbers.fraction(cell)) and not (max(pair) > 1900 and _is_date(cell))
        ):
            return "fractions"
        if self.mostly(_is_date) and not self.mostly(lambda cell: "." in str(cell) and _is_number(cell)):
            return "dates"
        if self.mostly(_is_number):
            return "numbers"
        return "outcomes" if self.mostly(lambda cell: words.outcome(str(cell))) else "text"

    def fits(self, column: Column) -> bool:
        tests: dict[str, Callable[[Cell], object]] = {
            "count": _is_count,
            "number": lambda cell: (
                _is_number(cell) or (column.name == "age" and units.time_span(str(cell), "y"))
            ),
            "year": _year,
            "date": lambda cell: _year(cell) and dates.readings(cell).spelling != "year",
            "flag": lambda cell: words.flag(str(cell)) is not None,
        }
        if column.kind == "choice":
            return not self.sample or any(choice_in(column, text) for text in self.texts[:_MOST_CATEGORIES])
        return not self.sample or self.mostly(tests.get(column.kind, bool))

    def suits(self, column: Column) -> bool:
        """It fits, and is no column of years where a count is wanted."""
        return self.fits(column) and not (column.kind == "count" and self.holds == "dates" and self.varies)

    @cached_property
    def numbers(self) -> Floats:
        """By row; NaN where there is none."""
        read = [numbers.readings("0" if cell in self.zeros else cell) for cell in self.cells]
        side = numbers.proven_mark(read) == ","
        values = np.array([r[side] if r[side] is not None else r[not side] for r in read], dtype=float)
        return np.where(self.is_filled & np.isfinite(values)[self.which], values[self.which], np.nan)

    @cached_property
    def years(self) -> Indices:
        """By row; 0 where there is none."""
        found = np.array([_year(dates.without_time(cell)) for cell in self.cells], dtype=np.intp)
        return np.where(self.is_filled, found[self.which], 0)

    @cached_property
    def categories(self) -> Indices:
        """By row, equal for values that differ only in spelling; -1 where there is none."""
        which = self.which
        if len(self.cells) <= _MOST_CATEGORIES:
            spellings = [str(c) if _is_number(c) else key(str(c)) or str(c) for c in self.cells]
            which = pd.factorize(np.array(spellings, dtype=object))[0][which]
        return np.where(self.is_filled, which, -1)

    @property
    def varies(self) -> bool:
        return len(pd.unique(self.categories[self.is_filled])) > 1

    def rises(self, least_rows: int) -> bool:
        """From every row to the next, as a counter does."""
        values = self.numbers[np.isfinite(self.numbers)]
        return len(values) >= least_rows and bool((np.diff(values) > 0).all())

    def accumulates(self, other: "Profile", groups: Indices) -> int:
        """In how many rows it is seen to be the other's running total, within each group or through the sheet."""
        rows = np.isfinite(self.numbers)
        own, parts = self.numbers[rows], pd.Series(np.nan_to_num(other.numbers[rows]))
        is_total = any((own == sums).all() for sums in (parts.cumsum(), parts.groupby(groups[rows]).cumsum()))
        return int((own != parts).sum()) if is_total else 0

    @property
    def is_binary(self) -> bool:
        return self.holds == "numbers" and len(self.texts) < 5 and all(map(words.outcome, self.texts))

    def counts_up(self, groups: Indices, from_one: bool = False) -> bool:
        """Whether it runs 1, 2, 3, through the sheet or anew in each group."""
        if self.holds != "numbers" or not self.mostly(_is_count):
            return False
        rows = np.flatnonzero(np.isfinite(self.numbers))
        values, groups = self.numbers[rows], groups[rows]
        if len(rows) < 2 or values.min() < 1 or (values.min() > 1 and (from_one or len(rows) < 4)):
            return False
        # A few small counts, such as 4, 5, 3, 6, fall into a run by chance once they are sorted.
        may_be_shuffled = values.min() == 1 or len(rows) >= 8
        for ordered in (values, values[np.lexsort((values, groups))])[: 1 + int(may_be_shuffled)]:
            steps = np.diff(ordered)
            is_onward = (steps > 0) | ((ordered[1:] <= 2) & (steps < 0))
            if np.mean(is_onward) >= 0.8 and np.mean(steps == 1) >= (0.5 if len(steps) > 2 else 1):
                return True
        return False
