"""Error rates of the missile verdicts. Each is an exact sum over every sample, so nothing is simulated."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from math import comb, prod

import numpy as np
from scipy import stats

from asrp_plugins.missile.model.sample_spread import Year
from asrp_plugins.missile.model.sampling import Requirement
from asrp_plugins.missile.model.verdicts import judge

from .measurement import Measurement

_judge = cache(judge)
_USUAL = Requirement(0.8, 0.9)
_SCENARIOS = [
    (_USUAL, range(10, 201)),
    (Requirement(0.8, 0.9, 2), range(20, 201, 5)),
    (Requirement(0.95, 0.95), range(20, 1001, 20)),
    (Requirement(0.999, 0.9, 1), range(10_000, 100_001, 30_000)),
]
_REJECTION_NOTE = (
    "The method prescribes F for more failures than allowed, which is no test of significance. The decision rule "
    "prints this risk, and `rejection_not_proof` names each rejected lot not shown to be below the requirement."
)
_DRIFT_NOTE = (
    "A random draw misses a given year one time in ten, so no method can tell this sample from one. "
    "`unsampled_years` names the lot."
)
_STAGES_NOTE = (
    "Totals do not show that rounds were added after a failure, so they are judged as one sample. The advice says "
    "that its own pass mark governs, and `passed_above_allowance` names every lot that passes beyond it."
)
_DEFECTIVE_BY_YEAR = (1, 2, 5, 9, 14)


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    for requirement, sizes in _SCENARIOS:
        yield from _planned_samples(requirement, sizes)
    for first in (5, 10):
        yield from _after_further_tests(Requirement(0.8, 0.9, 1), 150, first)
    yield from _rejections(_USUAL, 150)
    yield from _drifting_lot(_USUAL)
    yield from (_held_by_chance(_USUAL, 150 // count, count) for count in (2, 3, 5))


@cache
def _outcomes(size: int, defective: int, sample: int) -> list[tuple[int, float]]:
    """Each count of failures with its probability, from scipy rather than the plugin."""
    counts = np.arange(min(defective, sample) + 1)
    chances = stats.hypergeom.pmf(counts, size, defective, sample)
    return [(int(x), float(p)) for x, p in zip(counts, chances, strict=True) if p > 0]


def _chance(requirement: Requirement, size: int, defective: int, sample: int, verdict: str) -> float:
    outcomes = _outcomes(size, defective, sample)
    return sum(p for x, p in outcomes if _judge(requirement, size, sample, x).verdict == verdict)


def _planned_samples(requirement: Requirement, sizes: range) -> Iterator[Measurement]:
    false_a, coverage = 0.0, 1.0
    for size in sizes:
        sample, limit = requirement.smallest_sample(size) or size, requirement.defective(size)
        false_a = max(false_a, _chance(requirement, size, limit, sample, "met"))
        for defective in {limit // 2, limit, min(size, 2 * limit)}:
            bounds = (
                (_judge(requirement, size, sample, x), p) for x, p in _outcomes(size, defective, sample)
            )
            coverage = min(
                coverage, sum(p for found, p in bounds if (found.most_defective or 0) >= defective)
            )
    scenario = (
        f"Required {requirement.reliability * 100:g}%, allowed failures {requirement.allowed_failures}, "
        f"worst of lots of {sizes[0]:,} to {sizes[-1]:,}"
    )
    yield Measurement(
        scenario, "bound on the defective rounds", "coverage", coverage, requirement.confidence, 0
    )
    yield Measurement(scenario, "false A", "error", false_a, float(requirement.risk), 0)


def _after_further_tests(requirement: Requirement, size: int, first: int) -> Iterator[Measurement]:
    """An undecided lot is tested as much further as the report says, and judged again."""
    defective, at_mark, on_totals = requirement.defective(size), 0.0, 0.0
    for x, p in _outcomes(size, defective, first):
        outcome = _judge(requirement, size, first, x)
        more = outcome.rounds_needed or 0
        for y, q in _outcomes(size - first, defective - x, more):
            if _judge(requirement, size, first + more, x + y).verdict == "met":
                on_totals += p * q
                at_mark += p * q * (not more or x + y <= (outcome.failures_allowed or 0))
    allowed = requirement.allowed_failures
    scenario = f"Lot of {size}, allowed failures {allowed}, {first} tested, then the further test advised"
    risk = float(requirement.risk)
    yield Measurement(scenario, "false A", "error", at_mark, risk, 0)
    if on_totals > at_mark:
        yield Measurement(
            scenario, "false A if its pass mark is ignored", "error", on_totals, risk, 0, _STAGES_NOTE
        )


def _rejections(requirement: Requirement, size: int) -> Iterator[Measurement]:
    sample, risk = requirement.smallest_sample(size) or size, float(requirement.risk)
    defective = size // 25
    rate = _chance(requirement, size, defective, sample, "missed")
    scenario = f"Lot of {size}, {1 - defective / size:.0%} reliable, planned sample"
    yield Measurement(scenario, "false F", "error", rate, risk, 0, _REJECTION_NOTE)
    outcomes = _outcomes(size, requirement.tolerated(size), sample)
    rate = sum(p for x, p in outcomes if _judge(requirement, size, sample, x).shown_below_requirement)
    scenario = f"Lot of {size}, exactly at the requirement, planned sample"
    yield Measurement(scenario, "false F without its caution", "error", rate, risk, 0)


def _years(quantity: int, samples: tuple[int, ...]) -> tuple[Year, ...]:
    return tuple(Year(made, quantity, tested) for made, tested in enumerate(samples))


def _chance_of_a(requirement: Requirement, samples: tuple[int, ...]) -> float:
    chances = np.ones(1)
    for defective, sample in zip(_DEFECTIVE_BY_YEAR, samples, strict=True):
        chances = np.convolve(chances, stats.hypergeom.pmf(np.arange(sample + 1), 30, defective, sample))
    verdicts = (
        _judge(requirement, 150, sum(samples), x, _years(30, samples)).verdict for x in range(len(chances))
    )
    return float(sum(p for p, verdict in zip(chances, verdicts, strict=True) if verdict == "met"))


def _drifting_lot(requirement: Requirement) -> Iterator[Measurement]:
    """Five years of 30 rounds, worse each year and just under 80% in all."""
    scenario, risk = "Lot of 150 whose quality drifts over five years, {}", float(requirement.risk)
    oldest = (10, 0, 0, 0, 0)
    further = _judge(requirement, 150, 10, 0, _years(30, oldest)).rounds_needed_by_year
    for how, samples, note in (
        ("2 from each year", (2, 2, 2, 2, 2), ""),
        ("10 from the oldest year", oldest, ""),
        (
            "the same, then the further test advised",
            tuple(n + further.get(str(y), 0) for y, n in enumerate(oldest)),
            "",
        ),
        ("none from the two worst years", (4, 3, 3, 0, 0), ""),
        ("none from the worst year", (3, 3, 2, 2, 0), _DRIFT_NOTE),
    ):
        yield Measurement(
            scenario.format(how), "false A", "error", _chance_of_a(requirement, samples), risk, 0, note
        )


def _held_by_chance(requirement: Requirement, quantity: int, count: int) -> Measurement:
    """What the rule on the spread of a sample costs: a faultless lot, drawn wholly at random, stays undecided."""
    size, held = quantity * count, 0
    sample = requirement.smallest_sample(size) or size
    for others in product(range(sample + 1), repeat=count - 1):
        samples = (sample - sum(others), *others)
        if (
            samples[0] >= 0
            and judge(requirement, size, sample, 0, _years(quantity, samples)).verdict != "met"
        ):
            held += prod(comb(quantity, n) for n in samples)
    scenario = f"Faultless lot of {size} from {count} years, sampled at random"
    return Measurement(
        scenario, "D in place of A", "error", held / comb(size, sample), float(requirement.risk), 0
    )
