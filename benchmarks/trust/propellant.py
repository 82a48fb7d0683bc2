"""Simulates lots with a known ageing law, and counts how often the propellant analysis errs.

Truth for a lot: it misses the requirement if its true loss has reached the limit, or has at least a 10% chance
of doing so within the horizon. No grade limits are set, so that no other rule hides an error.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from asrp_plugins.propellant.measurements import Floats, Measurements
from asrp_plugins.propellant.settings import PropellantSettings
from asrp_plugins.propellant.study import run_study

from .measurement import Measurement

CONFIDENCE, HORIZON, LIMIT = 0.90, 3.0, 9.06
MEAN_REACHES_LIMIT = 53.0
_NORMAL_QUANTILES = special.ndtri((np.arange(400) + 0.5) / 400)


@dataclass(frozen=True)
class Scenario:
    """Loss as in Park and Kim's charge: β = 2.52, and the mean reaches the limit at 53 years."""

    name: str
    lots: int
    tests: int = 1
    error_sd: float = 0.0
    b: float = 1.0
    rate_spread: float = 0.0
    """The standard deviation of the logarithm of each lot's own rate."""
    oldest: float = 59.0
    given_exponent: float | None = None
    note: str = ""
    beta: float = 2.52

    def shape(self, age: Floats | float) -> Floats:
        return np.asarray(self.beta * LIMIT * (age / MEAN_REACHES_LIMIT) ** self.b)

    def factors(self, normal: Floats) -> Floats:
        return np.exp(self.rate_spread * normal - self.rate_spread**2 / 2)

    @property
    def b10(self) -> float:
        limits = self.beta * LIMIT / self.factors(_NORMAL_QUANTILES)
        return float(optimize.brentq(lambda t: special.gammaincc(self.shape(t), limits).mean() - 0.1, 1, 200))

    def draw(self, random: np.random.Generator) -> tuple[Measurements, Floats, Floats]:
        """The data, each lot's true loss at its latest test, and its true chance of failing in the horizon."""
        last = random.uniform(12, self.oldest, self.lots)
        age = last[:, None] * np.linspace(1 / self.tests, 1, self.tests)
        scale = self.factors(random.normal(size=self.lots)) / self.beta
        loss = np.cumsum(random.gamma(np.diff(self.shape(age), prepend=0), scale[:, None]), axis=1)
        measured = (loss + random.normal(0, self.error_sd, loss.shape)).ravel()
        names, unknown = [str(i) for i in range(self.lots)], np.full(age.size, np.nan)
        lot = np.repeat(np.arange(self.lots), self.tests)
        data = Measurements(names, lot, age.ravel(), measured, unknown, unknown, unknown, age.size)
        ahead = self.shape(last + HORIZON) - self.shape(last)
        return data, loss[:, -1], special.gammaincc(ahead, np.maximum(LIMIT - loss[:, -1], 0) / scale)


SCENARIOS = [
    Scenario("25 lots tested once", 25),
    Scenario("10 noisy lots tested once", 10, error_sd=1.0),
    Scenario("25 noisy lots tested once", 25, error_sd=1.0),
    Scenario("12 noisy lots tested three times", 12, 3, error_sd=0.5),
    Scenario("15 noisy lots, loss speeds up (b = 1.5), none over 40 years", 15, error_sd=0.5, b=1.5, oldest=40),
    Scenario("25 noisy lots, b = 2 but gamma_exponent = 1, none over 45 years", 25, error_sd=0.5, b=2, oldest=45,
             given_exponent=1),
    Scenario("15 lots with differing rates, tested four times", 15, 4, rate_spread=0.25),
    Scenario("25 lots with differing rates, tested once", 25, rate_spread=0.25),
]  # fmt: skip


def measure_scenario(scenario: Scenario, runs: int, seed: int) -> Iterator[Measurement]:
    random, b10 = np.random.default_rng(seed), scenario.b10
    settings = PropellantSettings(
        characteristic="other", reference=0, limit=LIMIT, gamma_exponent=scenario.given_exponent
    )
    covered: dict[str, list[bool]] = {}
    errors: dict[str, list[bool]] = {"false A": [], "false H": []}
    for _ in range(runs):
        data, loss, risk = scenario.draw(random)
        study = run_study(settings, data)
        bounds = {
            "B10 lower bound": (study.lives["b10"].lower if study.lives else None, b10),
            "regression life lower bound": (study.trend_life.lower, MEAN_REACHES_LIMIT),
        }
        for name, (bound, truth) in bounds.items():
            if bound is not None:
                covered.setdefault(name, []).append(bound <= truth)
        if study.shows_trend:
            upper = study.trend_life.upper
            covered.setdefault("regression life upper bound", []).append(
                upper is None or upper >= MEAN_REACHES_LIMIT
            )
        for lot, true_loss, true_risk in zip(study.lots, loss, risk, strict=True):
            if true_risk >= 0.1:
                errors["false A"].append(lot.state == "sound")
            if true_loss < LIMIT:
                errors["false H"].append(lot.state == "past_limit")
    for name, hits in covered.items():
        yield Measurement(
            scenario.name, name, "coverage", float(np.mean(hits)), CONFIDENCE, len(hits), scenario.note
        )
    for name, faults in errors.items():
        if len(faults) >= runs / 4:  # young stock has too few failing lots for a rate
            yield Measurement(scenario.name, name, "error", float(np.mean(faults)), 1 - CONFIDENCE, runs)


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    """A fit with measurement error is slow, so those scenarios get half the runs."""
    for index, scenario in enumerate(SCENARIOS):
        yield from measure_scenario(scenario, max(1, runs // 2) if scenario.error_sd else runs, seed + index)
