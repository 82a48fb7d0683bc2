"""The table that the analysis reads."""

from asrp_report import Column, Input, Text

from .reading import check_data
from .settings import LARGEST_POPULATION

DATA = Input(
    "data",
    Text("The stock by year of manufacture, with any test results."),
    [
        Column("manufacture_year", "year", Text("Year of manufacture."), required=True, from_lot_number=True,
               aliases=("제조연도", "제조년도", "생산연도", "생산년도", "연도", "production year", "year")),
        Column("quantity", "count", Text("Rounds in stock before the test."), required=True,
               maximum=LARGEST_POPULATION,
               aliases=("수량", "생산수량", "보유수량", "저장수량", "재고량", "모수", "모집단", "로트크기", "로트수량",
                        "qty", "population", "stock", "lot size", "rounds in stock", "inventory")),
        Column("lot", "lot", Text("Evaluation lot; rows without one are grouped by year."),
               aliases=("평가로트", "로트", "로트번호", "평가적용 단위", "evaluation lot", "lot number")),
        Column("tested", "count", Text("Rounds of this row tested; empty if there is no result."),
               aliases=("시료수", "시험수량", "시험수", "표본수", "발사수", "사격수", "sample size", "samples",
                        "rounds tested", "rounds fired", "missiles tested", "missiles fired", "missiles launched")),
        Column("failed", "count", Text("Tested rounds that failed."),
               aliases=("불량수", "불량개수", "불량수량", "고장수", "실패수", "failures", "defective",
                        "rounds failed")),
        Column("passed", "count", Text("Tested rounds that passed, in place of tested or failed."),
               aliases=("합격수", "성공수", "rounds passed")),
        Column("test_year", "year", Text("Year of the test; if empty, the result is taken as current."),
               with_day=True,
               aliases=("시험연도", "시험년도", "평가연도", "평가년도", "평가일자", "검사일자", "year of test",
                        "year tested", "evaluation date", "inspection date", "last tested")),
    ],
    required=False,
    check=check_data,
)  # fmt: skip
