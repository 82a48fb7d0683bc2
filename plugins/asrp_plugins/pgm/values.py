"""The findings as the JSON holds them."""

from dataclasses import asdict
from typing import Any

from .model import AnyTrial, CepTrial, RateTrial, Unjudged
from .model.rate.plans import Score
from .model.terms import complement

_RISKS = ("producer_risk", "consumer_risk")


def values_of(trial: AnyTrial) -> dict[str, Any]:
    """The JSON `values` of any kind of trial."""
    if isinstance(trial, Unjudged):
        return _unjudged_values(trial)
    terms = trial.terms
    own = _rate_values(trial) if isinstance(trial, RateTrial) else _cep_values(trial)
    limits = {"alpha": terms.alpha, "beta": terms.beta, "source": terms.source, "agreed": terms.is_agreed}
    plans = {
        name: _priced(getattr(trial, name), trial)
        for name in ("formula", "exact", "within_budget", "new_trial")
    }
    tiers = [asdict(tier) | {"cost": tier.exact and terms.cost(tier.exact.shots)} for tier in trial.tiers]
    return own | plans | {"design": own["design"] | limits, "tiers": tiers}


def _priced(plan: Any, trial: RateTrial | CepTrial) -> Any:
    return plan and {"pass_mark": None} | asdict(plan) | {"cost": trial.terms.cost(plan.shots)}


def _rate_values(trial: RateTrial) -> dict[str, Any]:
    sequential, more = trial.sequential, trial.extension
    stages = [
        {
            "shots": stage.shots,
            "fail_at": stage.fail_at if stage.can_fail else None,
            "pass_at": stage.pass_at if stage.can_pass else None,
        }
        for stage in sequential.stages
    ]
    return {
        "design": asdict(trial.design) | {"relative_error": trial.error},
        "result": trial.result,
        "published": _priced(trial.published, trial),
        "sequential": asdict(sequential) | {"most_shots": sequential.most_shots, "stages": stages},
        "extension": more
        and asdict(more) | {"first_shots": more.first_shots, "cost": trial.terms.cost(more.more_shots)},
    }


def _cep_values(trial: CepTrial) -> dict[str, Any]:
    return {
        "design": {"required_cep": trial.design.required, "reference_cep": trial.reference},
        "result": trial.result
        and asdict(trial.result) | {name: getattr(trial.fired, name, None) for name in _RISKS},
        "pattern": trial.group and trial.group.pattern,
    }


def _unjudged_values(trial: Unjudged) -> dict[str, Any]:
    results, (lower, upper) = trial.results, trial.bounds
    if isinstance(results, Score):
        found, pattern = {**results._asdict(), "hit_rate": trial.estimate}, {}
    else:
        found, pattern = {"shots": results.shots, "cep": trial.estimate}, {"pattern": results.pattern}
    bounds = {"lower_bound": lower, "upper_bound": upper, "confidence": complement(trial.risk)}
    result = found | bounds | dict.fromkeys(("p_value", "accepted", *_RISKS))
    return {"formula": None, "exact": None, "result": result, **pattern}
