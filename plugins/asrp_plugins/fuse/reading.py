"""The checks of the two tables, and the records and the stock that they describe."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from asrp_report import InputError, InputTable, Problem, Text

from .model.counts import Record, tally, total
from .model.stock import Amount, Stock

MOST_ROUNDS = 100_000_000
_LONGEST_BREAK_DAYS = 14
_RECOUNT = Text("Check the counts against the test record.")
_CORRECT_A_YEAR = Text("Correct one of the two years.")


def _rows(table: InputTable, *columns: str) -> Iterator[tuple[Any, ...]]:
    """Each row's number and its cells as plain Python values, `None` where empty."""
    frame = table.frame
    cells = (frame[name].astype(object).where(frame[name].notna(), None).tolist() for name in columns)
    return zip(frame.index.tolist(), *cells, strict=True)


def check_results(table: InputTable) -> Iterator[Problem]:
    """The faults that span the columns of a row, or the rows of a lot."""
    yield from _check_counts(table)
    for row, tested, size in _rows(table, "tested", "lot_size"):
        if size is not None and tested > size:
            yield _sample_above_lot(table, row, tested)
    yield from _check_lot_years(table)
    yield from _check_test_years(table, {})


def _check_counts(table: InputTable) -> Iterator[Problem]:
    columns = ("tested", "failed", "passed", "critical", "major")
    for row, tested, failed, passed, critical, major in _rows(table, *columns):
        given, grave = "passed" if failed is None else "failed", (critical or 0) + (major or 0)
        if failed is None and passed is None:
            column = "failed" if "failed" in table.headers else "passed"
            yield table.problem(row, column, Text("The row has no result."), Text("Write 0 for none."))
        elif (passed if failed is None else failed) > tested:
            yield table.problem(row, given, Text("This is more than the {n:,} tested.", n=tested), _RECOUNT)
        elif failed is not None and passed is not None and failed + passed != tested:
            message = Text(
                "Passed and failed add up to {sum:,}, not to the {n:,} tested.", sum=failed + passed, n=tested
            )
            yield table.problem(row, "passed", message, _RECOUNT)
        elif grave > (failures := tested - passed if failed is None else failed):
            message = Text(
                "The critical and major defects add up to {sum:,}, but {n:,} failed.", sum=grave, n=failures
            )
            remedy = Text("Count a round with such a defect as failed, and once, in its most severe class.")
            yield table.problem(row, "critical" if critical else "major", message, remedy)


def _sample_above_lot(table: InputTable, row: int, tested: int) -> Problem:
    message = Text("The lot is smaller than the {n:,} rounds tested from it.", n=tested)
    remedy = Text("Give the size of the lot before any round was taken from it, or correct the sample.")
    return table.problem(row, "lot_size", message, remedy)


def _check_lot_years(table: InputTable) -> Iterator[Problem]:
    first: dict[str, tuple[int, int]] = {}
    remedy = Text("A lot has one year of manufacture: correct the year, or give the lots different names.")
    for row, lot, year in _rows(table, "lot", "manufacture_year"):
        if lot is not None and year is not None and first.setdefault(lot, (year, row))[0] != year:
            made, other = str(first[lot][0]), table.row_of(first[lot][1])
            message = Text("Row {row} has lot {lot} made in {year}.", row=other, lot=lot, year=made)
            yield table.problem(row, "manufacture_year", message, remedy)


def _check_test_years(table: InputTable, lot_years: Mapping[str, int]) -> Iterator[Problem]:
    for row, lot, year, test_year in _rows(table, "lot", "manufacture_year", "test_year"):
        if test_year and test_year < (made := year or lot_years.get(lot, 0)):
            message = Text("The test year is before the year of manufacture, {year}.", year=str(made))
            yield table.problem(row, "test_year", message, _CORRECT_A_YEAR)


def check_inventory(table: InputTable) -> Iterator[Problem]:
    """Each row must say which stock it is, and all rows how much in the same measure."""
    yield from _check_lot_years(table)
    measure = "quantity" if table.has("quantity") and not table.has("lots") else "lots"
    is_measured = any(_measures(table))
    for row, lot, year, lots, quantity in _rows(table, "lot", "manufacture_year", "lots", "quantity"):
        is_blank = quantity is None if measure == "quantity" else lot is None and lots is None
        if lot is None and year is None:
            message = Text("The row names neither a lot nor a year of manufacture.")
            yield table.problem(row, "manufacture_year", message, Text("Give one of them."))
        elif lot is not None and (lots or 0) > 1:
            remedy = Text("Give one row for each lot, or leave the lot's name out.")
            yield table.problem(row, "lots", Text("A row that names a lot holds one lot."), remedy)
        elif is_blank and not is_measured:
            remedy = Text("Give the number of lots in every row, or the quantity in every row.")
            yield table.problem(row, measure, Text("The row does not say how much is in stock."), remedy)


def _measures(table: InputTable) -> tuple[bool, bool]:
    """Whether every row of the inventory gives its lots, and whether every row gives its quantity."""
    given = table.frame.notna()
    return bool((given["lot"] | given["lots"]).all()), bool(given["quantity"].all())


def _refuse(problems: list[Problem]) -> None:
    if problems:
        raise InputError(*problems)


def read_records(table: InputTable, listed_years: Mapping[str, int | None]) -> list[Record]:
    """The rows of `table`. A lot's missing year comes from its other rows, or from `listed_years`."""
    years, problems = {lot: year for lot, year in listed_years.items() if year is not None}, []
    for row, lot, year in _rows(table, "lot", "manufacture_year"):
        if lot is not None and year is not None and years.setdefault(lot, year) != year:
            message = Text("The inventory has lot {lot} made in {year}.", lot=lot, year=str(years[lot]))
            problems.append(table.problem(row, "manufacture_year", message, _CORRECT_A_YEAR))
    _refuse([*problems, *_check_test_years(table, years)])
    columns = "lot manufacture_year test_year age source tested failed passed critical major minor"
    records, later = [], _later_tests(table)
    for row, lot, year, test_year, age, source, tested, failed, passed, *classes in _rows(
        table, *columns.split()
    ):
        year = years.get(lot, year)
        if age is None and year is not None and test_year is not None:
            age = float(test_year - year)
        elif age is None and source == "acceptance":
            age = 0.0
        failed = tested - passed if failed is None else failed
        record = Record(lot, year, test_year, tested, failed, age, source, *(n or 0 for n in classes))
        records.append(record._replace(later_tests=later[row]) if row in later else record)
    if not 0 < total(records).tested <= MOST_ROUNDS:
        message = Text("The rounds tested must add up to between 1 and {most:,}.", most=MOST_ROUNDS)
        raise InputError(table.problem(None, "tested", message, _RECOUNT))
    return records


def _later_tests(table: InputTable) -> dict[Any, int]:
    """For the rows that have any, how many later tests of their lot there were in the same year.

    A sample fired over several days is one test. A row that gives only the year comes first in it.
    """
    rows = table.frame.assign(day=table.dates("test_year").dt.day_of_year.fillna(-_LONGEST_BREAK_DAYS))
    rows = rows[rows["tested"] > 0].sort_values("day", ascending=False)
    stock = [rows["lot"], rows["manufacture_year"].where(rows["lot"].isna()), rows["test_year"]]
    is_earlier = rows["day"].groupby(stock, dropna=False).diff() < -_LONGEST_BREAK_DAYS
    later = is_earlier.groupby(stock, dropna=False).cumsum().astype(int)
    return later[later > 0].to_dict()


def read_lot_sizes(tables: Iterable[InputTable], records: Iterable[Record]) -> dict[str, int]:
    """The largest size given for each lot, since a lot shrinks with every test."""
    largest: dict[str, tuple[int, InputTable, int]] = {}
    for table in tables:
        for row, lot, size in _rows(table, "lot", "lot_size"):
            if lot is not None and size and (lot not in largest or size > largest[lot][0]):
                largest[lot] = size, table, row
    samples = tally(records, lambda r: r.lot if r.lot in largest else None)
    too_large = [(lot, n.tested) for lot, n in samples.items() if n.tested > largest[lot][0]]
    _refuse([_sample_above_lot(*largest[lot][1:], tested) for lot, tested in too_large])
    return {lot: size for lot, (size, *_) in largest.items()}


def read_stock(table: InputTable) -> Stock:
    """Rows of one lot or one year, as from several depots, add up."""
    stock = Stock(*_measures(table))
    held: dict[str, list[Amount]] = {}
    for _, lot, year, lots, quantity in _rows(table, "lot", "manufacture_year", "lots", "quantity"):
        if lot is None:
            stock.bulk[year] = stock.sum([stock.bulk.get(year, Amount()), Amount(lots, quantity)])
        else:
            held.setdefault(lot, []).append(Amount(lots, quantity))
            stock.lot_years[lot] = stock.lot_years.get(lot) or year
    for lot, entries in held.items():
        quantities = [quantity for _, quantity in entries if quantity is not None]
        stock.listed[lot] = stock.sum(
            [Amount(int(any(0 not in entry for entry in entries)), sum(quantities))]
        )
        if len(quantities) == len(entries) and any(quantities):
            stock.quantities[lot] = sum(quantities)
    return stock
