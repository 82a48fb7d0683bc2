"""The parts that the chapters of hits and of distances have in common."""

from collections.abc import Iterable

from asrp_report import Block, Bullets, KeyFigure, Ref, Section, Text, number
from asrp_report.kit import sentences

from ..model import CepTrial, RateTrial
from ..model.cep.rayleigh import CepPlan
from ..model.rate.plans import Plan
from ..model.terms import Terms
from ..tables.plans import tier_table
from ..wording import AnyPlan, amount, confidence, money, risks, stated

LIMITS = (
    Text(
        "The shots are taken as independent, and as fired with production weapons under service conditions. "
        "A change of design or conditions during the trial, or a shot set aside after its result was known, "
        "voids the stated risks."
    ),
    Text(
        "The risks assume that firing stopped by a rule fixed beforehand. The totals alone cannot show that."
    ),
    Text("The trial judges accuracy alone. It says nothing of safety or of storage life."),
)
BY_ITSELF = Text("Judge the new trial by itself, without the shots already fired.")
INVESTIGATE = Text(
    "Find the cause of the misses before any further shot. After a correction, plan a new trial, and do "
    "not add its shots to these."
)
_OUTCOMES = {"none": Text("Plan"), "met": Text("Passed"), "missed": Text("Failed"), "open": Text("Undecided")}


def conclusion(trial: RateTrial | CepTrial | None, found: Text, meaning: Text) -> Text:
    """The outcome and what was found, in bold, and then what that means. `None`: there is no requirement."""
    outcome = _OUTCOMES[trial.verdict] if trial else Text("Not judged")
    if trial and trial.has_lapsed:
        outcome, year = Text("Pass lapsed"), str(trial.dating.validity.tested)
        meaning = Text("The weapon passed in {year}, but that trial is too old to rely on.", year=year)
    return sentences(Text("**{outcome}: {found}.**", outcome=outcome, found=found), meaning)


def plan_figures(plan: Plan | CepPlan, terms: Terms) -> list[KeyFigure]:
    """The key figures of a trial that is yet to be fired."""
    figures = [KeyFigure(Text("Shots"), number(plan.shots, 0))]
    if terms.cost_per_shot is not None:
        budget = Text("budget {budget}", budget=amount(terms.budget)) if terms.budget else None
        figures.append(KeyFigure(Text("Cost (million won)"), amount(terms.cost(plan.shots)), budget))
    return [*figures, *risk_figures(plan, terms)]


def risk_figures(plan: AnyPlan, terms: Terms) -> list[KeyFigure]:
    """Both true risks against their limits."""
    shown = risks(plan, terms)
    return [
        KeyFigure(Text("Risk of a wrong pass"), shown["user"], risk_limit(terms, terms.beta)),
        KeyFigure(Text("Risk of a wrong fail"), shown["maker"], risk_limit(terms, terms.alpha)),
    ]


def risk_limit(terms: Terms, value: float) -> Text:
    """Only a limit that the user gave is called agreed."""
    if terms.is_agreed:
        return Text("agreed limit {risk}", risk=stated(value))
    return Text("default limit {risk}", risk=stated(value))


def steps(trial: RateTrial | CepTrial, items: Iterable[Text]) -> list[Section]:
    """How to carry out the action on the decision sheet."""
    listed = list(items)
    if trial.result is None:
        return [Section(Text("Before firing"), [Bullets(listed, numbered=True)], "before-firing")]
    return [Section(Text("Next steps"), [Bullets(listed)], "next-steps")] if listed else []


def scope(trial: RateTrial | CepTrial, *scoring: Text | None) -> list[Text]:
    """How the shots are scored, when they were fired, and the limits on the risks."""
    terms, year, interval = (
        trial.terms,
        trial.dating.validity.tested,
        int(trial.dating.validity.interval or 0),
    )
    fired = Text("The first shot was fired in {year}.", year=str(year))
    expiry = Text(
        "After a pass, the next trial is due {n} {n:year|years} from the first shot, and the pass lapses after "
        "{twice} years.",
        n=interval,
        twice=2 * interval,
    )
    age = sentences(fired, None if trial.verdict == "missed" else expiry) if trial.result and year else None
    meaning = Text(
        "The maker's risk is that of a wrong fail: a good weapon is turned down. The user's risk is that of a wrong "
        "pass: a poor weapon is accepted."
    )
    fields = {"alpha": stated(terms.alpha), "beta": stated(terms.beta)}
    limits = Text("Their default limits are $α$ = {alpha} and $β$ = {beta}.", **fields)
    if terms.is_agreed:
        tier = Text(
            "Both follow from the cost per shot of {cost}, whose tier has a confidence of {confidence}.",
            cost=money(terms.cost_per_shot),
            confidence=confidence(terms.alpha),
        )
        agreed = Text("Their agreed limits are $α$ = {alpha} and $β$ = {beta}.", **fields)
        limits = sentences(agreed, tier if terms.source == "tier" else None)
    return [sentences(*scoring, age), sentences(meaning, limits)]


def entering(*orders: Text | None) -> Section:
    """The settings for the next report."""
    return Section(Text("Entering the results"), [sentences(*orders)], "entering")


def cost_section(trial: RateTrial | CepTrial, *figures: Block) -> Section:
    """What each tier of confidence would cost."""
    lead = Text(
        "The lower the confidence that both parties accept, the smaller the trial. {table} gives the exact plan "
        "for each tier of cost.",
        table=Ref("tiers"),
    )
    return Section(Text("Shots, cost and confidence"), [lead, tier_table(trial), *figures], "cost")
