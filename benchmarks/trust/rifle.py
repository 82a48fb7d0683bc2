"""Coverage and wrong verdicts of the rifle analysis.

Each data set is analysed once. The requirement is then put just above the true MRBF to count false A,
and just below it to count false F: the worst case of each. With a trend, the truth is the present MRBF.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from asrp_plugins.rifle.model.assessment import assess
from asrp_plugins.rifle.model.history import History, consecutive_periods, weapon_events

from .measurement import Measurement

CONFIDENCE = 0.95
MRBF = 250.0
_HAIR = 1e-9
_COVERAGE, _FALSE_A, _FALSE_F = "MRBF interval", "false A", "false F"
_UNWARNED = "false A without a caution"

_FEW = (
    "So little data often hides real scatter, as the report's limits say. The caution `constant_rate_assumed` "
    "marks a verdict that would not survive allowing for the scatter seen."
)
_GROWING = (
    "The scatter grows faster than the model assumes; the limits say that the interval is then too narrow."
)
_SLOW = (
    "Wear too slight to be shown leaves the verdict on the mean, as the report's limits say. The caution "
    "`wear_not_excluded` marks an A whose present MRBF may miss the requirement."
)


class Scenario(NamedTuple):
    name: str
    draw: Callable[[np.random.Generator], tuple[History, float]]
    """A history, and the true present MRBF."""
    quantities: tuple[str, ...]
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
    return lambda rng: periods(rng, count, failures, **shape)


def _weapons(count: int, failures: float, **shape: float) -> Callable[..., tuple[History, float]]:
    return lambda rng: weapons(rng, count, failures, **shape)


SCENARIOS = (
    Scenario("9 steady periods, 30 failures", _periods(9, 30), (_COVERAGE, _FALSE_F)),
    Scenario(
        "9 periods varying by 20%, 290,000 failures",
        _periods(9, 290_000, spread=0.2),
        (_COVERAGE, _FALSE_A, _FALSE_F),
    ),
    Scenario(
        "3 periods varying by 20%, 200 failures",
        _periods(3, 200, spread=0.2),
        (_COVERAGE, _FALSE_A, _UNWARNED),
        _FEW,
    ),
    Scenario(
        "9 periods varying by 20%, wear (β 1.6), 30,000 failures",
        _periods(9, 30_000, spread=0.2, beta=1.6),
        (_COVERAGE,),
        _GROWING,
    ),
    Scenario(
        "9 periods, slow wear (β 1.1), 300 failures", _periods(9, 300, beta=1.1), (_FALSE_A, _UNWARNED), _SLOW
    ),
    Scenario("1 weapon, wear (β 2), 40 failures", _weapons(1, 40, beta=2), (_COVERAGE,), _SLOW),
    Scenario("1 weapon, 60 failures in bunches of 2", _weapons(1, 60, bunch=2), (_COVERAGE,), _FEW),
    Scenario("20 weapons varying by 50%, 200 failures", _weapons(20, 200, spread=0.5), (_COVERAGE,), _FEW),
    Scenario("4 weapons varying by 50%, 40 failures", _weapons(4, 40, spread=0.5), (_FALSE_A,), _FEW),
)


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    for index, scenario in enumerate(SCENARIOS):
        rng = np.random.default_rng([seed, index])
        outcomes = [_outcomes(*scenario.draw(rng)) for _ in range(runs)]
        for quantity in scenario.quantities:
            rate = sum(outcome[quantity] for outcome in outcomes) / runs
            found = Measurement(scenario.name, quantity, "error", rate, 1 - CONFIDENCE, runs)
            if quantity == _COVERAGE:
                found = replace(found, kind="coverage", nominal=CONFIDENCE)
            yield found if found.meets_target() else replace(found, note=scenario.note)


def _outcomes(history: History, truth: float) -> dict[str, bool]:
    poor = assess(history, CONFIDENCE, truth * (1 + _HAIR))
    good = replace(poor, required=truth * (1 - _HAIR))
    is_passed = poor.verdict == "met"
    return {
        _COVERAGE: poor.interval.lower <= truth <= poor.interval.upper,
        _FALSE_A: is_passed,
        _UNWARNED: is_passed and not (poor.wary_interval or poor.may_hide_wear),
        _FALSE_F: good.verdict == "missed",
    }
