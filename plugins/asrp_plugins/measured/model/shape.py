"""Checks whether each sample looks normal."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..settings import MeasuredSettings
from .samples import Floats, Indices, Mask, Samples
from .tolerance import margins_of

SHAPE_RISK = 0.025
_FEWEST_TO_CHECK = 8
_WILD_RISK = 0.001
_SKEW_THAT_MATTERS = 0.3
_TIMES_AS_LIKELY = 2


class Shapes(NamedTuple):
    """The checks of each sample."""

    p_normal: Floats
    """Of the Anderson-Darling test; NaN where the sample is too small or is only a mean."""
    skew: Floats
    furthest: Indices
    """The row that lies furthest from the mean."""
    is_wild: Mask
    """That row fails Grubbs's test."""
    all_lean: bool
    """The samples share a long tail towards a limit, which small ones cannot show singly."""
    log_margins: Floats | None
    """The margins of the logarithms, where the values are taken as normal but the lognormal fits them better."""


def shapes_of(samples: Samples, settings: MeasuredSettings) -> Shapes:
    """Runs every check."""
    n, of_row = samples.size, samples.of_row
    values = samples.readings.value
    gaps = np.diff(np.unique(values))
    # For each row, the least difference that the data records, on the normal scale.
    step = (gaps.min() if len(gaps) > 1 else 0) / np.where(settings.is_lognormal, values, 1)
    residual = samples.scaled - samples.mean[of_row]
    furthest = samples.row_of_greatest(np.abs(residual))
    is_usable = samples.has_units & (n > 2) & (samples.squares > 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        skew = samples.total(residual**3) / samples.sd**3 * n / ((n - 1) * (n - 2))
        own = residual[furthest] ** 2 * n / (n - 1)
        others = np.maximum(samples.squares - own, 0) / (n - 2) + step[furthest] ** 2 / 12
        is_wild = is_usable & (2 * n * special.stdtr(n - 2, -np.sqrt(own / others)) < _WILD_RISK)
        p_normal = np.where(is_usable & (n >= _FEWEST_TO_CHECK), _anderson_darling(samples, step), np.nan)
    plain = is_usable & ~is_wild
    sides = np.array([-1, 1])[np.isfinite(settings.limits)]
    all_lean = any(_lean_up(side * skew[plain], n[plain]) for side in sides)
    return Shapes(p_normal, skew, furthest, is_wild, all_lean, _log_margins(samples, plain, settings))


def _log_margins(samples: Samples, plain: Mask, settings: MeasuredSettings) -> Floats | None:
    """Compares the likelihoods of the `plain` samples. A reading of 0 is kept just above it, so as to count."""
    values = samples.readings.value
    if settings.is_lognormal or not 0 < settings.limits[1] < np.inf or values.min() < 0 or not plain.any():
        return None
    logs = np.log(np.maximum(values, values[values > 0].min() / 2))
    mean, squares, sd = samples.moments(logs)
    gain = samples.size[plain] @ (np.log(samples.squares[plain] / squares[plain]) / 2 - mean[plain])
    return margins_of(mean, sd, settings.log_limits) if gain > np.log(_TIMES_AS_LIKELY) else None


def _anderson_darling(samples: Samples, step: Floats) -> Floats:
    """The p-value by D'Agostino and Stephens's formulas. Ties are spread over their rounding step first."""
    order = np.lexsort((samples.scaled, samples.of_row))
    sample, value, place = samples.of_row[order], samples.scaled[order], np.arange(len(order))
    tie = np.cumsum((np.diff(sample, prepend=-1) != 0) | (np.diff(value, prepend=np.nan) != 0)) - 1
    value = value + step[order] * ((place - np.searchsorted(tie, tie) + 0.5) / np.bincount(tie)[tie] - 0.5)
    n = np.bincount(sample)
    residual = value - (np.bincount(sample, value) / n)[sample]
    z = residual / np.sqrt(np.bincount(sample, residual**2) / (n - 1))[sample]
    weight = 2 * (place - np.searchsorted(sample, sample)) + 1
    terms = weight * special.log_ndtr(z) + (2 * n[sample] - weight) * special.log_ndtr(-z)
    a = np.minimum((-n - np.bincount(sample, terms) / n) * (1 + 0.75 / n + 2.25 / n**2), 13)
    p: Floats = np.select(
        [a < 0.2, a < 0.34, a < 0.6],
        [
            1 - np.exp(-13.436 + 101.14 * a - 223.73 * a**2),
            1 - np.exp(-8.318 + 42.796 * a - 59.938 * a**2),
            np.exp(0.9177 - 4.279 * a - 1.38 * a**2),
        ],
        np.exp(1.2937 - 5.709 * a + 0.0186 * a**2),
    )
    return p


def _lean_up(skews: Floats, n: Floats) -> bool:
    """Whether the skews add up to two standard errors. The greatest is left out, so one odd lot condemns no other."""
    scores = skews / np.sqrt(6 * n * (n - 1) / ((n - 2) * (n + 1) * (n + 3)))
    rest = np.argsort(scores)[:-1]
    return bool(scores[rest].sum() > 2 * np.sqrt(len(rest)) and skews[rest].mean() > _SKEW_THAT_MATTERS)
