"""Runs the analysis and lays out its findings."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

from asrp_report import Findings, InputError, InputTable, Text, Validity, number

from .cautions import cautions_of
from .cautions.data import header_in_hours
from .evidence import evidence_of
from .model.assessment import Assessment
from .model.breakdown import Contribution, contributions, stretches
from .model.forecast import forecast_of
from .model.history import Weapons
from .model.planning import more_data
from .model.records import Detail
from .reading import read_records
from .reading.forms import usage_column
from .settings import RifleSettings
from .wording import Wording

_POWER_LAW = (
    "beta", "theta", "present_mrbf", "beta_interval", "present_interval", "beta_corrected",
    "present_mrbf_corrected", "trend", "trend_p", "fit_test",
)  # fmt: skip


def findings_of(
    settings: RifleSettings, tables: Mapping[str, InputTable], date: datetime.date
) -> Findings[Detail]:
    """Reads the tables and judges the item. `date` is that of the report."""
    data, records = tables["data"], read_records(tables, settings.periodic_parts)
    history = records.history
    unlogged = sum(records.log.uncovered.values()) if records.log and records.is_counted_from_log else 0
    logged = max(1 - unlogged / history.rounds, 1e-9)
    assessment = Assessment(
        history, settings.confidence, settings.required_mrbf, records.pooled, logged, records.is_order_assumed
    )
    words = Wording(settings.usage_unit, assessment)
    if history.failures > history.rounds and words.is_in_rounds and not header_in_hours(data):
        message = Text(
            "There are {failures:,} failures in only {rounds} rounds.",
            failures=history.failures,
            rounds=number(history.rounds),
        )
        remedy = Text("Check that the columns are not swapped. If usage is not in rounds, set usage_unit.")
        raise InputError(data.problem(None, usage_column(data), message, remedy))
    validity = Validity(records.last_year, interval=settings.longest_interval)
    is_stale = validity.has_expired(date)
    forecast = forecast_of(assessment, settings.next_rounds)
    more = None if is_stale else more_data(assessment, settings.longest_interval * records.periods_a_year)
    groups, parts = (contributions(t, history, forecast) for t in (records.groups, records.parts))
    detail = Detail(records, assessment, groups, parts, forecast, more, is_stale)
    return Findings(
        values=_values(detail) | {"usage_unit": settings.usage_unit},
        evidence=[evidence_of(detail, words, validity, date.year)],
        cautions=cautions_of(detail, words, settings.periodic_parts, data, date.year),
        detail=detail,
    )


def _values(detail: Detail) -> dict[str, Any]:
    assessment, forecast, log = detail.assessment, detail.forecast, detail.records.log
    history = assessment.history
    return {
        "rounds": history.rounds,
        "failures": history.failures,
        "mrbf": history.mrbf,
        "termination": history.termination,
        "last_year": detail.records.last_year,
        "poisson_interval": assessment.poisson,
        "interval": assessment.mean_interval,
        "decision": {
            "basis": assessment.basis,
            "mrbf": assessment.estimate,
            **assessment.interval._asdict(),
            "shown": assessment.shown,
            "more_data": detail.more,
        },
        "dispersion": assessment.dispersion or dict.fromkeys(("chi2", "df", "p", "phi")),
        "laplace": {"u": assessment.laplace_u, "p": assessment.laplace_p},
        "power_law": {name: getattr(assessment.fit, name, None) for name in _POWER_LAW},
        "next_period": forecast
        and {"rounds": forecast.rounds, **forecast.predict(history.failures)._asdict()},
        "by_weapon" if isinstance(history, Weapons) else "by_period": stretches(
            history, assessment.confidence
        ),
        "by_group": _by_name(detail.groups, "name", "groups"),
        "by_part": _by_name(detail.parts, "name"),
        "maintenance": log
        and {
            "records": sum(amount.records for amount in log.fates.values()),
            **{str(fate): amount for fate, amount in log.fates.items()},
            "by_periodic_part": log.periodic,
        },
    }


def _by_name(entries: Sequence[Contribution], *left_out: str) -> dict[str, dict[str, Any]]:
    return {e.name: {key: v for key, v in e._asdict().items() if key not in left_out} for e in entries}
