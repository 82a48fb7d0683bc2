"""Runs the model and builds the findings."""

import datetime
import math
from typing import Any

from asrp_report import Findings, InputTable

from .cautions import cautions_of
from .evidence import evidence_of
from .model.life import Ageing
from .model.study import Lot, Study, run_study
from .reading import readings_of
from .settings import MeasuredSettings


def findings_of(settings: MeasuredSettings, table: InputTable, date: datetime.date) -> Findings[Study]:
    """The values for the JSON, the evidence on each lot and the cautions."""
    study = run_study(settings, *readings_of(table, settings), date.year)
    life, (lower, upper) = study.storage_life, study.item or (None, None)
    values = {
        "lots": {lot.name: _lot_values(lot) for lot in study.lots},
        "item": {"lower_tolerance": lower, "upper_tolerance": upper},
        "drift": _drift_values(study.ageing),
        "storage_life": life,
    }
    years = None if life is None else life / settings.year
    evidence = [evidence_of(lot, study, date) for lot in study.lots]
    return Findings(values, evidence, list(cautions_of(study, evidence, date)), study, storage_life=years)


def _lot_values(lot: Lot) -> dict[str, Any]:
    values = lot._asdict() | {"tested_on": lot.tested_on and str(lot.tested_on)}
    return {key: value for key, value in values.items() if key not in ("name", "telling_row", "side")}


def _drift_values(ageing: Ageing | None) -> dict[str, Any]:
    if ageing is None:
        return {"model": None, "mean_life": None, "storage_life": None}
    drift, lines = ageing.drift, ageing.drift.lines
    numbers = {
        "mean_life": ageing.mean_lives.min(),
        "storage_life": ageing.storage_lives.min(),
        "slope": math.nan if lines.model == "separate" else lines.slope[0],
        "residual_sd": lines.sd,
        "oldest_age": lines.oldest,
        "p_slopes": drift.p_slopes,
        "p_intercepts": drift.p_intercepts,
        "p_straight": drift.p_straight,
    }
    finite = {key: float(x) if math.isfinite(x) else None for key, x in numbers.items()}
    return {"model": lines.model, **finite}
