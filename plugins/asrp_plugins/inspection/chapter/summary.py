"""The conclusion and the key figures of the decision sheet."""

from collections import Counter
from collections.abc import Sequence

from asrp_report import Evidence, KeyFigure, Text, percent
from asrp_report.kit import abridged

from ..model.lots import Lot
from ..model.plans import CLASSES, Plan
from ..settings import InspectionSettings
from ..wording import CLASS_NAMES


def summary_of_lots(evidence: Sequence[Evidence]) -> Text:
    """What became of the lots by the report's date, the gravest first."""
    n = Counter("critical" if e.critical_defect else "expired" if e.expired else e.verdict for e in evidence)
    states = {
        "critical": Text("{n:,} {n:has|have} a critical defect", n=n["critical"]),
        "missed": Text("{n:,} {n:is|are} rejected", n=n["missed"]),
        "open": Text("{n:,} {n:is|are} undecided", n=n["open"]),
        "expired": Text("{n:,} passed too long ago to count", n=n["expired"]),
        "met": Text("{n:,} {n:is|are} accepted", n=n["met"]),
    }
    found = [words for state, words in states.items() if n[state]]
    return Text("**{n:,} {n:lot|lots} inspected: {found}.**", n=len(evidence), found=found)


def key_figures_of_lots(lots: Sequence[Lot]) -> list[KeyFigure]:
    """The critical defectives, and the worst latest sample in each other class."""
    critical = sum(inspection.total("critical") for lot in lots for inspection in lot.inspections)
    first = KeyFigure(Text("Critical defectives"), critical, Text("none allowed"))
    return [first, *(_worst(lots, name) for name in CLASSES)]


def _worst(lots: Sequence[Lot], name: str) -> KeyFigure:
    tallies = {lot.name: lot.latest.tally(name) for lot in lots}
    lot, worst = max(tallies.items(), key=lambda pair: (pair[1].is_rejected, pair[1].found - pair[1].accept))
    return KeyFigure(
        Text("{name}, worst lot ({lot})", name=CLASS_NAMES[name], lot=abridged(lot, 18)),
        Text("{n:,} of {size:,}", n=worst.found, size=worst.rounds),
        Text("{n:,} or more reject the lot", n=worst.reject),
    )


def summary_of_plan(plan: Plan, settings: InspectionSettings) -> list[Text]:
    """The plan that was designed, and where its risks came from; or that a plan is only described."""
    if not settings.good_rate:
        return [
            Text(
                "**No lot was inspected.** This report shows how often the plan passes a lot of each quality."
            )
        ]
    stage = plan.stages[0]
    lead = Text(
        "**Inspect {n:,} rounds of each lot, and accept it with at most {accept:,} major, {accept:,} minor and no "
        "critical defectives.** No smaller sample holds both risks.",
        n=stage.sample_size,
        accept=stage.accept["major"],
    )
    risks = {"producer_risk": Text("rejecting a good lot"), "consumer_risk": Text("accepting a bad lot")}
    assumed = [name for key, name in risks.items() if key not in settings.model_fields_set]
    origin = Text("The risk allowed of {names} is a default, and was not agreed.", names=assumed)
    return [lead, origin] if assumed else [lead]


def key_figures_of_design(plan: Plan, settings: InspectionSettings) -> list[KeyFigure]:
    """The sample and the two risks of a designed plan."""
    if not (settings.good_rate and settings.bad_rate):
        return []

    def risk(label: Text, chance: float, most: float) -> KeyFigure:
        return KeyFigure(label, percent(chance), Text("at most {risk}", risk=percent(most, None)), "met")

    rejects = Text("Rejects a lot {rate} defective", rate=percent(settings.good_rate, None))
    accepts = Text("Accepts a lot {rate} defective", rate=percent(settings.bad_rate, None))
    return [
        KeyFigure(Text("Sample"), plan.largest_sample),
        risk(rejects, 1 - plan.operation("major", settings.good_rate).passes, settings.producer_risk),
        risk(accepts, plan.operation("major", settings.bad_rate).passes, settings.consumer_risk),
    ]
