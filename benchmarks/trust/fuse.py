"""Coverage and wrong codes of the fuse analysis. All data is synthetic.

The requirement is 90% and the disposal floor 60%, at 90% confidence. A lot's sample is 36 rounds.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import stats

from asrp_plugins.fuse.analysis import Study
from asrp_plugins.fuse.bounds import rate
from asrp_plugins.fuse.judgement import Assessment, Judgement
from asrp_plugins.fuse.records import Count, Record
from asrp_plugins.fuse.settings import FuseSettings

from .measurement import Measurement

REQUIRED, CONFIDENCE, RISK, ROUNDS = 0.9, 0.9, 0.1, 36
SETTINGS = FuseSettings(required_reliability=REQUIRED, disposal_floor=0.6)
UNPOOLED = SETTINGS.model_copy(update={"judge_alone": True})
_FALSE_A_UNPOOLED = "false A with `judge_alone`"
JUST_MISSING = 0.899
FIRST_YEAR, TEST_YEAR, WATCHED = 2000, 2020, 4

Random = np.random.Generator
Trial = Callable[[Random], dict[str, bool]]
"""One simulated report: for each quantity, whether the bound covered or the wrong code was given."""


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    yield from _exact()
    for index, (scenario, trial, note) in enumerate([*_SCENARIOS, *_AGEING]):
        random = np.random.default_rng([seed, index])
        outcomes = [trial(random) for _ in range(runs if index < len(_SCENARIOS) else -(-runs // 4))]
        for quantity in dict.fromkeys(name for outcome in outcomes for name in outcome):
            seen = [outcome[quantity] for outcome in outcomes if quantity in outcome]
            row = Measurement(
                scenario, quantity, "coverage", sum(seen) / len(seen), CONFIDENCE, len(seen), note
            )
            yield replace(row, kind="error", nominal=RISK) if quantity.startswith("false") else row


def _exact() -> Iterator[Measurement]:
    """A lot judged alone, by enumeration: the worst coverage over the true reliabilities."""
    failures, size = np.arange(ROUNDS + 1), 100
    endless, bad = np.linspace(0.001, 0.999, 999)[:, None], np.arange(size + 1)[:, None]
    for scenario, lot_size, truths, chances in (
        ("One large lot", None, endless, stats.binom.pmf(failures, ROUNDS, 1 - endless)),
        ("One lot of 100", size, (size - bad) / size, stats.hypergeom.pmf(failures, size, bad, ROUNDS)),
    ):
        bounds = [rate(Count(ROUNDS, int(failed)), CONFIDENCE, lot_size) for failed in failures]
        lower, upper = np.array([(each.lower_bound, each.upper_bound) for each in bounds]).T
        worst = min((chances * covers).sum(axis=1).min() for covers in (lower <= truths, upper >= truths))
        yield Measurement(scenario, "either bound, at worst", "coverage", float(worst), CONFIDENCE, 0)


def _gets_a(judgement: Judgement) -> bool:
    return judgement.verdict == "met" and not judgement.life_ends_soon


def _false_a(result: Assessment) -> dict[str, bool]:
    """For the watched year: an A, and an A whose stated evidence gives no warning."""
    year = result.years[FIRST_YEAR + WATCHED]
    is_silent = _gets_a(year) and not year.leans_on_others(REQUIRED)
    is_silent = is_silent and Study(result.records, SETTINGS).bound_in_doubt is None
    return {"false A, year": _gets_a(year), "false A without a warning": is_silent}


def _assess(random: Random, truths: Sequence[Sequence[float]], step: int = 1) -> Assessment:
    """`truths` holds each year's lots, the oldest year first. Lots are named like "0-0"."""
    records = []
    for index, lots in enumerate(truths):
        year = FIRST_YEAR + step * index
        for lot, failed in enumerate(random.binomial(ROUNDS, 1 - np.array(lots)).tolist()):
            records.append(Record(f"{index}-{lot}", year, TEST_YEAR, ROUNDS, failed, TEST_YEAR - year))
    return Assessment(records, SETTINGS)


def _among_good_years(random: Random, lots: Sequence[float]) -> Assessment:
    return _assess(random, [lots if index == WATCHED else [0.96] * 4 for index in range(8)])


def _varying(random: Random, mean: float, rho: float, lots: int) -> list[float]:
    size = 1 / rho - 1
    return list(random.beta(mean * size, (1 - mean) * size, lots))


def _pool_bound(by_year: Sequence[float]) -> Trial:
    def trial(random: Random) -> dict[str, bool]:
        result = _assess(random, [[truth] * 4 for truth in by_year])
        truth = float(np.mean([by_year[year - FIRST_YEAR] for year in result.pooled]))
        return {"item lower bound": result.pool.lower_bound <= truth}

    return trial


def _all_missing(rho: float) -> Trial:
    def trial(random: Random) -> dict[str, bool]:
        truths = [_varying(random, JUST_MISSING, rho, 4) if rho else [JUST_MISSING] * 4 for _ in range(8)]
        return _false_a(_assess(random, truths))

    return trial


def _hidden_year(random: Random) -> dict[str, bool]:
    result = _among_good_years(random, [0.89] * 4)
    alone = Assessment(result.records, UNPOOLED).years[FIRST_YEAR + WATCHED]
    return _false_a(result) | {_FALSE_A_UNPOOLED: _gets_a(alone)}


def _watched_lot(random: Random, lots: Sequence[float]) -> list[Judgement]:
    """The first of `lots`, judged by default and with `judge_alone`."""
    result = _among_good_years(random, lots)
    return [each.lots[f"{WATCHED}-0"] for each in (result, Assessment(result.records, UNPOOLED))]


def _hidden_lot(random: Random) -> dict[str, bool]:
    lot, alone = _watched_lot(random, [0.8, 0.96, 0.96, 0.96])
    return {
        "false A, lot": _gets_a(lot),
        "false A without `own_result_low`": _gets_a(lot) and not lot.looks_low(REQUIRED),
        _FALSE_A_UNPOOLED: _gets_a(alone),
    }


def _uneven_good_year(random: Random) -> dict[str, bool]:
    result = _among_good_years(random, _varying(random, REQUIRED, 0.1, 2))
    return {"false H, year": result.years[FIRST_YEAR + WATCHED].below_floor}


def _good_lot_in_bad_year(random: Random) -> dict[str, bool]:
    lot, alone = _watched_lot(random, [0.92, 0.3, 0.3, 0.3])
    return {"false H, lot": lot.below_floor, "false H with `judge_alone`": alone.below_floor}


def _ageing(shape: float, with_life: bool) -> Trial:
    """Ten years of six lots, aged 2 to 20, whose Weibull reliability falls to the requirement at age 19."""
    life = 19
    by_year = [REQUIRED ** ((age / life) ** shape) for age in range(20, 0, -2)]

    def trial(random: Random) -> dict[str, bool]:
        result = _assess(random, [[truth] * 6 for truth in by_year], step=2)
        outcomes = {"false A, oldest year": _gets_a(result.years[FIRST_YEAR])}
        if with_life and result.ageing.life is not None:
            outcomes["storage life, where given"] = result.ageing.life <= life
        return outcomes

    return trial


_SELECTION = "The report's limits say that a pool chosen from its own data has an optimistic bound."
_POOLING = "The report names what is met only by pooling (caution `rests_on_pooling`)."
_VARYING = "The report's finding gives the wider bound where that misses the requirement."
_HIDDEN = "The report singles out a lot whose own result is low (caution `own_result_low`)."
_GOOD_LOT = "The report names such lots, to be tested before disposal (caution `missed_by_pooling`)."
_SLOW = (
    "The report's limits say that an undetected decline is not allowed for (also caution `rests_on_pooling`)."
)
_STUDY_LIKE = [0.955] * 2 + [0.66, 0.51, 0.33, 0.59, 0.78] + [0.955] * 6
_SCATTERED = [0.94, 0.84, 0.97, 0.9, 0.82, 0.98, 0.88, 0.92, 0.86, 0.96]

_SCENARIOS: list[tuple[str, Trial, str]] = [
    ("13 years, five of them bad, as in the study", _pool_bound(_STUDY_LIKE), _SELECTION),
    ("10 years scattered from 82% to 98%", _pool_bound(_SCATTERED), _SELECTION),
    ("8 years, all at 89.9%", _all_missing(0), _SELECTION),
    ("8 years at 89.9% whose lots vary (ρ = 0.05)", _all_missing(0.05), _VARYING),
    ("One year at 89% among seven at 96%", _hidden_year, _POOLING),
    ("One lot at 80% among 31 at 96%", _hidden_lot, _HIDDEN),
    ("A year at 90% whose lots vary (ρ = 0.1), two tested", _uneven_good_year, ""),
    ("One lot at 92% in a year of lots at 30%", _good_lot_in_bad_year, _GOOD_LOT),
]
# These fit curves, which is slow, and so get a quarter of the runs.
_AGEING: list[tuple[str, Trial, str]] = [
    ("Wear-out (Weibull shape 3), life 19 years, oldest stock 20", _ageing(3, with_life=True), _SLOW),
    ("Slow ageing (Weibull shape 0.5), otherwise the same", _ageing(0.5, with_life=False), _SLOW),
]
