"""The two tables that the analysis reads."""

from asrp_report import Column, Input, Text

from .reading import MOST_ROUNDS, check_inventory, check_results

_LOT = Column(
    "lot", "lot", Text("The lot's name; empty where a row covers several lots."),
    aliases=("로트번호", "로트", "로트명", "롯트", "롯트번호", "lot number", "lot no", "lot id", "batch"),
)  # fmt: skip
_YEAR = Column(
    "manufacture_year", "year", Text("The year of manufacture."), from_lot_number=True,
    aliases=("제조연도", "제조년도", "제조년", "생산년도", "생산연도", "year of manufacture", "mfg year",
             "production year", "year made"),
)  # fmt: skip

DATA = Input(
    "data",
    Text("Pass/fail test results"),
    [
        _LOT,
        _YEAR,
        Column("test_year", "year", Text("The year or the date of the test."), with_day=True,
               aliases=("시험연도", "시험년도", "시험년", "평가년도", "평가연도", "검사일", "검사일자", "평가일",
                        "평가일자", "점검일", "점검일자", "점검년도", "사격일", "사격일자", "사격년도", "시험실시일",
                        "year of test", "year tested", "inspection date", "date of inspection", "date inspected",
                        "year inspected", "evaluation date", "firing date", "date fired", "year fired",
                        "surveillance date", "tested on")),
        Column("tested", "count", Text("Rounds tested."), required=True, maximum=MOST_ROUNDS,
               aliases=("시료수", "시험수량", "시험수", "시료크기", "시험발수", "사격발수", "발사수",
                        "no. of samples", "samples", "sample size", "rounds tested", "rounds fired",
                        "inspected")),
        Column("failed", "count", Text("Rounds that failed."),
               aliases=("불량수", "실패수", "불량", "실패", "고장수", "작동불량", "기능불량",
                        "no. of fail", "failures", "fail", "malfunctions", "rounds failed")),
        Column("passed", "count", Text("Rounds that worked; instead of the failures, or beside them."),
               aliases=("성공수", "성공", "합격수", "양품수", "작동수", "no. of success", "successes", "success",
                        "pass", "functioned", "rounds passed")),
        Column("age", "number", Text("Years in storage at the test; 0 is an acceptance test."), minimum=0,
               maximum=1000, unit="years", plausible=(0, 100),
               aliases=("저장기간", "저장년수", "저장연수", "storage period", "storage time", "age in years")),
        Column("source", "choice", Text("The kind of test: ASRP, acceptance or field firing."),
               aliases=("시험구분", "자료구분", "출처", "test type"),
               choices={"ASRP": ("저장탄약신뢰성평가", "ASRP시험", "저장시험", "surveillance", "stockpile"),
                        "acceptance": ("수락시험", "수락", "acceptance test", "lot acceptance"),
                        "field firing": ("군 사격", "사격", "야전사격", "부대사격", "field", "firing",
                                         "field_firing")}),
        Column("critical", "count", Text("Failures that were critical defects."),
               aliases=("치명결점", "치명결점수", "critical defects")),
        Column("major", "count", Text("Failures that were major defects."),
               aliases=("중결점", "중결점수", "major defects")),
        Column("minor", "count", Text("Minor defects, also those on rounds that worked."),
               aliases=("경결점", "경결점수", "minor defects")),
        Column("lot_size", "count", Text("Rounds in the lot before it was sampled."),
               aliases=("로트크기", "로트수량", "롯트크기", "로트규모", "모집단크기", "모집단", "생산수량",
                        "lot quantity", "lot qty", "rounds in lot", "qty in lot", "quantity in lot",
                        "quantity produced", "batch size", "size of lot", "population")),
    ],
    one_of=[("failed", "passed")],
    check=check_results,
)  # fmt: skip

INVENTORY = Input(
    "inventory",
    Text("Stock held, by year of manufacture or by lot"),
    [
        _LOT,
        _YEAR,
        Column("lots", "count", Text("Lots in stock."),
               aliases=("보유로트수", "로트수", "재고로트수", "number of lots", "lots in stock")),
        Column("quantity", "count", Text("Rounds in stock."),
               aliases=("보유수량", "수량", "재고량", "재고수량", "보유량", "qty", "quantity in stock")),
        Column("lot_size", "count", Text("Rounds in the lot before it was sampled; by default its quantity."),
               aliases=("로트크기", "롯트크기", "로트규모", "모집단크기", "batch size", "size of lot")),
    ],
    required=False,
    one_of=[("manufacture_year", "lot"), ("lots", "quantity", "lot")],
    check=check_inventory,
)  # fmt: skip
