"""The checks of the data table, and the stock that it describes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from asrp_report import InputError, InputTable, Problem, Text

from .model.stock import Row, Stock, stock_of
from .settings import LARGEST_POPULATION

if TYPE_CHECKING:
    import pandas as pd

    from .model.assessment import Assessment

_SIZE_OF_LOT = re.compile(r"lot.?size|로트.?(크기|수량)", re.IGNORECASE)
_SECOND_TEST = (
    Text("This looks like a second test of the rounds of another row, which would be counted twice."),
    Text(
        "Give them one row, with the quantity before the first test. Add the second test only if the first left "
        "the lot undecided: it does not undo a rejection, and after a pass it takes the place of the first. "
        "If they are other rounds, add up the two rows."
    ),
)


def check_data(table: InputTable) -> Iterator[Problem]:
    """The faults that span the columns of a row, or the rows of a lot."""
    frame = _completed(table)
    tested, failed = frame["tested"].fillna(0), frame["failed"].fillna(0)
    no_tested, no_failed = frame["tested"].isna(), frame["failed"].isna()

    def where(is_faulty: pd.Series, column: str, message: Text, remedy: Text) -> Iterator[Problem]:
        rows = frame.index[is_faulty.fillna(False).to_numpy(bool)]
        return (table.problem(row, column, message, remedy) for row in rows)

    for row in frame.index[(tested > frame["quantity"]).fillna(False).to_numpy(bool)]:
        quantity = int(frame["quantity"][row])
        message = Text("More rounds were tested than the quantity of this row, {n:,}.", n=quantity)
        remedy = Text("Give the quantity before the test, and put each result in the row of its year.")
        yield table.problem(row, "tested", message, remedy)

    message, remedy = Text("More rounds failed than were tested."), Text("Correct one of the two counts.")
    yield from where(~no_tested & (failed > tested), "failed", message, remedy)

    message = Text("The rounds that passed and failed do not add up to those tested.")
    remedy = Text("Give two of the three counts, or correct one.")
    yield from where((failed < 0) | (frame["passed"] + failed != tested), "passed", message, remedy)

    message = Text("Failures are given without the number tested.")
    yield from where(no_tested & (failed > 0), "tested", message, Text("Enter the number of rounds tested."))

    message = Text("Rounds were tested, but the number that failed is missing.")
    remedy = Text("Enter 0 if none failed. If the test is still to come, leave both cells empty.")
    yield from where(no_failed & (tested > 0), "failed", message, remedy)

    message = Text("The test year is before the year of manufacture.")
    remedy = Text("Correct one of the two years.")
    yield from where(frame["test_year"] < frame["manufacture_year"], "test_year", message, remedy)

    message = Text("This lot also has results from an earlier evaluation, and the two cannot be added up.")
    remedy = Text("Keep only the latest evaluation of each lot, with the quantities held before it.")
    is_later = _years_after_first_test(frame) > 1
    yield from where(is_later, "test_year", message, remedy)

    is_retest = frame.index.isin(_retests(_pairs(table)))
    yield from where(~is_later.fillna(False) & is_retest, "quantity", *_SECOND_TEST)

    if _SIZE_OF_LOT.search(table.headers.get("quantity", "")):
        message = Text("This repeats the size of the lot, which would be counted once for each of its rows.")
        remedy = Text('Give the rounds of each row alone, and head the column "quantity".')
        is_repeated = frame["lot"].notna() & frame.duplicated(["lot", "quantity"])
        yield from where(is_repeated, "quantity", message, remedy)


def _completed(table: InputTable) -> pd.DataFrame:
    """Any two of tested, passed and failed give the third."""
    frame = table.frame
    tested = frame["tested"].fillna(frame["passed"] + frame["failed"])
    return frame.assign(tested=tested, failed=frame["failed"].fillna(tested - frame["passed"]))


def _years_after_first_test(frame: pd.DataFrame) -> pd.Series:
    dates = frame["test_year"].where(frame["tested"].fillna(0) > 0)
    return dates - dates.groupby(_lots(frame)).transform("min")


def _lots(frame: pd.DataFrame) -> pd.Series:
    return frame["lot"].where(frame["lot"].notna(), frame["manufacture_year"].astype(str))


def _pairs(table: InputTable) -> pd.DataFrame:
    """Each tested row beside each other of its lot and year. One that was tested whole cannot be tested again."""
    frame, days = _completed(table), table.dates("test_year")
    rows = frame.assign(lot=_lots(frame), day=days, row=frame.index)[frame["tested"].fillna(0) > 0]
    others = rows[rows["tested"] < rows["quantity"]]
    pairs = rows.merge(others, on=["lot", "manufacture_year"], suffixes=("", "_other"))
    return pairs[pairs["row"] != pairs["row_other"]]


def _retests(pairs: pd.DataFrame) -> list[int]:
    """The rows that have the other's quantity, before or after its test, or a later date than its failures."""
    is_same = (pairs["quantity"] == pairs["quantity_other"]) & (pairs["row"] > pairs["row_other"])
    is_rest = pairs["quantity"] == pairs["quantity_other"] - pairs["tested_other"]
    is_after = (pairs["test_year"] > pairs["test_year_other"]).fillna(False) | (
        pairs["day"] > pairs["day_other"]
    )
    return pairs["row"][is_same | is_rest | (is_after & (pairs["failed_other"].fillna(0) > 0))].tolist()


def require_no_retest(table: InputTable, found: Assessment) -> None:
    """Refuses a pass that overrules a rejected row of the same lot and year, unless both are of one day."""
    pairs, passed = _pairs(table), [r.lot.name for r in found.results if r.outcome.verdict == "met"]
    is_cleared = pairs["lot"].isin(passed) & (pairs["failed_other"] > found.settings.allowed_failures)
    if rows := pairs["row"][is_cleared & (pairs["day"] != pairs["day_other"])].tolist():
        raise InputError(table.problem(max(rows), "quantity", *_SECOND_TEST))


def read_stock(table: InputTable | None, population: int | None) -> Stock:
    """The stock from the table, or from its size alone; exactly one must be given."""
    if table is None:
        if population is None:
            remedy = Text('Name a data file (data = "stock.csv"), or set population to the rounds in stock.')
            raise InputError(Problem(Text("Neither data nor population is given."), remedy))
        return Stock(population)
    if population is not None:
        message = Text("Both data and population are given.")
        remedy = Text("Remove population: it is the sum of the quantities in the data.")
        raise InputError(Problem(message, remedy, setting="population", value=population))
    stock = stock_of(_rows(table))
    if not 0 < stock.population <= LARGEST_POPULATION:
        message = Text("The quantities add up to {total:,}.", total=stock.population)
        remedy = Text("The stock must hold from 1 to {most:,} rounds.", most=LARGEST_POPULATION)
        raise InputError(table.problem(None, "quantity", message, remedy))
    return stock


def _rows(table: InputTable) -> Iterator[Row]:
    frame, names = _completed(table), ("manufacture_year", "quantity", "tested", "failed", "test_year")
    numbers = (frame[name].fillna(0).tolist() for name in names)
    for lot, made, quantity, tested, failed, year in zip(frame["lot"].tolist(), *numbers, strict=True):
        yield Row(made, quantity, lot if isinstance(lot, str) else None, tested, failed, year or None)
