"""Whether the results under one value of a column differ from the rest by more than chance gives."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, grouped
from ..grid import Indices, Mask
from ..sheet import Sheet
from .spare import Spare

_UNUSUAL = 0.05
_UNUSUAL_IF_REPEATED = 0.1
"""For two failures or more. A single one often falls into a small group."""


class Contrast(NamedTuple):
    """Each has an entry for each of the column's texts. A chance is that of so large a difference."""

    chance_within_lots: Floats
    chance: Floats
    """The lesser of that within the lots and that over all rows."""
    stands_out: Mask
    """It has more failures than the rest, or measurements that differ from theirs either way."""


def contrast(spare: Spare) -> Contrast:
    sheet, profile, size = spare.sheet, spare.profile, len(spare.profile.texts)
    places = {text: index for index, text in enumerate(profile.texts)}
    kinds = np.array([places.get(str(cell), -1) for cell in profile.cells])[profile.which]
    is_named = (kinds >= 0) & sheet.is_data
    chances, limits = np.ones((2, size)), np.full(size, _UNUSUAL)
    for chance, strata in zip(chances, (sheet.groups, 0 * sheet.groups), strict=True):
        if counts := _counts(sheet):
            failed, tested = counts
            rows = is_named & (failed >= 0) & (tested > 0)
            chance[:] = _of_failures(failed[rows], tested[rows], strata[rows], kinds[rows], size)
            limits[np.bincount(kinds[rows], failed[rows], size) > 1] = _UNUSUAL_IF_REPEATED
            continue
        for column in sheet.measures:
            rows = is_named & column.is_read
            for values in (column.value[rows], np.abs(column.value[rows])):  # impacts may only scatter more
                np.minimum(chance, _of_means(values, strata[rows], kinds[rows], size), out=chance)
    return Contrast(chances[0], chances.min(axis=0), chances.min(axis=0) < limits)


def _counts(sheet: Sheet) -> tuple[Floats, Floats] | None:
    """By row, the failures or misses, and the rounds that they were among."""
    tested = sheet.amount("tested")
    for name in (name for flag, count in sheet.names.counts_of.items() for name in (flag, count.name)):
        if (hits := sheet.amount(name)) is not None:
            shots = np.ones(len(hits)) if tested is None else tested
            return shots - hits, shots
    failed = sheet.amount("failed")
    return None if failed is None or tested is None else (failed, tested)


def _shares(weights: Floats, strata: Indices, kinds: Indices) -> Floats:
    """By row, the share of its stratum that is of its kind."""
    cells = grouped([strata, kinds], len(kinds))
    return np.bincount(cells, weights)[cells] / np.bincount(strata, weights)[strata]


def _of_failures(failed: Floats, tested: Floats, strata: Indices, kinds: Indices, size: int) -> Floats:
    """The binomial tail, if each failure of a divided stratum fell on any of its rounds alike."""
    from scipy.special import betainc

    failed = np.where(_shares(tested, strata, kinds) < 1, failed, 0)
    if not (total := failed.sum()):
        return np.ones(size)
    due = tested * np.bincount(strata, failed)[strata] / np.bincount(strata, tested)[strata]
    found, share = np.bincount(kinds, failed, size), np.bincount(kinds, due, size) / total
    return np.where(found > 0, betainc(np.maximum(found, 1), total - found + 1, np.minimum(share, 1)), 1)


def _of_means(values: Floats, strata: Indices, kinds: Indices, size: int) -> Floats:
    """The two-sided t test of each kind against the rest, with a mean for each stratum."""
    from scipy.special import stdtr

    if (freedom := len(values) - len(np.unique(strata)) - 1) < 1:
        return np.ones(size)
    residuals = values - np.bincount(strata, values)[strata] / np.bincount(strata)[strata]
    residuals[np.abs(residuals) < 1e-9 * np.abs(values)] = 0
    scales = np.bincount(kinds, 1 - _shares(np.ones(len(values)), strata, kinds), size)
    between = np.bincount(kinds, residuals, size) ** 2 / np.maximum(scales, 1e-9)
    within = np.maximum(residuals @ residuals - between, 1e-30) / freedom
    return np.where(scales > 0, 2 * stdtr(freedom, -np.sqrt(between / within)), 1)
