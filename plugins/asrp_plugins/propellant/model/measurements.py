"""Readings gathered into tests. A test is one lot on one run of days or, without dates, at one age."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..settings import PropellantSettings

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

DAYS_IN_A_YEAR = 365.25
LONGEST_BREAK = 14
"""In days, within one test."""


@dataclass(frozen=True)
class Readings:
    """One entry for each row of the data, be it a round or a mean. What is not known is NaN."""

    row: Indices
    lot: NDArray[np.str_]
    age: Floats
    value: Floats
    worst: Floats
    """Of the readings behind a mean, the one nearest to the limit; where that is not known, `value`."""
    bound: Floats
    """−1 where the true value is only known to lie below `value` ("<0.05"), +1 above it, otherwise 0."""
    sd: Floats
    tested: Floats
    year: Floats
    day: Floats
    """Of the test, in days from 1 January 1970."""
    quantity: Floats

    @classmethod
    def of_means(cls, lot: Indices, age: Floats, value: Floats) -> "Readings":
        """Undated means of numbered lots, whose names sort as the numbers do."""
        names, unknown = np.char.zfill(lot.astype(str), 9), np.full(len(lot), np.nan)
        return cls(np.arange(len(lot)), names, age, value, value, np.zeros(len(lot)), *[unknown] * 5)

    @property
    def is_round(self) -> Flags:
        return ~(self.tested > 1) & ~(self.sd > 0)

    def taken(self, order: Indices) -> "Readings":
        return Readings(*(column[order] for column in vars(self).values()))


@dataclass(frozen=True)
class Measurements:
    """One entry for each test, by lot and then age. `lot` indexes `names`; what is not known is NaN."""

    names: list[str]
    lot: Indices
    age: Floats
    mean: Floats
    sd: Floats
    year: Floats
    day: Floats
    quantity: Floats
    readings: Readings
    """By test, and then from the worst to the best."""
    starts: Indices
    """The first, and so the worst, reading of each test."""

    @property
    def rows(self) -> int:
        return len(self.readings.row)

    @cached_property
    def latest(self) -> Indices:
        """The last test of each lot."""
        return np.flatnonzero(np.diff(self.lot, append=-1))

    @cached_property
    def test_of_reading(self) -> Indices:
        return np.repeat(np.arange(len(self.starts)), np.diff(self.starts, append=self.rows))

    def any_in_test(self, readings: Flags) -> Flags:
        return np.logical_or.reduceat(readings, self.starts)


def gather(readings: Readings, settings: PropellantSettings) -> Measurements:
    """Sorts the readings by lot and age, and pools those of one test."""
    names, lot = np.unique(readings.lot, return_inverse=True)
    if settings.joins_days:
        readings = _dated_by_first_day(lot, readings, settings.year or 0)
    age = _distinct_ages(lot, readings, settings)
    order = np.lexsort((readings.sd, readings.tested, -settings.direction * readings.worst, age, lot))
    lot, age, readings = lot[order], age[order], readings.taken(order)
    starts = _starts(lot, age)
    mean, sd = _pool(readings, starts)
    year, day, quantity = (
        np.fmax.reduceat(x, starts) for x in (readings.year, readings.day, readings.quantity)
    )
    return Measurements(
        names.tolist(), lot[starts], age[starts], mean, sd, year, day, quantity, readings, starts
    )


def _starts(lot: Indices, age: Floats) -> Indices:
    return np.flatnonzero((np.diff(lot, prepend=-1) != 0) | (np.diff(age, prepend=-1) != 0))


def _dated_by_first_day(lot: Indices, readings: Readings, year: float) -> Readings:
    """A sample fired over several days is one test. Its stated age may rise by one `year`, as over New Year."""
    order = np.lexsort((readings.age, readings.day, lot))
    days, ages = (np.diff(x[order], prepend=np.nan) for x in (readings.day, readings.age))
    goes_on = (np.diff(lot[order], prepend=-1) == 0) & (days <= LONGEST_BREAK)
    goes_on &= np.abs(ages) <= year * (days > 0)
    first = np.empty_like(order)
    first[order] = order[~goes_on][np.cumsum(~goes_on) - 1]
    return replace(readings, age=readings.age[first], year=readings.year[first], day=readings.day[first])


def _distinct_ages(lot: Indices, readings: Readings, settings: PropellantSettings) -> Floats:
    """Where a lot was tested on several days at one stated age, the time between them is added to the later.

    A row without a day counts with the last of those days, so that no test is taken to supersede it.
    """
    order = np.lexsort((readings.age, lot))
    starts = _starts(lot[order], readings.age[order])
    day, sizes = readings.day[order], np.diff(starts, append=len(lot))
    first, last = (np.repeat(extreme.reduceat(day, starts), sizes) for extreme in (np.fmin, np.fmax))
    waited = np.empty(len(lot))
    waited[order] = np.nan_to_num(np.where(np.isnan(day), last, day) - first) / DAYS_IN_A_YEAR
    # In a unit that is not one of the calendar, only the order of the days can count.
    return readings.age + waited * (settings.year or 1e-3 * (readings.age.max() or 1))


def _pool(readings: Readings, starts: Indices) -> tuple[Floats, Floats]:
    """The mean and standard deviation of all the rounds of each test, from rows of rounds or of means."""
    value, sd, tested = readings.value, readings.sd, readings.tested
    rows = np.diff(starts, append=len(value))
    count = np.nan_to_num(tested, nan=1)
    total = np.add.reduceat(count, starts)
    shifted = value - np.repeat(value[starts], rows)  # so that equal rounds give exactly their value
    mean = value[starts] + np.add.reduceat(count * shifted, starts) / total
    within = np.where(readings.is_round, 0, (tested - 1) * sd**2)
    squares = within + count * (value - np.repeat(mean, rows)) ** 2
    pooled = np.sqrt(np.add.reduceat(squares, starts) / np.where(total > 1, total - 1, np.nan))
    # Means of unknown size cannot be pooled: the largest stated deviation stands for the test.
    return mean, np.where(np.isnan(pooled), np.fmax.reduceat(sd, starts), pooled)
