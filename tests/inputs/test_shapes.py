"""The shapes in which test offices keep their results are read, and ordinary extra columns raise nothing."""

from contextlib import nullcontext

import pytest

from asrp_report import Column, Input, InputError
from tests.inputs.declarations import RESULTS, cautions
from tests.inputs.sheets import COUNTS, MEASURES, SHOTS, STOCK, USAGE, columns, look, rounds, sums
from tests.inputs.workbooks import xlsx

STABILIZER = {"characteristic": "stabilizer", "unit": "%"}


@pytest.mark.parametrize("declared", [COUNTS, RESULTS], ids=["built-in", "api-1"])
@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        ("로트,시료수,불량수(허용),불발수|A,80,2,0|B,80,2,25", (160, 25)),
        ("Lot,Sample size,Ac,Re,Defects found|A,80,2,3,0|B,80,2,3,5", (160, 5)),
        ("Lot,Fuzes tested,Fuzes failed|A,80,0|B,70,5", (150, 5)),
        ("로트,시료수(계획),시료수(실시),불량수|A,80,80,1|B,80,12,3", (92, 4)),
        ("Lot,Planned sample,Rounds fired,Duds|A,80,80,1|B,80,12,3", (92, 4)),
        ("Lot,Tested,Dud,Premature,Late burst|A,60,1,9,4|B,60,0,0,0", (120, 14)),
        ("Lot,Tested,Duds,Prematures,Total|A,60,1,9,10|B,60,,2,2|C,50,,,", (170, 12)),
        ("로트,시료수,불발,조기작동,불량수|A,60,1,9,10|B,60,0,2,2", (120, 12)),
        ("로트,시료수,불량,,|,,불발,누수,기타|A,60,1,2,4|B,60,0,0,1", (120, 8)),
        ("로트,시료수,결함 내용,|,,불발,작동불완전|A,40,,|B,40,1,3", (80, 4)),
        ("로트,시료수,불량수|A,40,-|B,30,2|계,70,2", (70, 2)),
        (
            "LOG,,Page 1|Lot,Tested,Failed|A,9,1|Carried forward,9,1|LOG,,Page 2|Lot,Tested,Failed|B,8,0",
            (17, 1),
        ),
        ("로트,시료수,,불량수,|,누계,당해,누계,당해|A,40,40,1,1|B,70,30,3,2", (70, 3)),
        ("LOT_NBR,SAMPLE_QTY,Accept on,Reject on,DEFECTIVE_QTY|A,32,2,3,0|B,30,2,3,6", (62, 6)),
        (rounds("Lot,Rd No.,Observation", "Functioned", "Dud", "No test"), (5, 1)),
        ("Lot,Pass,Fail|A,38,2|B,20,0", (60, 2)),
        ("Lot,Passed,Failed,Total|A,38,2,40|B,20,0,20", (60, 2)),
        ("Lot,Failed/Tested|A,2/36|B,0/20", (56, 2)),
        ("로트,성공수/시료수|A,34/36|B,20/20|합계,54/56", (56, 2)),
        ("로트,시료/불량|A,36/2|B,20/0", (56, 2)),
        ("Lot,Failures|A,2 of 36|B,0 of 20", (56, 2)),
        ("(불량수/시료수)|로트,제조년도,2015년,2019년|A,2001,0/40,9/40|B,2003,-,1/40", (120, 10)),
        (rounds("로트,탄번,결과", "정상", "불발", "조기폭발"), (6, 2)),
        (rounds("로트,시료,판정", "O", "X"), (6, 1)),
        (rounds("로트,시료,불량", "0", "1", "1"), (6, 2)),
        (rounds("로트,순번,불량 여부", "X", "O"), (6, 1)),
        (rounds("Lot,No.,Failed?", "N", "Y"), (6, 1)),
        (rounds("Lot,Round,Pass/Fail", "1", "0"), (6, 1)),
        (rounds("Lot,Round,P/F", "P", "F"), (6, 1)),
        (rounds("Lot,n,Function", "OK", "Dud"), (6, 1)),
        (rounds("Lot,Round,Pass,Fail", "X,", ",X"), (6, 1)),
        (rounds("로트,탄번,정상,불발,조기폭발", "○,,", ",○,", "-,-,○"), (6, 2)),
        (rounds("Lot,Round,Result,Failure mode", "Pass,", "Fail,Dud"), (6, 1)),
        (rounds("Lot,Round,Defect class", "None", "Major", "Minor"), (6, 1)),
        (rounds("로트,탄번,결과", "합격", "불합격", "미시험"), (5, 1)),
        ("Lot,1,2,3,4|A,O,O,X,O|B,O,O,O,", (7, 1)),
        ("Lot,Condition,Tested,Failed|A,hot,12,0|A,cold,8,1|A,Total,20,1|B,hot,9,1|B,Total,9,1", (29, 2)),
        ("로트,조건,시료수,불량수|A,상온,12,0|A,고온,8,1|A,계,20,1|B,상온,9,1|B,계,9,1", (29, 2)),
        ("Lot,Condition,Tested,Failed|A,hot,12,0|A,cold,8,1|A,,20,1|B,hot,9,1|B,cold,8,1|B,,17,2", (37, 3)),
        ("Lot,Condition,Tested,Failed|A,hot,12,0|,cold,8,1|,Subtotal,20,1|B,hot,9,1|,cold,8,1", (37, 3)),
        ("로트,고온,,저온,|,시료수,불량수,시료수,불량수|A,20,1,20,3|B,20,0,10,0", (70, 4)),
        ("Lot,Tested,Failed hot,Failed cold|A,40,1,3|B,30,0,0", (70, 4)),
        ("Lot,Hot tested,Hot failed,Cold tested,Cold failed,Tested,Failed|A,20,1,20,3,40,4", (40, 4)),
    ],
)
def test_counts(sheet, expected, declared):
    reading = look(sheet, declared)
    assert sums(reading) == expected
    assert set(cautions(reading.table)) <= {"rows_pooled", "lots_left_empty"}


@pytest.mark.parametrize(
    "sheet",
    [
        "Lot,Mfg,2018,,2021,|,,Tested,Failed,Tested,Failed|A,2001,20,0,30,5|B,2007,,,40,1",
        "Lot,Mfg,2018 tested,2018 failed,2021 tested,2021 failed|A,2001,20,0,30,5|B,2007,-,-,40,1",
        "로트,제조년도,시료수('18),불량수('18),시료수('21),불량수('21)|A,2001,20,0,30,5|B,2007,,,40,1|합계,,20,0,70,6",
        "로트,2018년,,2021년,,합계,|,시료,불발,시료,불발,시료,불발|A,20,0,30,5,50,5|B,,,40,1,40,1",
        "로트,1차,,,2차,,|,시험년도,시료수,불량수,시험년도,시료수,불량수|A,2018,20,0,2021,30,5|B,,,,2021,40,1",
        "Lot,Mfg,Tested,Failed|2018 test|A,2001,20,0|2021 test|A,2001,30,5|B,2007,40,1",
        "2018년 시험|로트,시료수,불량수|A,20,0||2021년 시험|로트,시료수,불량수|A,30,5|B,40,1",
        "Lot,Mfg,Date,Tested,Failed|A,2001,2018-03-04,20,0|A,2001,2021-03-04,30,5|B,2007,2021-05-06,40,1",
        "Lot,Last fired,Tested,Failed|A,2018,20,0|A,2021,30,5|B,2021,40,1",
        "로트,연도,시료수,불량수|A,2018,20,0|A,2021,30,5|B,2021,40,1",
        "로트,기능시험 실시일자,시료수,불량수|A,2018.3.4,20,0|A,2021.3.4,30,5|B,2021.3.5,40,1",
        "Test year,Tested,Failed|Lot A|2018,20,0|2021,30,5|Lot B|2021,40,1",
        xlsx(
            {
                "2018년": [["로트", "시료수", "불량수"], ["A", 20, 0]],
                "2021년": [["로트", "시료수", "불량수"], ["A", 30, 5], ["B", 40, 1]],
            }
        ),
    ],
    ids=range(13),
)
def test_years_wherever_they_stand(sheet):
    reading = look(sheet)
    found = columns(reading, "lot", "test_year", "tested", "failed")
    assert found == [["A", "A", "B"], [2018, 2021, 2021], [20, 30, 40], [0, 5, 1]]
    assert not reading.table.cautions


def test_a_fault_in_a_block_names_its_own_cell():
    reading = look("Lot,2018 tested,2018 failed,2021 tested,2021 failed|A,20,0,30,35")
    assert [(p.row, p.column, p.value) for p in reading.log.problems] == [(2, "2021 failed", "35")]


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        ("로트,시료수,불량수,결점등급|A,80,1,치명결점|B,80,2,중결점|C,80,0,-", [[1, 0, 0], [0, 2, 0]]),
        ('Lot,Tested,Failed,Severity|A,80,3,"Critical 1, Major 2"|B,80,0,None', [[1, 0], [2, 0]]),
        (rounds("Lot,Round,Result", "Pass", "Fail (critical)", "Major"), [[1], [1]]),
        (rounds("로트,탄번,판정,결함구분", "합격,", "불합격,치명", "불합격,중"), [[1], [1]]),
    ],
)
def test_classes_of_defect_in_words(sheet, expected):
    assert columns(look(sheet), "critical", "major") == expected


def test_rounds_are_counted_for_a_plugin_with_its_own_names():
    counts = [Column(n, "count", "", required=True) for n in ("sample_size", "critical", "major", "minor")]
    declared = Input("data", "", [Column("lot", "lot", ""), *counts])
    reading = look(rounds("Lot,No.,Defect class", "None", "Major", "Minor", "Minor"), declared)
    assert columns(reading, "sample_size", "critical", "major", "minor") == [[6], [0], [1], [2]]


@pytest.mark.parametrize(
    ("sheet", "ages", "expected"),
    [
        ("Lot,Initial,5 yr,10 yr|A,1.0,0.8,0.6|B,0.9,0.7,", [0, 5, 10, 0, 5], [1, 0.8, 0.6, 0.9, 0.7]),
        ("로트,안정제 함량(%),,|,0년,6개월,10년|A,1.0,0.8,0.6", [0, 0.5, 10], [1, 0.8, 0.6]),
        ("로트,저장기간,안정제|A,18개월,0.9|A,10년 6개월,0.7|A,12 yr,0.6", [1.5, 10.5, 12], [0.9, 0.7, 0.6]),
        ("Lot,Age (months),Stabilizer|A,18,0.9|A,120,0.7", [1.5, 10], [0.9, 0.7]),
        ("Lot,Age,Stabilizer (initial),Remaining|A,44,1.0,0.15|B,34,1.0,0.45", [44, 34], [0.15, 0.45]),
        ("Lot,Age,Stabilizer,Lower limit|A,44,0.15,0.2|B,34,0.45,0.2", [44, 34], [0.15, 0.45]),
        ("로트,저장기간,1회,2회,3회|A,5,0.61,0.62,0.66", [5, 5, 5], [0.61, 0.62, 0.66]),
        (
            "Lot,Age,#1,#2,#3,Mean,Max|A,5,0.61,0.62,0.66,0.63,0.66|B,7,0.5,0.5,0.53,0.51,0.53",
            [5, 5, 5, 7, 7, 7],
            [0.61, 0.62, 0.66, 0.5, 0.5, 0.53],
        ),
        ("로트,저장기간,1차,2차,3차,평균|A,30,0.7,결측,0.5,0.6", [30, 30], [0.7, 0.5]),
        ("로트,저장기간,n,1차,2차,3차,평균,SD|A,30,3,0.7,0.8,0.15,0.55,0.35", [30] * 3, [0.7, 0.8, 0.15]),
        ("Lot,Age,No.,Stabilizer|A,5,1,0.6|A,5,2,0.8|A,5,Mean,0.7|A,5,S.D.,0.14", [5, 5], [0.6, 0.8]),
        (
            "Lot,Age,No.,Stabilizer|A,5,1,0.6|A,5,2,0.8|A,5,3,0.7|A,5,Mittel,0.7|A,5,R,0.2",
            [5] * 3,
            [0.6, 0.8, 0.7],
        ),
        ("Lot,Age,No.,Stabilizer|A,5,1,0.6|A,5,2,0.8|A,5,3,0.7|A,5,,0.7", [5] * 3, [0.6, 0.8, 0.7]),
        ("로트,저장기간,안정제,비고|A,5,0.6,|A,5,0.8,|A,5,0.7,평균", [5, 5], [0.6, 0.8]),
    ],
)
def test_measurements(sheet, ages, expected):
    reading = look(sheet, MEASURES, STABILIZER)
    assert columns(reading, "age", "value") == [ages, expected]
    assert not reading.table.cautions


def test_a_column_for_each_test_year():
    reading = look("Lot,Mfg year,2005,2015|A,1980,0.6,0.4|B,1990,,0.7", MEASURES, STABILIZER)
    assert columns(reading, "test_year", "value") == [[2005, 2015, 2015], [0.6, 0.4, 0.7]]
    assert [reading.table.row_of(label) for label in reading.table.frame.index] == [2, 2, 3]


@pytest.mark.parametrize(
    ("cell", "side"), [("<0.05", -1), ("0.05 미만", -1), ("ND (<0.05)", -1), ("≥ 0.05%", 1)]
)
def test_bounds(cell, side):
    table = look(f"Lot,Age,Stabilizer (%)|A,5,0.6|B,50,{cell}", MEASURES, STABILIZER).result()
    assert (table.frame.value.tolist(), table.sides("value").tolist()) == ([0.6, 0.05], [0, side])


def test_a_year_keeps_its_day():
    table = look("Lot,Mfg year,Test date,Velocity|A,1990,2020-03-04,560|A,1990,2021,561", MEASURES).result()
    assert table.dates("test_year").astype(str).fillna("NaT").tolist() == ["2020-03-04", "NaT"]


def test_lots_written_once_are_filled_in():
    reading = look(
        "Lot,Mfg year,Test year,Tested,Failed|A,2001,2014,20,0|,,2024,25,7|B,2001,2014,30,0|,,2024,9,1"
    )
    assert columns(reading, "lot", "manufacture_year") == [["A", "A", "B", "B"], [2001] * 4]
    assert cautions(reading.table) == ["lots_left_empty", "years_left_empty"]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("No.,Remarks", ("1,low order", "2,no critical defects", "3,1 round void and replaced")),
        ("순번,비고", ("1,불발 1발", "2,치명결함 없음", "3,재시험 예정")),
        ("Item,NSN,DODIC", ("Fuze M557,1390-00-187-5392,N335",) * 3),
        ("품명,제조사,시험장소,시험자", ("K510,갑,안흥,가", "K510,을,다락대,나", "K510,갑,안흥,가")),
        ("Failure rate (%),Reliability,Pass %", ("2.5,0.975,97.5%", "0,1,100%", "13.3,0.867,86.7%")),
        ("불량률,신뢰도(%),양품", ("2.50%,97.5,39", "0.00%,100,20", "13.33%,86.7,26")),
        ("Result,Accept no,Temp (°C)", ("Pass,1,21", "Pass,1,21", "Fail,1,21")),
        ("판정,허용 불량수,불량 내용", ("합격,1,불발", "합격,1,", "불합격,1,조기폭발")),
        ("Report no,Magazine,Failure mode", ("2024-017,12,Dud", "2024-018,0,", "2024-033,7,Premature")),
        ("Findings,Storage site", ("slight rust,North", "clean,North", "clean,South")),
        ("Cumulative tested,Duds", ("40,1", "60,0", "90,4")),
        (
            "Test date,Date received",
            ("2024-03-04,2024-01-02", "2024-03-05,2024-01-02", "2024-03-06,2024-02-02"),
        ),
    ],
)
def test_ordinary_extra_columns_raise_nothing(headers, cells):
    rows = ("A,2001,2024,40,1", "B,2002,2024,20,0", "C,2002,2024,30,4")
    head = "Lot,Mfg year,Test year,Tested,Failed"
    for lines in (
        zip((head, *rows), (headers, *cells), strict=True),
        zip((headers, *cells), (head, *rows), strict=True),
    ):
        reading = look("|".join(map(",".join, lines)))
        assert (sums(reading), cautions(reading.table)) == ((90, 5), [])


@pytest.mark.parametrize(
    ("sheet", "declared"),
    [
        (
            "No.,Shot ID,Date,Target,Result,Remarks|1,S1,2024-03-04,Tank,Hit,|2,S2,2024-03-04,Truck,Miss,gust",
            SHOTS,
        ),
        ("Year,Rounds fired,Failures,MRBF,Failures per 1000|2020,9000,9,1000,1|2021,8000,16,500,2", USAGE),
        ("순번,생산연도,수량,시료수,불량수,비고|1,2014,48,3,0,|2,2015,102,,,미시험|3,2016,60,7,1,", STOCK),
        (
            "Lot,Age,Round,Gun no,Velocity,Operator|A,5,1,17,560.2,x|A,5,2,17,561.9,y|A,5,3,18,560.7,x",
            MEASURES,
        ),
        ("Lot,Age,n,Mean velocity,SD,Min,Max|A,5,10,560.2,1.1,558,562|B,8,10,559.9,1.3,557,563", MEASURES),
    ],
)
def test_ordinary_sheets_of_other_kinds_raise_nothing(sheet, declared):
    table = look(sheet, declared).result()
    assert (len(table.frame), table.cautions) == (sheet.count("|"), [])


@pytest.mark.parametrize(
    ("sheet", "declared", "name", "expected"),
    [
        ("Lot,Quantity,,|,Tested,Go,No-Go|A,30,29,1", COUNTS, "failed", [1]),
        ("Lot,Tested,Failed,Remarks|A,40,1,round 17 dud|B,30,3,2 duds of 30 fired", COUNTS, "failed", [1, 3]),
        ("로트,시험탄수,불발|A,30,1", COUNTS, "tested", [30]),
        ("로트,시료수,불량수,주요결함,경미결함|A,80,2,2,5", COUNTS, "minor", [5]),
        ("Year,On hand,,|,East,West,Total|2017,40,25,65|2018,55,30,85", STOCK, "quantity", [65, 85]),
        ("제조연도,도입수량,소모수량,현보유|2016,120,14,106|2017,150,22,128", STOCK, "quantity", [106, 128]),
        ("Deflection error X (m),Range error Y (m)|0.1,18.8", SHOTS, "y", [18.8]),
        ("Serial,Total rds fired,Malfunctions|A,6000,2", USAGE, "rounds", [6000]),
        ("총번,총 발사탄수,고장수|A,6000,2", USAGE, "rounds", [6000]),
        ("총번,누적발수,구분|A,900,탄피 추출불량|A,5000,종료", USAGE, "event", ["failure", "end"]),
        ("Serial,Rounds,Event|A,900,Failure to feed|A,5000,End of test", USAGE, "event", ["failure", "end"]),
        (
            "연도,누적 사격발수,누적 고장건수|2020,1200,6|2021,2550,14|2022,3730,14",
            USAGE,
            "failures",
            [6, 8, 0],
        ),
        (
            "Lot,Age,Rd,MV|A,5,1,560|A,5,2,561|A,5,3,562|A,5,Mean,561|A,5,ES,2",
            MEASURES,
            "value",
            [560, 561, 562],
        ),
        ("Lot,Age,Value|A,5,검출한계(0.05) 미만", MEASURES, "value", [0.05]),
    ],
)
def test_read_without_a_question(sheet, declared, name, expected):
    reading = look(sheet, declared)
    assert (columns(reading, name), cautions(reading.table)) == ([expected], [])


def test_marks_across_the_page_are_shots():
    reading = look("Shot,S1,S2,S3,S4,S5,S6|Result,O,O,X,O,O,X", SHOTS)
    assert columns(reading, "hit") == [[True, True, False, True, True, False]]


def test_a_mean_below_a_column_for_each_year_does_not_turn_the_table():
    sheet = "로트번호,제조연도,2017,2021|A,1988,0.5,0.4|B,1994,0.7,0.6|평균,,0.6,0.5"
    assert sorted(columns(look(sheet, MEASURES), "value")[0]) == [0.4, 0.5, 0.6, 0.7]


def test_upkeep_in_a_log_of_events_needs_an_end_after_it():
    sheet = "Weapon,Round count,Occurrence|W1,900,Failure to feed|W1,1200,Cleaning"
    assert columns(look(f"{sheet}|W1,2000,End", USAGE), "event") == [["failure", "upkeep", "end"]]
    with pytest.raises(InputError, match="Upkeep"):
        look(sheet, USAGE).result()


@pytest.mark.parametrize(
    ("header", "names", "misses", "is_asked"),
    [
        ("Missile type", ("Old", "New"), 0, True),
        ("유도탄", ("기본형", "개량형"), 0, True),
        ("Seeker", ("Radar", "Laser"), 1, False),
        ("Scenario type", ("Static", "Moving"), 0, False),
    ],
)
def test_items_are_not_pooled_where_there_are_no_lots(header, names, misses, is_asked):
    rows = [f"{names[0]},hit"] * 30 + [f"{names[1]},{'miss' if n < misses else 'hit'}" for n in range(4)]
    reading = look("|".join([f"{header},Result", *rows]), SHOTS)
    with pytest.raises(InputError, match="rows differ") if is_asked else nullcontext():
        assert len(reading.result().frame) == 34
