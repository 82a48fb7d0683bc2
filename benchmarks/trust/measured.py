"""Simulates lots with a known share within the limits, and counts how often the measured analysis errs.

A lot that is just at the requirement is the worst case for a false A and for a false miss alike.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from scipy import special

from asrp_plugins.measured.model.samples import Floats, Readings
from asrp_plugins.measured.model.study import Lot, Study, run_study
from asrp_plugins.measured.model.tolerance import bounds_over_lots
from asrp_plugins.measured.settings import MeasuredSettings

from .measurement import Measurement

SHARE, CONFIDENCE, RISK, HORIZON = 0.9, 0.9, 0.1, 3
Z = float(special.ndtri(SHARE))
Draw = Callable[[tuple[int, ...]], Floats]
_SKEW = "Few units seldom reveal a long tail, and the report says so."
_SECOND_CHANCE = (
    "The first test uses the whole risk, and the retest adds a tenth of it. The report states the sum."
)
_ACROSS = "Where the slope across lots is not significant, no life is stated, and so no lot gets C."
_POOLING = "`mean_life` is that of ICH Q1E, which pools a slope unless a test finds it different. It decides no code."
_BEND = (
    "Life assumes a straight drift, as the report says. This bend is 1.2 standard errors, and seldom shows."
)
_THRICE, _ONCE = np.tile([10.0, 15, 20], (6, 1)), np.linspace(20, 5, 6)[:, None]
_END = 20 + HORIZON


def study_of(tests: Sequence[Floats], ages: Floats | None = None, **settings: Any) -> Study:
    """Each of `tests` is indexed by lot and unit, and `ages` by lot and test. Without ages, tests are a year apart."""
    values = np.hstack(tests)
    lot = np.indices(values.shape)[0].ravel()
    test = np.tile(np.repeat(range(len(tests)), [one.shape[1] for one in tests]), len(values))
    zeros, unknown = np.zeros(lot.size), np.full(lot.size, np.nan)
    age, year = (unknown, 2020.0 + test) if ages is None else (ages[lot, test], unknown)
    readings = Readings(
        lot, values.ravel(), zeros + 1, zeros, zeros, unknown, age, year, zeros, np.arange(lot.size)
    )
    stock = {str(place): np.nan for place in range(len(values))}
    return run_study(MeasuredSettings(**{"required_share": SHARE} | settings), readings, stock, 2021)


def _lots(draw: Draw, n: int, runs: int, lots: int, **settings: Any) -> list[Lot]:
    reports = (study_of([draw((lots, n))], **settings) for _ in range(max(1, runs // min(lots, 4))))
    return [lot for study in reports for lot in study.lots]


def _retested(random: np.random.Generator, runs: int, share: float, units: int) -> tuple[float, float]:
    """How often a lot passes at a test of 10 units or, if undecided, at a retest: as a first test, and as a retest."""
    limit, passed = -float(special.ndtri(share)), []
    for _ in range(max(1, runs // 4)):
        tests = [random.normal(size=(4, n)) for n in (10, units)]
        reports = (study_of(given, lower_limit=limit).lots for given in (tests[:1], tests[1:], tests))
        for first, *seconds in zip(*reports, strict=True):
            passed.append(
                [(second if first.verdict == "open" else first).verdict == "met" for second in seconds]
            )
    return tuple(np.mean(passed, axis=0))


def _drifting(
    random: np.random.Generator, ages: Floats, spread: float, pace: float, power: float, life: float = _END
) -> Study:
    """Six lots of ten units a test. The first lot drifts at `pace` times the others' rate, and has this life."""
    level, loss = random.normal(0, spread, (6, 1)), np.array([[4 * pace]] + [[4.0]] * 5)
    values = (level - loss * (ages / _END) ** power).T[..., None] + random.normal(size=(*ages.T.shape, 10))
    return study_of(list(values), ages, lower_limit=level[0, 0] - loss[0, 0] * (life / _END) ** power - Z)


def _gets_a(lot: Lot, life: float | None) -> bool:
    return lot.verdict == "met" and (life is None or life > _END)


def _of_lots(random: np.random.Generator, runs: int) -> Iterator[Measurement]:
    def normal(shape: tuple[int, ...]) -> Floats:
        return random.normal(size=shape)

    def skewed(shape: tuple[int, ...]) -> Floats:
        return random.lognormal(0, 0.5, shape)

    def shifted(shape: tuple[int, ...]) -> Floats:
        return 10 + skewed(shape)

    centred, near, far = -special.ndtri([0.05, 0.08, 0.02])
    top = float(np.exp(0.5 * Z))
    rare = {"upper_limit": float(np.exp(0.5 * special.ndtri(0.99))), "required_share": 0.99}
    scenarios: list[tuple[str, Draw, int, int, dict[str, Any]]] = [
        ("Normal, one limit, 5 units", normal, 5, 4, {"lower_limit": -Z}),
        ("Normal, one limit, 30 units", normal, 30, 4, {"lower_limit": -Z}),
        ("Normal, two limits, centred, 10 units", normal, 10, 4, {"lower_limit": -centred, "upper_limit": centred}),
        ("Normal, two limits, centred, 50 units", normal, 50, 4, {"lower_limit": -centred, "upper_limit": centred}),
        ("Normal, two limits, 8% and 2% outside, 20 units", normal, 20, 4, {"lower_limit": -near, "upper_limit": far}),
        ("Lognormal, declared, 20 units", skewed, 20, 4, {"upper_limit": top, "distribution": "lognormal"}),
        ("Skewed towards the limit, 1 lot of 30 units", skewed, 30, 1, {"upper_limit": top}),
        ("Skewed towards the limit, 4 lots of 10 units", skewed, 10, 4, {"upper_limit": top}),
        ("Skewed towards the limit, 4 lots of 30 units", skewed, 30, 4, {"upper_limit": top}),
        ("Skewed towards the limit, 20 lots of 10 units", skewed, 10, 20, {"upper_limit": top}),
        ("Skewed towards the limit, 99% required, 4 lots of 20 units", skewed, 20, 4, rare),
        ("Skewed towards the limit and far from 0, 1 lot of 30 units", shifted, 30, 1, {"upper_limit": 10 + top}),
        ("Skewed towards the limit and far from 0, 4 lots of 10 units", shifted, 10, 4, {"upper_limit": 10 + top}),
        ("Skewed away from the limit, 20 units", skewed, 20, 4, {"lower_limit": 1 / top}),
    ]  # fmt: skip
    for name, draw, n, lots, settings in scenarios:
        verdicts = np.array([lot.verdict for lot in _lots(draw, n, runs, lots, **settings)])
        note = _SKEW if name.startswith("Skewed towards") else ""
        for quantity, wrong in (("false A", "met"), ("false miss", "missed")):
            yield Measurement(
                name, quantity, "error", float(np.mean(verdicts == wrong)), RISK, len(verdicts), note
            )
    name, rate = "Normal, 10 units, then 40 where undecided", _retested(random, runs, SHARE, 40)[1]
    yield Measurement(name, "false A", "error", rate, RISK, runs, _SECOND_CHANCE)


def _of_items(random: np.random.Generator, runs: int) -> Iterator[Measurement]:
    for lots, between in ((3, 1.0), (8, 0.5)):
        held = []
        for _ in range(runs):
            values = random.normal(size=(lots, 6)) + random.normal(0, between, (lots, 1))
            bounds = bounds_over_lots(
                np.full(lots, 6.0), values.mean(1), 6 * values.var(1), SHARE, CONFIDENCE
            )
            held.append(bounds[0] <= -Z * np.hypot(1, between))
        name = f"{lots} lots of 6 units, scatter between lots {between:g} SD"
        yield Measurement(name, "item tolerance bound", "coverage", float(np.mean(held)), CONFIDENCE, runs)


def _of_drift(random: np.random.Generator, runs: int) -> Iterator[Measurement]:
    """The first lot's life ends just within the horizon of its latest test."""
    scenarios = [
        ("Drift, lots alike", _THRICE, 0.0, 1.0, 1.0, ""),
        ("Drift, levels differ", _THRICE, 0.7, 1.0, 1.0, ""),
        ("Drift, levels differ, each lot tested once", _ONCE, 0.7, 1.0, 1.0, _ACROSS),
        ("Drift, one lot 1.5 times as fast", _THRICE, 0.7, 1.5, 1.0, _POOLING),
        ("Drift with the square of age", _THRICE, 0.7, 1.0, 2.0, _BEND),
    ]
    for name, ages, spread, pace, power, note in scenarios:
        held, mean_held, passed = [], [], []
        for _ in range(runs):
            study = _drifting(random, ages, spread, pace, power)
            lot = study.lots[0]
            passed.append(_gets_a(lot, lot.life))
            if study.ageing and lot.life is not None:
                held.append(lot.life <= _END)
                mean_held.append(study.ageing.mean_lives[0] <= _END * (1 + Z / (4 * pace)) ** (1 / power))
        for quantity, holds in (("storage life", held), ("mean life", mean_held)):
            yield Measurement(name, quantity, "coverage", float(np.mean(holds)), CONFIDENCE, len(holds), note)
        yield Measurement(name, "false A", "error", float(np.mean(passed)), RISK, runs, note)


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    """A drift takes several fits, so its scenarios get half of `runs`."""
    random = np.random.default_rng(seed)
    yield from _of_lots(random, runs)
    yield from _of_items(random, runs)
    yield from _of_drift(np.random.default_rng(seed + 1), max(1, runs // 2))


def guard_costs(runs: int, seed: int) -> Iterator[tuple[Any, ...]]:
    """How often poor and good lots get A, without each guard and with it."""
    random = np.random.default_rng(seed)
    laws: list[tuple[str, Draw, float]] = [
        ("Skewed, 90% within", lambda shape: random.lognormal(0, 0.5, shape), float(np.exp(0.5 * Z))),
        ("Normal, SD 20% of the mean, 99% within", lambda shape: random.normal(5, 1, shape), 7.326),
        ("Normal, SD 3% of the mean, 99% within", lambda shape: random.normal(33, 1, shape), 35.326),
    ]
    for name, draw, limit in laws:
        lots = _lots(draw, 10, runs, 4, upper_limit=limit)
        unchecked = np.mean([(lot.upper_tolerance or 0) <= limit for lot in lots])
        yield f"Checks of the distribution | {name}", unchecked, np.mean([x.verdict == "met" for x in lots])
    for share, units in ((0.9, 40), (0.97, 40), (0.97, 100), (0.99, 40)):
        yield (
            f"Stricter retest | {share:.0%} within, retest of {units}",
            *_retested(random, runs, share, units),
        )
    drifts = [
        ("1.5 times as fast", 1.5, 1, 3),
        ("Square of age", 1, 2, 3),
        *(("Straight", 1, 1, n) for n in (6, 9, 15)),
    ]
    for name, pace, power, left in drifts:
        studies = [_drifting(random, _THRICE, 0.7, pace, power, 20 + left) for _ in range(runs // 2)]
        lives = [(s.lots[0], s.ageing.storage_lives[0], s.lots[0].life) for s in studies if s.ageing]
        rates = np.mean([[_gets_a(lot, life) for life in both] for lot, *both in lives], axis=0)
        yield f"Lines beside Q1E's | {name}, {left} years left", *rates


if __name__ == "__main__":
    for _label, _without, _with in guard_costs(1000, 1):
        print(f"| {_label} | {_without:.1%} | {_with:.1%} |")
