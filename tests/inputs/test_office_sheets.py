"""Plain sheets as offices word them are read, and their unsafe neighbours are not. All data are synthetic."""

import pytest

from asrp_plugins.inspection.columns import DATA as INSPECTIONS
from asrp_plugins.pgm.reading.hits import hits_in_order, score_of
from asrp_plugins.pgm.settings import TrialSettings
from asrp_report import InputError
from tests.inputs.sheets import MEASURES, SHOTS, STOCK, USAGE, columns, look, sums

LOTS = "Lot,Tested,Failed|AB-1,40,1|AB-2,40,0|"


def answers(reading):
    return [choice.changes for doubt in reading.log.doubts for choice in doubt.choices]


@pytest.mark.parametrize(
    "sheet",
    [
        "Lot,Samples taken,Failures reported|A,40,3|B,40,Nil",
        "로트,발사(발),불발|A,40,3발|B,40,없음",
        "Lot,Tested +63°C,Failed +63°C,Tested -40°C,Failed -40°C|A,20,1,20,2|B,20,0,20,0",
        "로트,고온,,저온,,계,|,시험,실패,시험,실패,시험,실패|A,20,1,20,2,40,3|B,20,0,20,0,40,0",
        "Lot,Tested,Functioned (%)|A,40,92.5|B,40,100",
        "Lot,Issued,Fired,Returned unfired,Duds|A,45,42,3,3|B,45,38,7,0",
        "Proof 2025|Lot,A,B,Total|Tested,40,40,80|Failed,3,0,3",
        "Lot,Tested,Failed|A,40,3|B,40,0|Note: accept on 2 failures and reject on 3.",
    ],
)
def test_three_failures_in_eighty(sheet):
    assert sums(look(sheet)) == (80, 3)


@pytest.mark.parametrize(
    "sheet",
    [
        "Lot,Tested,Failures repaired|A,40,3",
        "Lot,Tested,Passed|A,40,이상없음|B,40,38",
        "Lot,Tested,Failed (%)|A,400,2|B,400,1",
        "Lot,Tested,Allowed failures (%)|A,40,2.5",
        "구분,A-1,A-2|시료수,40,40|불량수,3,0",
        LOTS + "※ 불발 3발은 표에 미포함",
        LOTS + "Note: two rounds of AB-2 burst prematurely.",
    ],
)
def test_what_may_be_another_count_is_refused(sheet):
    assert look(sheet).table is None


def test_a_note_on_failures_is_quoted_until_the_spec_settles_it():
    sheet = LOTS + "Note: one dud was in the cold series."
    (caution,) = look(sheet).result().cautions
    assert "one dud was in the cold series" in str(caution.text)
    assert not look(sheet, skip_rows=[4]).result().cautions


def test_a_fault_in_a_turned_table_names_its_column():
    with pytest.raises(InputError, match="row 3 stands for column C"):
        look("Lot,A,B,C|Tested,40,40,40|Failed,1,x,2").result()


def test_periods_and_stock():
    turned = look("구분,2010,2011|사격발수,800,900|고장건수,3,4", USAGE)
    assert columns(turned, "period", "rounds", "failures") == [["2010", "2011"], [800, 900], [3, 4]]
    monthly = look("기간,발사탄수,기능고장,고장간 평균발수|2025-01,800,2,400|2025-02,900,3,300", USAGE)
    assert columns(monthly, "failures") == [[2, 3]]
    assert columns(look("Year made,Quantity held|2016,30", STOCK), "quantity") == [[30]]


def test_a_counter_is_no_count():
    sheet = "Year,Previous count,Round count,Failures|2020,500,740,2|2021,740,1050,3|2022,1050,1300,1"
    assert columns(look(sheet, USAGE), "start", "end") == [[500, 740, 1050], [740, 1050, 1300]]
    alone = look("Year,Round count carried forward,Failures|2020,740,2|2021,1050,3", USAGE)
    assert alone.table is None
    assert not answers(alone)


def test_a_part_is_not_offered_for_adding_to_its_whole():
    sheet = "Year,Rounds,All stoppages,Weapon failures|2020,900,20,6|2021,800,18,7"
    assert sorted(answer["ignore"] for answer in answers(look(sheet, USAGE))) == [
        ["All stoppages"],
        ["Weapon failures"],
    ]


def test_hits_counted_by_day():
    table = look("사격일,발사(발),명중(발)|2025-06-02,4,4|2025-06-03,2,1|합계,6,5", SHOTS).result()
    assert score_of(TrialSettings(), table) == (6, 5)
    with pytest.raises(InputError, match="order of the shots"):
        hits_in_order(table)
    assert look("Date,Fired,Hits|2025-06-02,4,5", SHOTS).table is None


@pytest.mark.parametrize("remark", ["practice", "연습"])
def test_a_practice_shot_is_asked_about(remark):
    reading = look(f"Shot,Result,Remarks|1,Hit,{remark}|2,Miss,|3,Hit,", SHOTS)
    assert reading.table is None
    assert {"skip_rows": [2]} in answers(reading)


def test_not_detected_takes_the_limit_of_a_note_in_its_unit():
    sheet, settings = "Lot,Age,Stabilizer (%)|A,10,0.9|B,20,ND|Note: detection limit ", {"unit": "%"}
    table = look(sheet + "0.05%", MEASURES, settings).result()
    assert (list(table.frame["value"]), list(table.sides("value"))) == ([0.9, 0.05], [0, -1])
    assert look(sheet + "50 ppm", MEASURES, settings).table is None


@pytest.mark.parametrize(
    "sheet",
    [
        "Year,Rifles in use,Rounds per weapon,Failures|2023,100,600,20|2024,90,650,22",
        "Year,Rounds fired,Failures/1000 rds|2023,30000,2|2024,30000,3",
        "연도,사격발수,천발당 고장건수|2023,30000,2|2024,30000,3",
        "연도,사격발수,고장건수 1만발당|2023,30000,2|2024,30000,3",
    ],
)
def test_a_rate_and_its_multiplier_are_no_counts(sheet):
    reading = look(sheet, USAGE)
    assert reading.table is None or not reading.table.has("failures")
    assert not [answer for answer in answers(reading) if "columns" in answer]


def test_kinds_of_one_defect_are_offered_only_as_their_sum():
    reading = look("로트,시료수,치명결점,중결점 가,중결점 나,경결점|A,20,0,1,1,0|B,20,0,0,0,1", INSPECTIONS)
    assert answers(reading) == [{"columns": {"major": ["중결점 가", "중결점 나"]}}]


def test_a_row_for_each_defect_is_not_offered_for_choosing():
    sheet = "로트,시료수,치명결점,중결점,경결점,결점명|A,20,0,1,0,부식|A,20,0,1,0,찌그러짐|B,20,0,0,0,"
    reading = look(sheet, INSPECTIONS)
    assert reading.table is None
    assert not [answer for answer in answers(reading) if "where" in answer]


@pytest.mark.parametrize("header", ["불발 수", "No. of misfires"])
def test_failures_beside_measurements_are_not_offered_for_ignoring(header):
    sheet = f"Lot,Age,{header},Mean|A,10,{{}},4.7|B,12,0,4.8"
    reading = look(sheet.format(6), MEASURES)
    assert reading.table is None
    assert not answers(reading)
    assert look(sheet.format(0), MEASURES).table
    assert look(sheet.format(6), MEASURES, ignore=[header]).table
