"""Turns rows per period into periods in order."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from asrp_report import InputError, InputTable, Text

from ..model.history import History, Ints
from .forms import faults, needs_years
from .labels import Days, calendar_days, time_ranks, with_year
from .names import name_key

_ROUNDING = 1e-9
_FEWEST_MONTHS = 6
"""The scatter among fewer is so uncertain that sound stock would seldom pass."""


class Periods(NamedTuple):
    """`frame` has the name, start, end and failures of each period, in order, labelled by its first row."""

    table: InputTable
    frame: pd.DataFrame
    is_order_assumed: bool
    days: list[Days] | None

    def history(self, counted: Ints | None) -> tuple[History, list[str]]:
        """The periods with usage, and the names of those without. Failures may be `counted` from a log."""
        counts = self.frame["failures"].to_numpy(np.int64) if counted is None else counted
        starts, ends = (self.frame[edge].to_numpy(np.float64) for edge in ("start", "end"))
        is_idle = self.frame["end"] <= self.frame["start"]
        message = Text("This period has failures but no usage.")
        remedy = Text("Give its usage, or merge it with a neighbouring period.")
        _refuse(self.table, is_idle & (counts > 0), "period", message, remedy)
        every = History(list(self.frame["name"]), starts, ends, ends - starts, counts)
        return every.part(np.flatnonzero(~is_idle)), list(self.frame["name"][is_idle])


def read_periods(table: InputTable) -> Periods:
    """Adds up the rows of each period, and puts the periods in order."""
    frame, days, is_order_assumed = _merged(table), None, False
    if table.has("first_day"):
        days = list(zip(frame["first_day"].dt.date, frame["last_day"].dt.date, strict=True))
    elif table.has("period") or not table.has("end"):
        days = calendar_days(list(frame["name"]))
    if not table.has("end"):
        ranks = days or time_ranks(list(frame["name"])) or _by_date(frame["date"])
        is_order_assumed = not ranks and len(frame) > 1
        positions = sorted(range(len(frame)), key=(ranks or list(frame.index)).__getitem__)
        frame, days = frame.iloc[positions], days and [days[position] for position in positions]
        ends = frame["rounds"].cumsum()
        frame = frame.assign(start=ends.shift(fill_value=0.0), end=ends)
    for row, earlier, later in zip(frame.index[1:], days or [], (days or [])[1:], strict=False):
        if later[1] < earlier[0]:
            message = Text("This period has more cumulative usage than a later one.")
            remedy = Text("Give cumulative usage under start and end, and usage per period under rounds.")
            raise InputError(table.problem(row, "period", message, remedy))
        if later[0] <= earlier[1]:
            message = Text("This period shares days with another.")
            remedy = Text("Let each day belong to one period, and spell each period's label one way.")
            raise InputError(table.problem(row, "period", message, remedy))
    return Periods(table, frame, is_order_assumed, days)


def _by_date(dates: "pd.Series[pd.Timestamp]") -> list[tuple[int, ...]] | None:
    return [(day.toordinal(),) for day in dates] if dates.nunique() == len(dates) else None


def _merged(table: InputTable) -> pd.DataFrame:
    rows = table.frame.assign(row=table.frame.index, failures=table.frame["failures"].fillna(0))
    rows["date"] = dates = table.dates("test_year")
    if table.has("end"):
        rows = _by_usage(table, rows)
    if not table.has("period"):
        labels = range(1, len(rows) + 1) if table.has("end") else rows["test_year"]
        # As one period, a year's log would hide wear. Failures from a maintenance log need the whole year.
        months = dates.dt.strftime("%Y-%m")
        is_monthly = months.notna().all() and months.nunique() >= _FEWEST_MONTHS and table.has("failures")
        labels = months if is_monthly and len(set(labels)) == 1 else labels
        rows["period"] = [str(label) for label in labels]
    elif needs_years(table):
        pairs = zip(rows["period"], rows["test_year"], strict=True)
        rows["period"] = [with_year(label, year, table.headers["period"]) for label, year in pairs]
    keys = rows["period"].map(name_key)
    if table.has("end"):
        adjoins = (keys == keys.shift()) & (rows["start"] - rows["end"].shift() <= _ROUNDING * rows["end"])
        message = Text("This row does not follow on from the other row of its period.")
        remedy = Text("Correct its start, or give it a label of its own.")
        _refuse(table, keys.duplicated() & ~adjoins, "period", message, remedy)
    merged = rows.groupby(keys.to_numpy(), sort=False).agg(
        name=("period", "min"),
        row=("row", "min"),
        date=("date", "min"),
        rounds=("rounds", "sum"),
        start=("start", "min"),
        end=("end", "max"),
        failures=("failures", "sum"),
        first_day=("first_day", "min"),
        last_day=("last_day", "max"),
    )
    return merged.set_index("row")


def _by_usage(table: InputTable, rows: pd.DataFrame) -> pd.DataFrame:
    if table.has("rounds") and not table.has("start"):
        rows["start"] = rows["end"] - rows["rounds"]
    rows = rows.sort_values(["end", "start", "period"], kind="stable")
    previous_end = rows["end"].shift(fill_value=0.0)
    starts = rows["start"].fillna(previous_end)
    message = Text("This row's stretch of cumulative usage overlaps an earlier one.")
    remedy = Text("Start each period where the one before it ends, or give the rounds of each instead.")
    _refuse(table, starts < previous_end - _ROUNDING * rows["end"], "end", message, remedy)
    return rows.assign(start=starts.clip(lower=previous_end))


def _refuse(
    table: InputTable, is_faulty: "pd.Series[bool]", column: str, message: Text, remedy: Text
) -> None:
    if found := faults(table, is_faulty, column, message, remedy):
        raise InputError(*found)
