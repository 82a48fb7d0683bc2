"""The data table, its checks, and the stock that it describes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from asrp_report import Column, Input, InputError, InputTable, Problem, Text

from .settings import LARGEST_POPULATION
from .stock import Row, Stock, stock_of

if TYPE_CHECKING:
    import pandas as pd


def _check(table: InputTable) -> Iterator[Problem]:
    frame = table.frame
    tested, failed = frame["tested"].fillna(0), frame["failed"].fillna(0)
    no_tested, no_failed = frame["tested"].isna(), frame["failed"].isna()
    faults = [
        (
            tested > frame["quantity"],
            "tested",
            Text("More rounds were tested than the quantity of this row."),
            Text("Give the quantity before the test, and put each result in the row of its year."),
        ),
        (
            ~no_tested & (failed > tested),
            "failed",
            Text("More rounds failed than were tested."),
            Text("Correct one of the two counts."),
        ),
        (
            no_tested & (failed > 0),
            "tested",
            Text("Failures are given without the number tested."),
            Text("Enter the number of rounds tested."),
        ),
        (
            no_failed & (tested > 0),
            "failed",
            Text("Rounds were tested, but the number that failed is missing."),
            Text("Enter 0 if none failed. If the test is still to come, leave both cells empty."),
        ),
        (
            frame["test_year"] < frame["manufacture_year"],
            "test_year",
            Text("The test year is before the year of manufacture."),
            Text("Correct one of the two years."),
        ),
        (
            _years_after_first_test(table) > 1,
            "test_year",
            Text("This lot also has results from an earlier evaluation, and the two cannot be added up."),
            Text("Keep only the latest evaluation of each lot, with the quantities held before it."),
        ),
    ]
    for is_faulty, column, message, remedy in faults:
        for row in frame.index[is_faulty.fillna(False).to_numpy(bool)]:
            yield table.problem(row, column, message, remedy)


def _years_after_first_test(table: InputTable) -> pd.Series:
    frame = table.frame
    lots = frame["lot"].where(frame["lot"].notna(), frame["manufacture_year"].astype(str))
    dates = frame["test_year"].where(frame["tested"].fillna(0) > 0)
    return dates - dates.groupby(lots).transform("min")


DATA = Input(
    "data",
    Text("The stock by year of manufacture, with any test results."),
    [
        Column(
            "manufacture_year",
            "year",
            Text("Year of manufacture."),
            required=True,
            aliases=["생산연도", "생산년도", "제조연도", "제조년도", "연도", "production year", "year"],
            from_lot_number=True,
        ),
        Column(
            "quantity",
            "count",
            Text("Rounds in stock before the test."),
            required=True,
            aliases=[
                "수량",
                "생산수량",
                "보유수량",
                "저장수량",
                "재고량",
                "모수",
                "qty",
                "population",
                "stock",
            ],
            maximum=LARGEST_POPULATION,
        ),
        Column(
            "lot",
            "lot",
            Text("Evaluation lot; rows without one are grouped by year."),
            aliases=["평가로트", "로트", "로트번호", "평가적용 단위", "evaluation lot", "lot number"],
        ),
        Column(
            "tested",
            "count",
            Text("Rounds of this row tested; empty if there is no result."),
            aliases=["시료수", "시험수량", "시험수", "표본수", "sample size", "samples"],
        ),
        Column(
            "failed",
            "count",
            Text("Tested rounds that failed."),
            aliases=["불량수", "불량개수", "불량수량", "고장수", "실패수", "failures", "defective"],
        ),
        Column(
            "test_year",
            "year",
            Text("Year of the test; if empty, the end of the design life is assumed."),
            aliases=["시험연도", "시험년도", "평가연도", "평가년도", "year of test", "year tested"],
        ),
    ],
    required=False,
    check=_check,
)


def read_stock(table: InputTable | None, population: int | None) -> Stock:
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
    names = ("manufacture_year", "quantity", "tested", "failed", "test_year")
    numbers = (table.frame[name].fillna(0).tolist() for name in names)
    for lot, made, quantity, tested, failed, year in zip(table.frame["lot"].tolist(), *numbers, strict=True):
        yield Row(made, quantity, lot if isinstance(lot, str) else None, tested, failed, year or None)
