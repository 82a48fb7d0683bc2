import datetime
import io

import docx
import pytest
from docx.oxml.ns import qn
from lxml import etree

from asrp_report.compose.elements import Equation, Grid, Heading, Picture
from asrp_report.render.docx import render_docx
from asrp_report.render.docx.omml import office_math
from tests.render import editable_samples as samples
from tests.render.editable_samples import AWKWARD, bare, full, grid, row

pytestmark = pytest.mark.filterwarnings("error::UserWarning:docx")


@pytest.fixture(autouse=True)
def _no_drawing(monkeypatch):
    samples.stub_figures(monkeypatch)


def opened(document):
    return docx.Document(io.BytesIO(render_docx(document)))


def texts(body):
    breaks = {qn("w:br"): "\n", qn("w:tab"): "\t"}
    paragraphs = (p.iter(qn("w:t"), *breaks) for p in body.iter(qn("w:p")))
    return ["".join(breaks.get(node.tag) or node.text for node in nodes) for nodes in paragraphs]


def fields(element):
    return [code.strip() for code in element.xpath(".//w:instrText/text()")]


def test_an_example_is_whole_and_structured(example):
    document, word = example.document, opened(example.document)
    body = word.element.body
    assert samples.first_missing(samples.texts_in_order(document), texts(body)) is None

    elements = list(document.elements())
    names = {style.style_id: style.name for style in word.styles}
    used = [names[style] for style in body.xpath(".//w:pStyle/@w:val")]
    headings = [name for name in used if name.startswith("Heading")]
    assert headings == [f"Heading {e.level}" for e in elements if isinstance(e, Heading)]
    assert len(body.xpath(".//m:oMath")) == sum(isinstance(e, Equation) for e in elements)
    alts = [e.alt for e in elements if isinstance(e, Picture)]
    assert body.xpath(".//wp:docPr/@descr")[bool(document.cover.logo) :] == alts
    counted = [e for e in elements if isinstance(e, Grid | Picture | Equation) and e.label]
    assert sum(code.startswith("SEQ") for code in fields(body)) == len(counted)

    bookmarks = body.xpath(".//w:bookmarkStart/@w:name")
    assert len(bookmarks) == len(set(bookmarks))
    assert set(body.xpath(".//w:hyperlink/@w:anchor")) <= set(bookmarks)
    marks = body.xpath(".//w:fldChar/@w:fldCharType")
    assert marks.count("begin") == marks.count("separate") == marks.count("end")


def test_pages_are_a4_with_running_heads():
    word = opened(full("SECRET"))
    section = word.sections[0]
    assert (round(section.page_width.mm), round(section.page_height.mm)) == (210, 297)
    assert [p.text for p in section.header.paragraphs] == ["SECRET", "SECRET\tNo. 7"]
    assert section.footer.paragraphs[-1].text == "SECRET"
    assert fields(section.footer.part.element) == ["PAGE", "NUMPAGES"]
    assert word.core_properties.created == datetime.datetime(2010, 1, 15, tzinfo=datetime.UTC)


@pytest.mark.parametrize(("language", "table", "figure"), [("en", "Table", "Figure"), ("ko", "표", "그림")])
def test_contents_captions_and_references_are_fields(language, table, figure):
    word = opened(full(language=language))
    assert fields(word.element.body)[:5] == [
        r'TOC \o "1-2" \h \z',
        rf'TOC \c "{figure}" \h \z',
        r"REF _Ref_table_1 \h \* CHARFORMAT",
        rf"SEQ {table} \* ARABIC",
        rf"SEQ {figure} \* ARABIC",
    ]
    assert [p.text for p in word.paragraphs if p.style.name.startswith("toc")] == ["1  plain", "1.1  Second"]
    assert [p.text for p in word.paragraphs if p.style.name == "Caption"] == [
        "Table 1. plain",
        "Figure 1. plain",
    ]
    assert word.styles.element.xpath("w:docDefaults//@w:eastAsia") == ["맑은 고딕", "ko-KR"]


def test_a_table_repeats_its_header_and_a_band_spans_it():
    [table] = opened(bare(grid([row("Band", role="band"), row("a", 1)]))).tables
    assert [bool(tr.xpath(".//w:tblHeader")) for tr in table._tbl.tr_lst] == [True, False, False]
    assert table.cell(1, 0).grid_span == 2
    assert sum(column.width.mm for column in table.columns) == pytest.approx(166, abs=0.1)
    assert table.cell(2, 1).paragraphs[0].style.paragraph_format.alignment.name == "RIGHT"


def test_tables_do_not_touch():
    body = opened(bare(grid([], label=""), grid([], label=""))).element.body
    assert len(body.xpath("w:tbl[following-sibling::*[1][self::w:p]]")) == 2


def test_lists_are_real_and_start_where_they_should():
    word = opened(full())
    numbering = word.part.numbering_part.element
    levels = []
    for list_id in word.element.body.xpath(".//w:numId/@w:val"):
        [abstract] = numbering.xpath(f"w:num[@w:numId={list_id}]/w:abstractNumId/@w:val")
        levels.append(numbering.xpath(f"w:abstractNum[@w:abstractNumId={abstract}]/w:lvl/*/@w:val")[:2])
    assert levels == [["1", "bullet"]] * 2 + [["3", "decimal"]] * 2


def test_the_korean_cover_has_a_sign_off_block_beside_the_logo():
    table = opened(full(language="ko")).tables[0]
    assert [cell.text for cell in table.rows[0].cells] == ["", "결재", "기안", "검토", "결재"]
    assert [cell.text for cell in table.rows[3].cells][1:] == ["결재", *["2010. 1. 15."] * 3]
    assert table._tbl.xpath(".//wp:docPr/@descr") == ["plain"]


def test_text_stays_text():
    text = " ".join(AWKWARD)
    document = full(text)
    word = opened(document)
    found = texts(word.element.body)
    assert samples.first_missing([text, text, *samples.texts_in_order(document)], found) is None
    assert word.sections[0].header.paragraphs[0].text == word.core_properties.title == text
    assert word.element.body.xpath(".//wp:docPr/@descr") == [text, text]


def test_a_title_too_long_for_the_properties_is_whole_on_the_cover():
    word = opened(bare(title="long " * 80))
    assert "long " * 80 in [p.text for p in word.paragraphs]
    assert len(word.core_properties.title) == 255


def outline(node):
    name = etree.QName(node).localname
    if name == "r":
        return node.findtext("{*}t").strip()
    if name.endswith("Pr"):
        return "".join(f"<{value}>" for child in node for value in child.attrib.values())
    inner = "".join(map(outline, node))
    return (
        f"[{inner}]" if name in ("e", "num", "den", "sub", "sup", "deg", "lim", "mr") else f"{name}:{inner}"
    )


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\frac{a+1}{b}", "f:[a+1][b]"),
        (r"(1-p)^{n}", "sSup:[d:<(><)>[1−p]][n]"),
        (r"x_i^2", "sSubSup:[x][i][2]"),
        (r"\binom{n}{k}", "d:<(><)>[f:<noBar>[n][k]]"),
        (r"\sum_{i=0}^{x} (a+b) c = 1", "nary:<∑><undOvr>[i=0][x][d:<(><)>[a+b]c]=1"),
        (r"\prod_j R_j", "nary:<∏><undOvr><1>[j][][sSub:[R][j]]"),
        (r"\sqrt{x}\sqrt[3]{y}", "rad:<1>[][x]rad:[3][y]"),
        (r"\hat{p} \le \overline{x}", "acc:<\u0302>[p]≤bar:<top>[x]"),
        (r"\left\lceil x \right\rceil", "d:<⌈><⌉>[x]"),
        (r"\left. x \right|", "d:<><|>[x]"),
        (r"[0, 1)", "[0,1)"),
        (r"a < b", "a<b"),
        (r"\begin{cases} 1 & a \\ 0 & b \end{cases}", "d:<{><>[m:[[1][a]][[0][b]]]"),
    ],
)
def test_formulas_keep_their_structure(latex, expected):
    root = etree.fromstring(f'<all xmlns:m="m" xmlns:w="w">{office_math(latex)}</all>')
    assert outline(root[0][0]) == f"oMath:{expected}"
