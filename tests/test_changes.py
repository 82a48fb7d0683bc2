"""The stock register and the previous report. All data here is synthetic."""

import json
from pathlib import Path

import openpyxl
import pytest

import asrp_report
from asrp_report.compose.assemble import compose
from asrp_report.compose.elements import Paragraph, plain_text
from tests.compose.test_document import grids, texts
from tests.conftest import ROOT

HEAD = "lot,quantity,depot,present code"
FUSES = "lot,manufacture_year,tested,failed\n,2001,200,0\n,2002,200,150\nK-1,2001,100,60\n"


def register(*rows, head=HEAD):
    Path("register.csv").write_text("\n".join([head, *rows]), "utf-8")
    return "register.csv"


def moves(report):
    """(lot, depot) -> old code, new code, and the kind of change or the reason for none."""
    return {
        (one["subject"], one["depot"]): (
            one["old"] and one["old"]["code"],
            one["new"] and one["new"]["code"],
            one["gap"] or one["change"],
        )
        for one in report.result["changes"]["stock"]
    }


def cautions(report):
    return [caution["id"] for caution in report.result["changes"]["cautions"]]


def test_the_sheet_leads_with_the_changes_and_each_depot_gets_its_own(toy):
    rows = [("L1", "met"), ("L2", "missed"), ("L3", "met"), ("L4", "dispose")]
    stock = register("L1,10,North,J", "L2,20,North,A", "L2,5,South,B", "L3,30,South,A", "L9,7,South,A")
    report = toy.evaluate(toy.spec(rows=rows, register=stock))
    assert moves(report) == {
        ("L1", "North"): ("J", "A", "milder"),
        ("L2", "North"): ("A", "B", "stricter"),
        ("L2", "South"): ("B", "B", "same"),
        ("L3", "South"): ("A", "A", "same"),
        ("L9", "South"): ("A", None, "not_evaluated"),
        ("L4", None): (None, "H", "first"),
    }
    assert cautions(report) == ["lots_uncovered", "lots_unregistered"]
    assert {c["subject"]: c["quantity"] for c in report.result["items"][0]["codes"]} == {
        "L1": 10, "L2": 25, "L3": 30, "L4": None,
    }  # fmt: skip
    document = compose(report._evaluation)
    lead, *_ = (plain_text(e.runs) for e in document.summary if isinstance(e, Paragraph))
    assert lead.startswith("2 of the 4 registered lots change code: 1 to a more severe code, 1 to a milder")
    rows = [[" ".join(cell.split()) for cell in row] for row in texts(grids(document.summary, "codes")[0])]
    assert [row[2] for row in rows[1:3]] == ["A → B Restricted use", "J → A Continue storage"]
    assert rows[2][3:] == ["Milder. Check first why the old code was given.", "Before the change"]
    tables = {plain_text(grid.caption): texts(grid) for grid in grids(document.body, "codes")}
    assert [row[0] for row in tables["Changes: North"]] == ["L2", "L1"]
    assert [(row[0], row[3]) for row in tables["Changes: South"]] == [("L2", "B Restricted use (no change)")]
    report.write("out.xlsx")
    sheet = list(openpyxl.load_workbook("out.xlsx")["Changes by depot"].values)
    assert any({"North", "L2", 20, "A", "B", "More severe"} <= set(row) for row in sheet)


def test_a_lot_takes_its_own_code_before_its_years_and_none_without_a_year(toy):
    Path("fuses.csv").write_text(FUSES)
    rows = ["K-1,2001,5", "K-2,2001,6", "K-3,2002,7", "K-4,2002,8", "K-5,,9", "K-6,2003,1"]
    fuse = {"plugin": "fuse", "data": "fuses.csv", "required_reliability": 0.6}
    spec = {"report": {"register": register(*rows, head="로트번호,제조년도,보유수량")}, "analysis": [fuse]}
    report = asrp_report.evaluate(spec)
    found = {lot: move[1:] for (lot, _), move in moves(report).items()}
    codes = {c["subject"]: c for c in report.result["items"][0]["codes"]}
    assert codes["2001"]["code"] != "B"
    assert found == {
        "K-1": ("B", "first"),
        "K-2": (codes["2001"]["code"], "first"),
        "K-3": ("B", "first"),
        "K-4": ("B", "first"),
        "K-5": (None, "no_year"),
        "K-6": (None, "not_evaluated"),
    }
    assert (codes["2002"]["lots"], codes["2002"]["quantity"], codes["2001"]["quantity"]) == (2, 15, 6)


def test_a_more_severe_verdict_on_the_whole_item_outranks_a_lots_own(toy):
    toy.table([("L1", "met")])
    trial = {"plugin": "pgm", "required_hit_rate": 0.8, "confidence": 0.8, "shots": 40, "hits": 5}
    analyses = [{"plugin": "toy", "data": "data.csv", "item": "X"}, {**trial, "item": "X"}]
    report = toy.evaluate({"report": {"register": register("L1,1,N,A", "L2,1,N,A")}, "analysis": analyses})
    assert set(moves(report).values()) == {("A", "J", "stricter")}
    assert cautions(report) == ["lots_outranked"]


def test_lots_of_one_name_keep_to_their_own_items(toy):
    other = toy.table([("L1", "dispose")], "other.csv")
    stock = register("X,L1,A", "Y mk 2,L1,A", "Z,L1,A", head="품명,로트,상태기호")
    spec = toy.spec({"item": "X"}, {"item": "Y", "data": other}, register=stock, item_names={"Y mk 2": "Y"})
    report = toy.evaluate(spec)
    registered = [one for one in report.result["changes"]["stock"] if one["registered"]]
    assert [(one["item"], one["change"]) for one in registered] == [
        ("X", "same"), ("Y", "stricter"), ("Z", "uncovered"),
    ]  # fmt: skip
    assert "items_not_evaluated" in cautions(report)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["Fuse A,l1,N,A"], 'row 2, column "lot", value "l1": This is nearly, but not exactly, "L1"'),
        (["Fuse A,L-01,N,A"], 'nearly, but not exactly, "L1"'),
        (["Fuse A,L1,North,A", "Fuse A,L2,NORTH,A"], 'row 3, column "depot"'),
        (["fuseA,L1,N,A"], 'item_names = { "fuseA" = "Fuse A" }'),
        (["Shell,L1,N,A"], "none of the report's items"),
        (["Fuse A,L1,N,a"], 'Did you mean "A"?'),
        (["Fuse A,L1,N,A", ",L2,N,A"], 'row 3, column "item": The cell is empty'),
    ],
)
def test_a_near_miss_is_refused(toy, rows, expected):
    assert expected in toy.error(
        toy.spec({"item": "Fuse A"}, register=register(*rows, head="item,lot,depot,code"))
    )


def test_a_register_must_say_whose_lots_it_holds(toy):
    assert "several items" in toy.error(toy.spec({"item": "X"}, {"item": "Y"}, register=register("L1,1,N,A")))
    numbered = [{"item": "X", "stock_number": "11-1"}, {"item": "X", "stock_number": "11-2"}]
    assert "More than one item" in toy.error(toy.spec(*numbered, register=register("X,L1", head="item,lot")))
    report = toy.evaluate(toy.spec(*numbered, register=register("X,11-2,L1", head="item,NSN,lot")))
    assert [one["registered"] for one in report.result["changes"]["stock"]] == [False, False, True, False]


def test_a_quantity_that_adds_up_by_chance_is_no_total_and_a_repeated_row_is_told(toy):
    stock = register("L1,1200,N,A", "L2,1200,N,B", "L3,2400,N,", "L1,1200,N,A")
    report = toy.evaluate(toy.spec(register=stock))
    assert [one["quantity"] for one in report.result["changes"]["stock"]] == [2400, 1200, 2400]
    assert "duplicate_rows" in cautions(report)


def test_a_confirmed_row_is_another_lot(toy):
    report = toy.evaluate(toy.spec(register={"file": register("L-1,1,N,A"), "keep_rows": [2]}))
    assert moves(report)["L-1", "N"] == ("A", None, "not_evaluated")


def test_an_override_is_the_new_code_and_a_strange_code_is_not_ranked(toy):
    override = {"subject": "L2", "code": "D", "reason": "To be retested."}
    report = toy.evaluate(
        toy.spec({"override": [override]}, register=register("L1,1,N,K", "L2,1,N,B 제한사용"))
    )
    assert moves(report) == {("L1", "N"): ("K", "A", "not_comparable"), ("L2", "N"): ("B", "D", "milder")}
    assert cautions(report) == ["old_codes_not_comparable"]


@pytest.mark.parametrize(
    ("overridden", "assigned", "expected"), [(0, "A", "A"), (1, "A", "B"), (1, "J", "J")]
)
def test_an_override_lifts_no_more_severe_code_of_another_analysis(toy, overridden, assigned, expected):
    analyses = [{"item": "X"}, {"item": "X", "data": toy.table([("L1", "open")], "other.csv")}]
    analyses[overridden]["override"] = [{"subject": "L1", "code": assigned, "reason": "Agreed."}]
    report = toy.evaluate(toy.spec(*analyses, rows=[("L1", "missed")], register=register("L1,1,N,A")))
    assert report.result["items"][0]["codes"][0]["action"]["code"] == moves(report)["L1", "N"][1] == expected
    assert [c["id"] for c in report.result["analyses"][1]["cautions"]] == ["override_outranked"] * (
        expected == "B"
    )
    report.write("old.json")
    assert moves(toy.evaluate(toy.spec({"item": "X"}, previous="old.json")))["L1", None][0] == expected


def test_the_analysis_keeps_its_quantity_and_a_difference_is_told(toy):
    report = toy.evaluate(toy.spec(rows=[("L1", "met", 50)], register=register("L1,30,N,A", "L1,10,N,A")))
    [mismatch] = report.result["changes"]["mismatches"]
    assert (mismatch["evaluated"], mismatch["registered"]) == (50, 40)
    assert report.result["items"][0]["codes"][0]["quantity"] == 50


def test_the_registers_code_wins_over_the_previous_reports(toy):
    override = {"subject": "L2", "code": "J", "reason": "An accident."}
    old = [("L1", "open"), ("L2", "met"), ("L3", "met"), ("l 4", "dispose")]
    toy.write(toy.spec({"override": [override]}, rows=old, language="ko", item="X"), "old.json")
    rows = [("L1", "met"), ("L2", "missed"), ("L4", "met")]
    alone = toy.evaluate(toy.spec(rows=rows, previous="old.json", item="X"))
    assert moves(alone) == {
        ("L1", None): ("D", "A", "milder"),
        ("L2", None): ("J", "B", "milder"),
        ("L4", None): (None, "A", "first"),
        ("L3", None): ("A", None, "not_evaluated"),
        ("l 4", None): ("H", None, "not_evaluated"),
    }
    assert cautions(alone) == ["no_longer_evaluated", "previous_lots_alike"]
    both = toy.evaluate(
        toy.spec(rows=rows, previous="old.json", item="X", register=register("L1,1,N,A", "L2,1,N,"))
    )
    assert (moves(both)["L1", "N"], moves(both)["L2", "N"]) == (("A", "A", "same"), ("J", "B", "milder"))


def test_a_letter_of_another_policy_is_not_taken_for_ours(toy):
    old = json.loads(toy.write(toy.spec(), "old.json").read_text("utf-8"))
    next(code for code in old["policy"]["codes"] if code["code"] == "B")["meaning"] = "Issue first"
    Path("old.json").write_text(json.dumps(old))
    report = toy.evaluate(toy.spec(previous="old.json"))
    assert moves(report) == {("L1", None): ("A", "A", "same"), ("L2", None): ("B", "B", "not_comparable")}
    assert cautions(report) == ["old_codes_not_comparable"]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"item": "Y"}, "none of the report's items"),
        ({"item": "x"}, "nearly"),
        ({"item": "X", "date": "2019-01-01"}, "after this one"),
    ],
)
def test_a_previous_report_of_something_else_is_refused(toy, keys, expected):
    toy.write(toy.spec(item="X", date="2020-01-01"), "old.json")
    assert expected in toy.error(toy.spec(previous="old.json", **keys))


def test_a_pdf_of_release_1_0_gives_its_years_codes_to_registered_lots(toy):
    # Its page 2 gives H to 1990 and A to 1995 and to lot 86-1.
    previous = str(ROOT / "tests/record/released-1.0/fuse-en.pdf")
    stock = register("L1,1990", "L2,1995", "86-1,", "L3,", head="lot,year of manufacture")
    report = toy.evaluate(toy.spec(item="Proximity fuse", previous=previous, register=stock))
    assert [move[0] for move in moves(report).values()] == ["H", "A", "A", None]
