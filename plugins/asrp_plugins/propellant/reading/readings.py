"""From the table to readings, refusing the values and ages that no lot can have."""

import numpy as np
import pandas as pd

from asrp_report import InputError, InputTable, Problem, Text, number

from ..model.measurements import DAYS_IN_A_YEAR, Flags, Floats, Readings
from ..settings import PropellantSettings

_OLDEST_YEARS = 150
_MOST_PROBLEMS = 20


def readings_of(table: InputTable, settings: PropellantSettings) -> Readings:
    """One reading for each row, with its age in the unit of the settings."""
    if table.frame.empty:
        raise InputError(
            table.problem(None, None, Text("There are no measurements."), Text("Add the results."))
        )
    value, age = _floats(table, "value"), _ages(table, settings)
    _refuse_impossible(table, value, settings)
    year = _floats(table, "test_year")
    if settings.year is not None:
        year = np.where(np.isnan(year), _floats(table, "manufacture_year") + age // settings.year, year)
    return Readings(
        row=np.array([table.row_of(label) for label in table.frame.index.tolist()], dtype=np.intp),
        lot=table.frame["lot"].to_numpy(dtype=str),
        age=age,
        value=value,
        worst=_worst(table, value, settings),
        bound=np.asarray(table.sides("value"), dtype=np.float64),
        sd=_floats(table, "sd"),
        tested=_floats(table, "tested"),
        year=year,
        day=np.asarray((table.dates("test_year") - pd.Timestamp(0)).dt.days, dtype=np.float64),
        quantity=_floats(table, "quantity"),
    )


def _worst(table: InputTable, value: Floats, settings: PropellantSettings) -> Floats:
    """The reading of each row that is nearest to the limit, where a column beside the mean gives it."""
    extreme = _floats(table, "highest" if settings.direction > 0 else "lowest")
    # "Min" and "Max" also head the limits of the specification, which are the same in every row.
    if len(value) > 1 and (extreme == extreme[0]).all():
        return value
    return np.asarray(np.fmax(value, extreme) if settings.direction > 0 else np.fmin(value, extreme))


def _floats(table: InputTable, column: str) -> Floats:
    return np.asarray(table.frame[column].astype("float64"), dtype=np.float64)


def _years(table: InputTable, column: str) -> Floats:
    """Full dates in years, such that anniversaries lie a whole number apart."""
    dates = table.dates(column).dt
    years = dates.year + (dates.month - 1) / 12 + (dates.day - 1) / DAYS_IN_A_YEAR
    return np.asarray(years, dtype=np.float64)


def _ages(table: InputTable, settings: PropellantSettings) -> Floats:
    age = _floats(table, "age")
    if settings.year is None:
        if np.isnan(age).any():
            message = Text("Years of manufacture and test cannot give an age in this unit.")
            remedy = Text("Give the age in every row, or use a unit of the calendar.")
            raise InputError(Problem(message, remedy, setting="time_unit", value=settings.time_unit))
        return age
    span = _floats(table, "test_year") - _floats(table, "manufacture_year")
    remedy = Text("Correct the row, or set time_unit to the unit of this column.")
    if "manufacture_year" in table.headers:
        message = Text("The age disagrees with the years of manufacture and test.")
        _refuse(table, np.abs(age / settings.year - span) > 1, "age", message, remedy)
    message = Text("This would be an age of more than {n} years.", n=_OLDEST_YEARS)
    _refuse(table, age / settings.year > _OLDEST_YEARS, "age", message, remedy)
    exact = np.round(_years(table, "test_year") - _years(table, "manufacture_year"), 9)
    message = Text("The test is earlier than the manufacture.")
    _refuse(table, exact < 0, "test_year", message, Text("Correct one of the two years."))
    return np.where(np.isnan(age), np.where(np.isnan(exact), span, exact) * settings.year, age)


def _refuse_impossible(table: InputTable, value: Floats, settings: PropellantSettings) -> None:
    """Without a limit no code is given, and of another characteristic nothing is known."""
    limit, reference = settings.life_limit, settings.reference
    if limit is None or settings.characteristic == "other":
        return
    usual = float(np.median(value)) if reference is None else reference
    if settings.characteristic == "stabilizer":
        if settings.direction > 0:
            return
        low, high = 0.0, 10 * max(usual, limit) if reference is None else 2 * reference
        message = Text("A stabilizer content must lie between 0 and {high} here.", high=number(high))
        remedy = Text("Correct the value. If it is right, check that reference and limit are in its unit.")
    else:
        reach = max(0.1 * abs(usual), 5 * abs(usual - limit))
        low, high = usual - reach, usual + reach
        message = Text("Ageing cannot take a velocity this far from {usual}.", usual=number(usual))
        remedy = Text(
            "Correct the value, or delete the row if the reading was lost. Check that reference and limit are for "
            "this charge and unit. A round that really fired so is a malfunction, to be investigated separately."
        )
    _refuse(table, (value < low) | (value > high), "value", message, remedy)


def _refuse(table: InputTable, is_faulty: Flags, column: str, message: Text, remedy: Text) -> None:
    if len(rows := table.frame.index[is_faulty]):
        problems = (table.problem(row, column, message, remedy) for row in rows[:_MOST_PROBLEMS])
        raise InputError(*problems, total=len(rows))
