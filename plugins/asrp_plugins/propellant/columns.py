"""The table of measurements, and its faults that span cells."""

from __future__ import annotations

from collections.abc import Iterator

from asrp_report import Column, Input, InputTable, Problem, Text

from .settings import PropellantSettings

_LARGEST = 1e12
_VELOCITY_HEADERS = (
    "포구속도", "평균 포구속도", "포구속도 평균", "보정 포구속도", "포구초속", "총구속도", "탄속", "평균 탄속", "초속",
    "평균 초속", "속도", "평균 속도", "측정 속도", "velocity", "muzzle velocity", "mean velocity", "average velocity",
    "mean muzzle velocity", "average muzzle velocity", "measured velocity", "corrected velocity", "vel", "mv", "v0",
)  # fmt: skip
_STABILIZER_HEADERS = (
    "안정제 함량", "안정제", "안정제 함유량", "안정제 함유율", "안정제 잔량", "안정제 잔류량", "안정제 잔존량",
    "잔류 안정제", "잔류 안정제 함량", "잔존 안정제", "잔여 안정제", "유효 안정제", "유효 안정제 함량",
    "디페닐아민", "dpa 함량", "잔류량", "잔존량", "함량",
    *(form.format(word) for word in ("stabilizer", "stabiliser") for form in (
        "{}", "{} content", "{} level", "{} remaining", "remaining {}", "residual {}", "effective {}",
        "remaining effective {}", "remaining {} content", "residual {} content",
    )),
    "dpa", "dpa content", "diphenylamine", "ethyl centralite",
)  # fmt: skip
_TEMPERATURE_HEADERS = (
    "온도", "시험온도", "노화온도", "가속노화온도", "가속온도", "가열온도", "오븐온도", "저장온도", "보관온도",
    "장약온도", "추진제 온도", "탄약온도", "약온", "사격온도", "온도조건", "노화조건", "가속조건", "temp",
    "oven", "ageing condition", "aging condition",
    *(f"{kind} {word}" for word in ("temperature", "temp") for kind in (
        "test", "oven", "ageing", "aging", "chamber", "storage", "charge", "propellant", "firing", "conditioning",
    )),
)  # fmt: skip


def _unit(settings: PropellantSettings) -> str | None:
    return settings.value_unit


def _time_unit(settings: PropellantSettings) -> str:
    return settings.time_unit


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
               unit=_time_unit, unit_setting="time_unit",
               aliases=("저장기간", "저장연수", "경과연수", "경과기간", "노화기간", "storage time", "storage age",
                        "lot age", "time in storage", "ageing time", "aging time")),
        Column("manufacture_year", "year", Text("The year of manufacture, which with test_year gives the age."),
               aliases=("제조연도", "제조년도", "생산연도", "생산년도", "year of manufacture", "production year"),
               from_lot_number=True, with_day=True),
        Column("test_year", "year", Text("The year or the date of the test."), with_day=True,
               aliases=("시험연도", "시험년도", "분석연도", "분석일", "분석일자", "측정일", "측정일자", "사격일",
                        "사격일자", "year of test", "year tested", "analysis date", "date of analysis",
                        "assay date", "firing date", "date fired")),
        Column("value", "number", Text("The measured value, or the mean of the rounds."), required=True,
               minimum=-_LARGEST, maximum=_LARGEST, unit=_unit, unit_setting="unit", bounds=True,
               aliases=("측정값", "평균", "평균값", "mean", "average", "reading",
                        *_VELOCITY_HEADERS, *_STABILIZER_HEADERS)),
        Column("sd", "number", Text("The standard deviation of the rounds behind a mean."), minimum=0,
               maximum=_LARGEST, unit=_unit, unit_setting="unit",
               aliases=("표준편차", "standard deviation", "std dev", "stdev", "std")),
        Column("lowest", "number", Text("The least reading behind a mean. Only safety is judged by it."), bounds=True,
               aliases=("최소값", "최솟값", "최소", "최저", "최저값", "min", "minimum")),
        Column("highest", "number", Text("The greatest reading behind a mean, for a limit above the reference."),
               bounds=True, aliases=("최대값", "최댓값", "최대", "최고", "최고값", "max", "maximum")),
        Column("tested", "count", Text("The number of rounds behind a mean."), minimum=1,
               aliases=("시료수", "시험수량", "시험발수", "사격발수", "발수", "rounds", "rounds fired", "shots",
                        "sample size", "n")),
        Column("quantity", "count", Text("Units of the lot in stock."),
               aliases=("재고량", "보유량", "저장량", "stock")),
        Column("temperature", "text", Text("The temperature of ageing or of firing, in °C. It is only checked."),
               aliases=_TEMPERATURE_HEADERS),
    ],
    required=False,
    one_of=[("age", "manufacture_year"), ("age", "test_year")],
    repeats_expected=True,
    check=_faults,
)  # fmt: skip
