"""Runs the model on the shots and the settings, and states the findings."""

import datetime

from asrp_report import Findings, InputTable

from .cautions import cautions_of
from .evidence import evidence_of
from .model import AnyTrial
from .model.cep.trial import CepTrial, cep_trial
from .model.rate.trial import RateTrial, rate_trial
from .model.terms import terms_of
from .model.trial import UnworkableError
from .model.unjudged import estimate_only
from .reading.hits import hits_in_order, require_timely_stop, score_of
from .reading.impacts import group_of
from .reading.retests import require_one_trial
from .reading.trial import complete_terms, dating_of, measure_of, refusal_of
from .settings import TrialSettings
from .values import values_of


def findings_of(
    settings: TrialSettings, table: InputTable | None, report_date: datetime.date
) -> Findings[AnyTrial]:
    """Reads the shots, works out the plans and the result, and states the evidence."""
    trial = _trial_of(settings, table, report_date)
    return Findings(values_of(trial), [evidence_of(trial)], cautions_of(trial, settings), trial)


def _trial_of(settings: TrialSettings, table: InputTable | None, report_date: datetime.date) -> AnyTrial:
    measure, terms = measure_of(settings, table), terms_of(settings)
    group = group_of(settings, table) if table and measure == "miss_distance" else None
    score = score_of(settings, table) if measure == "hit" else None
    dating = dating_of(settings, table, report_date)
    required = settings.required_hit_rate if measure == "hit" else settings.required_cep
    if required is None:
        results = score or group
        assert results, "measure_of refuses a plan without a requirement"
        return estimate_only(results, terms)
    terms = complete_terms(settings, terms, is_cep_plan=measure == "miss_distance" and group is None)
    first = settings.first_shots
    trial: CepTrial | RateTrial
    try:
        if measure == "miss_distance":
            trial = cep_trial(required, settings, terms, dating, group)
        else:
            first_hits = int(hits_in_order(table).iloc[:first].sum()) if table and first else None
            trial = rate_trial(required, settings, terms, dating, score, first_hits)
    except UnworkableError as error:
        raise refusal_of(error) from None
    if table and settings.sequential and isinstance(trial, RateTrial):
        require_timely_stop(table, trial.sequential)
    elif table and not (first or settings.one_trial):
        require_one_trial(table, trial)
    return trial
