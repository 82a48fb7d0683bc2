"""The plans for a required CEP, and the result if distances were measured."""

from dataclasses import dataclass

from ...settings import TrialSettings
from ..terms import MOST_SHOTS, Terms, complement
from ..trial import Dating, Tier, Trial, UnworkableError
from .group import Group
from .rayleigh import FEWEST_TO_CHECK, CepDesign, CepPlan
from .verdict import CepResult, judge_distances


@dataclass(frozen=True)
class CepTrial(Trial[CepPlan]):
    """There are plans only if a reference CEP was given, and a result only if there is a `group`."""

    design: CepDesign
    unit: str
    reference: float | None
    formula: CepPlan | None
    fired: CepPlan | None
    group: Group | None
    result: CepResult | None
    next_plan: CepPlan | None
    """The trial to fire next, if a feasible one could pass: the plan, a second trial, or the renewal of a pass."""

    @property
    def new_trial(self) -> CepPlan | None:
        """That plan, where a pass has lapsed or the trial is undecided."""
        return self.next_plan if self.is_open or self.has_lapsed else None

    @property
    def next_shots(self) -> int:
        """The shots that a trial with results still calls for."""
        return self.new_trial.shots if self.new_trial else 0

    @property
    def deciding_bounds(self) -> tuple[float, float] | None:
        """The bounds, if they gave the verdict and the pattern is circular. Otherwise the count of impacts speaks."""
        result = self.result
        if result and result.basis == "bounds" and result.verdict == result.rayleigh_verdict:
            return (result.lower_bound, result.upper_bound) if self.group and self.group.is_circular else None
        return None

    @property
    def has_worse_reference(self) -> bool:
        return (self.reference or 0) > self.design.required


def cep_trial(
    required: float, settings: TrialSettings, terms: Terms, dating: Dating, group: Group | None
) -> CepTrial:
    """Sizes the trial against the reference CEP, and judges the impacts."""
    design, reference = CepDesign(required, terms.alpha, terms.beta), settings.reference_cep
    result = judge_distances(design, group) if group else None
    exact = within_budget = formula = fired = None
    if reference:
        exact, sigma, affordable = design.exact_plan(reference), settings.sigma, terms.affordable
        if exact is None:
            raise UnworkableError("reference_cep")
        within_budget = design.plan(min(affordable, exact.shots), reference) if affordable else None
        formula = design.plan(design.formula_shots(reference, sigma), reference) if sigma else None
        fired = design.plan(group.shots, reference) if group else None
    return CepTrial(
        terms=terms,
        dating=dating,
        verdict=result.verdict if result else "none",
        exact=exact,
        within_budget=within_budget,
        tiers=[_tier(required, reference, *tier) for tier in terms.tiers] if reference else [],
        design=design,
        unit=settings.distance_unit,
        reference=reference,
        formula=formula,
        fired=fired,
        group=group,
        result=result,
        next_plan=plan_after(design, result, exact) if result else exact,
    )


def longest_new_trial(result: CepResult, exact: CepPlan | None) -> int:
    """Beyond this, improving the weapon is advised in place of a trial."""
    return min(max(30, 3 * result.shots, exact.shots if exact else 0), MOST_SHOTS)


def plan_after(design: CepDesign, result: CepResult, exact: CepPlan | None) -> CepPlan | None:
    """A new trial, sized for the accuracy seen, or for a better reference system if that takes more shots."""
    if result.verdict == "missed":
        return None
    seen = [max(result.cep, result.median)]
    if result.shots < FEWEST_TO_CHECK:
        # So few shots cannot show that a new trial is hopeless: the weapon gets the benefit of the doubt.
        seen.append(result.lower_bound)
    reference = exact.sized_for if exact and exact.sized_for < design.required else 0
    for cep in (max(cep, reference) for cep in seen):
        if cep < design.required and (plan := design.exact_plan(cep, longest_new_trial(result, exact))):
            return design.plan(max(plan.shots, FEWEST_TO_CHECK), cep)
    if result.verdict == "open":
        return None
    # A weapon that passed needs no correction first: its trial is repeated.
    return design.plan(max(result.shots, FEWEST_TO_CHECK), min(result.cep, result.median))


def _tier(required: float, reference: float, from_cost: float, confidence: float) -> Tier[CepPlan]:
    risk = complement(confidence)
    return Tier(from_cost, confidence, CepDesign(required, risk, risk).exact_plan(reference))
