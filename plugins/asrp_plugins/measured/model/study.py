"""The whole analysis: each lot at its latest test, the item, and the drift with age."""

import datetime
import math
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import numpy as np

from asrp_report import Verdict
from asrp_report.stats import verdict_from_bounds

from ..settings import MeasuredSettings
from .further_test import further_tests
from .life import Ageing, ageing_of
from .safety import Hazard, hazards_of
from .samples import Floats, Readings, Samples
from .shape import Shapes, shapes_of
from .shares import Basis, shares_of
from .tolerance import bounds_over_lots, tolerance_factor


class Lot(NamedTuple):
    """One lot at its latest test, in the units of the data."""

    name: str
    verdict: Verdict
    hazard: Hazard | None
    telling_row: int
    """The place among the readings of the one behind the hazard, or else of the furthest from the mean."""
    tested_on: datetime.date | int | None
    basis: Basis
    is_retest: bool
    side: Literal["low", "high", "both"]
    """Where readings lie outside the limits. Where none does, the limit that the mean is nearer."""
    tested: int
    within: int | None
    quantity: int | None
    further_units: int | None
    """The retest that is likely to decide an open lot, if there is one."""
    further_allowed: int | None
    mean: float
    sd: float | None
    lower_tolerance: float | None
    upper_tolerance: float | None
    share_lower: float
    share_upper: float
    p_normal: float | None
    age: float | None
    life: float | None
    """The age up to which the lot is shown to meet the requirement."""

    @property
    def is_rejected(self) -> bool:
        """Whether a check rejected the distribution."""
        return self.basis in ("rejected", "skewed", "wild")

    def bounds(self, settings: MeasuredSettings) -> tuple[float | None, float | None]:
        """The tolerance bounds that mean something: towards a limit, and where the distribution stands."""
        has_lower, has_upper = (self.basis == "normal" and math.isfinite(limit) for limit in settings.limits)
        return self.lower_tolerance if has_lower else None, self.upper_tolerance if has_upper else None


class Study(NamedTuple):
    """Everything that the report says."""

    settings: MeasuredSettings
    samples: Samples
    shapes: Shapes
    lots: list[Lot]
    item: tuple[float, float] | None
    """The tolerance bounds for units of any lot."""
    ageing: Ageing | None

    @property
    def storage_life(self) -> float | None:
        """The shortest life of any lot."""
        return min((lot.life for lot in self.lots if lot.life is not None), default=None)


def unscaled(values: Any, settings: MeasuredSettings) -> Floats:
    """From the scale on which the values are normal, back to that of the data."""
    return np.asarray(np.exp(np.minimum(values, 700)) if settings.is_lognormal else values)


def run_study(settings: MeasuredSettings, readings: Readings, stock: Mapping[str, float], year: int) -> Study:
    """Judges every lot as of its latest test. `stock` has each lot's quantity, or NaN; `year` is the report's."""
    samples = Samples(readings, settings.is_lognormal)
    shapes, at, item = shapes_of(samples, settings), samples.latest, None
    ageing = ageing_of(samples, shapes, settings, year)
    if (share := settings.required_share) and len(at) > 1:
        tests = (samples.size[at], samples.mean[at], samples.squares[at])
        item = tuple(unscaled(bounds_over_lots(*tests, share, settings.confidence), settings).tolist())
    hazards = hazards_of(samples, shapes, settings.limits) if settings.safety else {}
    columns, lots = _columns(samples, shapes, ageing, np.array([*stock.values()]), settings), []
    for place, (name, test) in enumerate(zip(stock, at, strict=True)):
        found = {key: column[place] for key, column in columns.items()}
        verdict = verdict_from_bounds(found["share_lower"], found["share_upper"], share)
        hazard, row = hazards.get(place, (None, int(shapes.furthest[test])))
        if hazard == "reading_unknown" and verdict != "met":
            hazard, row = None, int(shapes.furthest[test])
        if hazard:
            verdict = "open" if hazard == "reading_unknown" else "missed"
        lots.append(Lot(name, verdict, hazard, row, _date(samples.year[test], samples.day[test]), **found))
    return Study(settings, samples, shapes, lots, item, ageing)


def _columns(
    samples: Samples, shapes: Shapes, ageing: Ageing | None, quantity: Floats, settings: MeasuredSettings
) -> dict[str, list[Any]]:
    """The fields of `Lot` that are worked out for all lots at once."""
    readings, at, shares = samples.readings, samples.latest, shares_of(samples, shapes, settings)
    reach, units, allowed, life = np.full((4, len(at)), np.nan)
    if share := settings.required_share:
        reach = tolerance_factor(np.maximum(samples.size[at], 2), share, settings.confidence) * samples.sd[at]
        units, allowed = further_tests(samples, shares, quantity, settings)
    if ageing:
        life[ageing.drift.lines.lots] = ageing.shown_lives
    mean, _, sd = samples.moments(readings.value)
    outside, middle = readings.against(settings.limits)[1], sum(settings.limits) / 2
    low = samples.total(outside & (readings.value < middle))[at] > 0
    high = samples.total(outside & (readings.value > middle))[at] > 0
    side = np.select([low & high, low, high, mean[at] < middle], ["both", "low", "high", "low"], "high")
    counts = {
        "tested": samples.size[at], "within": shares.within, "quantity": quantity,
        "further_units": units, "further_allowed": allowed,
    }  # fmt: skip
    numbers = {
        "mean": mean[at], "sd": sd[at], "share_lower": shares.lower, "share_upper": shares.upper,
        "lower_tolerance": unscaled(samples.mean[at] - reach, settings),
        "upper_tolerance": unscaled(samples.mean[at] + reach, settings),
        "p_normal": shapes.p_normal[at], "age": samples.age[at], "life": life,
    }  # fmt: skip
    return (
        {"basis": shares.basis.tolist(), "is_retest": shares.is_retest.tolist(), "side": side.tolist()}
        | {key: [None if math.isnan(x) else int(x) for x in column] for key, column in counts.items()}
        | {key: [None if math.isnan(x) else float(x) for x in column] for key, column in numbers.items()}
    )


def _date(year: float, day: float) -> datetime.date | int | None:
    if math.isnan(year):
        return None
    return datetime.date(int(year), 1, 1) + datetime.timedelta(day - 1) if day else int(year)
