"""From the user's tables to one history with its groups and parts."""

from collections.abc import Collection, Mapping, Sequence

import pandas as pd

from asrp_report import InputError, InputTable, Text

from ..model.history import History
from ..model.records import Records
from .forms import form_of
from .labels import last_year_in
from .maintenance import read_log
from .names import name_key, tally
from .periods import read_periods
from .weapons import read_events, read_totals


def read_records(tables: Mapping[str, InputTable], periodic_parts: Sequence[str]) -> Records:
    """Reads every table given. Counts in the other tables prevail over those from a log."""
    data, form = tables["data"], form_of(tables["data"])
    periods = read_periods(data) if form == "periods" else None
    log = read_log(tables["maintenance"], periods, periodic_parts) if "maintenance" in tables else None
    is_counted_from_log = periods is not None and not data.has("failures")
    history: History
    if periods is None:
        history, idle = read_events(data) if form == "events" else read_totals(data)
    elif is_counted_from_log and log is None:
        remedy = Text(
            "Add a column failures, or name a maintenance log to count them from. "
            "If each row is an event, add a column event with failure or end."
        )
        message = Text("The periods have no counts of failures.")
        raise InputError(data.problem(None, "failures", message, remedy))
    else:
        history, idle = periods.history(log.by_period if log and is_counted_from_log else None)

    groups, parts = (log.groups, log.parts) if log else ([], [])
    if table := tables.get("groups"):
        groups = tally((name, None, n) for name, n in table.frame[["group", "failures"]].to_numpy())
    if table := tables.get("parts"):
        parts = tally(table.frame[["part", "group", "failures"]].itertuples(index=False, name=None))
    periodic = set(map(name_key, periodic_parts))
    has_totals = periods and data.frame[["weapon", "rounds", "failures"]].notna().to_numpy().all()
    days = [(last - first).days + 1 for first, last in (periods and periods.days) or ()]
    return Records(
        history=history,
        is_order_assumed=bool(periods and periods.is_order_assumed),
        idle=idle,
        pooled=read_totals(data)[0] if has_totals else None,
        last_year=_last_year(data.frame, idle) or (log.last.year if log else None),
        periods_a_year=float(f"{365.25 * len(days) / sum(days):.2g}") if days else 1,
        log=log,
        is_counted_from_log=is_counted_from_log,
        groups=groups,
        parts=[part for part in parts if name_key(part.name) not in periodic],
        listed_periodic=[part.name for part in parts if name_key(part.name) in periodic],
    )


def _last_year(frame: pd.DataFrame, idle: Collection[str]) -> int | None:
    """The year of the latest usage, if the table tells it. `idle` periods or weapons do not count."""
    frame = frame[~(frame["period"].isin(idle) | frame["weapon"].isin(idle) | frame["rounds"].eq(0))]
    if pd.notna(last_day := frame["last_day"].max()):
        return int(last_day.year)
    dated = int(frame["test_year"].max()) if frame["test_year"].notna().any() else None
    # The earlier of the two: a date beside a period may be the day on which the row was typed.
    return min(filter(None, (dated, last_year_in(frame["period"].dropna().unique()))), default=None)
