"""How much more data would decide an open verdict, if the estimate stayed as it is."""

import math
from collections.abc import Callable
from typing import NamedTuple

from asrp_report.stats import verdict_from_bounds

from .assessment import Assessment
from .constant_rate import Dispersion, exact_bounds, normal_quantile, t_quantile
from .likelihood import crossing

_FARTHEST = 1e13
_MOST_FAILURES, _MOST_TIMES_THE_USAGE, _MOST_UNITS = 1000, 10, 20


class MoreData(NamedTuple):
    """`rounds` is `None` where no amount decides. `units` are periods or weapons, where those count."""

    rounds: float | None
    units: int | None
    is_realistic: bool


_HOPELESS = MoreData(None, None, False)


def more_data(assessment: Assessment) -> MoreData | None:
    required, estimate, history = assessment.required, assessment.estimate, assessment.history
    if assessment.verdict != "open" or required is None or assessment.is_wear_unmeasured:
        return None
    if estimate is None:
        return MoreData(history.rounds * (required / assessment.poisson.lower - 1), None, True)
    if assessment.overdispersion and not (assessment.wear or assessment.is_bunched):
        return _more_units(
            assessment, assessment.overdispersion, abs(math.log(estimate) - math.log(required))
        )

    def decides(failures: float) -> bool:
        is_sequel = history.termination == "failure" and not assessment.wear
        lower, upper = exact_bounds(failures * estimate, failures, assessment.confidence, is_sequel)
        return verdict_from_bounds(float(lower), float(upper), required) != "open"

    inflation = _inflation(assessment)
    failures = _least(decides, 1 if assessment.wear else history.failures / inflation)
    if failures is None:
        return _HOPELESS
    # Under wear, past usage says little more of the present, so this is a test of its own.
    failures = max(failures * inflation - (0 if assessment.wear else history.failures), 1)
    rounds = failures * estimate
    return MoreData(
        rounds, None, failures <= _MOST_FAILURES or rounds <= _MOST_TIMES_THE_USAGE * history.rounds
    )


def _inflation(assessment: Assessment) -> float:
    """How many failures tell as much as one would without overdispersion."""
    scatter = assessment.wear.scatter if assessment.wear else assessment.overdispersion
    confidence = assessment.confidence
    return (scatter.multiplier(confidence) / normal_quantile(confidence)) ** 2 if scatter else 1.0


def _more_units(assessment: Assessment, dispersion: Dispersion, margin: float) -> MoreData:
    history, so_far = assessment.history, dispersion.df + 1

    def decides(units: float) -> bool:
        failures = history.failures * units / so_far
        return t_quantile(assessment.confidence, units - 1) * math.sqrt(dispersion.phi / failures) < margin

    units = _least(decides, so_far)
    if units is None:
        return _HOPELESS
    more = max(math.ceil(units) - so_far, 1)
    return MoreData(more * history.rounds / so_far, more, more <= max(_MOST_UNITS, 2 * so_far))


def _least(decides: Callable[[float], bool], start: float) -> float | None:
    return crossing(decides, start, _FARTHEST) if start < _FARTHEST and decides(_FARTHEST) else None
