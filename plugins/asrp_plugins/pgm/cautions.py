"""Reasons to trust a result less. Those that could change the decision stand on the decision sheet."""

from collections.abc import Iterator

from asrp_report import Caution, Text, percent
from asrp_report.kit import sentences, some_of

from .model import AnyTrial, CepTrial, RateTrial, Unjudged
from .model.cep.group import Group
from .model.cep.rayleigh import FEWEST_TO_CHECK, estimate_cep
from .model.cep.verdict import judge_distances
from .settings import TrialSettings
from .wording import Ruler, money, shots, stated


def cautions_of(trial: AnyTrial, settings: TrialSettings) -> list[Caution]:
    """The most pressing first."""
    if isinstance(trial, Unjudged):
        cautions = [
            Caution(
                "no_requirement", Text("No requirement was given, so there is no verdict."), decisive=False
            )
        ]
        if isinstance(group := trial.results, Group):
            cautions += _of_pattern(group, Ruler(group.unit, None, group.cep), could_decide=False)
        return cautions
    own = _of_hits(trial) if isinstance(trial, RateTrial) else _of_distances(trial)
    cautions = [*_of_budget(trial), *own, *_of_risks(trial)]
    if settings.required_hit_rate and settings.required_cep:
        other = Text("CEP") if isinstance(trial, RateTrial) else Text("hit rate")
        text = Text("A required {other} was given too, but this analysis does not cover it.", other=other)
        cautions.insert(0, Caution("requirement_not_judged", text, Text("It needs an analysis of its own.")))
    return cautions


def _of_budget(trial: RateTrial | CepTrial) -> Iterator[Caution]:
    terms, result, affordable = trial.terms, trial.result, trial.terms.affordable
    total = trial.next_shots + (result.shots if result and trial.is_open else 0)
    if affordable and trial.next_shots and total > affordable:
        text = Text(
            "The further shots take the cost of the trial to {cost}, beyond its budget of {budget}.",
            cost=money(terms.cost(total)),
            budget=money(terms.budget),
        )
        yield Caution("over_budget", text)
    elif affordable and trial.cheaper and trial.exact:
        text = Text(
            "The budget pays for {affordable}; holding both risks takes {needed}.",
            affordable=shots(affordable),
            needed=shots(trial.exact.shots),
        )
        remedy = None if result else Text("Raise the budget, or agree larger risks before firing.")
        yield Caution("over_budget", sentences(text, remedy), decisive=result is None)


def _of_risks(trial: RateTrial | CepTrial) -> Iterator[Caution]:
    terms = trial.terms
    others = (trial.fixed_result, trial.published) if isinstance(trial, RateTrial) else (trial.fired,)
    if sizes := {plan.shots for plan in (*others, trial.formula) if plan and not terms.holds(plan)}:
        text = Text(
            "The appendix compares {n:another plan|other plans}, of {sizes} shots, "
            "that {n:exceeds|exceed} a risk limit.",
            n=len(sizes),
            sizes=sorted(sizes),
        )
        detail = Text(
            "The rule of this report keeps to the limits at any size, by leaving some results undecided."
        )
        yield Caution("risk_exceeded", text, detail, decisive=False)
    if trial.is_open and trial.new_trial:
        text = Text(
            "A new trial is a second chance for the weapon, so both trials together can exceed the risks."
        )
        yield Caution("second_chance", text, Text("Both parties should accept that in writing first."))
    if not terms.is_agreed:
        text = Text(
            "No limits on the risks were given. Signing accepts the default: up to {risk} each for a wrong pass "
            "and a wrong fail.",
            risk=stated(terms.alpha),
        )
        detail = Text("That is the default for a shot that costs {cost}.", cost=money(terms.cost_per_shot))
        yield Caution("default_risks", text, detail)


def _of_hits(trial: RateTrial) -> Iterator[Caution]:
    result, p0 = trial.result, trial.design.p0
    if result and result.verdict == "met" and not (result.ratio_accepted or trial.has_lapsed):
        text = Text(
            "The weapon passes although its observed hit rate, {rate}, is below the required {p0}.",
            rate=percent(result.hit_rate, at_least=p0),
            p0=stated(p0),
        )
        detail = Text(
            "The terms of the trial allow this as sampling error. If {p0} is a floor that must be proved, plan with a "
            "higher required rate, so that the unacceptable rate is {p0}.",
            p0=stated(p0),
        )
        yield Caution("passed_below_required", text, detail)


def _of_distances(trial: CepTrial) -> Iterator[Caution]:
    if (group := trial.group) is None:
        if trial.has_worse_reference:
            text = Text(
                "The similar system is worse than required, so this plan is sized to show a fail. A weapon near the "
                "requirement will probably end undecided."
            )
            yield Caution("worse_reference", text)
        return
    # A pass holds in spite of an odd pattern, so mending the pattern could only change another verdict.
    yield from _of_pattern(group, Ruler.of(trial), could_decide=trial.verdict != "met")
    zeros = group.distances.count(0) if trial.verdict == "met" else 0
    if zeros and judge_distances(trial.design, Group(group.distances[zeros:])).verdict != "met":
        text = Text(
            "The pass depends on {n:a distance|distances} of exactly 0 ({n:row|rows} {rows}).",
            n=zeros,
            rows=some_of([str(row) for row in sorted(group.rows[:zeros])], 6),
        )
        yield Caution("zero_distance", text, Text("Check that no 0 stands for a reading that was lost."))
    if group.fits_rayleigh is None:
        text = Text(
            "With fewer than {n} shots, the Rayleigh distribution cannot be checked.", n=FEWEST_TO_CHECK
        )
        detail = Text("The bounds hold only if the impacts scatter evenly around the aim point.")
        yield Caution("fit_unchecked", text, detail, decisive=not trial.is_open)


def _of_pattern(group: Group, ruler: Ruler, *, could_decide: bool) -> Iterator[Caution]:
    """Whatever speaks against a circular pattern about the aim point."""
    if group.unused_axes:
        others = [f'"{header}"' for header in group.unused_axes]
        text = Text(
            "Only the miss distances are used: {others} did not give the same distances.", others=others
        )
        detail = Text("For a plot of the impacts, give each shot both x and y, measured from the aim point.")
        yield Caution("coordinates_not_used", text, detail)
    if group.has_wild_shot:
        text = Text(
            "The shot in row {row} missed by {distance}, far more than the others.",
            row=str(group.rows[-1]),
            distance=ruler.length(group.distances[-1]),
        )
        detail = Text(
            "It was counted. Without it the CEP would be estimated at {cep}. Check the reading, and if it is "
            "right, find why that shot strayed.",
            cep=ruler.length(estimate_cep(group.distances[:-1])),
        )
        yield Caution("wild_distance", text, detail, decisive=could_decide)
    if group.pattern and group.is_biased:
        bias = ruler.length(group.pattern.bias)
        text = Text(
            "The impacts centre {bias} from the aim point, which is more than chance explains.", bias=bias
        )
        detail = Text(
            "About their own centre the CEP is {cep}. The requirement is on the CEP about the aim point, which "
            "includes the bias. Check that x and y were entered with their signs.",
            cep=ruler.length(group.pattern.cep_about_centre),
        )
        yield Caution("aiming_bias", text, detail, decisive=could_decide)
    if group.fits_rayleigh is False or group.is_elongated:
        text = Text("The impacts do not have the circular (Rayleigh) scatter that the bounds assume.")
        detail = Text("Look for an aiming bias, an elongated pattern or a stray shot.")
        yield Caution("not_rayleigh", text, detail, decisive=False)
