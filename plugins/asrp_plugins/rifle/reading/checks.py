"""Faults of the main table that span columns or rows."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from asrp_report import InputTable, Problem, Text

from .forms import count_column, faults, form_of, needs_years, usage_column
from .weapons import event_rows

_MOST_EVENTS = 5_000_000
_TELLING_STEPS = 3
_PER_WEAPON = re.compile(r"(\bper |/ ?)(rifle|pistol|carbine)", re.IGNORECASE)


def check_data(table: InputTable) -> Iterator[Problem]:
    """Finds the faults of the main table, by the rules of its form."""
    if table.frame.empty:
        return
    form = form_of(table)
    if form is None:
        message = Text("The rows are neither periods, totals per weapon nor events.")
        remedy = Text(
            "Add a column period or weapon, with the failures of each row; or a column event with failure or end."
        )
        yield table.problem(None, None, message, remedy)
        return
    if not table.frame[usage_column(table)].gt(0).any():
        yield table.problem(None, "rounds", Text("The table holds no usage."), Text("Give the rounds fired."))
        return
    for column, header in table.headers.items():
        if _PER_WEAPON.search(header) and not table.has("weapon"):
            yield table.problem(
                None, column, Text("This is an average."), Text("Give the total of all weapons.")
            )
    yield from {"events": _check_events, "totals": _check_totals, "periods": _check_periods}[form](table)


def _gaps(table: InputTable, *columns: str) -> Iterator[Problem]:
    message = Text("This cell is empty, though the analysis needs it.")
    for column in filter(table.has, columns):
        yield from faults(table, table.frame[column].isna(), column, message, Text("Fill it in."))


def _unused_weapons(table: InputTable, failures: "pd.Series[int]") -> Iterator[Problem]:
    column = usage_column(table)
    is_unused = table.frame[column].groupby(table.frame["weapon"].fillna("")).transform("max").eq(0)
    message = Text("This weapon has a failure but no usage.")
    yield from faults(table, is_unused & failures.gt(0), column, message, Text("Give the rounds fired."))


def _running_totals(table: InputTable, least_rises: int) -> Iterator[Problem]:
    """Rows that will be added up must not be readings of a round counter, which only moves one way."""
    column = usage_column(table)
    steps = table.frame[column].groupby(table.frame["weapon"].fillna("")).diff().dropna()
    rises, falls = (steps > 0).sum(), (steps < 0).sum()
    if not (rises and falls) and (rises >= least_rises or falls >= _TELLING_STEPS):
        message = Text("The usage of a weapon moves only one way from row to row. Is it cumulative?")
        remedy = Text(
            "If so, add a column event with failure or end. If not, add up the rows of each weapon or year."
        )
        yield table.problem(steps.index[0], column, message, remedy)


def _check_events(table: InputTable) -> Iterator[Problem]:
    if table.has("start"):
        message = Text("The table mixes the form per period with the form per event.")
        yield table.problem(None, "start", message, Text("Remove this column, or the column of events."))
    rows, column = event_rows(table), usage_column(table)
    yield from _serial_numbers(table)
    yield from _gaps(table, column, "event", "weapon")
    yield from _check_counts(table, rows)
    yield from _unused_weapons(table, rows["failures"])
    usage, is_end = rows["usage"], rows["is_end"]
    end = usage.where(is_end).groupby(rows["weapon"]).transform("max")
    message = Text("This weapon has another, later end.")
    remedy = Text("Keep one end per weapon, and name each weapon in the column weapon.")
    yield from faults(table, is_end & (usage < end), column, message, remedy)
    message = Text("This failure comes after the weapon's end.")
    remedy = Text("Give cumulative usage, and an end at or after the last failure.")
    yield from faults(table, rows["is_failure"] & (usage > end), column, message, remedy)
    message = Text(
        "Upkeep can be read only with cumulative usage, and with an end of its weapon at or after it."
    )
    remedy = Text("Give the cumulative usage and the end, or delete the rows of upkeep.")
    is_placed = (usage <= end) & (column != "between")
    yield from faults(table, ~(is_end | rows["is_failure"] | is_placed), column, message, remedy)


def _serial_numbers(table: InputTable) -> Iterator[Problem]:
    """In one weapon's log, "Serial no" may number the rows, and each row would be another weapon."""
    frame, header = table.frame, table.headers.get("weapon", "").lower()
    is_numbering = len(frame) > 2 and list(frame["weapon"]) == [str(n + 1) for n in range(len(frame))]
    is_rising = any(frame[name].is_monotonic_increasing for name in ("rounds", "end"))
    if "serial" in header and is_numbering and is_rising:
        message = Text("These values run 1, 2, 3…, so they may number the rows and not the weapons.")
        remedy = Text('If each row is another weapon, head the column "weapon". If not, delete the column.')
        yield table.problem(None, "weapon", message, remedy)


def _check_counts(table: InputTable, rows: pd.DataFrame) -> Iterator[Problem]:
    column, is_failure = count_column(table), rows["is_failure"]
    counts, failed = table.frame[column], rows[is_failure]
    # Beside an end, a quantity of 1 is the weapon itself.
    is_stray = counts.fillna(1).eq(0).where(is_failure, counts.fillna(0) > int(column == "count"))
    message = Text("This count contradicts the event of its row.")
    remedy = Text("Give a failure a count of 1 or more, and an end none.")
    yield from faults(table, is_stray, column, message, remedy)
    places = (np.arange(len(failed)), failed.groupby("weapon").cumcount().to_numpy())
    if any(place.max(initial=0) > 1 and (failed["failures"] == place + 1).all() for place in places):
        message = Text("These values run 1, 2, 3…, so they number the failures and do not count them.")
        yield table.problem(None, column, message, Text('Head the column "failure_number".'))
    is_marked = table.has("event") or table.has("failure_number")
    if usage_column(table) == "between" and not is_marked and (failed["failures"] > 1).any():
        message = Text("Beside several failures, this may be their mean interval or the usage before them.")
        remedy = Text("Give the usage of each period or weapon under rounds, or add a column event.")
        yield table.problem(None, "between", message, remedy)
    if rows["failures"].sum() > _MOST_EVENTS:
        message = Text("There are too many failures to take one by one.")
        yield table.problem(None, column, message, Text("Check the counts, or give them per period."))


def _check_totals(table: InputTable) -> Iterator[Problem]:
    yield from _gaps(table, "weapon", usage_column(table), "failures")
    yield from _unused_weapons(table, table.frame["failures"].fillna(0))
    yield from _running_totals(table, 1)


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
    yield from _gaps(table, "period", "rounds", "start", "end", "failures", "first_day", "last_day")
    if needs_years(table):
        yield from _gaps(table, "test_year")
    if not (table.has("period") or table.has("end")):
        yield from _gaps(table, "test_year")
        if frame.duplicated(["weapon", "test_year"]).any():
            yield from _running_totals(table, _TELLING_STEPS)
    for given, needed in (("start", "end"), ("first_day", "last_day"), ("last_day", "first_day")):
        if table.has(given) and not table.has(needed):
            message = Text("This column needs the column {name} beside it.", name=needed)
            yield table.problem(None, given, message, Text("Add that column, or remove this one."))
    for first, last in (("start", "end"), ("first_day", "last_day")):
        message = Text("The period ends before it starts.")
        yield from faults(table, frame[last] < frame[first], last, message, Text("Correct one of the two."))
    difference = (frame["end"] - frame["start"] - frame["rounds"]).abs()
    message = Text("This is not the end less the start.")
    remedy = Text("Correct it, or give only one of the two forms.")
    yield from faults(table, difference > 1e-9 * frame["end"], "rounds", message, remedy)
