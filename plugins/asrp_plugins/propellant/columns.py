"""The table of measurements, and its faults that span cells."""

from __future__ import annotations

from collections.abc import Iterator

from asrp_report import Column, Input, InputTable, Problem, Text

_LARGEST = 1e12
STABILIZER_HEADERS = ("안정제 함량", "안정제", "stabilizer", "stabiliser", "stabilizer content")
_VELOCITY_HEADERS = (
    "포구속도",
    "평균 포구속도",
    "포구속도 평균",
    "탄속",
    "초속",
    "velocity",
    "muzzle velocity",
    "mean velocity",
    "mv",
)


def _faults(table: InputTable) -> Iterator[Problem]:
    frame = table.frame
    span = (frame["test_year"] - frame["manufacture_year"]).astype("float64")
    for row in frame.index[frame["age"].isna() & span.isna()]:
        remedy = Text("Give the age, or both the year of manufacture and the year of the test.")
        column = "age" if "age" in table.headers else "test_year"
        yield table.problem(row, column, Text("The age at this test is not known."), remedy)
    is_dated = frame["age"].isna() | ("manufacture_year" in table.headers)
    for row in frame.index[(span < 0) & is_dated]:
        message = Text("The test is earlier than the manufacture.")
        yield table.problem(row, "test_year", message, Text("Correct one of the two years."))
    tested = frame["tested"].astype("float64")
    for row in frame.index[(tested == 1) & (frame["sd"] > 0)]:
        remedy = Text("Correct the number tested, or leave the standard deviation empty.")
        yield table.problem(row, "sd", Text("One round has no standard deviation."), remedy)
    if "manufacture_year" in table.headers:
        made = frame["manufacture_year"].astype("float64")
        for row in frame.index[(made - made.groupby(frame["lot"]).transform("first")).abs() > 0]:
            message = Text("An earlier row gives this lot another year of manufacture.")
            yield table.problem(row, "manufacture_year", message, Text("Correct the year or the lot."))


DATA = Input(
    "data",
    Text("Measurements: one row for each round, or for each mean of a lot at one age."),
    [
        Column("lot", "lot", Text("The lot."), required=True,
               aliases=("로트", "로트번호", "시험로트", "lot number", "lot no", "batch")),
        Column("age", "number", Text("Time in storage at the test."), minimum=0, maximum=_LARGEST,
               aliases=("저장기간", "저장연수", "경과연수", "storage time", "storage age")),
        Column("manufacture_year", "year", Text("The year of manufacture, which with test_year gives the age."),
               aliases=("제조연도", "제조년도", "생산연도", "생산년도", "year of manufacture", "production year"),
               from_lot_number=True),
        Column("test_year", "year", Text("The year of the test, from which the next test is dated."),
               aliases=("시험연도", "시험년도", "year of test", "year tested")),
        Column("value", "number", Text("The measured value, or the mean of the rounds."), required=True,
               minimum=-_LARGEST, maximum=_LARGEST,
               aliases=("측정값", "평균", "평균값", "mean", *_VELOCITY_HEADERS, *STABILIZER_HEADERS)),
        Column("sd", "number", Text("The standard deviation of the rounds behind a mean."), minimum=0,
               maximum=_LARGEST, aliases=("표준편차", "standard deviation", "std dev", "stdev")),
        Column("tested", "count", Text("The number of rounds behind a mean."), minimum=1,
               aliases=("시료수", "시험수량", "시험발수", "rounds", "sample size", "n")),
        Column("quantity", "count", Text("Units of the lot in stock."),
               aliases=("재고량", "보유량", "저장량", "stock")),
    ],
    required=False,
    one_of=[("age", "manufacture_year"), ("age", "test_year")],
    repeats_expected=True,
    check=_faults,
)  # fmt: skip
