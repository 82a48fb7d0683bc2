"""What can be read in two ways is asked about, and every choice that is offered settles the question."""

import json
import re
import tomllib
from pathlib import Path

import pytest

from asrp_report import Column, Input, InputError, evaluate
from asrp_report.inputs.options import ReadOptions
from asrp_report.inputs.reader import examine
from asrp_report.wording.translator import Translator
from tests.conftest import ROOT
from tests.inputs.declarations import cautions
from tests.inputs.sheets import COUNTS, MEASURES, SHOTS, STOCK, USAGE, columns, look, rounds, sums
from tests.inputs.workbooks import xlsx

HEAD = ["Lot", "Tested", "Failed"]


def account(reading, language="en"):
    return json.loads(json.dumps(reading.as_data(Translator(language)), allow_nan=False))


def error(reading):
    with pytest.raises(InputError) as caught:
        reading.result()
    return str(caught.value)


@pytest.mark.parametrize(
    ("sheet", "word", "outcomes"),
    [
        ("Lot,Sample size,Rounds fired,Failures|A,80,80,1|B,80,12,3", "Rounds fired", [(92, 4), (160, 4)]),
        ("Lot,Sample size,Actually fired,Failures|A,80,80,1|B,80,12,3", "Actually", [(92, 4), (160, 4)]),
        (
            "로트,시료수,불량수,재시험 시료수,재시험 불량수|A,40,0,40,12|B,40,1,,",
            "재시험",
            [(120, 13), (80, 1)],
        ),
        ("로트,1차,,2차,|,시료수,불량수,시료수,불량수|A,40,2,80,12", "2차", [(80, 12), (120, 14), (40, 2)]),
        (
            "Lot,Visual,,Function,|,Sample,Defects,Fired,Duds|A,80,1,40,0|B,80,0,40,15",
            "Function",
            [(80, 15), (160, 1)],
        ),
        (
            "Lot,Function,,Visual,|,Fired,Failed,Inspected,Defective|A,40,15,80,1",
            "Visual",
            [(40, 15), (80, 1)],
        ),
        ("Lot,Tested,Failed,Prematures|A,60,1,9|B,60,0,0", "Prematures", [(120, 10), (120, 9)]),
        ("Lot,Fired,Misfire,Hangfire,Short round|A,60,1,9,4|B,60,0,0,0", "Short", [(120, 14), (120, 10)]),
        (
            "로트,시료수,불량수,재시험 시료수,재시험 불량수|A,40,0,30,12|B,40,1,30,3",
            "재시험",
            [(60, 15), (140, 16), (80, 1)],
        ),
        ("Lot,Tested,Duds,Ricochet|A,60,1,9|B,60,0,2", "Ricochet", [(120, 12), (120, 11), (120, 1)]),
        ("Lot,Tested,Failed,XQ|A,60,1,9|B,60,0,0", "XQ", [(120, 10), (120, 9), (120, 1)]),
        ("Lot,Tested,Failed,Lot,Tested,Failed|A,60,1,B,50,9", "Lot", [(50, 9), (110, 10), (60, 1)]),
        ("로트,2015,2019|A,0/40,9/40", "9/40", [(80, 9), (80, 71)]),
        ("품명,로트,시료수,불량수|K510,1,80,0|,2,70,0|M732,3,20,5", "M732", [(150, 0), (20, 5), (170, 5)]),
        ("Type,Lot,Tested,Failed|M557,A,80,0|M732,B,20,5", "M732", [(80, 0), (20, 5), (100, 5)]),
        ("Lot,Tested,Failed|Fuze M557|001,80,0|Fuze M732|001,20,5", "M732", [(80, 0), (20, 5), (100, 5)]),
        (
            "M557|Lot,Tested,Failed|A1,80,0||M732|Lot,Tested,Failed|B1,20,5",
            "M732",
            [(80, 0), (20, 5), (100, 5)],
        ),
        ("로트,구분,시료수,불량수|A,외관,80,0|A,기능,20,5", "기능", [(80, 0), (20, 5), (100, 5)]),
        (
            "Lot,Test type,Tested,Failed|A,Visual,80,0|A,Function,20,5",
            "Function",
            [(80, 0), (20, 5), (100, 5)],
        ),
        ("Lot,Tested,Failed,Remarks|A,80,1,one critical burst in bore|B,70,0,", "critical", [(150, 1)]),
        ("Lot,Defect,Tested,Failed|A,Dud,80,1|A,Premature,80,2", "one sample", [(160, 3)]),
        ("Lot,Tested,Failed,Status|A,80,0,|B,20,5,void", "void", [(80, 0), (100, 5)]),
        ("Lot,Tested,Failed,Retest|A,40,0,12/40|B,30,0,", "Retest", [(70, 0)]),
        ("로트,시료수,미발사,불량수|A,80,0,0|B,80,68,3", "미발사", [(160, 3)]),
        ("Lot,Fuze,Tested,Failed|A,M557,80,0|B,M732,20,5", "M732", [(80, 0), (20, 5), (100, 5)]),
        ("Lot,Rounds,Drawn,Failed|A,4000,20,3|B,3000,20,2", "Drawn", [(40, 5), (7000, 5)]),
        ("Lot,Tested,Critical,Major,Minor|A,80,0,2,5", "Major", [(80, 7), (80, 2)]),
        ("Lot,Tested,Not failed|A,80,80|B,80,78", "Not failed", [(160, 2)]),
        ("Lot,Tested,XQ|A,60,1|B,60,4", "XQ", [(120, 5)]),
        ("Lot,Tested,2018,2021|A,20,0,3|B,20,1,0", "2018", [(80, 4)]),
        ("Lot,Tested to date,Failures to date|A,40,1|A,80,3", "running total", [(120, 4)]),
        ("Lot,Tested,Failed,Remarks|A,80,9,superseded|A,80,2,", "superseded", [(80, 2), (160, 11)]),
        ("Lot,Samples,Completed,Failures|A,80,80,1|B,80,12,3", "Completed", [(92, 4), (160, 4)]),
        (rounds("로트,탄번,불량", "O", "X"), "either way", [(6, 5), (6, 1)]),
        (rounds("Lot,Round,Result", "0", "1"), "either way", [(6, 1), (6, 5)]),
        (rounds("Lot,Round,Result", "O", "-"), "dash", [(5, 0)]),
        (
            xlsx({"M557": [HEAD, ["A", 80, 0]], "M732": [HEAD, ["B", 20, 5]]}),
            "M732",
            [(80, 0), (20, 5), (100, 5)],
        ),
        (xlsx({"2001": [HEAD, ["A", 80, 0]], "2002": [HEAD, ["B", 20, 5]]}), "2001", [(100, 5)] * 2),
    ],
    ids=lambda value: "book" if isinstance(value, bytes) else None,
)
def test_one_question_whose_choices_each_settle_it(sheet, word, outcomes):
    reading = look(sheet)
    (doubt,) = [doubt for doubt in account(reading)["doubts"] if doubt["refuses"]]
    assert word in error(reading)
    assert [sums(look(sheet, **choice["options"])) for choice in doubt["choices"]] == outcomes


@pytest.mark.parametrize(
    ("sheet", "declared", "word"),
    [
        ("Lot,Tested,Failures allowed|A,80,2|B,80,2", COUNTS, "allowed"),
        ("Lot,Tested,Failure rate (%)|A,80,7.2|B,80,0", COUNTS, "rate"),
        ("Lot,Tested,XQ,ZZ|A,80,2,5|B,80,0,1", COUNTS, "is needed"),
        ("Lot,Age,Rds,Chrono MV reading x|A,5,7,560", MEASURES, "is missing"),
        ("생산연도,납품수량,소모수량,현보유량|2014,119,26,90|2015,219,32,187", STOCK, "현보유량"),
        ("Velocity in ft/s|Lot,Age,Velocity|A,6,1850", MEASURES, "ft/s"),
        ("Lot,Age,Velocity|A,60,560|Note: ages are in months", MEASURES, "months"),
        ("연도,사격발수,고장건수|2020,12,3|2021,14,4|※ 사격발수는 천발 단위임", USAGE, "천발"),
        ("연도,정당 사격발수,고장건수|2020,1200,3|2021,1400,4", USAGE, "정당"),
        ("Serial no,Rounds,Event|1,900,failure|2,2100,failure|3,5000,end", USAGE, "number the rows"),
        ("Lot,Age,MV (feet per second)|A,5,1850", MEASURES, "feet per second"),
        ("총번,누적 사격발수,누적 고장건수|A,900,1|B,2000,3", USAGE, "neither"),
        ("Lot,Age,Velocity,Remarks|A,5,549,Warmer - not for record|A,5,563,", MEASURES, "Warmer"),
        ("순번,명중,비고|1,○,|2,X,표적기 고장으로 무효(평가 제외)", SHOTS, "무효"),
        ("Lot,Result|A,Pass|B,Pass|C,Fail", COUNTS, "is missing"),
        ("Lot,Sample size,Result|A,80,Pass|B,80,Fail", COUNTS, "is needed"),
        ("Lot,Result,Qty|A,Pass,38|A,Fail,2|B,Pass,20|B,Fail,1", COUNTS, "is missing"),
        ("Lot,Sample,Failed|A,1,0|A,2,3|A,3,0", COUNTS, "numbers the rows"),
        ("Lot,Age,Stabilizer (initial)|A,5,1.0|B,9,0.98", MEASURES, "initial"),
        ("Lot,Age,Stabilizer,Found|A,40,1.0,0.15|B,30,1.0,0.45", MEASURES, "Found"),
        ("Lot,Age,Stabilizer loss (%)|A,40,0.85", MEASURES, "is missing"),
        ("Lot,Age,Velocity (hot),Velocity (cold)|A,5,580,540", MEASURES, "cold"),
        ("Lot,Qty,Failed|A,4000,1", COUNTS, "is missing"),
        ("로트,보유 발수,불량수|A,4000,3", COUNTS, "is missing"),
        ("Lot,Rounds held,Failed|A,4000,3", COUNTS, "is missing"),
        ("Lot,Sample size (planned),Failed|A,40,1", COUNTS, "is something else"),
        ("Lot,Sample no.,Failed|A,1043,1|A,1077,0", COUNTS, "is missing"),
        ("Weapon,Rounds,Failure to feed,Other|A,6000,1,1|B,6000,2,0", USAGE, "Other"),
        ("Lot,Age,Velocity,Unit|A,5,1850,fps|B,9,1849,fps", MEASURES, "fps"),
        ("로트,저장기간,포구속도(ft/s)|A,5,1850", MEASURES, "ft/s"),
        ("(단위: ft/s)|로트,저장기간,포구속도|A,5,1850", MEASURES, "ft/s"),
        ("Lot,Age,Velocity|A,5,1850 fps", MEASURES, "fps"),
        ("Lot,Age,Velocity|A,5,ND", MEASURES, "<0.05"),
        ("Lot,Age,Velocity,SD|A,5,560,<1", MEASURES, "a bound"),
        ("Lot,Age,Charge,Velocity|A,5,5,370|A,5,7,560", MEASURES, "Charge"),
        ("Lot,Age,Round,Velocity|A,5,warmer,551|A,5,1,560|A,5,2,561|A,5,3,560", MEASURES, "warmer"),
        ("로트,저장기간,측정항목,측정값|A,5,안정제,0.6|A,5,수분,0.3", MEASURES, "수분"),
        ("사격번호,명중|1,○|2,-|3,○", SHOTS, "Is a dash a result?"),
        (
            "생산연도,수량,2023 시료수,2023 불량수,2024 시료수,2024 불량수|2014,50,3,0,4,1",
            STOCK,
            "count once for each",
        ),
    ],
)
def test_refused_without_advice_that_would_misread(sheet, declared, word):
    message = error(look(sheet, declared))
    assert word in message
    assert "columns = " not in message or word in ("Found", "Other", "현보유량")


@pytest.mark.parametrize(
    ("sheet", "name", "word"),
    [
        ("Lot,Tested,Failed,Delay (ms)|A,40,1,48.2|B,20,0,51.0", "column_ignored", "Delay"),
        ("Lot,Tested,Failed,Failure rate (%)|A,40,1,25|B,20,0,0", "column_ignored", "Failure rate"),
        ("로트,시료수,불량수,외관불량|A,40,1,5|B,20,0,0", "column_ignored", "외관불량"),
        ("Lot,Tested,Failed,Class|A,40,1,I|B,20,0,", "column_ignored", "Class"),
        ("로트,시료수,불량수,비고|A,40,1,|B,20,0,12발만 사격", "column_ignored", "비고"),
        ("Lot,Temperature,Tested,Failed|A,-40,40,1|A,52,20,0", "rows_pooled", "Temperature"),
        ("로트,시료수,불량수|■ 1탄약창|A,40,1|■ 2탄약창|B,20,0", "rows_pooled", "2탄약창"),
        ("신관,로트,시료수,불량수|접근신관,가,40,1|충격신관,나,20,0", "rows_pooled", "충격신관"),
        ("Age,Tested,Failed,대상|5,40,1,충격|5,20,0,근접", "rows_pooled", "대상"),
        ("Series,Lot,Tested,Failed|57,A,20,1|57,B,20,0|73,C,9,0|73,D,11,0", "rows_pooled", "73"),
        ("Code,Lot,Tested,Failed|N3,A,20,1|N3,B,20,0|N4,C,20,0", "rows_pooled", "Code"),
        ("Lot,Stage,Tested,Failed|A,First,40,1|A,Retest,20,0", "rows_pooled", "Retest"),
        ("Lot,Tested,Failed,Visit|A,40,1,2004-05-01|A,20,0,2024-05-01", "date_as_test", "Visit"),
        ("Lot,Tested,Failed|A,40,1|Note: from here on M732|B,20,0", "note_between_rows", "M732"),
        ("Lot,On hand,Tested,Failed|A,4000,40,1|B,3000,20,0", "column_ignored", "On hand"),
    ],
)
def test_caution_names_the_column_until_the_spec_settles_it(sheet, name, word):
    reading = look(sheet)
    assert (sums(reading), cautions(reading.table)) == ((60, 1), [name])
    (caution,) = reading.table.cautions
    assert word in str(caution.text)
    assert "data.csv" not in str(caution.text)
    assert "data.csv" in str(caution.detail)
    choices = account(reading)["doubts"][0]["choices"]
    assert any(
        not (other := look(sheet, **c["options"])).table.cautions and sums(other) == (60, 1) for c in choices
    )


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Visit", "2004-05-01"),
        ("Campaign", "FY04"),
        ("Report date", "2004-05-01"),
        ("차수", "04년"),
        ("X", "2004"),
    ],
)
def test_dates_that_may_be_those_of_an_old_test_are_asked_about(header, cell):
    sheet = f"Lot,Mfg year,Tested,Failed,{header}|A,2000,80,0,{cell}|B,2001,80,0,{cell}"
    assert 'may be the column "test_year"' in error(look(sheet))
    assert columns(look(sheet, columns={"test_year": header}), "test_year") == [[2004, 2004]]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Next due", "2030-05-01"),
        ("Date received", "2004-05-01"),
        ("Last serviced", "2004-05-01"),
        ("Weight", "2000"),
    ],
)
def test_other_dates_do_not_refuse(header, cell):
    assert sums(look(f"Lot,Tested,Failed,{header}|A,80,1,{cell}")) == (80, 1)


@pytest.mark.parametrize("header", ["On hand", "보유수량", "Qty", "Lot size remaining"])
def test_stock_of_which_much_was_tested_may_be_the_lot_size(header):
    sheet = f"Lot,{header},Tested,Failed|A,40,20,0"
    assert "Rounds in the lot before it was sampled." in error(look(sheet))
    assert columns(look(sheet, columns={"lot_size": header}), "lot_size") == [[40]]


def test_stock_that_is_left_over_is_not_taken_for_what_was_sampled():
    sheet = "Year,Remaining stock,Tested,Failed|2015,10,8,0"
    assert "still include the rounds tested" in error(look(sheet, STOCK))
    assert columns(look(sheet, STOCK, columns={"quantity": "Remaining stock"}), "quantity") == [[10]]
    assert columns(look("Year,Remaining stock|2015,10", STOCK), "quantity") == [[10]]


def test_a_mean_that_the_rows_do_not_give():
    reading = look("Lot,Age,Round,Velocity|A,5,1,549|A,5,2,563|A,5,3,562|A,5,Mean,562.5", MEASURES)
    assert cautions(reading.table) == ["mean_differs"]


def test_a_question_says_what_to_do_if_no_answer_is_true():
    assert "If no answer is true" in error(look("Lot,Tested,Failed,XQ|A,60,1,9|B,60,0,0"))


@pytest.mark.parametrize(
    ("sheet", "options", "words"),
    [
        ("Lot,Fired,Satisfactory,Unsatisfactory|A,40,39,1|B,40,29,1", {}, "does not add up"),
        (
            "Lot,This time,Tested to date,Failed|A,30,30,1|A,30,60,2",
            {"ignore": "This time", "keep_rows": 3},
            "is the running total of",
        ),
    ],
)
def test_no_answer_is_offered_that_the_data_contradicts(sheet, options, words):
    message = error(look(sheet, **options))
    assert words in message
    assert " = " not in message


def test_unrelated_rivals_are_asked_about_one_after_the_other():
    sheet = "Lot,Sample size,Rounds fired,Failed,Prematures|A,80,80,1,3|B,80,12,0,0"
    (first,) = look(sheet).log.doubts
    assert sorted(choice.changes["ignore"] for choice in first.choices) == [["Rounds fired"], ["Sample size"]]
    assert "Prematures" in error(look(sheet, ignore="Sample size"))


def test_a_label_gives_every_answer_that_keeping_the_row_gives():
    assert "Data. There was none: keep_rows" in error(
        look("Lot,Tested,Failed,Remarks,Status|A,80,1,one critical burst,void|B,70,0,,")
    )


@pytest.mark.parametrize("below", ["", "〃"])
def test_a_skipped_row_still_names_the_lot_of_the_rows_below(below):
    sheet = "Lot,Age,Velocity|A,5,551|_,5,560|_,5,561|B,5,552|_,5,570|_,5,571".replace("_", below)
    assert columns(look(sheet, MEASURES, skip_rows=[2, 5]), "lot") == [["A", "A", "B", "B"]]


def test_a_row_named_as_a_statistic_is_no_round_whatever_its_value():
    sheet = "Lot,Age,Round,Velocity|A,5,1,560|A,5,2,563|A,5,3,562|A,5,Max,564"
    assert columns(look(sheet, MEASURES), "value") == [[560, 563, 562]]


@pytest.mark.parametrize(
    "sheet",
    [
        "Lot,Fired this test,Failed this test,Fired to date,Failed to date|A,30,1,30,1|A,30,2,60,3",
        "로트,시료수,불량수,비고|A,60,3,|B,,,미실시(내년 이월)",
    ],
)
def test_running_totals_and_rows_marked_untested_are_not_counted(sheet):
    assert sums(look(sheet)) == (60, 3)


def test_stock_with_its_years_across():
    sheet = "Stock by year of manufacture|Depot,2014,2015,2016,Total|North,24,30,-,54|South,16,12,40,68"
    assert columns(look(sheet, STOCK), "manufacture_year", "quantity") == [
        [2014, 2015, 2014, 2015, 2016],
        [24, 30, 16, 12, 40],
    ]


def test_a_mapping_does_not_hide_the_other_failure_modes():
    assert "조기폭발" in error(
        look("로트,시료수,불발,조기폭발|A,60,1,9|B,60,0,0", columns={"failed": "불발"})
    )


def test_advice_is_toml_for_the_inputs_own_table():

    content = "품명,로트,시료수,불량수\nK1,A,80,0\nK2,B,20,5".encode()
    message = error(examine("a.csv", content, COUNTS, ReadOptions(), reference="in/a.csv"))
    line = message.splitlines()[1].partition(": ")[2]
    assert tomllib.loads(line) == {"data": {"file": "in/a.csv", "where": {"품명": "K1"}}}


def test_where():
    sheet = "Item,Lot,Test year,Tested,Failed|K1,A,2020,80,0|K2,B,2020,x,5|K1,C,2024,30,1|K1,D,2024,9,1"
    assert columns(look(sheet, where={"item": "k1", "test_year": 2024}), "lot") == [["C", "D"]]
    assert "under where" in error(look(sheet, where={"Item": "K3"}))
    assert "No single column" in error(look(sheet, where={"Model": "K1"}))
    assert "the cell is empty" in error(look(sheet + "|,E,2024,9,9", where={"Item": "K1"}))


def test_plausible_range_follows_the_settings():
    mass = Column("mass", "number", "", required=True, plausible=lambda nominal: (nominal / 2, nominal * 2))
    declared, content = Input("data", "", [Column("lot", "lot", ""), mass]), b"lot,mass\nA,50.2\nB,5.03"

    assert '"B: 5.03" (row 3), where only 25 to 100' in error(
        examine("a", content, declared, ReadOptions(), 50)
    )
    assert cautions(examine("a", content, declared, ReadOptions(keep_rows=3), 50).table) == [
        "implausible_value"
    ]
    assert not examine("a", content, declared, ReadOptions(), 9).log.total


def test_a_wild_value_is_named_for_a_plugin_that_states_no_range():
    declared = Input("data", "", [Column("mass", "number", "", required=True)], repeats_expected=True)
    assert '"0" (row 4)' in str(look("mass|50.2|50.4|0|49.8|50.1", declared).table.cautions[0].text)
    assert not look("mass|2|14|0.3|7|30", declared).table.cautions


def test_the_account_of_a_refused_sheet():
    data = account(
        look("결과||No.,로트,시료수,불량수,재시험 불량수,비고|1,A,40,x,3,|2,B,40,1,0,맑음|합계,,80,1,3,"),
        "ko",
    )
    (sheet,) = data["sheets"]
    assert [(c["letter"], c["role"], *c["used_as"]) for c in sheet["columns"]] == [
        ("A", "serial"), ("B", "used", "lot"), ("C", "used", "tested"), ("D", "used", "failed"),
        ("E", "in_doubt"), ("F", "note"),
    ]  # fmt: skip
    assert sheet["rows"] == {"title": [[1, 1]], "header": [[3, 3]], "data": [[4, 5]], "total": [[6, 6]]}
    assert sheet["cells"][2] == {"row": 4, "role": "data", "texts": ["1", "A", "40", "x", "3", ""]}
    assert [(problem["row"], problem["columns"]) for problem in data["problems"]] == [(4, ["D"])]
    assert (data["refused"], data["doubts"][0]["columns"]) == (True, ["E", "D"])


def test_changing_the_role_of_a_column():
    sheet = "Lot,Tested,Failed,Failed|A,40,1,7"
    reading = look(sheet)
    reference = account(reading)["sheets"][0]["columns"][3]["reference"]
    chosen = reading.options.with_role(reference, "failed")
    assert (reference, sums(look(sheet, **chosen.as_spec()))) == ("(D)", (40, 7))
    assert sums(look(sheet, **chosen.with_role(reference, None).as_spec())) == (40, 1)


def test_the_input_that_a_sheet_fits_ranks_first():
    sheets = {
        "Lot,Mfg year,Tested,Duds|A,2001,40,1": COUNTS,
        "Lot,Age,Velocity|A,5,560": MEASURES,
        "Shot,Hit|1,O": SHOTS,
    }
    for sheet, expected in sheets.items():
        assert max((STOCK, *sheets.values()), key=lambda declared: look(sheet, declared).fit) is expected


def test_a_plugins_own_setting_comes_before_a_later_key_of_the_core(tmp_path, monkeypatch):
    source = (
        (ROOT / "tests" / "toy" / "toy.py")
        .read_text("utf-8")
        .replace("    crash: str", "    where: str = ''\n    crash: str")
    )
    (tmp_path / "toy.py").write_text(source, "utf-8")
    (tmp_path / "a.csv").write_text("item,lot,verdict\nK1,A,met\nK2,B,met", "utf-8")
    monkeypatch.chdir(tmp_path)
    entry = {"plugin": "toy", "where": "depot", "data": {"file": "a.csv", "where": {"item": "K2"}}}
    (analysis,) = evaluate({"analysis": [entry]}, plugins_dirs=[tmp_path]).result["analyses"]
    assert (analysis["settings"]["where"], [r["subject"] for r in analysis["recommendations"]]) == (
        "depot",
        ["B"],
    )
    assert analysis["inputs"]["data"]["sheets"][0]["rows"] == {
        "data": [[3, 3]],
        "header": [[1, 1]],
        "left_out": [[2, 2]],
    }


def test_the_commands_show_the_reading_and_take_the_answers(cli):
    Path("a.csv").write_text("Item,Lot,Tested,Duds,Other\nK1,A,40,1,2\nK2,B,20,0,0", "utf-8")
    Path("a.toml").write_text('[[analysis]]\nplugin = "fuse"\ndata = "a.csv"', "utf-8")
    refused = cli("check", "a.toml")
    assert refused.exit_code == 2
    assert re.search(r'D +"Duds" +→ failed\n +E +"Other" +IN DOUBT', refused.output)
    answers = ("--where", "Item=K1", "--column", "failed=Duds", "--column", "failed=Other")
    assert cli("fuse", "a.csv", *answers, "-o", "a.json").exit_code == 0
    assert json.loads(Path("a.json").read_text("utf-8"))["analyses"][0]["values"]["all"]["failed"] == 3


@pytest.mark.parametrize(
    "header", ["Out of Time", "Out of tolerance", "Height", "Over 26 s", "지연시간 초과", "규격 미달"]
)
def test_small_counts_beside_the_ways_to_fail_are_asked_about(header):
    sheet = f"Lot,Fired,Dud,Low order,{header}|A,45,5,4,3|B,45,1,0,0|C,45,0,1,1"
    assert "All of them together" in error(look(sheet))
    assert sums(look(sheet, columns={"failed": ["Dud", "Low order", header]})) == (135, 15)


def test_counts_under_words_for_a_fault_are_asked_about_unless_the_failures_can_include_them():
    assert "Out of time" in error(look("Lot,Tested,Failed,Out of time|A,45,1,3|B,45,1,0"))
    assert sums(look("Lot,Tested,Failed,Out of time|A,45,4,3|B,45,1,0")) == (90, 5)


@pytest.mark.parametrize(
    "head",
    ["Dud,Wind (kt)", "Dud,Ac", "Dud,Failures allowed", "Failed,Wind"],
)
def test_small_figures_that_suggest_no_failures_are_not_asked_about(head):
    assert sums(look(f"Lot,Tested,{head}|A,45,1,3|B,45,1,0|C,45,0,2")) == (135, 2)


def test_classes_of_defect_offer_their_total_and_are_still_read():
    sheet = "로트,시료수,치명,중결점,경결점,계|A,80,0,2,1,3|B,80,1,0,0,1"
    assert 'failed = "계"' in error(look(sheet))
    assert columns(look(sheet, columns={"failed": "계"}), "failed", "critical") == [[3, 1], [0, 1]]


def test_stock_at_several_places_is_read_by_its_total_or_asked_about():
    head = "Year built,Quantity held,,,|,North depot,South depot,Afloat,All sites"
    assert columns(look(f"{head}|2015,40,24,12,76|2016,56,30,-,86", STOCK), "quantity") == [[76, 86]]
    assert "together" not in error(look(f"{head}|2015,40,24,12,70|2016,56,30,-,86", STOCK))
    sheet = "Year built,Quantity held,|,North depot,South depot|2015,40,24|2016,56,30"
    assert "All of them together" in error(look(sheet, STOCK))
