"""The table that the analysis reads."""

from asrp_report import Column, Input, Text

from .reading import check_rows

DATA = Input(
    "data",
    Text("One row for each sample drawn from a lot. Count a round once, under its worst defect."),
    [
        Column("lot", "lot", Text("The lot number."), required=True, aliases=["로트번호"]),
        Column(
            "date",
            "date",
            Text("The day of the inspection. Without it, the result is taken as current."),
            aliases=[
                *("검사일", "검사일자", "점검일", "점검일자", "시험일", "시험일자"),
                *("inspection date", "date inspected", "date of inspection", "test date"),
                *("date checked", "check date", "확인일", "확인일자"),
            ],
        ),
        Column(
            "test_year",
            "year",
            Text("The year of the inspection, where its day is not known."),
            aliases=["검사연도", "점검연도", "year inspected", "last inspected"],
            with_day=True,
        ),
        Column(
            "stage",
            "choice",
            Text("The stage of the plan, 1 if empty."),
            choices={str(n): (f"{n}차", f"{n}단계", f"{n}.0") for n in range(1, 11)},
            aliases=["단계", "검사단계", "시료차수", "차수", "sampling stage"],
        ),
        Column(
            "lot_size",
            "count",
            Text("Rounds in the lot."),
            aliases=[
                *("로트크기", "로트수량", "재고량", "재고수량", "보유수량", "저장수량", "수량"),
                *("lot quantity", "lot qty", "stock", "on hand", "quantity"),
            ],
            maximum=1_000_000_000,
            plausible=(1, 50_000_000),
        ),
        Column(
            "manufacture_year",
            "year",
            Text("Year of manufacture, for the defect rate against age."),
            aliases=["제조연도"],
            from_lot_number=True,
        ),
        Column(
            "sample_size",
            "count",
            Text("Rounds inspected at this stage."),
            required=True,
            minimum=1,
            aliases=["시료수", "검사수량", "검사수", "inspected", "rounds inspected"],
        ),
        Column(
            "critical", "count", Text("Critical defectives."), required=True, aliases=["치명결점", "치명"]
        ),
        Column("major", "count", Text("Major defectives."), required=True, aliases=["중결점"]),
        Column("minor", "count", Text("Minor defectives."), required=True, aliases=["경결점", "min"]),
        Column(
            "defect_description",
            "text",
            Text("What the defects were, in a few words. It is printed for a lot that fails."),
            aliases=["결점내용", "결함내용", "nature of defect"],
        ),
    ],
    required=False,
    check=check_rows,
)
