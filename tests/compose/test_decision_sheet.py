import openpyxl
import pytest

from asrp_report import InputError, Text
from asrp_report.compose.elements import Heading, Listing, Paragraph, Picture, plain_text
from asrp_report.wording.numbers import spans
from asrp_report.wording.text import Brief
from asrp_report.wording.translator import Translator
from tests.compose.test_document import document_of, grids, texts
from tests.pages import page_texts


def test_the_sheet_says_who_does_what_to_which_stock_by_when(toy):
    rows = [("L1", "met", 300), ("L2", "open 4", 200), ("L3", "dispose", 250), ("L4", "open 4", 250)]
    offices = {"H": "Depot", "default": "Range"}
    document = document_of(toy, rows=rows, responsible=offices)
    assert texts(grids(document.summary, "codes")[0]) == [
        ["Lot L3", "250 (25%)", "H Dispose", "Stop issue and use, then dispose.", "At once\n(Depot)"],
        ["Lots L2, L4", "450 (45%)", "D Further test",
         "Test further. Fire 4 more. In all: 8 rounds, 120 won.", "Range"],
        ["Lot L1", "300 (30%)", "A Continue storage", "–", "–"],
    ]  # fmt: skip
    assert sum(isinstance(element, Picture) for element in document.summary) == 1
    assert "8 rounds and 120 won" in plain_text(document.summary[-1].runs)


def test_actions_are_data_in_the_json_and_the_workbook(toy):
    report = toy.evaluate(toy.spec(rows=[("L2", "open 4", 200)], responsible="Depot"))
    action = report.result["items"][0]["codes"][0]["action"]
    assert (action["what"], action["rounds"], action["cost"], action["responsible"]) == (
        "Test further.",
        4,
        60,
        "Depot",
    )
    report.write("out.xlsx")
    rows = list(openpyxl.load_workbook("out.xlsx").worksheets[1].values)
    assert any({"L2", 200, "D", 4, 60, "won", "Depot"} <= set(row) for row in rows)


def test_only_the_office_says_what_a_restriction_is(toy):
    def words(**report):
        return toy.evaluate(toy.spec(**report)).result["items"][0]["codes"][0]["action"]["what"]

    assert words() == "The approver sets the permitted use."
    assert words(instructions={"B": "Training use only."}) == "Training use only."
    with pytest.raises(InputError, match="no such code"):
        words(instructions={"Z": "Training use only."})


def test_stock_that_needs_action_shows_its_next_test_and_who_makes_it(toy):
    validity = {"validity": {"tested": 2009, "interval": 2, "life": 3.5, "horizon": 3}}
    offices = {"D": "Range", "default": "Depot"}
    document = document_of(toy, validity, rows=[("L1", "met")], date="2010-01-15", responsible=offices)
    assert texts(grids(document.summary, "codes")[0])[0][2:] == [
        "C Priority issue", "Issue before other stock. Next test 2011 (Range).", "By the end of 2012\n(Depot)",
    ]  # fmt: skip


def test_stock_that_is_known_only_in_part_is_counted_in_lots(toy):
    document = document_of(toy, rows=[("L1", "met", 1000), ("L2", "missed", 500), ("L3", "missed", None)])
    assert [row[1] for row in texts(grids(document.summary, "codes")[0])] == ["2 lots (67%)", "1 lot (33%)"]


def test_an_override_shows_both_codes_and_the_action_of_the_one_assigned(toy):
    override = {"subject": "L2", "code": "A", "reason": "Retested since.", "by": "Head of laboratory"}
    override |= {"instruction": "Watch it.", "year": 2040}
    document = document_of(toy, {"override": [override]})
    row = texts(grids(document.summary, "codes")[0])[0]
    assert row[2:] == ["B Restricted use\nOverride: A Continue storage", "Watch it.", "Next test 2040"]
    assert any("Retested since." in plain_text(e.runs) for e in document.summary if isinstance(e, Paragraph))
    assert "Override by Head of laboratory" in texts(grids(document.body, "codes")[0])[0][2]
    recommendation = toy.evaluate().result["analyses"][0]["recommendations"][1]
    assert (recommendation["code"], recommendation["override"]["code"]) == ("B", "A")


def test_many_distinct_actions_share_a_row_for_each_code_and_are_given_in_full_later(toy):
    document = document_of(toy, rows=[("H1", "dispose"), *((f"L{n}", "none") for n in range(40))])
    [sheet], [_, in_full] = grids(document.summary, "codes"), grids(document.body, "codes")
    assert [row[2] for row in texts(sheet)] == ["H Dispose", "No recommendation"]
    assert texts(sheet)[1][3] == "Lot L0: Lot L0 is none. Details: Table\u00a02."
    assert (in_full.label, len(in_full.rows)) == ("Table 2", 41)


@pytest.mark.parametrize("items", [1, 2, 4, 7, 12])
def test_every_code_that_is_given_is_on_the_sheet(toy, items):
    verdicts = ["dispose", "missed", "open 4", "none", "met"]
    analyses = [{"item": f"Item {n}", "cautions": 6} for n in range(items)]
    summary = document_of(toy, *analyses, rows=[(f"L{n}", v) for n, v in enumerate(verdicts)]).summary
    [table] = grids(summary, "codes")
    printed = " ".join([*(row[2] for row in texts(table)), plain_text(table.note)])
    codes = ["H Dispose", "B Restricted use", "D Further test", "No recommendation", "A Continue storage"]
    assert [code for code in codes if code not in printed] == []


def test_only_cautions_that_could_change_the_decision_are_on_the_sheet(toy):
    document = document_of(toy, {"cautions": 2})
    on_sheet, in_body = (
        [plain_text(item)[:16] for e in part if isinstance(e, Listing) for item in e.items]
        for part in (document.summary, document.body)
    )
    assert (on_sheet, in_body) == (["Caution number 1"], ["Caution number 0"])


def test_a_crowded_sheet_keeps_to_one_page_and_says_what_it_left_out(toy):
    rows = [(f"LONG-LOT-NAME-{n}", ("open", "missed", "dispose", "met")[n % 4], 100) for n in range(40)]
    spec = toy.spec(*({"item": f"Item {n}", "cautions": 6} for n in range(6)), rows=rows, include_data=False)
    sheet = " ".join(page_texts(toy.write(spec, "out.pdf"))[1].split())
    assert "not on this page" in sheet and "more cautions" in sheet and "Assign these codes" in sheet


def test_the_korean_sheet_is_in_brief_and_ends_with_the_request(toy):
    *_, heading, request = document_of(toy, language="ko").summary
    assert isinstance(heading, Heading) and heading.text == "건의사항"
    assert "건의함." in plain_text(request.runs) and "다." not in plain_text(request.runs)


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (Brief(Text("{a}이다. {b}", a="값이다.", b=Text("**어렵다.**"))), "값이다.임. 어려움."),
        (Text("{years:; }", years=[*spans([1988, 1989]), "1–2"]), "1988~1989 / 1–2"),
    ],
)
def test_korean_forms_leave_users_text_as_typed(value, printed):
    assert Translator("ko")(value) == printed


def test_a_symbol_is_set_as_in_the_equations_but_a_price_is_not():
    runs = list(Translator("en").runs(Text("$p_0$ at $5 or $6, {x}", x="$n$")))
    assert [(r.text, r.italic, r.subscript) for r in runs] == [
        ("p", True, False), ("0", False, True), (" at $5 or $6, ", False, False), ("$n$", False, False),
    ]  # fmt: skip
