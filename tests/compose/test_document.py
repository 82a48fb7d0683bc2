import datetime

import pytest

from asrp_report.compose.assemble import compose
from asrp_report.compose.elements import Fields, Grid, Listing, Paragraph, plain_text


def document_of(toy, *analyses, **report):
    return compose(toy.evaluate(toy.spec(*analyses, **report))._evaluation)


def grids(elements, role):
    return [element for element in elements if isinstance(element, Grid) and element.role == role]


def texts(grid):
    return [[cell.text for cell in row.cells] for row in grid.rows]


def test_numbering_runs_on_across_analyses_and_references_stay_within_their_own(toy):
    body = document_of(toy, {"item": "X"}, {"item": "Y"}).body
    references = [plain_text(e.runs) for e in body if isinstance(e, Paragraph) and e.runs[0].text == "See "]
    assert references == ["See Table\u00a02.", "See Table\u00a03."]
    assert len(grids(body, "codes")) == 1


def test_a_large_report_lists_what_needs_action_and_says_what_it_cut(toy):
    rows = [(f"L{n}", "missed" if n == 777 else "met") for n in range(1000)]
    body = document_of(toy, rows=rows).body
    [codes], [results] = grids(body, "codes"), grids(body, "results")
    assert [row[0] for row in texts(codes)] == ["Lot L777", "Lots L0, L1 and 997 more"]
    assert plain_text(codes.cut_note).startswith("999 recommendations are counted but not listed")
    assert plain_text(results.cut_note).startswith("40 of 1,000 rows")
    assert len(list(codes.all_rows())) == len(list(results.all_rows())) == 1000
    whole = document_of(toy, rows=rows, full_tables=True).body
    assert not any(element.cut_note for element in whole if isinstance(element, Grid))
    assert len(grids(whole, "codes")[0].rows) == 1000


def test_the_particulars_print_what_is_given_and_name_what_is_not(toy):
    given = ["organisation", "address", "customer", "item", "stock_number", "test_period", "test_site"]
    given += ["test_method", "deviations", "abstract"]
    report = {key: f"<{key}>" for key in given} | {
        "keywords": ["k1", "k2"],
        "received": datetime.date(2009, 3, 2),
    }
    body = document_of(toy, approvers=[{"role": "approved", "position": "Director"}], **report).body
    form = {label: plain_text(value) for label, value in next(e for e in body if isinstance(e, Fields)).rows}
    assert all(f"<{key}>" in " ".join(form.values()) for key in given)
    assert (form["Received"], form["Keywords"], form["Approver"]) == (
        "2 March 2009",
        "k1, k2",
        "Director",
    )
    assert (form["Stock evaluated"], form["Information not supplied"]) == ("Lots L1, L2", "Sampling")


@pytest.mark.parametrize(
    ("report", "is_draft"),
    [({}, True), ({"number": "1"}, True), ({"number": "1", "approvers": [{"role": "approved"}]}, False)],
)
def test_a_report_without_number_and_approvers_is_a_draft(toy, report, is_draft):
    document = document_of(toy, **report)
    assert ("DRAFT" in document.header) == bool(document.cover.draft_note) == is_draft


def test_the_korean_cover(toy):
    cover = document_of(toy, language="ko", number="제1호", date="2010-01-15").cover
    assert [signature.role for signature in cover.signatures] == ["기안", "검토", "결재"]
    assert [(label, plain_text(v)) for label, v in cover.fields.rows] == [
        ("문서번호", "제1호"),
        ("발행일", "2010. 1. 15."),
    ]


def test_the_authors_markdown_gives_emphasis_and_lists_but_no_html_or_images(toy):
    body = document_of(toy, conclusions="A **b** *c* <i>d</i> ![e](f.png) {g}\n\n3. x\n4. y").body
    paragraph = next(e for e in body if isinstance(e, Paragraph) and e.runs[0].text == "A ")
    assert plain_text(paragraph.runs) == "A b c <i>d</i> ![e](f.png) {g}"
    assert [(run.text, run.bold) for run in paragraph.runs if run.bold or run.italic] == [
        ("b", True),
        ("c", False),
    ]
    assert any(isinstance(e, Listing) and e.start == 3 and len(e.items) == 2 for e in body)


def test_plain_paragraphs_are_read_as_markdown_would_read_them(toy):
    def read(text):
        body = document_of(toy, conclusions=text).body
        return [plain_text(e.runs) for e in body if isinstance(e, Paragraph) and e.runs[0].text[:1] == "Q"]

    assert read("Q one\n  line.\n\nQ two.") == read("Q one\n  line.\n\nQ *two*.") == ["Q one line.", "Q two."]


def test_the_contents_name_no_file(toy):
    entries = [entry.text for contents in document_of(toy).contents for entry in contents.entries]
    assert "Data as read: Toy analysis" in entries and not any("data.csv" in text for text in entries)
