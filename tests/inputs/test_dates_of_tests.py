"""Old tests do not pass as new, and later ones clear nothing. All data are synthetic.

Codes follow docs/policy.md: a pass holds for twice the interval of 5 years, and is D after that.
"""

import datetime

import pytest

from asrp_report import InputError, evaluate
from tests.inputs.sheets import COUNTS, MEASURES, STOCK, columns, look

PLAN = {"plugin": "inspection", "sample_size": 20, "accept_major": 1, "accept_minor": 2}
INSPECTED = "Lot,Sample size,Critical,Major,Minor|A,20,0,0,0"
FIRED = "로트,시료수,불량수|A,80,0"


@pytest.fixture
def run(tmp_path):
    def run(sheet, analysis=PLAN, **keys):
        (data := tmp_path / "a.csv").write_text(sheet.replace("|", "\n"), "utf-8")
        spec = {"report": {"date": "2026-12-01"}, "analysis": [{**analysis, "data": data, **keys}]}
        return evaluate(spec).result["analyses"][0]

    return run


def code(analysis):
    return next(r["code"] for r in analysis["recommendations"] if r["subject"] == "A")


@pytest.mark.parametrize(
    "title",
    [
        "Date tested:,14 May 2012",
        "Item:,Fuze,Fired on:,5/14/2012",
        '"Tested May 14, 2012"',
        "검사일: 2012년 5월 14일(월)",
        "시험 기간 : 2012. 5. 14. ~ 2012. 6. 2.",
        "시험연도,2012|출력일,2026-11-30",
        "제조일자: 2001-03-02 / 사격일자: '12.5.14",
        "Test date: 2012-05-14,Next test: 2017-05-14",
    ],
)
def test_a_stated_date_is_used_and_shown(title):
    reading = look(f"{title}|{FIRED}")
    assert columns(reading, "test_year") == [[2012]]
    assert any("tests were dated by" in str(note) for note in reading.result().notes)


def test_a_stated_date_keeps_its_day_and_may_stand_below():
    table = look("Lot,Age,Value|A,10,0.9|B,12,0.8|Note: analysed on 3 March 2020", MEASURES).result()
    assert not table.has("test_year")  # a sentence is no label
    table = look("Lot,Age,Value|A,10,0.9|B,12,0.8||※ 분석일: 2020. 3. 3.", MEASURES).result()
    assert {*table.dates("test_year").dt.date} == {datetime.date(2020, 3, 3)}


@pytest.mark.parametrize(
    ("sheet", "declared"),
    [
        (f"Previous test date: 2012-05-14|{FIRED}", COUNTS),
        (f"시험기간: 2012. 1. 1. ~ 2025. 6. 30.|{FIRED}", COUNTS),
        ("Test date: 2020-03-03|Lot,Age,Value|A,10,0.9|A,15,0.8", MEASURES),
        ("Lot,Tested,Failed,Upcoming test date|A,80,0,2019-05-01", COUNTS),
        ("Lot,Tested,Failed,Test date (next)|A,80,0,2019-05-01", COUNTS),
        ("로트,시료수,불량수,다음 시험일자|A,80,0,2019-05-01", COUNTS),
        ("생산연도,수량,시료수,불량수,예정 시험연도|2008,150,11,0,2024", STOCK),
    ],
)
def test_another_date_is_not_that_of_the_test(sheet, declared):
    assert not look(sheet, declared).result().has("test_year")


@pytest.mark.parametrize(
    "title",
    [
        "2003년 검사 결과",
        "FY09 inspection record|Printed 2026-11-30",
        "결재일: 2011. 4. 1.",
        "'08년 점검 현황",
    ],
)
def test_an_old_date_in_a_title_is_asked_about_where_it_decides(run, title):
    with pytest.raises(InputError, match="Nothing dates the tests"):
        run(f"{title}|{INSPECTED}")
    assert code(run(f"{title}|{INSPECTED}", columns={"test_year": "(title)"})) == "D"
    assert code(run(f"{title}|{INSPECTED}", ignore=["(title)"])) == "A"


@pytest.mark.parametrize(
    "title",
    [
        "2021년 검사 결과",
        "Scheduled inspection 2025",
        "Approved: 2024-02-01",
        "2003년 생산 신관 검사 결과",
        '"Inspection record, DA Form 984, Jun 1980"',
        "Inspection report SFT-2012-014,Lot size,2000",
        "Shelf life until 2015-01-01",
        "차기검사일: 2028-01-01",
    ],
)
def test_a_date_that_decides_nothing_raises_nothing(run, title):
    assert code(run(f"{title}|{INSPECTED}")) == "A"


def test_an_old_miss_needs_no_date(run):
    assert code(run("2003년 검사 결과|Lot,Sample size,Critical,Major,Minor|A,20,0,5,0")) == "B"


def test_a_title_without_a_date_cannot_date_the_tests():
    with pytest.raises(InputError, match="No date was found"):
        look(f"Results|{FIRED}", columns={"test_year": "(title)"}).result()


@pytest.mark.parametrize("header", ["Retest due", "재검사 예정일", "Date of next inspection"])
def test_a_due_date_that_has_passed_needs_the_date_of_the_test(run, header):
    sheet = f"Lot,Sample size,Critical,Major,Minor,{header}|A,20,0,0,0,"
    with pytest.raises(InputError, match="was due in 2019"):
        run(sheet + "2019-05-01")
    assert code(run(sheet + "2029-05-01")) == "A"


def test_a_test_after_the_report_clears_nothing(run):
    sheet = "Lot,Date,Sample size,Critical,Major,Minor|A,2025-06-01,20,0,{},0|A,{},20,0,0,0"
    with pytest.raises(InputError, match=r"row 3.*2026-12-02.*Lot A"):
        run(sheet.format(3, "2026-12-02"))
    assert code(run(sheet.format(3, "2026-12-01"))) == "A"
    harmless = run(sheet.format(0, "2026-12-02"))
    assert code(harmless) == "A"
    assert "later_than_report" in [caution["id"] for caution in harmless["cautions"]]


@pytest.mark.parametrize("others", ["", "|B,2025-06-01,20,0,0,0"])
def test_a_lot_whose_only_test_is_after_the_report(run, others):
    with pytest.raises(InputError, match=r"row 2.*2026-12-02.*Lot A"):
        run(f"Lot,Date,Sample size,Critical,Major,Minor|A,2026-12-02,20,0,0,0{others}")


def test_an_old_pass_does_not_stand_under_another_spelling(run):
    sheet = "Lot,Date,Sample size,Critical,Major,Minor|LS-04F012-003,2023-06-01,20,0,0,0"
    sheet += "|LS04F012003,2025-06-01,20,0,{},0"
    with pytest.raises(InputError, match=r"(?s)LS04F012003.*keep_rows = \[3\]"):
        run(sheet.format(5))
    assert "lots_alike" in [caution["id"] for caution in run(sheet.format(0))["cautions"]]
    assert "lots_alike" not in [caution["id"] for caution in run(sheet.format(5), keep_rows=3)["cautions"]]
