"""The life of each lot: that of its Q1E line, cut short where its own or its later tests show less."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..settings import MeasuredSettings
from .drift import Drift, Lines, fit_drift
from .samples import Floats, Mask, Readings, Samples
from .shape import Shapes

_BEND_RISK = 0.01
_SWAMPING = 5
"""Times the usual variance of a test."""


class Ageing(NamedTuple):
    """The drift, and for each of its lines the lives that follow, as ages. Without a required share, some are NaN."""

    drift: Drift
    mean_lives: Floats
    storage_lives: Floats
    shown_lives: Floats
    """The storage lives as the report states them."""
    is_bent: bool


def ageing_of(samples: Samples, shapes: Shapes, settings: MeasuredSettings, year: int) -> Ageing | None:
    """The error is pooled, so a slip of typing would end the life of every lot. It counts for its own lot only."""
    ageing, variance = _ageing(samples, settings, year), samples.squares / samples.size
    slips = shapes.is_wild & (variance > _SWAMPING * np.median(variance))
    if ageing is None or not slips.any():
        return ageing
    rest = Readings._make(np.delete(column, shapes.furthest[slips]) for column in samples.readings)
    if clean := _ageing(Samples(rest, settings.is_lognormal), settings, year):
        own = np.isin(clean.drift.lines.lots, samples.lot[slips])
        clean.shown_lives[own] = np.minimum(clean.shown_lives, ageing.shown_lives)[own]
    return clean or ageing


def _ageing(samples: Samples, settings: MeasuredSettings, year: int) -> Ageing | None:
    age, has_age = samples.age, ~np.isnan(samples.age)
    if (drift := fit_drift(samples, has_age, settings.confidence)) is None:
        return None
    lines, is_bent = drift.lines, drift.p_straight < _BEND_RISK

    def lives(of: Lines, share: float | None = settings.required_share) -> Floats:
        if share is None:
            return np.full(len(of.lots), np.nan)
        return of.lives(settings.scaled_limits, share, settings.band_confidence)

    # Twice the oldest age, as in Q1E, but never so little that it would change a code before the test expires.
    needed = (settings.horizon_years + 2 * settings.longest_interval) * settings.year
    storage_lives = lives(lines)
    shown = np.minimum(storage_lives, lines.oldest + max(lines.oldest, needed))

    latest = samples.latest[lines.lots]

    def cut_to(other: Lines, where: Mask, before: Floats | float = np.inf) -> None:
        """Shortens the life ahead of the latest test to that of another line, if that ends `before` an age."""
        life = np.maximum(lives(replace(other, youngest=age[latest])), age[latest])
        np.minimum(shown, life, out=shown, where=where & (life <= before))

    # A pooled or straight line can flatter a lot's level.
    level = samples.mean[latest] - lines.slope * (age[latest] - lines.age)
    cut_to(replace(lines, mean=level), samples.size[latest] > 1)

    # It can flatter its slope too. Slopes from fewer tests are rough, so they count only within the horizon, and
    # only for a lot whose tests span at least as long.
    first, last = age[np.searchsorted(samples.lot, samples.lot)], age[samples.latest][samples.lot]
    has_own_slope = (last - first)[latest] >= settings.horizon_years * settings.year
    elapsed = np.nan_to_num(year - samples.year + (samples.day > 0)).clip(0)
    horizon = (age + (elapsed + settings.horizon_years) * settings.year)[latest]
    cut_to(drift.unpooled, has_own_slope, horizon)

    # The later half of each lot's tests, with the one before; or, where the lines do not fit, its last two.
    is_late = (age == last) | (age > (first + last) / 2) & (not is_bent)
    recent = fit_drift(samples, has_age & (is_late | np.roll(is_late, -1)), settings.confidence)
    if recent and is_bent:
        cut_to(recent.unpooled, has_age[latest])
    elif recent:
        cut_to(replace(recent.lines, squares=lines.squares, freedom=lines.freedom), has_own_slope, horizon)
    return Ageing(drift, lives(lines, 0.5), storage_lives, shown, is_bent)
