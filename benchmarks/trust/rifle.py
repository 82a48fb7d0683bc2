"""Coverage and wrong verdicts of the rifle analysis.

Each data set is analysed once. The requirement is then put just above the true MRBF to count false A,
and just below it to count false F: the worst case of each. With a trend, the truth is the present MRBF.
What the guards cost good stock is printed by `python -m benchmarks.trust.rifle`.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from asrp_plugins.rifle.model.assessment import Assessment
from asrp_plugins.rifle.model.history import History, consecutive_periods, weapon_events

from .measurement import Measurement

CONFIDENCE = 0.95
MRBF = 250.0
_COVERAGE, _FALSE_A, _FALSE_F = "MRBF interval", "false A", "false F"
_FEW = (
    "The method prescribes the exact interval until a test shows scatter, and so little data often hides it. "
    "No A rests on that interval alone. An F does, and `constant_rate_assumed` marks one that would not survive "
    "the scatter seen."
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


_ALL = (_COVERAGE, _FALSE_A, _FALSE_F)
SCENARIOS = (
    Scenario("9 steady periods, 30 failures", _periods(9, 30), _ALL),
    Scenario("9 steady periods, 300 failures", _periods(9, 300), (_FALSE_A,)),
    Scenario("9 periods varying by 20%, 290,000 failures", _periods(9, 290_000, spread=0.2), _ALL),
    Scenario("3 periods varying by 20%, 290,000 failures", _periods(3, 290_000, spread=0.2), (_FALSE_A,)),
    Scenario("3 periods varying by 20%, 200 failures", _periods(3, 200, spread=0.2), _ALL, _FEW),
    Scenario(
        "9 periods varying by 20%, wear (β 1.6), 30,000 failures",
        _periods(9, 30_000, spread=0.2, beta=1.6),
        (_COVERAGE, _FALSE_A),
    ),
    Scenario("9 periods, slow wear (β 1.1), 300 failures", _periods(9, 300, beta=1.1), (_FALSE_A,)),
    Scenario("1 weapon, wear (β 2), 40 failures", _weapons(1, 40, beta=2), (_COVERAGE, _FALSE_A)),
    Scenario("1 weapon, 60 failures in bunches of 2", _weapons(1, 60, bunch=2), (_COVERAGE, _FALSE_A), _FEW),
    Scenario("20 weapons varying by 50%, 200 failures", _weapons(20, 200, spread=0.5), (_COVERAGE, _FALSE_A)),
    Scenario("4 weapons varying by 50%, 40 failures", _weapons(4, 40, spread=0.5), (_FALSE_A,)),
)
_MARGINS = (1, 1.25, 1.5, 2)


class _Run(NamedTuple):
    """Bounds as multiples of the true MRBF."""

    lower: float
    upper: float
    shown: float


@cache
def _simulated(index: int, runs: int, seed: int) -> list[_Run]:
    rng, found = np.random.default_rng([seed, index]), []
    for _ in range(runs):
        history, truth = SCENARIOS[index].draw(rng)
        assessment = Assessment(history, CONFIDENCE, None)
        found.append(_Run(*(bound / truth for bound in (*assessment.interval, assessment.shown))))
    return found


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    for index, scenario in enumerate(SCENARIOS):
        lower, upper, shown = np.array(_simulated(index, runs, seed)).T
        outcomes = {_COVERAGE: (lower <= 1) & (upper >= 1), _FALSE_A: shown > 1, _FALSE_F: upper < 1}
        for quantity in scenario.quantities:
            rate = float(outcomes[quantity].mean())
            found = Measurement(scenario.name, quantity, "error", rate, 1 - CONFIDENCE, runs)
            if quantity == _COVERAGE:
                found = replace(found, kind="coverage", nominal=CONFIDENCE)
            yield found if found.meets_target() else replace(found, note=scenario.note)


def cost_of_guards(runs: int, seed: int) -> Iterator[str]:
    """How often stock gets A on the interval in force alone, and with the guards."""
    yield "| Scenario | False A | " + " | ".join(f"A at {margin:g} times" for margin in _MARGINS[1:]) + " |"
    yield "|" + " --- |" * (1 + len(_MARGINS))
    for index, scenario in enumerate(SCENARIOS):
        lower, _, shown = np.array(_simulated(index, runs, seed)).T
        rates = (f"{(lower > 1 / m).mean():.0%} → {(shown > 1 / m).mean():.0%}" for m in _MARGINS)
        yield f"| {scenario.name} | " + " | ".join(rates) + " |"


if __name__ == "__main__":
    print(*cost_of_guards(1000, 1), sep="\n")
