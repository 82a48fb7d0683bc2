"""The size of the retest that would decide an open lot."""

import numpy as np
from scipy import special

from asrp_report.stats import binomial_at_most

from ..settings import MeasuredSettings
from .samples import Floats, Samples
from .shares import Shares
from .tolerance import margins_of

_SIZES = np.array([5, 8, 10, 15, 20, 25, 30, 40, 50, 65, 80, 100, 125, 160, 200, 250])
_FIRST_SAMPLE = 10
_CHANCE_TO_DECIDE = 0.8


def further_tests(
    samples: Samples, shares: Shares, quantity: Floats, settings: MeasuredSettings
) -> tuple[Floats, Floats]:
    """For each open lot, the smallest sample that is likely to decide it if it is as measured; otherwise NaN.

    Also the units of that sample which may lie outside the limits, where the count decides.
    """
    at, n, required = samples.latest, _SIZES[:, None], settings.required_share or 1
    is_open, by_margin = (shares.lower < required) & (shares.upper >= required), shares.basis == "normal"
    by_count = is_open & ~by_margin & (shares.basis != "single") & ~np.isnan(shares.within)

    # The normal approximation to the bounds, which must hold with room to spare: a new sample differs by chance.
    margins = margins_of(samples.mean[at], samples.sd[at], settings.scaled_limits)[:, None]
    error = np.sqrt(1 / n + margins**2 / (2 * n - 2))
    room = special.ndtri([settings.strict_confidence, settings.confidence]) + special.ndtri(_CHANCE_TO_DECIDE)
    lower, upper = (1 - special.ndtr(z * error - margins).sum(axis=0) for z in (room[0], -room[1]))
    decides = (lower >= required) | (upper < required)

    # The most units outside the limits with which each size passes, and with which it does not yet fail.
    risks = binomial_at_most(np.arange(n.max() + 1), n, 1 - required)
    passing = (risks <= 1 - settings.strict_confidence).sum(axis=1, keepdims=True) - 1
    undecided = (risks <= settings.confidence).sum(axis=1, keepdims=True)
    rate = (1 - shares.within / samples.size[at])[by_count]
    stays_open = binomial_at_most(undecided, n, rate) - binomial_at_most(passing, n, rate)
    decides[:, by_count] = (passing >= 0) & (1 - stays_open >= _CHANCE_TO_DECIDE)

    first = decides.argmax(axis=0)
    units = np.select([~by_margin & ~by_count, decides.any(axis=0)], [_FIRST_SAMPLE, _SIZES[first]], np.nan)
    units[~is_open | (units >= quantity)] = np.nan
    return units, np.where(by_count & (units > 0), passing[first, 0], np.nan)
