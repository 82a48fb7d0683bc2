"""Checks that span cells, and the table as the model's readings."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from asrp_report import InputError, InputTable, Problem, Text
from asrp_report.kit import natural_order

from .model.samples import Floats, Readings
from .settings import MeasuredSettings

_MOST_PROBLEMS_OF_A_KIND = 20
_LONGEST_BREAK_DAYS = 14


def readings_of(table: InputTable, settings: MeasuredSettings) -> tuple[Readings, dict[str, float]]:
    """The rows with their ages and dates, and each lot's latest quantity. Refuses rows that contradict each other."""
    frame = table.frame.drop(columns="lot").astype("float64")
    day, lot = table.dates("test_year"), table.frame["lot"]
    # A lot's manufacture may be written once. Its other rows must not become a test of their own for want of an age.
    made = frame["manufacture_year"].groupby(lot).transform("first")
    frame["manufacture_year"] = frame["manufacture_year"].fillna(made)
    days = (day - table.dates("manufacture_year").groupby(lot).transform("first")).dt.days
    years = (days / 365.25).fillna(frame["test_year"] - frame["manufacture_year"])
    frame["test_year"] = frame["test_year"].fillna(frame["manufacture_year"] + frame["age"] // settings.year)
    frame["age"] = frame["age"].fillna(years * settings.year)
    if problems := list(_faults(table, frame.assign(day=day), settings)):
        raise InputError(*problems)
    names = sorted(lot.unique(), key=natural_order)
    in_time_order = frame.assign(day=day).sort_values(["test_year", "day", "age"], kind="stable")
    stock = dict(zip(names, in_time_order["quantity"].groupby(lot).last()[names], strict=True))
    frame["day"] = day.dt.day_of_year.fillna(0)
    if not settings.safety and settings.time_unit in ("years", "months"):
        # A sample fired over several days is one test, as old as its first day. Safety is never averaged.
        rows = in_time_order.index
        starts = ~((day[rows] - day[rows].groupby(lot).shift()).dt.days <= _LONGEST_BREAK_DAYS)
        when = frame.loc[rows, ["test_year", "day", "age"]]
        frame[when.columns] = when.groupby([lot, starts.groupby(lot).cumsum()]).transform("first")
    readings = Readings(
        lot=pd.Index(names).get_indexer(pd.Index(lot)),
        value=frame["value"].to_numpy(),
        size=frame["tested"].fillna(1).to_numpy(),
        sd=frame["sd"].fillna(0).to_numpy(),
        side=np.asarray(table.sides("value"), dtype=np.float64),
        worst=_worst_readings(frame, settings),
        age=frame["age"].to_numpy(),
        year=frame["test_year"].to_numpy(),
        day=frame["day"].to_numpy(dtype=np.float64),
        row=np.array([table.row_of(label) for label in frame.index]),
    )
    return readings, stock


def _worst_readings(frame: pd.DataFrame, settings: MeasuredSettings) -> Floats:
    """Known where the extreme towards each limit is given, or where one is at or past its limit."""
    extremes, limits = frame[["lowest", "highest"]].to_numpy(copy=True), np.array(settings.limits)
    # A column that repeats the limit in every row is the specification, not a reading.
    extremes[:, (extremes == limits).all(axis=0) & (len(frame) > 1)] = np.nan
    room = np.where(np.isfinite(limits), (extremes - limits) * [1, -1], np.inf)
    is_known = settings.safety & (~np.isnan(room).any(axis=1) | (room <= 0).any(axis=1))
    nearest = np.nan_to_num(room, nan=np.inf).argmin(axis=1)
    return np.where(is_known, extremes[np.arange(len(frame)), nearest], np.nan)


def _faults(table: InputTable, frame: pd.DataFrame, settings: MeasuredSettings) -> Iterator[Problem]:
    lot, is_mean = table.frame["lot"], frame["tested"] > 1
    is_headed_mean = bool(re.search(r"\bmean\b|average|평균", table.headers["value"], re.IGNORECASE))
    test = [lot, frame["test_year"], frame["day"], frame["age"]]
    whole_mean = Text("Give a mean with both sd and tested, or one row for each unit with neither.")
    fill_in = Text("Fill it in, so that the latest test is known.")
    checks = [
        (is_mean & frame["sd"].isna(), "sd", Text("This mean has no standard deviation."), whole_mean),
        (~is_mean & (frame["sd"] > 0) | frame["tested"].isna() & is_headed_mean, "tested",
         Text("The number of units behind this mean is missing or below 2."), whole_mean),
        (is_mean & settings.is_lognormal, "value", Text("A mean does not give the logarithms of its units."),
         Text("Give one row for each unit, or use the normal distribution.")),
        ((frame["value"] <= 0) & settings.is_lognormal, "value", Text("A lognormal value is always above 0."),
         Text("Correct the value, or use the normal distribution.")),
        (settings.safety & ((frame["lowest"] > frame["value"]) | (frame["highest"] < frame["value"])), "value",
         Text("This mean is not between its least and its greatest reading."), Text("Correct one of them.")),
        (frame["age"] < 0, "test_year", Text("The test is earlier than the manufacture."),
         Text("Correct one of them.")),
        (frame["age"].isna() & table.has("age"), "age", Text("Other rows have an age, and this has none."), fill_in),
        (frame["test_year"].isna() & table.has("test_year"), "test_year",
         Text("Other rows have a test date, and this has none."), fill_in),
        (frame["day"].isna() & (frame["day"].groupby([lot, frame["test_year"]]).transform("count") > 0), "test_year",
         Text("Other rows of this lot and year have a day, and this has none."), fill_in),
        ((frame["manufacture_year"] - frame.groupby(lot)["manufacture_year"].transform("first")).abs() > 0,
         "manufacture_year", Text("An earlier row gives this lot another year of manufacture."),
         Text("Correct one of them.")),
        ((frame["quantity"] - frame["quantity"].groupby(test, dropna=False).transform("first")).abs() > 0,
         "quantity", Text("An earlier row of this test gives the lot another quantity."),
         Text("Give the stock of the whole lot, once or alike in every row.")),
    ]  # fmt: skip
    for is_faulty, column, message, remedy in checks:
        for row in frame.index[is_faulty][:_MOST_PROBLEMS_OF_A_KIND]:
            yield table.problem(row, column, message, remedy)
