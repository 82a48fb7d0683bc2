"""How much more data would decide an open verdict, if the estimate stayed as it is."""

import math
from collections.abc import Callable
from typing import NamedTuple

from asrp_report.stats import crossing, verdict_from_bounds

from .assessment import Assessment
from .constant_rate import Dispersion, exact_bounds, inflation, t_quantile
from .guards import SPARE_UNITS, with_margin
from .history import Weapons

_FARTHEST = 1e13
_MOST_FAILURES, _MOST_WEAPONS = 100, 20


class MoreData(NamedTuple):
    """The further usage that would decide; `None` if no amount does. `units` are periods or weapons."""

    rounds: float | None
    units: int | None
    is_realistic: bool
    failures_allowed: int | None = None
    """The pass mark of a test of these rounds; `None` for further units, or a test too short to pass."""


_HOPELESS = MoreData(None, None, False)


def more_data(assessment: Assessment, most_periods: float = 5) -> MoreData | None:
    """What would decide an open verdict. Waiting for more than `most_periods` is not realistic."""
    required, estimate, hold = assessment.required, assessment.estimate, assessment.hold
    if assessment.verdict != "open" or required is None or (hold and hold.kind in ("log", "order")):
        return None
    if estimate is None:
        rounds = assessment.history.rounds * (required / assessment.poisson.lower - 1)
        return MoreData(_rounded_up(rounds), None, True, 0)
    if hold and hold.stretch:
        # The stretch may be low by chance, so a test sized for the estimate can still decide.
        cautious = _separate_test(assessment, min(estimate, hold.stretch.mrbf or estimate), required)
        return cautious if cautious.is_realistic else _separate_test(assessment, estimate, required)
    if assessment.dispersion and not (assessment.is_wearing or assessment.is_bunched):
        own_units = "weapons" if isinstance(assessment.history, Weapons) else "periods"
        if hold.kind == own_units if hold else assessment.overdispersion:
            return _more_units(assessment, assessment.dispersion, estimate / required, most_periods)
    return _separate_test(assessment, estimate, required)


def _separate_test(assessment: Assessment, estimate: float, required: float) -> MoreData:
    """The size and pass mark of a new test. It is judged without the old data, so its own risk holds."""
    fit, confidence = assessment.fit, assessment.confidence
    scale = inflation(confidence, fit.scatter if fit and assessment.is_wearing else assessment.overdispersion)

    def verdict(rounds: float, failures: float) -> str:
        lower, upper = exact_bounds(rounds / scale, failures / scale, confidence)
        return verdict_from_bounds(float(lower), float(upper), required)

    least = _least(lambda failures: verdict(failures * estimate, failures) != "open", 1)
    if least is None:
        return _HOPELESS
    rounds = _rounded_up(math.ceil(least) * estimate)
    too_many = _least(lambda one_more: verdict(rounds, one_more - 1) != "met", 1)
    allowed = math.floor(too_many - 1) if too_many and verdict(rounds, 0) == "met" else None
    return MoreData(rounds, None, least <= _MOST_FAILURES or rounds <= assessment.history.rounds, allowed)


def _more_units(
    assessment: Assessment, dispersion: Dispersion, ratio: float, most_periods: float
) -> MoreData:
    """`ratio` is the estimate over the requirement."""
    history, confidence, so_far = assessment.history, assessment.confidence, dispersion.df + 1

    def decides(units: float) -> bool:
        failures = history.failures * units / so_far
        half_width = t_quantile(confidence, units - 1) * math.sqrt(dispersion.phi / failures)
        guarded = max(1 + SPARE_UNITS / units, with_margin(failures / 2, confidence) / (failures / 2))
        return half_width < abs(math.log(ratio)) and (ratio < 1 or guarded < ratio)

    units = _least(decides, so_far)
    if units is None:
        return _HOPELESS
    more = max(math.ceil(units) - so_far, 1)
    most = max(_MOST_WEAPONS, so_far) if isinstance(history, Weapons) else most_periods
    return MoreData(_rounded_up(more * history.rounds / so_far), more, more <= most)


def _least(decides: Callable[[float], bool], start: float) -> float | None:
    return crossing(decides, start, _FARTHEST) if start < _FARTHEST and decides(_FARTHEST) else None


def _rounded_up(value: float) -> float:
    """Rounds a planned amount up to two significant digits."""
    if not 0 < value < math.inf:
        return value
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{math.ceil(value / step - 1e-9) * step:.2g}")
