"""The values that go into the JSON."""

from dataclasses import asdict
from fractions import Fraction
from typing import Any

from .model.assessment import Assessment
from .model.lot_status import Result
from .model.planning import Plan, PlannedLot


def values_of(found: Assessment) -> dict[str, Any]:
    """The figures for the whole stock as one lot, then the plan, its alternatives and the results."""
    requirement, whole, life = found.requirement, found.whole, found.life
    size, allowed = whole.size, requirement.allowed_failures
    bayesian = whole.sample and requirement.bayesian_confidence(size, whole.sample, allowed)
    binomial = requirement.binomial_sample
    samples = range(max(1, binomial - 3), min(binomial, size) + 1)  # those of the study's table
    return {
        "population": size,
        "defective_limit": requirement.defective(size),
        "sample_size": whole.sample,
        "confidence_reached": whole.confidence,
        "bayesian_confidence": bayesian,
        "binomial_sample_size": binomial,
        "study_sample_size": whole.study_sample,
        "confidence_by_sample": {str(n): requirement.confidence_reached(size, n, allowed) for n in samples},
        "break_even": {str(n): found.economics.break_even(n) for n in samples},
        "evaluations_needed": life.evaluations if life.can_save else None,
        "target_life": _float(life.target),
        "lot_count": len(found.division.lots),
        "lots": [_planned_lot(lot) for lot in found.plan.lots],
        "options": _options(found),
        "sensitivity": [
            {"test_cost_ratio": float(test), "maintenance_cost_ratio": float(overhaul)} | _totals(found, plan)
            for test, overhaul, plan in found.variations
        ],
        "by_lot": {result.lot.name: _result(result) for result in found.results},
    }


def _options(found: Assessment) -> dict[str, Any]:
    """A way that results have closed keeps its keys, without figures."""
    options: dict[str, Any] = {name: _totals(found, plan) for name, plan in found.options.items()}
    if found.single:
        return options
    ways = ["single_lot", "per_year", *(["as_given"] if found.stock.has_lot_names else [])]
    return {name: dict.fromkeys(options["recommended"]) for name in ways} | options


def _planned_lot(lot: PlannedLot) -> dict[str, Any]:
    return {
        "name": lot.name if lot.quantities else None,
        "years": list(lot.quantities),
        "quantity": lot.size,
        "sample_size": lot.sample,
        "confidence_reached": lot.confidence,
        "study_sample_size": lot.study_sample,
        "net_saving": _float(lot.saving),
        "evaluation_years": lot.evaluation_years if lot.quantities else None,
    }


def _totals(found: Assessment, plan: Plan) -> dict[str, Any]:
    price = found.settings.unit_price
    totals = {
        "rounds_destroyed": plan.destroyed,
        "cost": float(plan.cost),
        "net_saving": float(plan.saving),
        "net_saving_money": price and float(plan.saving * Fraction(price)),
    }
    return {
        "lot_count": len(plan.lots),
        "widest_span": plan.widest_span or None,
        "every_lot_pays": plan.pays,
        **(totals if plan.is_testable else dict.fromkeys(totals)),
    }


def _result(result: Result) -> dict[str, Any]:
    lot, outcome = result.lot, result.outcome
    return {
        "years": list(lot.quantities),
        "quantity": lot.size,
        "tested": lot.tested,
        "failed": lot.failed,
        "test_year": lot.test_year,
        **asdict(outcome),
        "state": result.state,
        "life_extended_to": result.life_ends if outcome.verdict == "met" else None,
    }


def _float(value: Fraction | None) -> float | None:
    return None if value is None else float(value)
