"""Rows gathered into tests. A test is one lot at one age."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from asrp_report import InputError, InputTable, Problem, Text

from .settings import PropellantSettings

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Measurements:
    """One entry for each test, by lot and then age. `lot` indexes `names`; what is not known is NaN."""

    names: list[str]
    lot: Indices
    age: Floats
    mean: Floats
    sd: Floats
    year: Floats
    quantity: Floats
    rows: int

    @cached_property
    def latest(self) -> Indices:
        """The last test of each lot."""
        return np.flatnonzero(np.diff(self.lot, append=-1))


def gather(table: InputTable, settings: PropellantSettings) -> Measurements:
    if table.frame.empty:
        raise InputError(
            table.problem(None, None, Text("There are no measurements."), Text("Add the results."))
        )
    names, lot = np.unique(table.frame["lot"].to_numpy(dtype=str), return_inverse=True)
    age = _ages(table, settings)
    value, sd, tested = (_floats(table, column) for column in ("value", "sd", "tested"))
    year = _floats(table, "test_year")
    if settings.year is not None:
        year = np.where(np.isnan(year), _floats(table, "manufacture_year") + age // settings.year, year)
    order = np.lexsort((sd, tested, value, age, lot))
    lot, age = lot[order], age[order]
    starts = np.flatnonzero((np.diff(lot, prepend=-1) != 0) | (np.diff(age, prepend=-1) != 0))
    mean, pooled_sd = _pool(value[order], sd[order], tested[order], starts)
    year, quantity = (np.fmax.reduceat(x[order], starts) for x in (year, _floats(table, "quantity")))
    return Measurements(names.tolist(), lot[starts], age[starts], mean, pooled_sd, year, quantity, len(order))


def _floats(table: InputTable, column: str) -> Floats:
    return np.asarray(table.frame[column].astype("float64"), dtype=np.float64)


def _ages(table: InputTable, settings: PropellantSettings) -> Floats:
    age, span = _floats(table, "age"), _floats(table, "test_year") - _floats(table, "manufacture_year")
    if settings.year is None:
        if np.isnan(age).any():
            message = Text("Years of manufacture and test cannot give an age in this unit.")
            remedy = Text("Give the age in every row, or use a unit of the calendar.")
            raise InputError(Problem(message, remedy, setting="time_unit", value=settings.time_unit))
        return age
    if "manufacture_year" in table.headers:
        rows = table.frame.index[np.abs(age / settings.year - span) > 1]
        if len(rows):
            message = Text("The age disagrees with the years of manufacture and test.")
            remedy = Text("Correct the row, or set time_unit to the unit of this column.")
            raise InputError(
                *(table.problem(row, "age", message, remedy) for row in rows[:20]), total=len(rows)
            )
    return np.where(np.isnan(age), span * settings.year, age)


def _pool(value: Floats, sd: Floats, tested: Floats, starts: Indices) -> tuple[Floats, Floats]:
    """The mean and standard deviation of all the rounds of each test, from rows of rounds or of means."""
    rows = np.diff(starts, append=len(value))
    count = np.nan_to_num(tested, nan=1)
    total = np.add.reduceat(count, starts)
    shifted = value - np.repeat(value[starts], rows)  # so that equal rounds give exactly their value
    mean = value[starts] + np.add.reduceat(count * shifted, starts) / total
    is_round = (count == 1) & ~(sd > 0)
    squares = np.where(is_round, 0, (tested - 1) * sd**2) + count * (value - np.repeat(mean, rows)) ** 2
    pooled = np.sqrt(np.add.reduceat(squares, starts) / np.where(total > 1, total - 1, np.nan))
    # Means of unknown size cannot be pooled: the largest stated deviation stands for the test.
    return mean, np.where(np.isnan(pooled), np.fmax.reduceat(sd, starts), pooled)
