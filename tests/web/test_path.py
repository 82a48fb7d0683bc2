"""From a sheet to its downloads, through Flask's test client."""

import io
import json
import re
import tomllib
import zipfile

import pytest

from asrp_report.run.registry import Registry
from asrp_report.starters.sample import sample_files
from asrp_report.web.draft import HEADER, PARTICULARS
from asrp_report.web.field_types import field_type_of, typed_of, value_of
from asrp_report.web.template_text import SENTENCES
from tests.conftest import ROOT
from tests.web.user import HOME, RESULTS, User, messy_workbook

PLUGINS = Registry().plugins


def spec_of(user):
    folder = zipfile.ZipFile(io.BytesIO(user.step("pages").download("zip")))
    return tomllib.loads(folder.read("report.toml").decode())


def roles(user):
    return [select[0].text for select in user.page.xpath("//thead//select")]


def test_a_doubt_is_a_question_whose_answer_can_be_taken_back(user):
    user.begin(messy_workbook(), "시험.xlsx")
    assert not user.codes
    user.follow("시험.xlsx has open questions")
    labels = [
        cell.xpath("string(.//option | self::*[not(select)])").strip()
        for cell in user.page.find_class("role")
    ]
    assert labels == ["Title", "Header", "Header", "Data", "Data", "Data", "Total", "Note"]
    user.press("기능시험 발사수")
    assert roles(user)[2:6] == ["Ignored", "Ignored", "Tested", "Failed"]
    assert "마-13" in user.codes["B"]
    assert not user.press("Take back").codes


def test_a_faulty_cell_is_marked_in_place_and_a_corrected_file_keeps_the_answers(user, without_pango):
    user.begin(messy_workbook(failed="두 발?"), "시험.xlsx").step("sheet")
    user.type({"column:외관검사 시료수": "ignore", "column:외관검사 불량수": "ignore", "row:6": "keep_rows"})
    [cell] = user.page.xpath("//tr[th = '5']/td[@class='fault']")
    assert cell.text == "두 발?"
    user.drop({"시험.xlsx": messy_workbook()})
    assert "마-13" in user.codes["B"]
    data = {"file": "시험.xlsx", "ignore": ["외관검사 시료수", "외관검사 불량수"]}  # rows may have moved
    assert spec_of(user)["analysis"][0]["data"] == data


def test_drop_downs_change_roles_and_the_spec_says_so(user, without_pango):
    user.drop({"r.csv": b"lot,tested,Q\nGOOD-1,80,0\nPOOR-2,80,30\nTRIAL,80,1\n"})
    user.press(str(PLUGINS["fuse"].info.title)).type({"column:Q": "as:failed", "row:4": "skip_rows"})
    assert "2 rows of data read" in user.text()
    data = spec_of(user)["analysis"][0]["data"]
    assert data == {"file": "r.csv", "columns": {"failed": "Q"}, "skip_rows": [4]}


def test_a_large_sheet_is_read_whole_and_shown_in_part_with_its_late_fault(user):
    rows = "".join(f"LOT-OF-A-LONG-NAME-{n:05},80,{'?' if n == 3999 else n % 2}\n" for n in range(4000))
    user.drop({"large.csv": f"lot,tested,failed\n{rows}".encode()}).press(str(PLUGINS["fuse"].info.title))
    assert len(user.page.xpath("//tbody/tr")) == 201
    assert user.page.xpath("//tr[td/@class='fault']/th/text()") == ["4001"]


def test_a_file_without_a_table_is_refused_with_the_readers_words(user):
    assert "of the type PNG/JPEG" in user.drop({"photo.png": b"\x89PNG\r\n"}).text("main")


def test_the_codes_follow_the_requirement_and_a_fault_stands_at_its_field(user):
    user.begin(requirement=None)
    assert user.value("a1.required_reliability") == ""
    assert "the requirement is not stated" in user.panel
    assert list(user.codes) == ["–"]
    assert user.type({"a1.required_reliability": "90%"}).codes == {"B": "Lot POOR-2", "A": "Lot GOOD-1"}
    assert "A" not in user.type({"a1.required_reliability": "0.999"}).codes
    assert not user.type({"a1.required_reliability": "90"}).codes
    assert 'or "90%"' in user.text("p[@id='a1.required_reliability-errors']")
    assert user.open(user.address).value("a1.required_reliability") == "90"
    assert not user.step("pages").page.xpath("//a[@id='get-zip']")


def test_an_untouched_form_is_not_marked_and_its_needs_are_named_by_their_labels(user):
    user.begin(b"lot,delay\nA,4.5\nA,4.7\nA,4.6\n", requirement=None)
    assert 'Give "Lower limit", "Upper limit" or both.' in user.panel
    assert user.page.xpath("//*[@aria-invalid]/@name") == []
    assert user.type({"a1.unit": "s"}).page.xpath("//*[@aria-invalid]/@name") == ["a1.lower_limit"]


def test_a_need_of_the_settings_as_a_whole_is_named_by_labels_too(user):
    user.drop({"s.csv": b"lot,sample_size,critical,major,minor\nA,50,0,1,2\n"}).press("Sampling inspection")
    assert '"Sample size", "Accept major" and "Accept minor"' in user.panel


def test_a_limit_and_the_unit_of_the_values_are_not_folded_away(user):
    user.drop({"s.csv": b"lot,age,stabilizer\nA,5,0.9\nA,10,0.8\n"}).press("Propellant").step("settings")
    in_view = user.page.xpath("//input[not(ancestor::details)]/@name")
    assert {"a1.limit", "a1.unit"} <= set(in_view) and "a1.time_unit" not in in_view


def test_a_fault_names_a_column_as_its_drop_down_does(user):
    user.drop({"s.csv": b"lot,age,stabilizer (%)\nA,5,0.9\nA,10,0.8\n"}).press("Propellant")
    assert user.text("main").count('The file gives "Value" in %') == 2  # in the list, and in the cell


def test_the_korean_page_words_a_plugins_choices_and_nested_settings(user):
    user.open(f"{user.address}?language=ko").press("inspection").step("settings").press("a1.stages")
    assert "정비 (repair)" in user.text("select[@name='a1.remedy_major']")
    assert user.text("label[@for='a1.stages.0.reject_major']") == "중결점 불합격판정개수"


def test_a_plugins_default_requirement_is_not_used(user):
    user.press("outside")
    assert user.page.xpath("//input[@name='a1.required_share']/@placeholder") == [""]
    assert not user.codes
    assert not user.step("pages").page.xpath("//a[@id='get-zip']")


def test_an_outside_plugin_gets_a_form_for_its_nested_settings(user):
    user.press("outside").press("a1.stages").press("a1.stages").press("a1.stages").press("a1.weights")
    typed = {"a1.stages.1.size": "many", "a1.stages.2.size": "8", "a1.stages.2.kind": "firing"}
    user.type({"a1.required_share": "95%", "a1.weights.0.key": "major", "a1.weights.0.value": "2.5"} | typed)
    assert "Stages, row 2, Size: It must be a whole number" in user.panel
    assert user.page.xpath("//*[@aria-invalid]/@name") == ["a1.stages.1.size"]
    user.type({"a1.stages.0.size": "5"}).press("a1.stages.1")
    received = json.loads(re.search(r"\{.*\}", user.panel)[0])
    stages = [{"size": 5}, {"size": 8, "kind": "firing"}]
    assert received == {"required_share": 0.95, "stages": stages, "weights": {"major": 2.5}}


def test_a_plugins_failure_is_shown_and_loses_nothing(user):
    user.press("outside").type({"a1.required_share": "95%", "a1.behaviour": "raise"})
    assert "plugin 'outside' failed in analyse: ZeroDivisionError" in user.panel
    assert "A" in user.type({"a1.behaviour": "answer"}).codes


def test_further_analyses_and_tables_join_the_report(user, without_pango):
    user.begin().step("choose").drop({"stock.csv": b"lot,quantity\nGOOD-1,500\nPOOR-2,700\n"})
    user.press("As a further table").step("choose").press("outside")
    user.type({"a2.required_share": "2"})
    assert user.text("p[@id='a2.required_share-errors']")
    assert not user.text("p[@id='a1.required_reliability-errors']")
    assert spec_of(user.type({"a2.required_share": "0.5"}))["analysis"] == [
        {"plugin": "fuse", "data": "results.csv", "inventory": "stock.csv", "required_reliability": "90%"},
        {"plugin": "outside", "required_share": 0.5},
    ]


def test_the_stock_register_is_read_as_any_sheet_is(user, without_pango):
    register = b"lot,quantity,depot,Z\nGOOD-1,500,North,A\nPOOR-2,many,South,A\n"
    user.begin().step("choose").drop({"stock.csv": register}).press("As the stock register")
    assert user.page.xpath("//td[@class='fault']/text()") == ["many"]
    assert "stock.csv has open questions or faulty cells" in user.panel
    user.drop({"stock.csv": register.replace(b"many", b"700")}).type({"column:Z": "as:present_code"})
    assert "Against the present codes" in user.panel
    assert spec_of(user)["report"]["register"] == {"file": "stock.csv", "columns": {"present_code": "Z"}}


@pytest.mark.parametrize("name", [name for name, plugin in PLUGINS.items() if sample_files(plugin)])
def test_each_example_gives_codes_and_its_own_sheet_is_offered_to_it_first(user, name):
    user.open(f"{HOME}?language=ko").press(name)
    assert user.codes
    assert user.step("settings").status == 200
    files = sample_files(PLUGINS[name])
    main = tomllib.loads(files["report.toml"].decode())["analysis"][0][PLUGINS[name].inputs()[0].name]
    user.open(HOME).drop({main: files[main]})
    assert name in user.page.xpath("//form[@class='offer good']/input[@name='plugin']/@value")


def test_an_example_is_marked_and_its_requirement_never_judges_other_data(user, without_pango):
    assert spec_of(user.press("fuse"))["report"]["marking"] == "SYNTHETIC SAMPLE DATA"
    spec = spec_of(user.step("sheet").drop({"results.csv": RESULTS}))
    assert spec["analysis"] == [{"plugin": "fuse", "data": "results.csv"}]
    assert "marking" not in spec["report"]


def test_without_pango_the_other_formats_are_offered(user, without_pango):
    user.begin().step("pages")
    assert "lacks Pango" in user.text("main")
    assert not user.page.xpath("//a[@id='get-pdf']")
    assert "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(user.download("xlsx"))).namelist()


def test_two_tabs_keep_their_own_reports(user):
    other = User(user.client).begin(RESULTS.replace(b"POOR-2", b"OTHER-9"), requirement="0.95")
    user.begin()
    assert user.codes["B"] == "Lot POOR-2"
    assert other.open(other.address).codes["B"] == "Lot OTHER-9"
    assert other.value("a1.required_reliability") == "0.95"


def test_a_second_tab_on_one_report_neither_overwrites_nor_downloads_what_it_has_not_seen(
    user, without_pango
):
    forms, pages = User(user.client, user.begin().address), User(user.client, user.address).step("pages")
    user.type({"a1.required_reliability": "0.95"})
    assert forms.type({"a1.confidence": "0.8"}).status == 409
    assert user.client.get(pages.link("zip")).status_code == 409
    assert user.open(user.address).value("a1.required_reliability") == "0.95"


def test_an_analysis_a_file_and_the_whole_report_can_be_removed(user, workspace):
    user.begin().step("particulars").drop(
        {"stock.csv": b"lot,quantity\nGOOD-1,500\n"}, "li[@id='report.register']"
    )
    [draft] = workspace.works.values()
    assert list(draft.files) == ["results.csv", "stock.csv"]
    address = user.press("Do without").step("settings").press("Remove this analysis").address
    assert (draft.files, "Choose an analysis" in user.panel) == ({}, True)
    assert user.open(HOME).press("Discard").status == 200
    assert "may have been discarded" in user.open(address).text("main")


def test_a_change_of_language_keeps_the_work(user):
    user.begin().press("한국어")
    assert user.page.get("lang") == "ko"
    assert (user.value("a1.required_reliability"), user.codes["B"]) == ("90%", "로트 POOR-2")


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("examples/*/report*.toml")), ids=lambda p: f"{p.parent.name}/{p.name}"
)
def test_the_forms_can_hold_every_examples_spec(path):
    spec = tomllib.loads(path.read_text("utf-8"))
    pairs = [(PARTICULARS, spec.get("report", {}))]
    for analysis in (analysis for analysis in spec["analysis"] if analysis["plugin"] in PLUGINS):
        pairs += [(HEADER, analysis), (field_type_of(PLUGINS[analysis["plugin"]].settings_model()), analysis)]
    for shape, table in pairs:
        given = {k: v.strip() if isinstance(v, str) else v for k, v in table.items() if k in shape.members}
        assert (value_of(shape, typed_of(shape, given)) or {}) == given


def test_the_templates_use_each_of_their_sentences():
    templates = (ROOT / "templates/asrp_templates/web").glob("*.html")
    assert {
        name for t in templates for name in re.findall(r"""\b_\(["'](\w+)""", t.read_text("utf-8"))
    } == set(SENTENCES)
