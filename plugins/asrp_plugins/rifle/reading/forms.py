"""Which form the main table has, which of its columns that form reads, and how its faulty rows are named."""

from typing import Literal

import pandas as pd

from asrp_report import InputTable, Problem, Text

from .labels import last_year_in

_MOST_ROWS_NAMED = 200


def form_of(table: InputTable) -> Literal["periods", "totals", "events"] | None:
    """Whether each row is a period, a weapon's total or an event, if the columns tell."""
    has = table.has
    has_only_gaps = not (has("rounds") or has("end"))
    if has("event") or (has("between") and (has_only_gaps or not (has("failures") or has("period")))):
        return "events"
    is_log = table.frame["weapon"].dropna().duplicated().any() and (has("test_year") or has("end"))
    if has("weapon") and not (is_log or has("period") or has("start") or has("first_day")):
        return "totals" if has("failures") else None
    return "periods" if has("period") or has("end") or has("test_year") else None


def needs_years(table: InputTable) -> bool:
    """Whether labels such as Q1 name a period only together with the year beside them."""
    labels, years = table.frame["period"], table.frame["test_year"]
    if not (table.has("period") and table.has("test_year")) or last_year_in(labels.dropna().unique()):
        return False
    are_years = years.notna().all() and table.dates("test_year").isna().all()
    return bool(are_years or years.groupby(labels).nunique(dropna=False).gt(1).any())


def usage_column(table: InputTable) -> str:
    """The column with the usage. "Cumulative rounds" is read as `end`, and serves for events and totals too."""
    return next((name for name in ("rounds", "end") if table.has(name)), "between")


def count_column(table: InputTable) -> str:
    """The column that says how many failures an event's row stands for."""
    return "failures" if table.has("failures") else "count"


def unread_headers(table: InputTable) -> list[str]:
    """The headers of columns of numbers that the table's form has no use for."""
    read = (usage_column(table), count_column(table)) if form_of(table) == "events" else ("end",)
    return [
        table.headers[name] for name in ("between", "count", "end") if table.has(name) and name not in read
    ]


def faults(
    table: InputTable, is_faulty: "pd.Series[bool]", column: str, message: Text, remedy: Text
) -> list[Problem]:
    """A problem for each faulty row. `is_faulty` is indexed by the table's row labels."""
    rows = is_faulty.index[is_faulty.to_numpy(bool)][:_MOST_ROWS_NAMED]
    return [table.problem(row, column, message, remedy) for row in rows]
