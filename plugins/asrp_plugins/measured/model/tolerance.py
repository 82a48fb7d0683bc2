"""Normal tolerance bounds, and confidence bounds on the share within limits."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .samples import Floats


def tolerance_factor(
    size: ArrayLike, share: float, confidence: float, freedom: float | None = None
) -> Floats:
    """The k for which `share` of the units lie above mean − k s. `freedom` is that of s: size − 1 by default.

    >>> round(float(tolerance_factor(10, 0.9, 0.95)), 3)
    2.355
    """
    sizes, places = np.unique(np.asarray(size, dtype=np.float64), return_inverse=True)
    root = np.sqrt(sizes)
    quantile = special.nctdtrit(freedom or sizes - 1, special.ndtri(share) * root, confidence)
    return np.asarray((quantile / root)[places])


def margins_of(mean: Floats, sd: Floats, limits: tuple[float, float]) -> Floats:
    """A row for each limit that is finite: the standard deviations by which each mean lies inside it."""
    inside = np.array([mean - limits[0], limits[1] - mean])[np.isfinite(limits)]
    return np.asarray(inside / np.where(sd > 0, sd, 1))


def share_bound(margins: Floats, size: Floats, confidence: Floats | float) -> Floats:
    """The lower confidence bound of the share within the limits; with 1 − confidence, the upper one.

    The bounds of the tails are added, which is exact for one limit and cautious for two.
    """
    size = np.maximum(size, 2)
    # No share differs from 0 or 1 this far out, and SciPy's search can take minutes on a huge argument.
    furthest = 8 + 1000 / size**2
    root = np.sqrt(size)
    centre = special.nctdtrinc(size - 1, confidence, np.clip(margins, -furthest, furthest) * root)
    # Short of 1, which no sample can show.
    return np.asarray(np.clip(1 - special.ndtr(-centre / root).sum(axis=0), 0, 1 - 1e-12))


def bounds_over_lots(
    size: Floats, mean: Floats, squares: Floats, share: float, confidence: float
) -> tuple[float, float]:
    """One-sided tolerance bounds for units of any lot, by one-way ANOVA (Vangel 1992). It needs two lots."""
    lots, units = len(size), size.sum()
    centre = size @ mean / units
    between = size @ (mean - centre) ** 2 / (lots - 1)
    within = squares.sum() / max(units - lots, 1)
    lot_size = (units - size @ size / units) / (lots - 1)
    variance = (between + (lot_size - 1) * within) / lot_size
    factor, of_lots = tolerance_factor([units, lots], share, confidence)
    if between > within and units > lots:
        weight, root = math.sqrt(between / (lot_size * variance)), math.sqrt(lot_size)
        factor = (factor - of_lots / root + (of_lots - factor) * weight) / (1 - 1 / root)
    reach = factor * math.sqrt(variance)
    return float(centre - reach), float(centre + reach)
