"""The plugin's chapter of the report."""

from typing import Any, get_args

from asrp_report import Chapter, Findings, ItemConclusions, Ref, Section, Text
from asrp_report.kit import natural_order

from ..figures import counts_figure, curve_figure, trend_figure
from ..model.assessment import Assessment
from ..model.lots import Lot, Outcome
from ..settings import InspectionSettings
from ..tables import history_table
from .method import DECISION_RULE, LIMITS, METHOD, SCOPE
from .plan import chances_section, plan_section
from .summary import key_figures_of_design, key_figures_of_lots, summary_of_lots, summary_of_plan


def chapter_of(
    findings: Findings[Assessment], settings: InspectionSettings, item: ItemConclusions
) -> Chapter:
    """With data the chapter leads with the lots, and without it with the plan."""
    found = findings.detail
    good, bad = settings.good_rate, settings.bad_rate
    points = [(good, 1 - settings.producer_risk), (bad, settings.consumer_risk)] if good and bad else []
    note = Text("The plan for the largest lots is drawn.") if found.plans[1:] else None
    curve = curve_figure(found.plans[-1], points, note)
    if not found.lots:
        return Chapter(
            summary_of_plan(found.plans[0], settings),
            key_figures=key_figures_of_design(found.plans[0], settings),
            figure=curve,
            results=[plan_section(found)],
            appendix=[chances_section(found, None)],
            limits=LIMITS,
            method=[METHOD],
        )

    def urgency(lot: Lot) -> tuple[Any, ...]:
        return -item.look(lot.name).severity, get_args(Outcome).index(lot.outcome), natural_order(lot.name)

    lots = sorted(found.lots, key=urgency)
    intro = Text("{table} lists every inspection.", table=Ref("history"))
    results = [Section(Text("Inspections"), [intro, history_table(lots)], "inspections")]
    if len(found.trend) > 1:
        intro = Text("{figure} gives the defect rates of the first samples.", figure=Ref("trend-figure"))
        results.append(Section(Text("Defect rate over time"), [intro, trend_figure(found)], "trend"))
    return Chapter(
        [summary_of_lots(findings.evidence)],
        key_figures=key_figures_of_lots(lots),
        figure=counts_figure(lots, item),
        scope=[SCOPE],
        results=[*results, plan_section(found)],
        appendix=[chances_section(found, curve)],
        limits=LIMITS,
        method=[METHOD],
        decision_rule=DECISION_RULE,
    )
