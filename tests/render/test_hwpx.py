import io
import sys
import zipfile
from types import SimpleNamespace

import pytest
from hwpx import HwpxDocument
from hwpx.tools.id_integrity import check_id_integrity
from hwpx.tools.package_validator import validate_editor_open_safety, validate_package
from hwpx.tools.validator import validate_document
from PIL import Image

from asrp_report import InputError
from asrp_report.compose.elements import Equation, Heading, Picture
from asrp_report.render.hwpx import render_hwpx
from asrp_report.render.hwpx.formulas import equation_script, formula_image
from tests.render import editable_samples as samples
from tests.render.editable_samples import AWKWARD, bare, full, grid, part, row

SECTION, HEADER = "Contents/section0.xml", "Contents/header.xml"


@pytest.fixture(autouse=True)
def _no_drawing(monkeypatch):
    samples.stub_figures(monkeypatch)


@pytest.fixture
def no_page_estimate(monkeypatch):
    monkeypatch.setattr("hwpx.layout.pages.estimate_pages", lambda content: SimpleNamespace(lines=()))


def text_of(paragraph):
    pieces = []
    for node in paragraph.iterfind("{*}run/*"):
        if node.tag.endswith("}t"):
            pieces += [
                node.text or "",
                *(("\t" if c.tag.endswith("tab") else "\n") + (c.tail or "") for c in node),
            ]
        pieces += [counter.get("num") for counter in node.iterfind("{*}autoNum")]
    return "".join(pieces)


def texts(root):
    return [text_of(paragraph) for paragraph in root.iterfind(".//{*}p")]


def test_an_example_is_whole_and_valid(example, no_page_estimate):
    document, content = example.document, render_hwpx(example.document)
    assert example.language == "en" or not validate_document(content).issues  # the markup is the same
    section, elements = part(content, SECTION), list(document.elements())
    assert samples.first_missing(samples.texts_in_order(document), texts(section)) is None

    names = {style.get("id"): style.get("name") for style in part(content, HEADER).iterfind(".//{*}style")}
    used = [names[paragraph.get("styleIDRef")] for paragraph in section]
    assert [name for name in used if "개요" in name] == [
        f"개요 {e.level}" for e in elements if isinstance(e, Heading)
    ]
    comments = [comment.text for comment in section.iterfind(".//{*}shapeComment")][
        bool(document.cover.logo) :
    ]
    shown = [e for e in elements if isinstance(e, Picture | Equation)]
    assert comments == [e.alt if isinstance(e, Picture) else e.latex for e in shown]
    assert len(section.findall(".//{*}script")) == sum(isinstance(e, Equation) for e in elements)
    targets = {f"?{mark.get('name')};0;0;0;" for mark in section.iterfind(".//{*}bookmark")}
    assert {command.text for command in section.iterfind(".//{*}stringParam[@name='Command']")} <= targets


@pytest.mark.parametrize("document", [full(language="ko"), bare()], ids=["full", "bare"])
def test_python_hwpx_accepts_it_and_reads_it_back(document):
    content = render_hwpx(document)
    assert not validate_document(content).issues
    assert not validate_package(content).errors
    assert validate_editor_open_safety(content).ok
    with HwpxDocument.open(content) as reopened:
        assert not check_id_integrity(reopened).dangling
        assert document.title in [paragraph.text for paragraph in reopened.paragraphs]
    first = zipfile.ZipFile(io.BytesIO(content)).infolist()[0]
    assert (first.filename, first.compress_type) == ("mimetype", zipfile.ZIP_STORED)


def test_running_heads_carry_the_marking_and_page_numbers(no_page_estimate):
    section = part(render_hwpx(full("SECRET")), SECTION)
    on_cover, after_it = map(texts, section.iterfind(".//{*}header//{*}tbl"))
    assert (on_cover, after_it) == (["SECRET"], ["SECRET", "SECRET", "No. 7"])
    # rhwp leaves the page number blank if it shares a paragraph with the total.
    assert texts(section.find(".//{*}footer//{*}tbl")) == ["SECRET", "Page 1", " of 1", "SECRET"]
    assert [n.get("numType") for n in section.iterfind(".//{*}footer//{*}autoNum")] == ["PAGE", "TOTAL_PAGE"]


def test_the_contents_give_pages_that_refer_to_the_headings():
    section = part(render_hwpx(full()), SECTION)
    assert "1  plain\t4" in texts(section)  # after the cover, the summary and the contents
    headings = {f"?#{paragraph.get('id')};": text_of(paragraph) for paragraph in section}
    paths = section.iterfind(".//{*}stringParam[@name='RefPath']")
    assert [headings[path.text] for path in paths] == ["1  plain", "1.1  Second", ""]
    assert "Figure 1. plain\t4" in texts(section)  # its paragraph holds only the picture


def test_a_long_table_flows_over_pages_and_repeats_its_header():
    table = part(render_hwpx(bare(grid([row("a", n) for n in range(80)]))), SECTION).find(
        "{*}p/{*}run/{*}tbl"
    )
    assert (table.get("rowCnt"), table.get("repeatHeader"), table.find("{*}pos").get("treatAsChar")) == (
        "81",
        "1",
        "0",
    )
    assert [cell.get("header") for cell in table.iterfind(".//{*}tc")][:3] == ["1", "1", "0"]
    assert texts(table.find("{*}caption")) == ["Table 1. Results"]


def test_text_stays_text(no_page_estimate):
    text = " ".join(AWKWARD)
    document = full(text, "ko")
    content = render_hwpx(document)
    wanted = [text, text, *samples.texts_in_order(document)]
    assert samples.first_missing(wanted, texts(part(content, SECTION))) is None
    assert part(content, "Contents/content.hpf").findtext(".//{*}title") == text


@pytest.mark.parametrize(
    ("latex", "script"),
    [
        (r"\frac{a}{b}", "{a} over {b}"),
        (r"a\,b,\quad c", "a b , ~ ~ c"),
        (r"x \text{ if } y", 'x ~ {rm "if" it} ~ y'),
        (r"\lceil x \rceil", "LEFT lceil x RIGHT rceil"),
        (r"\left\lceil x \right\rceil", "LEFT lceil x RIGHT rceil"),
        (r"\binom{\binom{n}{2}}{k}", "binom {binom {n} {2}} {k}"),
        (r"\Gamma(x) \text{PHI choose}", 'Γ ( x ) {rm "PHI choose" it}'),
        (r"a \pm b + -c", "a ± b + - c"),
        (r"\underbrace{x}_{y}", None),
    ],
)
def test_equation_scripts(latex, script):
    assert equation_script(latex) == script


def test_a_formula_without_a_script_is_a_picture():
    latex = r"\frac{\mathcal{L}}{\mathcal{L}}"
    section = part(render_hwpx(bare(Equation("equation-1", "(1)", latex))), SECTION)
    assert section.findtext(".//{*}pic/{*}shapeComment") == latex
    ink = Image.open(io.BytesIO(formula_image(latex).content)).getchannel("A")
    _, top, _, bottom = ink.getbbox()
    assert top < 0.2 * ink.height < 0.8 * ink.height < bottom  # numerator and denominator


@pytest.mark.parametrize(("language", "word"), [("en", "Install"), ("ko", "설치하십시오")])
def test_a_missing_extra_is_named(monkeypatch, language, word):
    monkeypatch.setitem(sys.modules, "hwpx", None)
    with pytest.raises(InputError, match=rf"{word}.*asrp-report\[hwpx\]"):
        render_hwpx(bare(language=language))
