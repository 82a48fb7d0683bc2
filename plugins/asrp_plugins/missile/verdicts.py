"""What the test results show about one evaluation lot."""

from dataclasses import dataclass

from asrp_report import Verdict

from .sampling import Requirement


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    confidence_reached: float | None = None
    bayesian_confidence: float | None = None
    most_defective: int | None = None
    remaining_lower_bound: float | None = None
    """On the reliability of the rounds that the test left in store."""
    shown_below_requirement: bool = False
    rounds_needed: int | None = None
    """To complete the sample of an undecided lot; `None` if no sample could pass it."""
    failures_allowed: int | None = None
    """In that complete sample."""


def judge(requirement: Requirement, size: int, tested: int, failed: int) -> Outcome:
    if not tested:
        return Outcome("none")
    verdict: Verdict = "missed" if failed > requirement.allowed_failures else "open"
    if requirement.is_shown(size, tested, failed):
        verdict = "met"
    # The rest of the planned sample, not the first point at which luck would pass the lot: a chance to
    # stop at each count of failures would pass bad lots more often than the stated risk.
    allowed = min(requirement.allowed_failures, requirement.defective(size) - 1)
    complete = requirement.smallest_sample(size, allowed) if verdict == "open" and failed <= allowed else None
    most = requirement.most_defective(size, tested, failed)
    return Outcome(
        verdict,
        requirement.confidence_reached(size, tested, failed),
        requirement.bayesian_confidence(size, tested, failed),
        most,
        1 - (most - failed) / (size - tested) if tested < size else None,
        requirement.is_disproved(size, tested, failed),
        complete and complete - tested,
        complete and allowed,
    )
