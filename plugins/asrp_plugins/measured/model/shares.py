"""Bounds on the share of each lot within the limits."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrp_report.stats import exact_bounds

from ..settings import MeasuredSettings
from .samples import Floats, Indices, Mask, Samples
from .shape import SHAPE_RISK, Shapes
from .tolerance import margins_of, share_bound

Basis = Literal["normal", "single", "bounded", "equal", "wild", "rejected", "skewed", "count"]
"""What gives a lot's bounds: its distribution; nothing, for a single unit; or the count, for one of these causes."""


class Shares(NamedTuple):
    """One entry for each test that was judged."""

    basis: NDArray[np.str_]
    lower: Floats
    upper: Floats
    within: Floats
    """Units known to lie within the limits; NaN where only a mean is given."""
    is_retest: Mask


def shares_of(samples: Samples, shapes: Shapes, settings: MeasuredSettings) -> Shares:
    """Judges each lot's latest test. It is a retest if, less than one interval before, a test did not pass."""
    years = np.where(np.isnan(samples.year), samples.age / settings.year, samples.year + samples.day / 366)
    gap = years[samples.latest][samples.lot] - years
    is_recent = (gap < settings.longest_interval - 1e-9) & (samples.size > 1)
    earlier = np.setdiff1d(np.flatnonzero(is_recent), samples.latest)
    before = _judged(samples, shapes, earlier, np.zeros(len(earlier), dtype=bool), settings)
    not_passed = samples.lot[earlier[before.lower < (settings.required_share or 0)]]
    is_retest = np.isin(samples.lot[samples.latest], not_passed)
    return _judged(samples, shapes, samples.latest, is_retest, settings)


def _judged(
    samples: Samples, shapes: Shapes, at: Indices, is_retest: Mask, settings: MeasuredSettings
) -> Shares:
    """By the distribution where it stands, and otherwise by the count within the limits."""
    usual, strict = settings.confidence, settings.strict_confidence
    required, level = settings.required_share or np.inf, np.where(is_retest, strict, usual)
    n, mean, has_units = samples.size[at], samples.mean[at], samples.has_units[at]
    margins = margins_of(mean, samples.sd[at], settings.scaled_limits)
    lower, upper = share_bound(margins, n, level), share_bound(margins, n, 1 - usual)
    passes, is_skewed = lower >= required, np.full(len(at), shapes.all_lean)
    if shapes.log_margins is not None:
        is_skewed |= passes & (share_bound(shapes.log_margins[:, at], n, level) < required)
    causes = {
        "single": n == 1,
        "bounded": samples.total(samples.readings.side != 0)[at] > 0,
        "equal": samples.squares[at] == 0,
        "wild": shapes.is_wild[at],
        "rejected": shapes.p_normal[at] < SHAPE_RISK,
        "skewed": has_units & is_skewed,
    }
    within, outside = (samples.total(rows)[at] for rows in samples.readings.against(settings.limits))
    is_countable = has_units & (n > 1)
    # A worse reading can get the distribution rejected, and must not earn a pass by that. So a count that overrules
    # the normal bound is a second chance, unless the long tail points away from the nearer limit.
    leans_away = (shapes.skew[at] > 0) == (mean < sum(settings.scaled_limits) / 2)
    is_rejected = np.any(list(causes.values()), axis=0)
    is_first_chance = ~is_retest & is_rejected & (passes | leans_away | causes["bounded"] | causes["equal"])
    fewest = within * is_countable
    counted = np.where(is_first_chance, exact_bounds(fewest, n, usual)[0], exact_bounds(fewest, n, strict)[0])
    causes["count"] = (counted >= required) & ~passes
    basis = np.select(list(causes.values()), list(causes), "normal")
    return Shares(
        basis,
        np.where(basis == "normal", lower, counted),
        np.where(basis == "normal", upper, exact_bounds(n - outside * is_countable, n, usual)[1]),
        np.where(has_units, within, np.nan),
        is_retest,
    )
