"""Coverage and wrong codes of the fuse analysis. All data is synthetic.

The requirement is 90% and the disposal floor 60%, at 90% confidence. A lot's sample is 36 rounds.
`python -m benchmarks.trust.fuse [RUNS]` compares the rules, and gives what each guard costs good stock.
"""

import datetime
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import stats

from asrp_plugins.fuse.model.assessment import Assessment
from asrp_plugins.fuse.model.bounds import rate
from asrp_plugins.fuse.model.counts import Count, Record
from asrp_plugins.fuse.model.judgement import Judgement
from asrp_plugins.fuse.model.rules.guarded import borrowing_confidence
from asrp_plugins.fuse.settings import FuseSettings

from .measurement import Measurement

REQUIRED, CONFIDENCE, RISK, ROUNDS = 0.9, 0.9, 0.1, 36
SETTINGS = FuseSettings(required_reliability=REQUIRED, disposal_floor=0.6)
JUST_MISSING, GOOD = 0.899, 0.96
FIRST_YEAR, TEST_YEAR, WATCHED = 2000, 2020, 4
DATE = datetime.date(TEST_YEAR, 12, 1)
WATCHED_YEAR, WATCHED_LOT = FIRST_YEAR + WATCHED, f"{WATCHED}-0"

Random = np.random.Generator
Stock = Callable[[Random], list[Record]]
Outcomes = Callable[[Assessment], dict[str, bool]]
"""Of one simulated report: for each quantity, whether the bound covered or the code was given."""


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    yield from _exact()
    yield _two_stages()
    for index, (scenario, stock, outcomes) in enumerate([*_SCENARIOS, *_AGEING]):
        count = runs if index < len(_SCENARIOS) else -(-runs // 4)
        reports = [outcomes(result) for result in _reports(stock, SETTINGS, count, [seed, index])]
        for quantity in dict.fromkeys(name for report in reports for name in report):
            seen = [report[quantity] for report in reports if quantity in report]
            share, note = sum(seen) / len(seen), _SELECTION if quantity == "item lower bound" else ""
            row = Measurement(scenario, quantity, "coverage", share, CONFIDENCE, len(seen), note)
            row = replace(row, kind="error", nominal=RISK) if quantity.startswith("false") else row
            yield replace(row, nominal=_OTHER_TARGETS.get(scenario, row.nominal))


def _reports(stock: Stock, settings: FuseSettings, runs: int, seed: Sequence[int]) -> Iterator[Assessment]:
    random = np.random.default_rng(seed)
    return (Assessment(stock(random), settings, DATE) for _ in range(runs))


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


def _two_stages() -> Measurement:
    """By enumeration: a lot that just misses is tested, then as advised if undecided, and judged again."""

    def judge(*tests: tuple[int, int]) -> Judgement:
        records = [Record("K", None, TEST_YEAR, tested, failed) for tested, failed in tests]
        return Assessment(records, SETTINGS, DATE).judge_lot("K")

    passes = 0.0
    for failed in range(ROUNDS + 1):
        first = judge((ROUNDS, failed))
        chance = float(_gets_a(first))
        if first.verdict == "open" and (trial := first.further.smallest):
            chance = sum(
                stats.binom.pmf(more, trial.rounds, 1 - JUST_MISSING)
                for more in range(trial.rounds + 1)
                if _gets_a(judge((ROUNDS, failed), (trial.rounds, more)))
            )
        passes += stats.binom.pmf(failed, ROUNDS, 1 - JUST_MISSING) * chance
    return Measurement("One lot at 89.9%, then the further test advised", "false A", "error", passes, RISK, 0)


def _gets_a(judgement: Judgement) -> bool:
    return judgement.verdict == "met" and not judgement.life_ends_soon


def _tested(
    random: Random,
    truths: Sequence[Sequence[float]],
    step: int = 1,
    test_years: Sequence[int] = (TEST_YEAR,),
    rounds: int = ROUNDS,
) -> list[Record]:
    """`truths` holds each year's lots, the oldest year first. Lots are named like "0-0"."""
    records = []
    for index, lots in enumerate(truths):
        year = FIRST_YEAR + step * index
        for lot, failed in enumerate(random.binomial(rounds, 1 - np.array(lots)).tolist()):
            tested_in = test_years[(index + lot) % len(test_years)]
            records.append(Record(f"{index}-{lot}", year, tested_in, rounds, failed, tested_in - year))
    return records


def _varying(random: Random, mean: float, rho: float, lots: int) -> list[float]:
    size = 1 / rho - 1
    return list(random.beta(mean * size, (1 - mean) * size, lots))


def _years(by_year: Sequence[float]) -> Stock:
    return lambda random: _tested(random, [[truth] * 4 for truth in by_year])


def _lots_vary(mean: float) -> Stock:
    return lambda random: _tested(random, [_varying(random, mean, 0.05, 4) for _ in range(8)])


def _among_good(lots: Sequence[float], index: int = WATCHED) -> Stock:
    return lambda random: _tested(random, [lots if each == index else [GOOD] * 4 for each in range(8)])


def _uneven_year(random: Random) -> list[Record]:
    return _among_good(_varying(random, REQUIRED, 0.1, 2))(random)


def _fallen_lot(random: Random) -> list[Record]:
    """A large test four years ago, and the usual one now."""
    earlier = TEST_YEAR - 4
    before = Record(
        WATCHED_LOT, WATCHED_YEAR, earlier, 500, int(random.binomial(500, 0.01)), earlier - WATCHED_YEAR
    )
    return [before, *_among_good([0.8, GOOD, GOOD, GOOD])(random)]


def _year_a(result: Assessment) -> dict[str, bool]:
    return {"false A, year": _gets_a(result.judge_year(WATCHED_YEAR))}


def _lot_a(result: Assessment) -> dict[str, bool]:
    return {"false A, lot": _gets_a(result.judge_lot(WATCHED_LOT))}


def _good_lot_a(result: Assessment) -> dict[str, bool]:
    return {"A, lot": _gets_a(result.judge_lot(WATCHED_LOT))}


def _year_h(result: Assessment) -> dict[str, bool]:
    return {"false H, year": result.judge_year(WATCHED_YEAR).finding.below_floor}


def _lot_h(result: Assessment) -> dict[str, bool]:
    return {"false H, lot": result.judge_lot(WATCHED_LOT).finding.below_floor}


def _pool_bounds(by_year: Sequence[float]) -> Outcomes:
    def outcomes(result: Assessment) -> dict[str, bool]:
        truth = float(np.mean([by_year[year - FIRST_YEAR] for year in result.pooled]))
        best_poor = by_year.index(max(each for each in by_year if each < REQUIRED))
        return {
            "item lower bound": result.pool.rate.lower_bound <= truth,
            "the bound allowing for the choice of years": (
                result.bound_after_choice or result.pool.rate.lower_bound
            )
            <= truth,
            "false A, best of the poor years": _gets_a(result.judge_year(FIRST_YEAR + best_poor)),
        }

    return outcomes


def _ageing(shape: float, with_life: bool) -> tuple[Stock, Outcomes]:
    """Ten years of six lots, aged 2 to 20, whose Weibull reliability falls to the requirement at age 19."""
    life = 19
    truths = [[REQUIRED ** ((age / life) ** shape)] * 6 for age in range(20, 0, -2)]

    def outcomes(result: Assessment) -> dict[str, bool]:
        found = {"false A, oldest year": _gets_a(result.judge_year(FIRST_YEAR))}
        if with_life and result.pool.ageing.life is not None:
            found["storage life, where given"] = result.pool.ageing.life <= life
        return found

    return lambda random: _tested(random, truths, step=2), outcomes


_SELECTION = (
    "This is the study's own figure, from a pool chosen by its results. The report gives beside it the "
    "bound of the next row, which allows for that choice."
)
_STUDY_LIKE = [0.955] * 2 + [0.66, 0.51, 0.33, 0.59, 0.78] + [0.955] * 6
_SCATTERED = [0.94, 0.84, 0.97, 0.9, 0.82, 0.98, 0.88, 0.92, 0.86, 0.96]
_LOTS_VARY, _ALL_GOOD = "8 years at 89.9% whose lots vary (ρ = 0.05)", "All 32 lots at 96%"
_OTHER_TARGETS = {_LOTS_VARY: 0.13, _ALL_GOOD: 0.88}

_COMPARED: list[tuple[str, Stock, Outcomes]] = [
    ("One year at 89% among seven at 96%", _among_good([0.89] * 4), _year_a),
    ("One lot at 80% among 31 at 96%", _among_good([0.8, GOOD, GOOD, GOOD]), _lot_a),
    (_LOTS_VARY, _lots_vary(JUST_MISSING), _year_a),
    ("One lot at 92% in a year of lots at 30%", _among_good([0.92, 0.3, 0.3, 0.3]), _lot_h),
    (_ALL_GOOD, _years([GOOD] * 8), _good_lot_a),
]
_SCENARIOS: list[tuple[str, Stock, Outcomes]] = [
    *_COMPARED,
    ("8 years, all at 89.9%", _years([JUST_MISSING] * 8), _year_a),
    ("A year at 90% whose lots vary (ρ = 0.1), two tested", _uneven_year, _year_h),
    ("13 years, five of them bad, as in the study", _years(_STUDY_LIKE), _pool_bounds(_STUDY_LIKE)),
    ("10 years scattered from 82% to 98%", _years(_SCATTERED), _pool_bounds(_SCATTERED)),
]
# These fit curves, which is slow, and so get a quarter of the runs.
_AGEING: list[tuple[str, Stock, Outcomes]] = [
    ("A lot at 99% in 500 rounds, and at 80% four years later", _fallen_lot, _lot_a),
    ("Wear-out (Weibull shape 3), life 19 years, oldest stock 20", *_ageing(3, with_life=True)),
    ("Slow ageing (Weibull shape 0.5), otherwise the same", *_ageing(0.5, with_life=False)),
]

_RULES = {
    "Study's pooling": SETTINGS.model_copy(update={"pooling": "study"}),
    "Each alone": SETTINGS.model_copy(update={"judge_alone": True}),
    "Guarded": SETTINGS,
}
_UNTARGETED = ("One lot at 89% among 31 at 96%", _among_good([0.89, GOOD, GOOD, GOOD]), _lot_a)
_ALL_GOOD_LOTS = [[GOOD] * 4] * 8
_GOOD_STOCK: dict[str, Stock] = {
    "Alike": _years([GOOD] * 8),
    "Lots vary (ρ = 0.05)": _lots_vary(GOOD),
    "One lot of another year at 50%": _among_good([0.5, GOOD, GOOD, GOOD], 0),
    "Tested over 7 years": lambda random: _tested(random, _ALL_GOOD_LOTS, 1, range(2014, 2021, 2)),
    "Tested twice": lambda random: [r for y in (2015, 2020) for r in _tested(random, _ALL_GOOD_LOTS, 1, [y])],
    "Over 7 years, 200 rounds a lot": lambda random: _tested(
        random, _ALL_GOOD_LOTS, 1, range(2014, 2021, 2), 200
    ),
}
_CAUSES = (
    "Gets A", "Its own rate is below the requirement", "Its year's bound at twice the risk", "The dispersion",
    "Its or its year's latest results", "Its year is set aside, or an outlier", "A better result would not pass",
    "A chance decline with age",
)  # fmt: skip


def _cause(result: Assessment, lot: str) -> str:
    """The first guard that keeps A from this lot."""
    own, year = result.judge_lot(lot), result.judge_year(WATCHED_YEAR)
    obstacles = (own.finding.obstacle, year.finding.obstacle)
    count, relaxed = result.year_counts[WATCHED_YEAR], borrowing_confidence(CONFIDENCE)
    has_short_life = own.life_ends_soon or own.has_lapsed
    holds = (
        _gets_a(own),
        own.finding.history.total.reliability < REQUIRED,
        not has_short_life and rate(count, relaxed).lower_bound < REQUIRED,
        not has_short_life and rate(count, relaxed, None, result.dispersion.factor).lower_bound < REQUIRED,
        not has_short_life and any(j.finding.history.shortfall(REQUIRED) for j in (own, year)),
        not has_short_life and "better_fails" not in obstacles,
        not has_short_life or own.life != result.pool.ageing.life,
        True,
    )
    return _CAUSES[holds.index(True)]


def _table(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (headers, ["---"] * len(headers), *rows))


def compare_rules(runs: int, seed: int) -> str:
    rows = []
    for index, (scenario, stock, outcomes) in enumerate([*_COMPARED, _UNTARGETED]):
        shares = []
        for settings in _RULES.values():
            reports = [outcomes(result) for result in _reports(stock, settings, runs, [seed, index])]
            shares.append(f"{sum(any(report.values()) for report in reports) / runs:.1%}")
        rows.append([scenario, *reports[0], *shares])
    return _table(["Scenario", "Quantity", *_RULES], rows)


def guard_costs(runs: int, seed: int) -> str:
    """Over the four lots of one year, in stock that is 96% reliable."""
    lots = [f"{WATCHED}-{lot}" for lot in range(4)]
    columns = [
        Counter(
            _cause(result, lot) for result in _reports(stock, SETTINGS, runs, [seed, index]) for lot in lots
        )
        for index, stock in enumerate(_GOOD_STOCK.values())
    ]
    rows = [[cause, *(f"{column[cause] / column.total():.1%}" for column in columns)] for cause in _CAUSES]
    return _table(["A good lot", *_GOOD_STOCK], rows)


if __name__ == "__main__":
    _runs = int(sys.argv[1]) if sys.argv[1:] else 1000
    sys.stdout.write(f"{compare_rules(_runs, 1)}\n{guard_costs(-(-_runs // 2), 1)}")
