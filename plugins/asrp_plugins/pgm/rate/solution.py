"""Every plan for a required hit rate, and the result if shots were fired."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace

from ..settings import TrialSettings
from ..shots import Score
from ..study import default_error, published_shots
from ..terms import Terms, complement, too_large
from .plans import Design, Plan, best_plan_within, exact_plan, formula_shots, plan_of
from .sequential import SequentialPlan, sequential_plan
from .trial import Extension, Result, extension, judge, sequential_verdict


@dataclass(frozen=True)
class TierPlan:
    from_cost: float
    confidence: float
    formula_shots: int
    published_shots: int | None
    exact: Plan | None
    cost: float | None


@dataclass(frozen=True)
class RateSolution:
    terms: Terms
    design: Design
    error: float
    error_is_default: bool
    formula: Plan
    published: Plan | None
    exact: Plan
    sequential: SequentialPlan
    within_budget: Plan | None
    tiers: Sequence[TierPlan]
    result: Result | None
    fired_sequentially: bool
    extension: Extension | None

    def holds(self, plan: Plan | Result | Extension) -> bool:
        return bool(self.design.holds(plan.producer_risk, plan.consumer_risk))

    @property
    def cheaper(self) -> Plan | None:
        """The best plan within a budget that does not pay for the exact one."""
        return None if self.terms.affords(self.exact.shots) else self.within_budget

    def values(self) -> dict[str, object]:
        plans = {name: getattr(self, name) for name in ("formula", "published", "exact", "within_budget")}
        stages = [
            {
                "shots": stage.shots,
                "fail_at": stage.fail_at if stage.can_fail else None,
                "pass_at": stage.pass_at if stage.can_pass else None,
            }
            for stage in self.sequential.stages
        ]
        return {
            "design": asdict(self.design) | self.terms.values() | {"relative_error": self.error},
            **{name: p and asdict(p) | {"cost": self.terms.cost(p.shots)} for name, p in plans.items()},
            "sequential": asdict(self.sequential)
            | {"most_shots": self.sequential.most_shots, "stages": stages},
            "tiers": self.tiers,
            "result": self.result,
            "extension": self.extension,
        }


def solve_rate(required: float, settings: TrialSettings, terms: Terms, score: Score | None) -> RateSolution:
    error = settings.relative_error or default_error(required)
    design = Design.from_error(required, error, terms.alpha, terms.beta)
    exact = exact_plan(design)
    if exact is None:
        raise too_large("relative_error")
    sequential = sequential_plan(design, exact, terms.affordable)
    result = judge(design, score) if score else None
    if score and result and settings.sequential:
        result = replace(result, verdict=sequential_verdict(sequential, score))
    published = published_shots(required, error, terms.alpha, terms.beta)
    return RateSolution(
        terms=terms,
        design=design,
        error=error,
        error_is_default=settings.relative_error is None,
        formula=plan_of(design, formula_shots(design)),
        published=plan_of(design, published) if published else None,
        exact=exact,
        sequential=sequential,
        within_budget=_within_budget(design, exact, terms.affordable),
        tiers=[_tier_plan(design, error, terms, *tier) for tier in terms.tiers],
        result=result,
        fired_sequentially=settings.sequential and result is not None,
        extension=(
            extension(design, result.shots)
            if result and result.verdict == "open" and not settings.sequential
            else None
        ),
    )


def _within_budget(design: Design, exact: Plan, affordable: int | None) -> Plan | None:
    if affordable is None:
        return None
    return exact if affordable >= exact.shots else best_plan_within(design, affordable)


def _tier_plan(design: Design, error: float, terms: Terms, from_cost: float, confidence: float) -> TierPlan:
    risk = complement(confidence)
    design = replace(design, alpha=risk, beta=risk)
    exact = exact_plan(design)
    published = published_shots(design.p0, error, risk, risk)
    cost = terms.cost(exact.shots) if exact else None
    return TierPlan(from_cost, confidence, formula_shots(design), published, exact, cost)
