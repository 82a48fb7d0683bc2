"""Runs the model, and builds the findings from what it works out."""

import datetime
from typing import Any

from asrp_report import Findings, InputTable, Text

from .cautions import cautions_of
from .evidence import evidence_of
from .model.assessment import Assessment, Curve, assess
from .model.lots import Lot
from .model.plans import CLASSES, Plan, smallest_plan
from .reading import read_lots
from .settings import GIVE_A_PLAN, InspectionSettings, refuse


def findings_of(
    settings: InspectionSettings, table: InputTable | None, date: datetime.date
) -> Findings[Assessment]:
    """Judges the lots of the table. Without one, it describes the plans given, or designs one."""
    plans = settings.plans()
    if table and not plans:
        refuse("data", Text("Lots are judged only by a plan that you state."), GIVE_A_PLAN)
    lots = read_lots(table, plans) if table else []
    found = assess(plans or [_designed(settings)], lots, settings.confidence)
    evidence = [evidence_of(lot, settings, date) for lot in found.lots]
    cautions = list(cautions_of(found, settings.confidence))
    return Findings(_values(found, settings.confidence), evidence, cautions, found)


def _designed(settings: InspectionSettings) -> Plan:
    assert settings.good_rate and settings.bad_rate
    plan = smallest_plan(
        settings.good_rate, settings.producer_risk, settings.bad_rate, settings.consumer_risk
    )
    if plan is None:
        message = Text("No sample of a practical size tells these two rates apart.")
        refuse("bad_rate", message, Text("Move the rates apart, or allow larger risks."))
    return plan


def _values(found: Assessment, confidence: float) -> dict[str, Any]:
    plans = [_plan_values(plan, found) for plan in found.plans]
    return {
        "by_lot": {lot.name: _lot_values(lot, confidence) for lot in found.lots},
        "limiting_major_rate": found.limiting_rate,
        "plan": plans[-1],
        "plans": plans,
        "by_age" if found.is_by_age else "by_year": {str(key): dict(n) for key, n in found.trend.items()},
    }


def _lot_values(lot: Lot, confidence: float) -> dict[str, Any]:
    latest = lot.latest
    return {name: latest.total(name) for name in ("sample_size", "critical", *CLASSES)} | {
        "date": latest.date and str(latest.date),
        "stages": len(latest.samples),
        "major_upper_bound": latest.major_bound(confidence),
        "outcome": lot.outcome,
        "inspections": len(lot.inspections),
    }


def _plan_values(plan: Plan, found: Assessment) -> dict[str, Any]:
    values: dict[str, Any] = {"up_to": plan.up_to, "stages": [stage._asdict() for stage in plan.stages]}
    for name in CLASSES:
        *exact, binomial = (curve for curve in found.curves if curve.plan is plan and curve.name == name)
        values[name] = _curve_values(binomial)
        values[name]["by_lot_size"] = {str(curve.lot_size): _curve_values(curve) for curve in exact}
    return values


def _curve_values(curve: Curve) -> dict[str, Any]:
    return {key: value for key, value in curve._asdict().items() if key not in ("plan", "name", "lot_size")}
