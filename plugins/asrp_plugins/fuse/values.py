"""The numbers of the JSON output."""

import math
from typing import Any

from .ageing import Ageing
from .analysis import Study
from .bounds import further_test
from .curves import MODELS, Curve
from .judgement import Judgement
from .settings import FuseSettings


def values(study: Study) -> dict[str, Any]:
    coverage, settings = study.coverage, study.settings
    return {
        "all": study.all,
        "item": study.pool,
        "excluded": study.rest,
        "pooled_years": study.pooled,
        "excluded_years": study.excluded,
        "untested_years": [year for year, judgement in study.years.items() if not judgement.own],
        "evaluation_year": study.evaluation_year,
        "by_year": {year: _subject(j, settings) for year, j in study.years.items() if j.own},
        "by_lot": {lot: _subject(j, settings) for lot, j in study.lots.items() if j.own},
        "by_test_year": study.by_test_year,
        "by_source": study.by_source,
        "cycles": study.cycles,
        "homogeneity": study.homogeneity,
        "pool_homogeneity": study.pool_homogeneity,
        "pool_steps": study.steps,
        "contrast": {"p_two_sided": study.contrast},
        "stock_weighted_reliability": coverage and coverage.weighted_reliability,
        "pool_stock_share": coverage and coverage.pool_share,
        "untested_stock_share": coverage and coverage.untested_share,
        "beta_binomial": study.spread,
        "pool_beta_binomial": study.pool_spread,
        "item_widened": _bounds(study.widened),
        "all_widened": _bounds(study.all_widened),
        "ageing": {"all": _ageing(study.all_ageing), "item": _ageing(study.ageing)},
        "defects": study.defects,
        "sampling_plan": study.plan,
    }


def _bounds(pair: tuple[float, float] | None) -> dict[str, float] | None:
    return {"lower_bound": pair[0], "upper_bound": pair[1]} if pair else None


def _subject(judgement: Judgement, settings: FuseSettings) -> dict[str, Any]:
    own, bounds, required = judgement.own, judgement.rate, settings.required_reliability
    further = None
    if judgement.verdict == "open" and bounds and required:
        further = further_test(bounds.counts, required, settings.confidence, bounds.lot_size)
    return (own._asdict() if own else {}) | {
        "basis": judgement.basis,
        "rests_on_pooling": judgement.leans_on_others(required),
        "outlier_p": judgement.outlier_p,
        "age": judgement.age,
        "further_test": further,
    }


def _ageing(ageing: Ageing) -> dict[str, Any]:
    curves = {model: parameters(c) | {"life": ageing.lives.get(model)} for model, c in ageing.curves.items()}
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


def parameters(curve: Curve) -> dict[str, float | None]:
    """A curve in its model's usual terms."""
    if curve.model == "logistic":
        return {"intercept": curve.intercept, "slope": curve.slope}
    location = -curve.intercept / curve.slope
    if curve.model == "weibull":
        return {"shape": curve.slope, "scale": math.exp(location) if location < 700 else None}
    return {"mu": location, "sigma": 1 / curve.slope}
