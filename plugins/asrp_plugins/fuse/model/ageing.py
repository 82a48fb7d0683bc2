"""Whether reliability falls with age, and the storage life if it does."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import fsum
from statistics import correlation, linear_regression
from typing import NamedTuple

from scipy import special

from ..settings import FuseSettings
from .counts import Count, total
from .curves import MODELS, Curve, Model, fit_curve


class Trend(NamedTuple):
    """The result of the test for a trend of failures with age."""

    chi2: float
    p_value: float
    failures_rise: bool


class Line(NamedTuple):
    """Reliability against age by ordinary least squares, with one point for each age."""

    intercept: float
    slope: float
    r_squared: float | None


@dataclass(frozen=True)
class Ageing:
    """The trend, the curves and the storage life of one set of results by age."""

    by_age: Mapping[float, Count]
    settings: FuseSettings

    @cached_property
    def trend(self) -> Trend | None:
        """The Cochran-Armitage test in its N form, two-sided."""
        if len(self.by_age) < 2:
            return None
        tested, failed = total(self.by_age.values())
        mean = fsum(age * count.tested for age, count in self.by_age.items()) / tested
        score = fsum((age - mean) * count.failed for age, count in self.by_age.items())
        squares = fsum((age - mean) ** 2 * count.tested for age, count in self.by_age.items())
        variance = squares * failed * (tested - failed) / tested**2
        if variance <= 0:
            return None
        return Trend(score**2 / variance, float(special.chdtrc(1, score**2 / variance)), score > 0)

    @property
    def declines(self) -> bool:
        trend = self.trend
        return trend is not None and trend.failures_rise and trend.p_value < self.settings.significance

    @cached_property
    def curves(self) -> dict[Model, Curve]:
        fits = {model: fit_curve(model, self.by_age, self.settings.confidence) for model in MODELS}
        return {model: curve for model, curve in fits.items() if curve}

    @cached_property
    def line(self) -> Line | None:
        if len(self.by_age) < 2:
            return None
        ages, observed = list(self.by_age), [count.reliability for count in self.by_age.values()]
        if min(observed) == max(observed):
            return Line(observed[0], 0.0, None)
        slope, intercept = linear_regression(ages, observed)
        return Line(intercept, slope, correlation(ages, observed) ** 2)

    @cached_property
    def lives(self) -> dict[Model, float]:
        """Each model's storage life; none unless a decline is shown."""
        required = self.settings.required_reliability
        if required is None or not self.declines:
            return {}
        return {model: curve.life(required) for model, curve in self.curves.items() if curve.slope > 0}

    @property
    def life_model(self) -> Model | None:
        """Pass/fail data can seldom tell the models apart, so the shortest life counts."""
        return min(self.lives, key=self.lives.__getitem__, default=None)

    @cached_property
    def life(self) -> float | None:
        return min(self.lives.values(), default=None)

    def is_outside(self, life: float | None) -> bool:
        """Whether a life is extrapolated beyond the ages tested."""
        return life is not None and life > 0 and not min(self.by_age) <= life <= max(self.by_age)
