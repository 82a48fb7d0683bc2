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
from numpy.typing import ArrayLike
from scipy import special

from .hypergeometric import Floats
from .records import Count

Model = Literal["logistic", "weibull", "lognormal"]
MODELS: tuple[Model, ...] = ("logistic", "weibull", "lognormal")


def _logs(model: Model, eta: Floats) -> tuple[Floats, Floats, Floats]:
    """The logarithms of G, 1 - G and the density."""
    if model == "logistic":
        failing = special.log_expit(eta)
        return failing, failing - eta, 2 * failing - eta
    if model == "lognormal":
        return special.log_ndtr(eta), special.log_ndtr(-eta), -(eta**2 + math.log(2 * math.pi)) / 2
    eta = np.clip(eta, -600, 25)
    hazard = np.exp(eta)
    return np.log(-np.expm1(-hazard)), -hazard, eta - hazard


def _link(model: Model, failure: float) -> float:
    if model == "weibull":
        return math.log(-math.log1p(-failure))
    return float(special.logit(failure) if model == "logistic" else special.ndtri(failure))


def _scale(model: Model, ages: ArrayLike) -> Floats:
    ages = np.asarray(ages, dtype=np.float64)
    return ages if model == "logistic" else np.log(np.maximum(ages, 1e-300))


@dataclass(frozen=True)
class Curve:
    model: Model
    intercept: float
    slope: float
    log_likelihood: float
    edge: Floats
    """Points (a, b) round the confidence region."""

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


class _Likelihood:
    """Works on a centred and scaled x, so that the unit of time changes nothing."""

    def __init__(self, model: Model, x: Floats, tested: Floats, failed: Floats) -> None:
        self.model, self.failed, self.passed = model, failed, tested - failed
        centre, spread = x.mean(), x.std()
        self.design = np.stack((np.ones_like(x), (x - centre) / spread))
        self.to_natural = np.array([[1, 0], [-centre / spread, 1 / spread]])

    def value_and_score(self, points: Floats) -> tuple[Floats, Floats]:
        failing, passing, density = _logs(self.model, points @ self.design)
        slopes = self.failed * np.exp(density - failing) - self.passed * np.exp(density - passing)
        return failing @ self.failed + passing @ self.passed, slopes @ self.design.T

    def information(self, point: Floats) -> Floats:
        """The observed information, from central differences of the score."""
        nudges = 1e-5 * np.eye(2)
        slopes = (self.value_and_score(point - nudges)[1] - self.value_and_score(point + nudges)[1]) / 2e-5
        return (slopes + slopes.T) / 2

    def maximum(self) -> Floats | None:
        point = np.array([_link(self.model, self.failed.sum() / (self.failed + self.passed).sum()), 0.0])
        for _ in range(200):
            value, score = self.value_and_score(point)
            step = np.linalg.solve(self.information(point), score)
            if np.abs(step).max() < 1e-8 * (1 + np.abs(point).max()):
                return np.asarray(point + step)
            for _ in range(60):
                if self.value_and_score(point + step)[0] >= value - 1e-12 * abs(value):
                    break
                step = step / 2
            point = point + step
        return None

    def edge(self, best: Floats, z: float) -> Floats:
        """Where the signed root of the deviance reaches `z`, along rays from the maximum."""
        angles = np.linspace(0, 2 * np.pi, 360 if len(self.failed) <= 300 else 72, endpoint=False)
        whitening = np.linalg.cholesky(np.linalg.inv(self.information(best)))
        rays = np.column_stack((np.cos(angles), np.sin(angles))) @ whitening.T
        peak = self.value_and_score(best)[0]
        radii, inside, outside = np.full(len(rays), z), np.zeros(len(rays)), np.full(len(rays), np.inf)
        for _ in range(80):
            value, score = self.value_and_score(best + radii[:, None] * rays)
            root = np.sqrt(np.maximum(2 * (peak - value), 1e-300))
            if np.abs(root - z).max() < 1e-6:
                break
            inside, outside = np.where(root < z, radii, inside), np.where(root < z, outside, radii)
            newton = radii + (root - z) * root / np.minimum((score * rays).sum(axis=1), -1e-300)
            ceiling = np.minimum(outside, 4 * radii)
            radii = np.where((inside <= newton) & (newton <= ceiling), newton, (inside + ceiling) / 2)
        return np.asarray(best + radii[:, None] * rays)


def fit_curve(model: Model, by_age: Mapping[float, Count], confidence: float) -> Curve | None:
    """`None` where no maximum exists, or where a life distribution would have to improve with age.

    A life distribution allows no failure at age 0, so those two fits leave that age out.
    """
    rows = [(age, *count) for age, count in by_age.items() if age > 0 or model == "logistic"]
    ages, tested, failed = np.array(rows, dtype=np.float64).reshape(-1, 3).T
    failing, passing = ages[failed > 0], ages[failed < tested]
    if (
        not (len(failing) and len(passing))
        or failing.min() >= passing.max()
        or failing.max() <= passing.min()
    ):
        return None
    likelihood = _Likelihood(model, _scale(model, ages), tested, failed)
    try:
        with np.errstate(all="ignore"):
            if (best := likelihood.maximum()) is None or (model != "logistic" and best[1] < 1e-8):
                return None
            edge = likelihood.edge(best, float(special.ndtri(confidence))) @ likelihood.to_natural
    except np.linalg.LinAlgError:
        return None
    intercept, slope = (best @ likelihood.to_natural).tolist()
    value = float(likelihood.value_and_score(best)[0])
    return Curve(model, intercept, slope, value, edge) if np.isfinite(edge).all() else None
