"""What the test results show about one evaluation lot."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from asrp_report import Verdict

from .sample_spread import Year, further_rounds, thin_years
from .sampling import Requirement


@dataclass(frozen=True)
class Outcome:
    """What a lot's sample showed on the day of the test."""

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
    rounds_needed_by_year: Mapping[str, int] = field(default_factory=dict)
    """For a lot of several years."""
    thin_years: Sequence[int] = ()
    """Those that the sample cannot speak for, in a lot that would otherwise have passed."""


def judge(
    requirement: Requirement, size: int, tested: int, failed: int, years: Sequence[Year] = ()
) -> Outcome:
    """The verdict on a sample, and the rounds that would complete it. `years` are those of a lot that has several."""
    if not tested:
        return Outcome("none")
    verdict: Verdict = "missed" if failed > requirement.allowed_failures else "open"
    allowed, thin = min(requirement.allowed_failures, requirement.defective(size) - 1), []

    def thin_at(failures: int) -> list[int]:
        return thin_years(years, requirement.smallest_sample(size, failures) or size) if years else []

    def falls_short(failures: int) -> bool:
        return not requirement.is_shown(size, tested, failures) or bool(thin_at(failures))

    if requirement.is_shown(size, tested, failed):
        thin = thin_at(failed)
        verdict, allowed = "open" if thin else "met", max(allowed, failed)
    # The rest of the planned sample, not the first point at which luck would pass the lot: a chance to
    # stop at each count of failures would pass bad lots more often than the stated risk.
    complete = requirement.smallest_sample(size, allowed) if verdict == "open" and failed <= allowed else None
    if complete and (passing := bisect_left(range(failed), True, key=falls_short) - 1) >= 0:
        complete = max(complete, requirement.second_stage(size, tested, passing, allowed))
    further = further_rounds(years, complete) if complete and years else []
    most = requirement.most_defective(size, tested, failed)
    return Outcome(
        verdict,
        requirement.confidence_reached(size, tested, failed),
        requirement.bayesian_confidence(size, tested, failed),
        most,
        1 - (most - failed) / (size - tested) if tested < size else None,
        requirement.is_disproved(size, tested, failed),
        complete and (sum(further) or complete - tested),
        complete and allowed,
        {str(year.made): more for year, more in zip(years, further, strict=False) if more},
        thin,
    )
