"""Rows of the data, and the samples that they form: one for each test of each lot."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


class Readings(NamedTuple):
    """One entry for each row: a unit, or a mean of `size` units. What is not known is NaN."""

    lot: Indices
    """The lot's place among the lots."""
    value: Floats
    size: Floats
    sd: Floats
    side: Floats
    """-1 where the true value is below the one written, 1 where it is above, and otherwise 0."""
    worst: Floats
    """Of a safety characteristic, the reading behind a mean that is nearest a limit or furthest past one."""
    age: Floats
    year: Floats
    day: Floats
    """The day of the year of the test; 0 if only the year is known."""
    row: Indices

    def against(self, limits: tuple[float, float]) -> tuple[Mask, Mask]:
        """The rows known to lie within the limits, and those known to lie outside. "<5" may be neither."""
        nearest = np.nextafter(self.value, self.value + self.side)
        least, most = np.where(self.side < 0, -np.inf, nearest), np.where(self.side > 0, np.inf, nearest)
        return (least >= limits[0]) & (most <= limits[1]), (most < limits[0]) | (least > limits[1])


class Samples:
    """One entry for each test, in order of lot and time. Values are on the scale on which they are normal."""

    def __init__(self, readings: Readings, is_lognormal: bool) -> None:
        self.readings = readings
        keys = np.nan_to_num([readings.age, readings.day, readings.year, readings.lot])
        order = np.lexsort(keys)
        is_first = np.diff(keys[:, order], prepend=-1).any(axis=0)
        self.first_row, self.of_row = order[is_first], (is_first.cumsum() - 1)[order.argsort()]
        self.lot = readings.lot[self.first_row]
        self.age, self.year, self.day = (
            x[self.first_row] for x in (readings.age, readings.year, readings.day)
        )
        self.latest = np.flatnonzero(np.diff(self.lot, append=-1))
        self.size = self.total(readings.size)
        self.has_units = self.total(readings.size > 1) == 0
        self.scaled = np.log(readings.value) if is_lognormal else readings.value
        self.mean, self.squares, self.sd = self.moments(self.scaled)

    def total(self, by_row: Floats | Mask) -> Floats:
        """The sum over the rows of each sample."""
        return np.bincount(self.of_row, by_row).astype(np.float64)

    def moments(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """Each sample's mean, its sum of squares about that, and its standard deviation (NaN for one unit)."""
        size, first = self.readings.size, values[self.first_row]
        # Counted from the first value, so that equal values have no scatter at all.
        mean = first + self.total(size * (values - first[self.of_row])) / self.size
        squares = self.total(size * (values - mean[self.of_row]) ** 2 + (size - 1) * self.readings.sd**2)
        return mean, squares, np.sqrt(squares / np.where(self.size > 1, self.size - 1, np.nan))

    def row_of_greatest(self, by_row: Floats) -> Indices:
        """For each sample, the row that has the greatest of these."""
        order = np.lexsort((by_row, self.of_row))
        return order[np.flatnonzero(np.diff(self.of_row[order], append=-1))]
