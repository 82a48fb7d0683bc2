"""What the words beside the results report is asked about; what they deny, or the counts explain, is not."""

import pytest

from asrp_plugins.inspection.columns import DATA as INSPECTED
from asrp_plugins.measured.columns import DATA as READINGS
from asrp_report import InputError
from tests.inputs.declarations import cautions
from tests.inputs.sheets import COUNTS, MEASURES, SHOTS, STOCK, USAGE, columns, look, rounds, sums

DELAYS = "Lot,Delay (s),Remarks|A,4.6,|A,4.8,|A,4.7,|A,"
DISTANCES = "Shot,Miss distance,Remarks|1,3.5,|2,8,|3,"
CLASSED = "Lot,Sample size,Critical,Major,Minor,"


def questions(reading):
    return [doubt.id for doubt in reading.log.doubts if doubt.refuses]


def remarked(remark, failed=0, **options):
    return look(f'Lot,Tested,Failed,Remarks|A,80,{failed},"{remark}"|B,80,0,', **options)


def error(reading):
    with pytest.raises(InputError) as caught:
        reading.result()
    return str(caught.value)


@pytest.mark.parametrize(
    ("sheet", "declared", "advice"),
    [
        (DELAYS + "-,Dud", READINGS, "> and the upper limit"),
        (DELAYS + "N/A,소리만 나고 반응 안 보임", READINGS, "> and the upper limit"),
        (DELAYS + '-,"Dud, retest planned"', READINGS, "> and the upper limit"),
        ("Lot,Worked,Delay (s)|A,Yes,4.6|A,Yes,4.8|A,No,N/A", READINGS, "> and the upper limit"),
        ("로트,작동,지연시간|A,O,4.6|A,O,4.8|A,X,-", READINGS, "> and the upper limit"),
        ("Lot,Age,Stabilizer,Note|A,5,0.8,|B,9,-,불검출", MEASURES, "detect"),
        (DISTANCES + "-,no data - went ballistic", SHOTS, "the worst"),
        (DISTANCES.replace("Shot", "순번") + ",표적 이탈", SHOTS, "the worst"),
        ("순번,명중여부,비고|1,명중,|2,불명중,|3,-,해상 추락", SHOTS, "a miss"),
        ("Shots fired,Hits,Remarks|5,5,|5,4,|-,-,stopped after 2 duds", SHOTS, "counts in full"),
        ("Lot,Tested,Failed,Remarks|A,80,0,|B,-,-,stopped after 3 duds", COUNTS, "counts in full"),
    ],
)
def test_a_row_without_a_result_that_says_more(sheet, declared, advice):
    reading, last = look(sheet, declared), sheet.count("|") + 1
    assert (questions(reading), advice in error(reading)) == (["dash_in_doubt"], True)
    assert [choice.changes for choice in reading.log.doubts[-1].choices] == [{"skip_rows": [last]}]
    assert len(look(sheet, declared, skip_rows=last).result().frame) == last - 2


@pytest.mark.parametrize(
    ("sheet", "declared"),
    [
        *[
            (DELAYS + f"-,{remark}", READINGS)
            for remark in (
                "",
                "not fired",
                "chronograph failed",
                "계측 실패",
                "시료 미확보",
                "OK",
                "이상 없음",
            )
        ],
        (DISTANCES + "No test,gun misfire", SHOTS),
        (DISTANCES + "-,표적기 고장", SHOTS),
        ("Shots fired,Hits,Weather,Remarks|5,5,Fair,|5,4,Fair,|-,-,Fog,No firing", SHOTS),
        ("Lot,Tested,Failed,Remarks|A,80,0,|B,-,-,held overseas", COUNTS),
        ("Lot,Serial,Operator,Delay (s)|A,AB-1,Kim,4.6|A,AB-2,Kim,4.8|A,AB-3,Lee,-", READINGS),
    ],
)
def test_a_row_that_was_not_tested(sheet, declared):
    assert len(look(sheet, declared).result().frame) == sheet.count("|") - 1


def test_a_dud_of_another_item_is_not_asked_about():
    sheet = "Item,Lot,Delay (s),Remarks|K1,A,4.6,|K1,A,4.7,|K2,B,-,Dud"
    assert columns(look(sheet, READINGS, where={"Item": "K1"}), "value") == [[4.6, 4.7]]


def test_an_empty_reading_is_not_advised_a_zero():
    message = error(look(DELAYS + ",Dud", READINGS))
    assert "> and the upper limit" in message
    assert "write 0" not in message


def test_duds_in_a_row_of_readings_count_once_they_are_bounds():
    sheet = "로트,1발,2발,3발,4발,비고|A,4.6,4.7,_,_,불발 2발|B,4.6,4.7,4.8,4.5,"
    assert questions(look(sheet.replace("_", "-"), READINGS)) == ["failure_in_words"]
    assert look(sheet.replace("_", ">5.5"), READINGS).result().sides("value").sum() == 2


@pytest.mark.parametrize(
    "remark",
    [
        "1 in-bore detonation",
        "burst in the barrel",
        "premature",
        "no duds, one premature at muzzle",
        "no injuries after bore burst",
        "포신 내 폭발",
        "조기폭발 1발 인명피해 없음",
        "강내폭발, 부상자 없음",
        "치명결점 1발 원인 미발견",
        "치명결점 안전핀 미발견",
        "치명결점 발생 중결점 없음",
        "치명결점으로 작동하지 않음",
    ],
)
def test_a_hazard_is_asked_about_until_it_is_counted(remark):
    assert questions(remarked(remark, failed=1)) == ["critical_in_words"]
    assert not look(f'Lot,Tested,Failed,Critical,Remarks|A,80,1,1,"{remark}"').result().cautions
    assert not remarked(remark, failed=1, keep_rows=2).result().cautions


@pytest.mark.parametrize(
    ("sheet", "declared"),
    [
        (CLASSED + "Remarks|A,20,0,1,0,강내폭발 1발", INSPECTED),
        (CLASSED + "Nature of defect|A,20,0,1,0,found armed", INSPECTED),
        (rounds("Lot,Round,Result", "Pass", "강내폭발"), COUNTS),
        ("Year,Qty,Tested,Failed,Remarks|2015,150,11,1,exploded on launcher", STOCK),
    ],
)
def test_a_hazard_in_other_tables(sheet, declared):
    assert questions(look(sheet, declared)) == ["critical_in_words"]


def test_a_hazard_that_the_analysis_cannot_count_stays_in_the_report():
    sheet = "Lot,Age,Stabilizer,Appearance|A,5,0.8,good|B,9,0.7,brown fumes"
    assert "override" in error(look(sheet, MEASURES))
    (caution,) = look(sheet, MEASURES, keep_rows=3).result().cautions
    assert "brown fumes" in str(caution.text)


def test_a_note_on_a_hazard():
    assert questions(look("Lot,Age,Stabilizer|A-1,5,0.8|Note: lot A-1 was fuming", MEASURES))


@pytest.mark.parametrize(
    ("remark", "failed"),
    [
        ("dud", 0),
        ("1 failed to ignite, replaced by spare", 0),
        ("점화 실패 1발", 0),
        ("불량 2발 교체", 0),
        ("plus 6 duds on retest", 1),
        ("불발 3발", 2),
        ("Fail", 0),
    ],
)
def test_failures_that_the_row_does_not_count(remark, failed):
    assert questions(remarked(remark, failed)) == ["failure_in_words"]
    assert sums(remarked(remark, failed, keep_rows=2)) == (160, failed)
    assert not remarked(remark, failed=6).result().cautions


def test_one_answer_to_two_questions_declares_both():
    assert "There was none. No round of this test failed" in error(remarked("1 premature"))


def test_a_verdict_that_the_counts_do_not_bear_out():
    assert questions(look("로트,시료수,불량수,판정|A,80,0,합격|B,80,0,불합격")) == ["failure_in_words"]
    assert questions(look(CLASSED + "Result|A,20,0,0,0,Reject|B,20,0,0,0,Accept", INSPECTED))
    assert cautions(look("로트,시료수,불량수,외관 상태|A,80,0,양호|B,80,0,불량").result()) == [
        "column_ignored"
    ]


@pytest.mark.parametrize("remark", ["retest after 3 duds", "전년도 불발 발생 로트"])
def test_failures_of_another_test_are_only_named(remark):
    assert cautions(remarked(remark).result()) == ["failure_in_words"]


@pytest.mark.parametrize(
    "remarks",
    [
        "no prematures|No duds or prematures|no duds, misfires or prematures|no sign of fumes|0 duds|duds: none",
        "no rust, leaks or fumes|prematures not observed|non-critical scratch|checked for fumes|dud rate 0%",
        "no function failures|no failures|ended prematurely|2 failed visual|chronograph failed to operate",
        "in-bore pressure normal|no critical or major defects|without any malfunction|no in-bore prematures",
        "조기폭발 없음|이상 없음|불발, 조기폭발 없음|불발 및 조기폭발 미발생|조기폭발 등 특이사항 없음|불발 0발",
        "강내폭발 발생하지 않음|치명 및 중결점 없음|포장 불량 2개|시험장비 고장 1회|내부상태 양호|기상 불량",
        "적갈색 가스 발생 없음|조기폭발 여부 확인|불발/조기폭발: 무|불발 없이 정상 작동|강내압력 정상|작동불량 없음",
        "불발탄 없음|불량/고장 없음|불발·조기폭발 전무|계측장비 오작동|none premature",
        "치명결점 미발생|치명결점 미발견|치명결함 미검출|치명결점 발생하지 않음|치명적 결함은 발견되지 않았음",
        "치명·중결점 무|치명적인 결함 없음|치명결점 해당사항 없음|치명 불량 미검출",
        "치명결점 및 조기폭발 미발생|치명결점 발생 없음|치명결점 발생 이력 없음|치명결점 0건|불발 발생 안 함",
        "Warmer rounds fired first|Fired after warm-up|가온탄 사격 후 측정|예열 후 사격",
    ],
)
def test_denials_and_ordinary_remarks_raise_nothing(remarks):
    assert [remark for remark in remarks.split("|") if remarked(remark).log.doubts] == []


@pytest.mark.parametrize("denial", ["치명결점 미발생", "불발 및 조기폭발 미발견", "불발 발생하지 않음"])
def test_a_denial_in_a_note_or_a_description(denial):
    assert not look(f"Lot,Tested,Failed|A-1,80,0|※ A-1 로트 {denial}").log.doubts
    assert not look(f"{CLASSED}Nature of defect|A,20,0,0,0,{denial}", INSPECTED).log.doubts


def test_a_denial_of_something_else_in_a_note():
    assert questions(look("Lot,Tested,Failed|A-1,80,0|※ A-1 로트 불발 원인 미발견")) == ["note_on_results"]


def test_a_critical_defect_among_codes_of_defects():
    sheet = CLASSED + "Nature of defect|A,20,0,1,0,104|B,20,0,1,0,117|C,20,0,1,0,critical crack"
    assert questions(look(sheet, INSPECTED)) == ["critical_in_words"]


@pytest.mark.parametrize(
    "remark", ["Warmer rounds", "Warmer fired first", "Void: warmer rounds fired first", "가온탄 사격"]
)
def test_a_row_of_warmers(remark):
    assert questions(remarked(remark)) == ["row_in_doubt"]


@pytest.mark.parametrize(
    ("header", "raised"), [("Next test", []), ("차기평가년도", []), ("Other", ["column_ignored"])]
)
def test_the_year_of_the_next_test(header, raised):
    sheet = f"Lot,Test year,Tested,Failed,{header}|A,2024,80,0,2029|B,2025,80,0,2028"
    assert cautions(look(sheet).result()) == raised


def test_remarks_that_the_count_explains_raise_nothing():
    remarks = [
        "rounds 3 and 17 duds",
        "#12 dud",
        "17번탄 불발",
        "80발 중 2발 불발",
        "2 of 80 failed",
        "-40 C dud",
    ]
    assert [remark for remark in remarks if remarked(remark, failed=2).log.doubts] == []
    assert not look("Lot,Tested,Failed,Critical,Major,Remarks|A,80,1,0,1,premature").result().cautions


@pytest.mark.parametrize("header", ["Parts broken", "부품 파손"])
def test_breakages_that_outnumber_the_stoppages(header):
    sheet = f"Year,Rounds fired,Stoppages,{header}|2023,30000,12,30|2024,30000,13,29"
    together = look(sheet, USAGE).log.doubts[0].choices[0].changes
    assert columns(look(sheet, USAGE, **together), "failures") == [[42, 42]]


@pytest.mark.parametrize("rows", ["우2.5,근4|좌 3,원1.5", "R2.5,4 short|3 L,over 1.5"])
def test_directions_are_signs(rows):
    assert columns(look("Deflection,Range error|" + rows, SHOTS), "x", "y") == [[2.5, -3], [-4, 1.5]]


@pytest.mark.parametrize("remark", ["미실시", "시험 예정(미실시)", "Not yet tested", "Planned for December"])
def test_counts_of_a_test_that_has_not_taken_place(remark):
    assert questions(remarked(remark)) == ["row_in_doubt"]
    assert (sums(remarked(remark, skip_rows=2)), sums(remarked(remark, keep_rows=2))) == ((80, 0), (160, 0))


@pytest.mark.parametrize(
    "sheet",
    [
        *[
            f"Lot,Tested,Failed,Remarks|A,80,0,{remark}"
            for remark in ("Retest planned", "외관검사 미실시", "차기 시험 예정", "Scheduled for disposal")
        ],
        "로트,시료수,불량수,재시험 여부|A,80,0,미실시",
        "Lot,Tested,Failed,Action|A,80,0,Pending",
        "Lot,Tested,Failed,Status|A,80,2,Pending",
    ],
)
def test_something_else_is_yet_to_be_done(sheet):
    assert sums(look(sheet))[0] == 80


@pytest.mark.parametrize(
    ("remark", "is_asked"),
    [
        ("second container 1.8", True),
        ("재측정 2.1초", True),
        ("retest 4.5", False),
        ("retest if below 3.0", False),
        ("retest due 2027.3", False),
        ("second sample 2.5 g", False),
        ("retest in wind of 1.8", False),
    ],
)
def test_a_further_reading_in_a_remark(remark, is_asked):
    sheet = f"{DELAYS}4.6,{remark}"
    assert questions(look(sheet, READINGS)) == ["row_in_doubt"] * is_asked
    assert len(look(sheet, READINGS, keep_rows=5).result().frame) == 4


@pytest.mark.parametrize(
    ("header", "cells", "is_asked"),
    [
        ("도수", (30, 1, 1), True),
        ("Frequency", (1, 2, 3), True),
        ("Count", (4, 9, 2), True),
        ("No. of readings", (4, 9, 2), True),
        ("Count", (1, 2, 3), False),
        ("도수", (1, 1, 1), False),
        ("Frequency (Hz)", (50, 60, 50), False),
        ("No.", (17, 4, 88), False),
    ],
)
def test_how_often_each_reading_was_found(header, cells, is_asked):
    sheet = "Lot,Delay (s),{}|A,2.9,{}|A,3.6,{}|A,3.7,{}".format(header, *cells)
    assert bool(questions(look(sheet, READINGS))) == is_asked


@pytest.mark.parametrize(("unit", "is_asked"), [("%", True), ("천발", True), ("EA", False), ("100", False)])
def test_a_column_of_units_beside_counts(unit, is_asked):
    assert bool(questions(look(f"Lot,Tested,Failed,Unit|A,200,14,{unit}|B,200,1,{unit}"))) == is_asked


@pytest.mark.parametrize(
    ("sample", "header"),
    [("Fired", "No-tests"), ("Fired", "No test"), ("Sample size", "No tests"), ("시료수", "무효 발수")],
)
def test_void_rounds_are_not_offered_as_the_sample(sample, header):
    reading = look(f"Lot,{sample},Failures,{header}|A,25,0,12|B,25,0,14")
    assert "subtract them" in error(reading)
    assert [choice.changes for choice in reading.log.doubts[0].choices] == [{"ignore": [header]}]
