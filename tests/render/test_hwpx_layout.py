"""The lines and heights that an HWPX file stores. `make readers` checks the pages that rhwp draws from them."""

from itertools import pairwise

import pytest
from hwpx.layout.pages import estimate_pages

from asrp_report.compose.elements import Equation, Heading, Paragraph
from asrp_report.render.hwpx import render_hwpx
from asrp_report.render.hwpx.lines import CONTROL, Measure, break_lines, glyphs_of
from asrp_report.wording.translator import Run
from tests.render import editable_samples as samples
from tests.render.editable_samples import bare, full, grid, part, row

SECTION = "Contents/section0.xml"


@pytest.fixture(scope="module")
def content():
    with pytest.MonkeyPatch.context() as monkeypatch:
        samples.stub_figures(monkeypatch)
        return render_hwpx(full("여러 줄에 걸치는 긴 문장 " * 6, "ko"))


def lines_of(paragraph):
    return [{key: int(n) for key, n in line.items()} for line in paragraph.find("{*}linesegarray")]


def foot_of(paragraph):
    return lines_of(paragraph)[-1]["vertpos"] + lines_of(paragraph)[-1]["vertsize"]


def height_of(node, size="{*}sz"):
    return int(node.find(size).get("height"))


@pytest.mark.parametrize(
    ("before", "text", "starts"),
    [
        (0, "가나다 라마 바사", [0, 4]),  # 3 + ½ + 2 squares are too many, and 2 + ½ + 2 are not
        (0, "가나다라마바사", [0, 5]),
        (0, "가\n\n나", [0, 2, 3]),
        (1, "가나다 라마", [0, 12]),  # a control counts as 8
        (0, "😀 가나다라마", [0, 3]),  # positions count UTF-16
        (0, "", [0]),
    ],
)
def test_lines_break_between_words(before, text, starts):
    """A syllable fills a square and a space half of one; the line is five wide."""
    glyphs = [CONTROL] * before + glyphs_of(text, 1000, bold=False)
    assert [line.start for line in break_lines(glyphs, Measure(0, 5000, 1000, 500))] == starts


def test_every_paragraph_stores_its_lines(content):
    assert all(lines_of(paragraph) for paragraph in part(content, SECTION).iterfind(".//{*}p"))


def test_every_cell_is_as_tall_as_its_lines(content):
    cells = part(content, SECTION).findall(".//{*}tc")
    assert max(len(lines_of(cell.find(".//{*}p"))) for cell in cells) > 2
    for cell in cells:
        margins = sum(int(cell.find("{*}cellMargin").get(side)) for side in ("top", "bottom"))
        assert height_of(cell, "{*}cellSz") >= foot_of(cell.find(".//{*}p")) + margins


def test_the_line_of_a_picture_or_table_has_room_for_its_caption(content):
    captions = part(content, SECTION).findall(".//{*}caption")
    assert len(captions) == 2
    for caption in captions:
        holder, needed = next(caption.iterancestors("{*}p")), foot_of(caption.find(".//{*}p"))
        assert lines_of(holder)[0]["vertsize"] > height_of(caption.getparent()) + needed


def test_a_captions_number_is_in_the_run_of_its_label(content):
    """Alone in a run, rhwp leaves it blank."""
    numbers = part(content, SECTION).findall(".//{*}caption//{*}autoNum")
    assert [next(n.iterancestors("{*}run")).findtext("{*}t") for n in numbers] == ["Table ", "Figure "]


def test_the_space_above_a_rule_belongs_to_the_paragraph_before(content):
    """Otherwise rhwp draws the cover's rule that much higher, across the 결재란."""
    paragraphs = list(part(content, SECTION))
    at = next(i for i, paragraph in enumerate(paragraphs) if paragraph.findtext("{*}run/{*}t") == "Kicker")
    table, spacer, kicker = paragraphs[at - 2 : at + 1]
    assert table.find(".//{*}tbl") is not None
    assert lines_of(kicker)[0]["vertpos"] - foot_of(spacer) < 100  # a point
    assert foot_of(spacer) - foot_of(table) > 4000


def test_the_row_of_a_formula_has_room_for_the_limits_of_a_sum():
    section = part(render_hwpx(bare(Equation("equation-1", "(1)", r"\sum_{i=0}^{n} x_i"))), SECTION)
    equation = section.find(".//{*}equation")
    # rhwp draws a sum with both limits 41 pixels tall at this size, and 75 units make a pixel.
    assert height_of(next(equation.iterancestors("{*}tc")), "{*}cellSz") > 41 * 75 + 600


def test_each_page_starts_at_zero_and_ends_above_the_footer():
    text = Paragraph([Run("본문 문장이 이어진다. " * 20)])
    content = render_hwpx(bare(*(e for n in range(24) for e in (Heading(f"s{n}", 2, "1", "제목"), text))))
    section = part(content, SECTION)
    margins = section.find(".//{*}pagePr/{*}margin")
    room = 84189 - sum(int(margins.get(side)) for side in ("top", "header", "footer", "bottom"))
    lines = [line for paragraph in section for line in lines_of(paragraph)]
    assert max(line["vertpos"] + line["vertsize"] for line in lines) <= room
    turns = [after["vertpos"] for line, after in pairwise(lines) if after["vertpos"] < line["vertpos"]]
    assert turns == [0] * (estimate_pages(content).pages - 1) and len(turns) > 3


@pytest.mark.parametrize("filler", [32, 33])
def test_a_note_never_comes_before_its_long_table(filler):
    """One of these leaves room at the foot of the page for the note, and none for the table."""
    rows = [row("two\nlines", n) for n in range(12)]
    content = render_hwpx(bare(*[Paragraph([Run("x")])] * filler, grid(rows, note=[Run("Note")])))
    *_, (table,), _, (note,) = estimate_pages(content).lines
    assert note.page > table.page or note.vertpos - table.vertpos > 12 * 2 * 850  # the rows' text alone


def test_two_tables_that_have_no_room_on_one_page_are_still_laid_out():
    """With this much text both would start overleaf, which python-hwpx refuses to estimate."""
    rows = [row("two\nlines", n) for n in range(12)]
    content = render_hwpx(bare(*[Paragraph([Run("x")])] * 32, grid(rows), grid(rows, n=2)))
    assert estimate_pages(content).unsupported == ()
