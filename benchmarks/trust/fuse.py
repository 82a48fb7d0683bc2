"""Coverage and wrong codes of the fuse analysis. All data is synthetic.

The requirement is 90% and the disposal floor 60%, at 90% confidence. A lot's sample is 36 rounds.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy import stats

from asrp_plugins.fuse.bounds import rate
from asrp_plugins.fuse.judgement import Assessment, Judgement
from asrp_plugins.fuse.records import Count, Record, tally
from asrp_plugins.fuse.settings import FuseSettings
from asrp_plugins.fuse.spread import fit_spread, widened_bounds

from .measurement import Measurement

REQUIRED, FLOOR, CONFIDENCE, RISK, ROUNDS = 0.9, 0.6, 0.9, 0.1, 36
SETTINGS = FuseSettings(required_reliability=REQUIRED, disposal_floor=FLOOR)
JUST_MISSING = 0.899
FIRST_YEAR, TEST_YEAR = 2000, 2020

POOLING = "The report names what is met only by pooling (caution rests_on_pooling)."
SELECTION = "The report's limits say that a pool chosen from its own data has an optimistic bound."
VARYING = "The report's limits say so; where the lots are shown to differ it adds a wider bound (caution lots_differ)."
DISPOSAL = "The report warns wherever a whole year is below the floor (caution disposal_by_year)."
SLOW = "The report's limits say that an undetected decline is not allowed for; see also caution rests_on_pooling."

Random = np.random.Generator
Outcomes = dict[str, bool]
"""Of one simulated report: for each quantity, whether the bound covered or the wrong code was given."""


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    yield from exact()
    for index, (scenario, trial, note) in enumerate(SCENARIOS):
        yield from simulate(scenario, trial, note, runs, np.random.default_rng([seed, index]))


def simulate(
    scenario: str, trial: Callable[[Random], Outcomes], note: str, runs: int, random: Random
) -> Iterator[Measurement]:
    outcomes = [trial(random) for _ in range(runs)]
    for quantity in dict.fromkeys(name for outcome in outcomes for name in outcome):
        seen = [outcome[quantity] for outcome in outcomes if quantity in outcome]
        yield _measurement(scenario, quantity, sum(seen) / len(seen), len(seen), note)


def _measurement(scenario: str, quantity: str, share: float, runs: int, note: str = "") -> Measurement:
    is_error = quantity.startswith("false")
    facts = (
        scenario,
        quantity,
        "error" if is_error else "coverage",
        share,
        RISK if is_error else CONFIDENCE,
        runs,
    )
    plain = Measurement(*facts)  # type: ignore[arg-type]
    return plain if plain.meets_target() else Measurement(*facts, note)  # type: ignore[arg-type]


def exact() -> Iterator[Measurement]:
    """A lot judged alone, by enumeration; coverage is the worst over the true reliabilities."""
    for tested in (36, 216):
        scenario, failures = f"One lot, {tested} rounds", np.arange(tested + 1)
        lots = [
            Assessment([Record("lot", None, None, tested, int(f))], SETTINGS).lots["lot"] for f in failures
        ]
        lower, upper = np.array([(j.rate.lower_bound, j.rate.upper_bound) for j in lots if j.rate]).T
        truths = np.linspace(0.5, 0.999, 500)[:, None]
        chances = stats.binom.pmf(failures, tested, 1 - truths)
        yield _measurement(scenario, "lower bound", float((chances * (lower <= truths)).sum(axis=1).min()), 0)
        yield _measurement(scenario, "upper bound", float((chances * (upper >= truths)).sum(axis=1).min()), 0)
        false_a = stats.binom.pmf(failures, tested, 1 - JUST_MISSING) @ [_gets_a(j) for j in lots]
        false_h = stats.binom.pmf(failures, tested, 1 - FLOOR) @ [j.below_floor for j in lots]
        yield _measurement(scenario, "false A at 89.9%", float(false_a), 0)
        yield _measurement(scenario, "false H at 60%", float(false_h), 0)
    size, bad = 100, np.arange(101)[:, None]
    lower, upper = np.array(
        [rate(Count(ROUNDS, f), CONFIDENCE, size)[3:5] for f in range(ROUNDS + 1)], float
    ).T
    chances, truths = stats.hypergeom.pmf(np.arange(ROUNDS + 1), size, bad, ROUNDS), (size - bad) / size
    for quantity, covers in (("lower bound", lower <= truths), ("upper bound", upper >= truths)):
        yield _measurement(
            "36 rounds from a lot of 100", quantity, float((chances * covers).sum(axis=1).min()), 0
        )


def _gets_a(judgement: Judgement) -> bool:
    return judgement.verdict == "met" and not judgement.life_ends_soon


def _assess(random: Random, truths: Sequence[Sequence[float]], step: int = 1) -> Assessment:
    """`truths` holds each year's lots, the oldest year first. Lots are named like "0-0"."""
    records = []
    for index, lots in enumerate(truths):
        year = FIRST_YEAR + step * index
        for lot, failed in enumerate(random.binomial(ROUNDS, 1 - np.array(lots)).tolist()):
            records.append(Record(f"{index}-{lot}", year, TEST_YEAR, ROUNDS, failed, TEST_YEAR - year))
    return Assessment(records, SETTINGS)


def _pool_bounds(result: Assessment, by_year: Sequence[float]) -> Outcomes:
    truth = float(np.mean([by_year[year - FIRST_YEAR] for year in result.pooled]))
    return {
        "item lower bound": result.pool.lower_bound <= truth,
        "item upper bound": result.pool.upper_bound >= truth,
    }


def _years(by_year: Sequence[float], watched: int | None = None) -> Callable[[Random], Outcomes]:
    """Four lots a year, each as reliable as its year. The year `watched` misses the requirement."""

    def trial(random: Random) -> Outcomes:
        result = _assess(random, [[truth] * 4 for truth in by_year])
        outcomes = _pool_bounds(result, by_year)
        if watched is not None:
            year = result.years[FIRST_YEAR + watched]
            outcomes["false A, year"] = _gets_a(year)
            outcomes["false A, year, not flagged as resting on pooling"] = _gets_a(
                year
            ) and not year.leans_on_others(REQUIRED)
        return outcomes

    return trial


def _hidden_lot(truth: float) -> Callable[[Random], Outcomes]:
    def trial(random: Random) -> Outcomes:
        truths = [[0.96] * 4 for _ in range(8)]
        truths[4][0] = truth
        lot = _assess(random, truths).lots["4-0"]
        return {
            "false A, lot": _gets_a(lot),
            "false A, lot, not flagged as resting on pooling": _gets_a(lot)
            and not lot.leans_on_others(REQUIRED),
        }

    return trial


def _varying(random: Random, mean: float, rho: float, lots: int) -> list[float]:
    size = 1 / rho - 1
    return list(random.beta(mean * size, (1 - mean) * size, lots))


def _varying_lots(random: Random) -> Outcomes:
    result = _assess(random, [_varying(random, JUST_MISSING, 0.05, 4) for _ in range(8)])
    lots = list(tally(result.pool_records, lambda r: r.lot).values())
    spread = fit_spread(lots)
    return {
        "item lower bound": result.pool.lower_bound <= JUST_MISSING,
        "wider lower bound": widened_bounds(lots, spread.rho if spread else 0, CONFIDENCE)[0] <= JUST_MISSING,
        "false A, year": _gets_a(result.years[FIRST_YEAR + 4]),
    }


def _poor_year(truth: float, rho: float) -> Callable[[Random], Outcomes]:
    def trial(random: Random) -> Outcomes:
        truths = [[0.96] * 4 for _ in range(8)]
        truths[4] = _varying(random, truth, rho, 2) if rho else [truth] * 2
        return {"false H, year": _assess(random, truths).years[FIRST_YEAR + 4].below_floor}

    return trial


def _good_lot_in_bad_year(random: Random) -> Outcomes:
    truths = [[0.96] * 4 for _ in range(8)]
    truths[4] = [0.92, 0.3, 0.3, 0.3]
    return {"false H, lot": _assess(random, truths).lots["4-0"].below_floor}


def _ageing(shape: float, life: float) -> Callable[[Random], Outcomes]:
    """Ten years of ages 2 to 20, whose Weibull reliability falls to the requirement at age `life`."""
    by_year = [REQUIRED ** ((age / life) ** shape) for age in range(20, 0, -2)]

    def trial(random: Random) -> Outcomes:
        result = _assess(random, [[truth] * 4 for truth in by_year], step=2)
        outcomes = {"false A, oldest year": _gets_a(result.years[FIRST_YEAR])}
        if result.ageing.life is not None:
            outcomes["storage life, where given"] = result.ageing.life <= life
        return outcomes

    return trial


_STUDY_LIKE = [0.955] * 2 + [0.66, 0.51, 0.33, 0.59, 0.78] + [0.955] * 6
_GOOD_LOT = "The report names what misses only by pooling (caution missed_by_pooling), and says to test it before disposal."

SCENARIOS: list[tuple[str, Callable[[Random], Outcomes], str]] = [
    ("13 years, five of them bad, as in the study", _years(_STUDY_LIKE, 6), SELECTION),
    ("10 years, all at 89.9%", _years([JUST_MISSING] * 10, 4), SELECTION),
    (
        "10 years scattered from 82% to 98%",
        _years([0.94, 0.84, 0.97, 0.9, 0.82, 0.98, 0.88, 0.92, 0.86, 0.96]),
        SELECTION,
    ),
    *(
        (f"One year at {p:.0%} among nine at 95%", _years([0.95] * 4 + [p] + [0.95] * 5, 4), POOLING)
        for p in (0.89, 0.85)
    ),
    *((f"One lot at {p:.0%} among 31 at 96%", _hidden_lot(p), POOLING) for p in (0.89, 0.8, 0.7)),
    ("Lots vary (ρ = 0.05) round 89.9%", _varying_lots, VARYING),
    ("A year at 60%, two lots tested", _poor_year(FLOOR, 0), DISPOSAL),
    ("A year at 60% whose lots vary (ρ = 0.1), two tested", _poor_year(FLOOR, 0.1), DISPOSAL),
    ("A year at 90% whose lots vary (ρ = 0.1), two tested", _poor_year(REQUIRED, 0.1), DISPOSAL),
    ("One lot at 92% in a year of lots at 30%", _good_lot_in_bad_year, _GOOD_LOT),
    ("Wear-out (Weibull shape 3), life 19 years, oldest stock 20", _ageing(3, 19), SLOW),
    ("Slow ageing (Weibull shape 0.5), life 19 years, oldest stock 20", _ageing(0.5, 19), SLOW),
]
