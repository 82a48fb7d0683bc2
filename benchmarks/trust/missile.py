"""Error rates of the missile verdicts. Each is an exact sum over every sample, so nothing is simulated."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from scipy import stats

from asrp_plugins.missile.sampling import Requirement
from asrp_plugins.missile.verdicts import judge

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
    "F follows the count of failures, not a test of significance. The decision rule prints this risk, and "
    "caution rejection_not_proof names each rejected lot that is not shown to be below the requirement."
)
_DRIFT_NOTE = "The sample is not drawn from the whole lot. Caution unsampled_years names such a lot."


def measure(runs: int, seed: int) -> Iterator[Measurement]:
    for requirement, sizes in _SCENARIOS:
        yield from _planned_samples(requirement, sizes)
    yield _after_further_tests(Requirement(0.8, 0.9, 1), 150, 5)
    yield from _rejections(_USUAL, 150)
    yield from _drifting_lot(_USUAL)


def _outcomes(size: int, defective: int, sample: int) -> Iterator[tuple[int, float]]:
    """Each count of failures with its probability, from scipy rather than the plugin."""
    counts = np.arange(min(defective, sample) + 1)
    chances = stats.hypergeom.pmf(counts, size, defective, sample)
    return ((int(x), float(p)) for x, p in zip(counts, chances, strict=True) if p > 0)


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


def _after_further_tests(requirement: Requirement, size: int, first: int) -> Measurement:
    """An undecided lot is tested as much further as the report says, and judged again."""
    defective, passed = requirement.defective(size), 0.0
    for x, p in _outcomes(size, defective, first):
        outcome = _judge(requirement, size, first, x)
        passed += p * (outcome.verdict == "met")
        if more := outcome.rounds_needed:
            rest = _outcomes(size - first, defective - x, more)
            passed += p * sum(
                q for y, q in rest if _judge(requirement, size, first + more, x + y).verdict == "met"
            )
    scenario = f"Lot of {size}, {first} tested, then the further test advised"
    return Measurement(scenario, "false A", "error", passed, float(requirement.risk), 0)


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


def _drifting_lot(requirement: Requirement) -> Iterator[Measurement]:
    """Five years of 30 rounds, worse each year and just under 80% in all."""
    defective_by_year, risk = (1, 2, 5, 9, 14), float(requirement.risk)
    for how, samples, note in (
        ("2 from each year", (2, 2, 2, 2, 2), ""),
        ("10 from the oldest year", (10, 0, 0, 0, 0), _DRIFT_NOTE),
    ):
        chances = np.ones(1)
        for defective, sample in zip(defective_by_year, samples, strict=True):
            chances = np.convolve(chances, stats.hypergeom.pmf(np.arange(sample + 1), 30, defective, sample))
        passed = sum(p for x, p in enumerate(chances) if _judge(requirement, 150, 10, x).verdict == "met")
        scenario = f"Lot of 150 whose quality drifts over five years, {how}"
        yield Measurement(scenario, "false A", "error", float(passed), risk, 0, note)
