"""Failure against age by binomial likelihood, with likelihood-ratio bounds.

Each model is F = G(a + b x): logistic in age, or Weibull or lognormal in its logarithm. All three
log-likelihoods are concave in (a, b), so the confidence region is convex, and a bound on anything
monotone in a + b x is its extreme over the region's edge.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from asrp_report.stats import climb, region_edge

from .counts import Count

Floats = NDArray[np.float64]
Model = Literal["logistic", "weibull", "lognormal"]
MODELS: tuple[Model, ...] = ("logistic", "weibull", "lognormal")
_BOX = np.full(2, 1e6)
_FLAT = 1e-5  # a smaller slope is within the error of the search


def _logs(model: Model, eta: Floats) -> tuple[Floats, Floats]:
    """The logarithms of G and of 1 - G."""
    if model == "logistic":
        failing = special.log_expit(eta)
        return failing, failing - eta
    if model == "lognormal":
        return special.log_ndtr(eta), special.log_ndtr(-eta)
    hazard = np.exp(np.clip(eta, -600, 25))
    return np.log(-np.expm1(-hazard)), -hazard


def _link(model: Model, failure: float) -> float:
    if model == "weibull":
        return math.log(-math.log1p(-failure))
    return float(special.logit(failure) if model == "logistic" else special.ndtri(failure))


def _scale(model: Model, ages: ArrayLike) -> Floats:
    ages = np.asarray(ages, dtype=np.float64)
    return ages if model == "logistic" else np.log(np.maximum(ages, 1e-300))


@dataclass(frozen=True)
class Curve:
    """One fitted model, with its confidence region."""

    model: Model
    intercept: float
    slope: float
    edge: Floats
    """Points (a, b) round the confidence region."""

    @property
    def parameters(self) -> dict[str, float | None]:
        """The curve in its model's usual terms."""
        if self.model == "logistic":
            return {"intercept": self.intercept, "slope": self.slope}
        location = -self.intercept / self.slope
        if self.model == "weibull":
            return {"shape": self.slope, "scale": math.exp(location) if location < 700 else None}
        return {"mu": location, "sigma": 1 / self.slope}

    def reliability(self, ages: ArrayLike) -> Floats:
        return np.exp(_logs(self.model, self.intercept + self.slope * _scale(self.model, ages))[1])

    def band(self, ages: ArrayLike) -> tuple[Floats, Floats]:
        """The lower and upper bound at each age, each one-sided."""
        eta = self.edge[:, :1] + self.edge[:, 1:] * _scale(self.model, ages)
        return np.exp(_logs(self.model, eta.max(axis=0))[1]), np.exp(_logs(self.model, eta.min(axis=0))[1])

    def life(self, required: float) -> float:
        """The greatest age at which the lower bound meets `required`; 0 if it never does."""
        room, slope = _link(self.model, 1 - required) - self.edge[:, 0], self.edge[:, 1]
        last = np.min(room[slope > 0] / slope[slope > 0], initial=np.inf)
        if np.max(room[slope < 0] / slope[slope < 0], initial=-np.inf) > last:
            return 0.0
        return max(0.0, float(last)) if self.model == "logistic" else math.exp(min(last, 700))


def fit_curve(model: Model, by_age: Mapping[float, Count], confidence: float) -> Curve | None:
    """`None` where no maximum exists, or where a life distribution would have to improve with age.

    A life distribution allows no failure at age 0, so those two fits leave that age out.
    """
    rows = [(age, *count) for age, count in by_age.items() if age > 0 or model == "logistic"]
    ages, tested, failed = np.array(rows, dtype=np.float64).reshape(-1, 3).T
    failing, passing = ages[failed > 0], ages[failed < tested]
    has_both = len(failing) and len(passing)
    if not has_both or failing.min() >= passing.max() or failing.max() <= passing.min():
        return None
    # A centred and scaled x, so that the unit of time changes nothing.
    x = _scale(model, ages)
    to_natural = np.array([[1, 0], [-x.mean() / x.std(), 1 / x.std()]])
    design = to_natural @ np.stack((np.ones_like(x), x))

    def log_likelihood(points: Floats) -> Floats:
        log_failing, log_passing = _logs(model, points @ design)
        return log_failing @ failed + log_passing @ (tested - failed)

    level = _link(model, failed.sum() / tested.sum())
    peak = climb(log_likelihood, np.array([[level, 0.0]]), -_BOX, _BOX)
    if model != "logistic" and peak.point[1] < _FLAT:
        return None
    drop, rays = float(special.ndtri(confidence)) ** 2 / 2, 360 if len(ages) <= 300 else 72
    with np.errstate(all="ignore"):
        edge = region_edge(log_likelihood, peak, drop, -_BOX, _BOX, rays=rays) @ to_natural
    intercept, slope = (peak.point @ to_natural).tolist()
    return Curve(model, intercept, slope, edge) if np.isfinite(edge).all() else None
