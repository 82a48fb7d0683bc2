"""The table of measurements."""

from asrp_report import Column, Input, Text

_LARGEST = 1e12
_OLDEST_YEARS = 150
_VALUE_HEADERS = (
    "측정값", "평균", "평균값", "시험값", "지연시간", "연소시간", "작동시간", "점화시간", "저항", "저항값",
    "전기저항", "수분", "수분 함량", "함수율", "압력", "중량",
    "mean", "average", "reading", "delay", "delay time", "burn time",
    "burning time", "function time", "resistance", "moisture", "moisture content", "pressure", "mass", "weight",
)  # fmt: skip

DATA = Input(
    "data",
    Text("Measurements: one row for each unit, or for each mean with its sd and number tested."),
    [
        Column("lot", "lot", Text("The lot."), required=True, aliases=("로트",)),
        Column("value", "number", Text("The measured value, or the mean of the units."), required=True,
               minimum=-_LARGEST, maximum=_LARGEST, unit=lambda settings: settings.unit, unit_setting="unit",
               bounds=True, aliases=_VALUE_HEADERS),
        Column("sd", "number", Text("The standard deviation of the units behind a mean."), minimum=0,
               maximum=_LARGEST, unit=lambda settings: settings.unit, unit_setting="unit",
               aliases=("표준편차", "std")),
        Column("lowest", "number", Text("The least reading behind a mean. Only safety is judged by it."),
               aliases=("최소값", "최솟값", "최소", "최저", "최저값", "min", "minimum")),
        Column("highest", "number", Text("The greatest reading behind a mean. Only safety is judged by it."),
               aliases=("최대값", "최댓값", "최대", "최고", "최고값", "max", "maximum")),
        Column("tested", "count", Text("The number of units behind a mean."), minimum=1, maximum=100_000,
               aliases=("시료수", "n")),
        Column("age", "number", Text("Time in storage at the test."), minimum=0, maximum=_LARGEST,
               unit=lambda settings: settings.time_unit, unit_setting="time_unit",
               plausible=lambda settings: (0, _OLDEST_YEARS * settings.year), aliases=("저장기간", "경과기간")),
        Column("manufacture_year", "year", Text("The year of manufacture, which with test_year gives the age."),
               from_lot_number=True, with_day=True, aliases=("제조연도",)),
        Column("test_year", "year", Text("The year or the date of the test."), with_day=True,
               aliases=("시험연도", "측정일", "측정일자", "date measured", "measurement date")),
        Column("quantity", "count", Text("Units of the lot in stock."), aliases=("재고량",)),
    ],
    repeats_expected=True,
)  # fmt: skip
