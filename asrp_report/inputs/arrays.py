"""Arithmetic on whole columns, which keeps the time in proportion to the rows."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .grid import Indices, Mask

Floats = NDArray[np.float64]


def grouped(columns: Iterable[NDArray[np.generic]], length: int) -> Indices:
    """A number for each distinct combination of values, counted from 0."""
    groups = np.zeros(length, dtype=np.intp)
    for values in columns:
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        groups = pd.factorize(groups * len(distinct) + codes)[0]
    return groups


def from_above(is_own: Mask) -> Indices:
    """For each row, the index of the nearest row at or above it that has a value of its own."""
    return np.maximum.accumulate(np.where(is_own, np.arange(len(is_own)), 0))


def splits_groups(groups: Indices, values: NDArray[np.generic]) -> bool:
    """Whether any group has more than one of the values."""
    return len(groups) > 0 and grouped([groups, values], len(groups)).max() >= len(np.unique(groups))


def rounding(values: Floats) -> Floats:
    """Half of the last digit that each value shows."""
    half = np.full(values.shape, 1e-9)
    for places in range(6, -1, -1):
        half[np.abs(values - values.round(places)) < 1e-10] = 0.5 * 10.0**-places + 1e-9
    return half


def agree(values: Floats, expected: Floats) -> bool:
    """Wherever there is a value, within its rounding. A zero may stand where nothing is expected."""
    rows = np.isfinite(values) & (np.isfinite(expected) | (values != 0))
    slack = rounding(values[rows]).min(initial=1)
    return bool((np.abs(values[rows] - expected[rows]) <= slack).all())
