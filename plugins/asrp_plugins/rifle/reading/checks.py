"""Faults of the main table that span columns or rows."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from asrp_report import InputTable, Problem, Text

_MOST_ROWS_NAMED = 200


def event_usage_column(table: InputTable) -> str:
    """A header such as "cumulative rounds" is read as `end`, and serves per event as well."""
    return "rounds" if table.has("rounds") else "end"


def check_data(table: InputTable) -> Iterator[Problem]:
    if not table.frame.empty:
        yield from _check_events(table) if table.has("event") else _check_periods(table)


def _where(
    table: InputTable, is_faulty: "pd.Series[bool]", column: str, message: Text, remedy: Text
) -> Iterator[Problem]:
    for row in table.frame.index[is_faulty.to_numpy()][:_MOST_ROWS_NAMED]:
        yield table.problem(row, column, message, remedy)


def _gaps(table: InputTable, *columns: str) -> Iterator[Problem]:
    message = Text("This cell is empty, though the analysis needs it.")
    for column in columns:
        if table.has(column):
            yield from _where(table, table.frame[column].isna(), column, message, Text("Fill it in."))


def _no_usage(table: InputTable) -> Problem:
    return table.problem(None, "rounds", Text("The table holds no usage."), Text("Give the rounds fired."))


def _check_events(table: InputTable) -> Iterator[Problem]:
    frame, column = table.frame, event_usage_column(table)
    for stray in ("failures", "start"):
        if table.has(stray):
            message = Text("The table mixes the form per period with the form per event.")
            remedy = Text("Remove this column, or the column of events.")
            yield table.problem(None, stray, message, remedy)
    yield from _gaps(table, column, "event", "weapon")
    usage, is_end = frame[column], frame["event"] == "end"
    if not (usage > 0).any():
        yield _no_usage(table)
        return
    weapon = pd.factorize(frame["weapon"])[0]
    end = usage.where(is_end).groupby(weapon).transform("max")
    yield from _where(
        table,
        is_end & (usage < end),
        column,
        Text("This weapon has another, later end."),
        Text("Keep one end per weapon, and name each weapon in the column weapon."),
    )
    yield from _where(
        table,
        ~is_end & (usage > end),
        column,
        Text("This failure comes after the weapon's end."),
        Text("Give cumulative usage, and an end at or after the last failure."),
    )
    yield from _where(
        table,
        ~is_end & (usage.groupby(weapon).transform("max") == 0),
        column,
        Text("This weapon has a failure but no usage."),
        Text("Add its end, with the usage reached."),
    )


def _check_periods(table: InputTable) -> Iterator[Problem]:
    frame = table.frame
    if frame["weapon"].nunique() > 1 and table.has("end"):
        message = Text("The cumulative usage of several weapons cannot be read as one run of periods.")
        remedy = Text(
            "Give each row its period and, under rounds, the usage in that period alone; "
            "or give one row per event, with a column event."
        )
        yield table.problem(None, "end", message, remedy)
        return
    if not (table.has("period") or table.has("end")):
        message = Text("The rows are neither periods nor events.")
        remedy = Text("Add a column period with each row's label, or a column event with failure or end.")
        yield table.problem(None, None, message, remedy)
        return
    yield from _gaps(table, "period", "rounds", "start", "end", "failures", "first_day", "last_day")
    for given, needed in (("start", "end"), ("first_day", "last_day"), ("last_day", "first_day")):
        if table.has(given) and not table.has(needed):
            message = Text("This column needs the column {name} beside it.", name=needed)
            yield table.problem(None, given, message, Text("Add that column, or remove this one."))
    if not (frame["rounds"].gt(0).any() or frame["end"].gt(0).any()):
        yield _no_usage(table)
    for first, last in (("start", "end"), ("first_day", "last_day")):
        message = Text("The period ends before it starts.")
        yield from _where(table, frame[last] < frame[first], last, message, Text("Correct one of the two."))
    if table.has("rounds") and table.has("start"):
        difference = (frame["end"] - frame["start"] - frame["rounds"]).abs()
        yield from _where(
            table,
            difference > np.float64(1e-9) * frame["end"],
            "rounds",
            Text("This is not the end less the start."),
            Text("Correct it, or give only one of the two forms."),
        )
