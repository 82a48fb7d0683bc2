"""The numbers of the JSON output."""

from functools import cache, partial
from typing import Any

from .model.ageing import Ageing
from .model.assessment import Assessment, Kind
from .model.curves import MODELS
from .model.further_tests import Trial, rounds_until_decided
from .model.judgement import Judgement
from .model.results import Part
from .model.tests_due import TestsDue


def values_of(found: Assessment, tests: TestsDue) -> dict[str, Any]:
    """The keys are listed in docs/analyses/fuse.md."""
    coverage, of_alike = found.coverage, cache(partial(_subject, found))
    parts = {"all": found.all, "item": found.pool, "excluded": found.rest}

    def of(kind: Kind, name: str) -> dict[str, Any]:
        return of_alike(found.subjects[kind, name], kind, tests.trials.get((kind, name)))

    return {
        **{name: part and part.rate for name, part in parts.items()},
        "pooled_years": found.pooled,
        "excluded_years": found.excluded,
        "untested_years": [year for year, judgement in found.years.items() if not judgement.finding.rate],
        "evaluation_year": found.evaluation_year,
        "by_year": {year: of("year", str(year)) for year in found.year_records},
        "by_lot": {lot: of("lot", lot) for lot in found.lot_records},
        "by_test_year": {year: cycle.alone for year, cycle in found.all.cycles.items()},
        "by_source": found.by_source,
        "cycles": {name: part.cycles if part else {} for name, part in parts.items()},
        "homogeneity": found.all.homogeneity,
        "pool_homogeneity": found.pool.homogeneity,
        "pool_steps": found.steps,
        "contrast": {"p_two_sided": found.contrast},
        "stock_weighted_reliability": coverage and coverage.weighted_reliability,
        "pool_stock_share": coverage and coverage.pool_share,
        "untested_stock_share": coverage and coverage.untested_share,
        "beta_binomial": found.all.spread,
        "pool_beta_binomial": found.pool.spread,
        "item_widened": _widened(found, found.pool),
        "all_widened": _widened(found, found.all) if found.excluded else None,
        "dispersion": found.dispersion.factor,
        "item_lower_bound_after_choice": found.bound_after_choice,
        "by_age": _by_age(found),
        "ageing": {"all": _ageing(found.all.ageing), "item": _ageing(found.pool.ageing)},
        "defects": found.defects,
        "sampling_plan": _plan(tests) if tests.has_plan else None,
    }


def _widened(found: Assessment, part: Part) -> dict[str, float] | None:
    bounds = found.widened(part.rate.counts)
    is_wider = found.dispersion.factor > 1
    return {"lower_bound": bounds.lower_bound, "upper_bound": bounds.upper_bound} if is_wider else None


def _by_age(found: Assessment) -> dict[str, float | None] | None:
    if not (found.by_age and found.ages_differ):
        return None
    met, missed = found.by_age.met, found.by_age.missed
    return {"met_up_to": met.last if met else None, "missed_from": missed.first if missed else None}


def _plan(tests: TestsDue) -> dict[str, Any]:
    lots = sum(sample.lots for sample in tests.samples)
    return {
        "samples": tests.samples,
        "rounds_per_lot": tests.rounds_per_lot,
        "lots": lots,
        "rounds": sum(sample.rounds for sample in tests.samples),
        "cost_ratio": lots / tests.usable_lots if tests.usable_lots else None,
    }


def _subject(found: Assessment, judgement: Judgement, kind: Kind, advised: Trial | None) -> dict[str, Any]:
    own, bounds, required = judgement.own, judgement.finding.rate, found.settings.required_reliability
    further = None
    if judgement.needs_test and bounds and required and bounds.verdict(required) == "open":
        further = rounds_until_decided(bounds, required, found.settings.confidence)
    return (own._asdict() if own else {}) | {
        "basis": judgement.finding.basis,
        "rests_on_pooling": judgement.leans_on_others(required),
        "protection": found.protection(judgement, kind),
        "outlier_p": judgement.finding.outlier_p,
        "age": None if judgement.age is None else judgement.age + found.evaluation_year - found.report_year,
        "further_test": further,
        "advised_test": {"rounds": advised.rounds, "pass_mark": advised.pass_mark} if advised else None,
    }


def _ageing(ageing: Ageing) -> dict[str, Any]:
    curves = {model: c.parameters | {"life": ageing.lives.get(model)} for model, c in ageing.curves.items()}
    return {
        "trend_chi2": ageing.trend and ageing.trend.chi2,
        "trend_p_value": ageing.trend and ageing.trend.p_value,
        "declines": ageing.declines,
        **{model: curves.get(model) for model in MODELS},
        "line": ageing.line,
        "life": ageing.life,
        "life_model": ageing.life_model,
        "life_extrapolated": ageing.is_outside(ageing.life),
    }
