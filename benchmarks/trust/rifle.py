"""Coverage and wrong verdicts of the rifle analysis.

Each data set is analysed once. The requirement is then put just above the true MRBF to count false A,
and just below it to count false F: the worst case of each. With a trend, the truth is the present MRBF.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from asrp_plugins.rifle.assessment import assess
from asrp_plugins.rifle.constant_rate import exact_bounds
from asrp_plugins.rifle.history import History, consecutive_periods, weapon_events

from .measurement import Measurement

CONFIDENCE = 0.95
MRBF = 250.0
_HAIR = 1e-9

_FEW = (
    "The test for overdispersion often misses it here. The caution constant_rate_assumed marks each verdict "
    "that would not survive allowing for it, and the limits say so."
)
_SLOW = (
    "Wear too slight to be shown leaves the verdict on the mean, as the limits say. The caution "
    "wear_not_excluded marks an A whose present MRBF may miss the requirement."
)


class Scenario(NamedTuple):
    name: str
    draw: Callable[[np.random.Generator], tuple[History, float]]
    """A history, and the true present MRBF."""
    has_trend: bool = False
    note: str = ""


def _factors(rng: np.random.Generator, count: int, spread: float) -> np.ndarray:
    return rng.gamma(spread**-2, spread**2, count) if spread else np.ones(count)


def periods(
    rng: np.random.Generator, count: int, failures: float, spread: float = 0, beta: float = 1
) -> tuple[History, float]:
    """`failures` are expected in all; each period's rate varies with a coefficient of variation `spread`."""
    shares = rng.uniform(0.8, 1.2, count)
    shares /= shares.sum()
    expected = failures * np.diff(np.cumsum(shares) ** beta, prepend=0) * _factors(rng, count, spread)
    names = [str(index) for index in range(count)]
    return consecutive_periods(names, shares * failures * MRBF, rng.poisson(expected)), MRBF / beta


def weapons(
    rng: np.random.Generator,
    count: int,
    failures: float,
    spread: float = 0,
    beta: float = 1,
    bunch: float = 1,
) -> tuple[History, float]:
    """Weapons reach 30% to 100% of the greatest usage; `bunch` failures come at once on average."""
    ends = np.append(1.0, rng.uniform(0.3, 1, count - 1))
    rate = failures / (ends**beta).sum()
    weapon_of = np.repeat(
        np.arange(count), rng.poisson(rate * ends**beta * _factors(rng, count, spread) / bunch)
    )
    times = ends[weapon_of] * rng.random(len(weapon_of)) ** (1 / beta)
    sizes = rng.geometric(1 / bunch, len(times))
    names = [str(index) for index in range(count)]
    return weapon_events(names, np.repeat(weapon_of, sizes), np.repeat(times, sizes), ends), 1 / (rate * beta)


def _periods(count: int, failures: float, **shape: float) -> Callable[..., tuple[History, float]]:
    return partial(periods, count=count, failures=failures, **shape)


def _weapons(count: int, failures: float, **shape: float) -> Callable[..., tuple[History, float]]:
    return partial(weapons, count=count, failures=failures, **shape)


SCENARIOS = (
    Scenario("9 steady periods, 300 failures", _periods(9, 300)),
    Scenario("9 steady periods, 6 failures", _periods(9, 6)),
    Scenario("9 periods varying by 20%, 290,000 failures", _periods(9, 290_000, spread=0.2)),
    Scenario("9 periods varying by 20%, 300 failures", _periods(9, 300, spread=0.2), note=_FEW),
    Scenario("3 periods varying by 20%, 200 failures", _periods(3, 200, spread=0.2), note=_FEW),
    Scenario("9 periods, wear (β 1.6), 300 failures", _periods(9, 300, beta=1.6), True),
    Scenario(
        "9 periods varying by 20%, wear (β 1.6)", _periods(9, 30_000, spread=0.2, beta=1.6), True, _SLOW
    ),
    Scenario("9 periods, slow wear (β 1.1), 300 failures", _periods(9, 300, beta=1.1), True, _SLOW),
    Scenario("1 steady weapon, 10 failures", _weapons(1, 10)),
    Scenario("1 weapon, 60 failures in bunches of 2", _weapons(1, 60, bunch=2), note=_FEW),
    Scenario("1 weapon, wear (β 2), 40 failures", _weapons(1, 40, beta=2), True),
    Scenario("20 weapons varying by 50%, 200 failures", _weapons(20, 200, spread=0.5)),
    Scenario("4 weapons varying by 50%, 40 failures", _weapons(4, 40, spread=0.5), note=_FEW),
    Scenario("20 weapons varying by 50%, wear (β 1.6)", _weapons(20, 200, spread=0.5, beta=1.6), True),
)


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    yield _exact_coverage()
    for index, scenario in enumerate(SCENARIOS):
        yield from simulate(scenario, runs, np.random.default_rng([seed, index]))


def _exact_coverage() -> Measurement:
    means, counts = np.linspace(0.5, 50, 991)[:, np.newaxis], np.arange(200)
    chances = np.exp(special.xlogy(counts, means) - means - special.gammaln(counts + 1))
    lower, upper = exact_bounds(means, counts, CONFIDENCE)
    least = float((chances * ((lower <= 1) & (upper >= 1))).sum(axis=1).min())
    return Measurement(
        "constant rate, worst of 0.5 to 50 failures", "exact interval", "coverage", least, CONFIDENCE, 0
    )


def simulate(scenario: Scenario, runs: int, rng: np.random.Generator) -> Iterator[Measurement]:
    outcomes = [_outcomes(*scenario.draw(rng)) for _ in range(runs)]
    for quantity in outcomes[0]:
        if quantity == "false wear" and scenario.has_trend:
            continue
        rate = sum(outcome[quantity] for outcome in outcomes) / runs
        if quantity == "interval in force":
            found = Measurement(scenario.name, quantity, "coverage", rate, CONFIDENCE, runs)
        else:
            found = Measurement(scenario.name, quantity, "error", rate, 1 - CONFIDENCE, runs)
        yield found if found.meets_target() else replace(found, note=scenario.note)


def _outcomes(history: History, truth: float) -> dict[str, bool]:
    poor = assess(history, CONFIDENCE, truth * (1 + _HAIR))
    good = replace(poor, required=truth * (1 - _HAIR))
    is_passed = poor.verdict == "met"
    return {
        "interval in force": poor.interval.lower <= truth <= poor.interval.upper,
        "false A": is_passed,
        "false A without a caution on it": is_passed and not (poor.wary_interval or poor.may_hide_wear),
        "false F": good.verdict == "missed",
        "false wear": poor.wear is not None,
    }
