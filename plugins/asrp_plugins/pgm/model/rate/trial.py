"""Every plan for a required hit rate, and the result if shots were fired."""

from dataclasses import dataclass, replace

from ...settings import TrialSettings
from ..study import default_error, published_shots
from ..terms import Terms, complement
from ..trial import Dating, Tier, Trial, UnworkableError
from .plans import Design, Marks, Plan, Score, best_plan_within, exact_plan, formula_shots, marks_of, plan_of
from .second_stage import LONGEST, Extension, extension, followed_extension
from .sequential import SequentialPlan, sequential_plan
from .verdict import Result, judge


@dataclass(frozen=True)
class RateTrial(Trial[Plan]):
    """The plans for a required hit rate, the result if there is one, and the further shots that it calls for."""

    exact: Plan
    design: Design
    error: float
    error_is_default: bool
    formula: Plan
    published: Plan | None
    sequential: SequentialPlan
    result: Result | None
    rule: Marks | Extension | SequentialPlan
    """What judges the shots fired, or will judge those planned."""
    extension: Extension | None
    """The one that was followed, or else the one that is advised."""

    @property
    def fixed_result(self) -> Result | None:
        """The result, if the number of shots was fixed beforehand, as the study's rule and the bounds assume."""
        return self.result if isinstance(self.rule, Marks) else None

    @property
    def is_sequential(self) -> bool:
        return self.rule is self.sequential

    @property
    def new_trial(self) -> Plan | None:
        """The exact plan, where a pass has lapsed or an undecided trial cannot go on."""
        can_go_on = (self.extension or self.is_sequential) and self.dating.is_current
        return self.exact if self.has_lapsed or (self.is_open and not can_go_on) else None

    @property
    def next_shots(self) -> int:
        """The most shots that a trial with results still calls for."""
        if self.new_trial:
            return self.new_trial.shots
        if self.result is None or not self.is_open:
            return 0
        return (self.extension.shots if self.extension else self.sequential.most_shots) - self.result.shots


def rate_trial(
    required: float,
    settings: TrialSettings,
    terms: Terms,
    dating: Dating,
    score: Score | None,
    first_hits: int | None,
) -> RateTrial:
    """`first_hits` are the hits of the first stage of an extended trial, if its shots are listed."""
    error = settings.relative_error or default_error(required)
    design = Design.from_error(required, error, terms.alpha, terms.beta)
    exact, affordable = exact_plan(design), terms.affordable
    if exact is None:
        raise UnworkableError("relative_error")
    sequential, first = sequential_plan(design, exact, affordable), settings.first_shots
    rule: Marks | Extension | SequentialPlan = marks_of(design, (score or exact).shots)
    result, more = judge(design, score) if score else None, None
    if score and settings.sequential:
        rule = sequential
    elif score and first and first != score.shots:
        rule = more = followed_extension(design, first, LONGEST * exact.shots, score, first_hits)
    elif result and result.verdict == "open" and dating.is_current:
        more = extension(design, result.shots, LONGEST * exact.shots)
    if score and result and not isinstance(rule, Marks):
        result = replace(result, verdict=rule.verdict(score))
    published = published_shots(required, error, terms.alpha, terms.beta)
    within_budget = None
    if affordable is not None:
        within_budget = exact if exact.shots <= affordable else best_plan_within(design, affordable)
    return RateTrial(
        terms=terms,
        dating=dating,
        verdict=result.verdict if result else "none",
        exact=exact,
        within_budget=within_budget,
        tiers=[_tier(design, error, *tier) for tier in terms.tiers],
        design=design,
        error=error,
        error_is_default=settings.relative_error is None,
        formula=plan_of(design, formula_shots(design)),
        published=plan_of(design, published) if published else None,
        sequential=sequential,
        result=result,
        rule=rule,
        extension=more,
    )


def _tier(design: Design, error: float, from_cost: float, confidence: float) -> Tier[Plan]:
    risk = complement(confidence)
    design = replace(design, alpha=risk, beta=risk)
    published = published_shots(design.p0, error, risk, risk)
    return Tier(from_cost, confidence, exact_plan(design), formula_shots(design), published)
