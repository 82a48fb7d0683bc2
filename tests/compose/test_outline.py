import re
from pathlib import Path

import docx
import pytest

from asrp_report.compose.assemble import compose
from asrp_report.compose.elements import Grid, Heading, Paragraph, Picture, plain_text
from tests.pages import page_texts
from tests.render.editable_samples import part

EXTENDS = '{% extends "default:report.outline" %}'
CHAPTER = '{% extends "chapter.outline" %}'


def styled(toy, files, *analyses, **report):
    for name, text in files.items():
        (path := Path("house", name)).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    return toy.spec(*analyses, style="house", **report)


def paragraphs(document):
    return [
        plain_text(e.runs).replace("\u00a0", " ") for e in document.elements() if isinstance(e, Paragraph)
    ]


def test_an_outline_reorders_and_extends_every_format_alike(toy):
    outline = """{% block body %}
      {{ self.results() }}
      {% call section("Our own heading", "own") %}
        We require **{{ analysis.values.rate | percent(0) }}**; see {{ ref("recommendations") }}.
      {% endcall %}
      {{ self.recommendations() }}
    {% endblock %}"""
    spec = styled(toy, {"report.outline": EXTENDS + outline}, {"required_rate": 0.9})
    toy.evaluate(spec).write("out.pdf", "out.docx", "out.hwpx")
    hangul = part(Path("out.hwpx").read_bytes(), "Contents/section0.xml")
    texts = [
        " ".join(page_texts("out.pdf")),
        " ".join(p.text for p in docx.Document("out.docx").paragraphs),
        " ".join("".join(t.text or "" for t in p.iterfind("{*}run/{*}t")) for p in hangul),
    ]
    for text in (" ".join(text.split()) for text in texts):
        assert re.search(
            "1 Results .* 2 Our own heading We require 90%; see Chapter 3. 3 Recommendations", text
        )
        assert "Particulars" not in text


def test_a_quoted_value_stays_text(toy):
    title = "**A** <b>&amp; {{ 1 }} \ue0000\ue001\n\n- x"
    outline = "{% call section(report.title) %}About *{{ report.title }}*.{% endcall %}"
    document = compose(toy.evaluate(styled(toy, {"report.outline": outline}, title=title))._evaluation)
    heading, paragraph = document.body
    assert heading.text == title and plain_text(paragraph.runs) == f"About {title}."
    assert not any(run.bold for run in paragraph.runs)


def test_a_chapter_outline_moves_and_hides_blocks_by_id(toy):
    outline = '{% block scope %}{{ show("bars") }}{{ hide("lots") }}{% endblock %}'
    spec = styled(toy, {"toy.chapter.outline": CHAPTER + outline}, {"drawn": True})
    document = compose(toy.evaluate(spec)._evaluation)
    [place] = [index for index, e in enumerate(document.body) if isinstance(e, Picture)]
    assert [e.text for e in document.body[:place] if isinstance(e, Heading)][-1] == "Scope"
    assert not any(isinstance(e, Grid) and plain_text(e.caption) == "Lots seen" for e in document.body)
    assert "See “Lots seen” (not printed)." in paragraphs(document)


@pytest.mark.parametrize(
    ("name", "outline", "words"),
    [
        ("report.outline", "{{ report.titel }}", "titel"),
        ("report.outline", "{{ analysis.values.rte | percent }}", "rte"),
        ("report.outline", "\n{% call section( %}", "report.outline, row 2"),
        ("report.outline", '{{ ref("nowhere") }}', "nowhere"),
        ("report.outline", "{{ analysis._analysis.plugin }}", "unsafe"),
        ("toy.chapter.outline", "Loose words", "extends"),
        ("report.outline", EXTENDS + "\nLoose words", "in no block"),
        ("report.outline", EXTENDS + "{% block conclusion %}Ours{% endblock %}", '"conclusions"'),
        ("toy.chapter.outline", CHAPTER + "{% block result %}Ours{% endblock %}", '"results"'),
        ("report.outline", '\n\n{{ each("limit") }}', "report.outline, row 3"),
        ("report.outline", "{{ analysis.values }}", "rate, nothing"),
        ("report.outline", EXTENDS + "{% block body %}{{ self.results }}{% endblock %}", "()"),
        ("report.outline", '{{ _("Order {n}") }}', "{n}"),
    ],
)
def test_a_faulty_outline_is_refused(toy, name, outline, words):
    assert words in toy.error(styled(toy, {name: outline}))


def test_a_block_is_shown_once_and_never_if_it_is_hidden(toy):
    outline = (
        '{% block results %}{{ show("bars", "lots") }}{{ show("bars") }}{{ hide("lots") }}{% endblock %}'
    )
    spec = styled(toy, {"toy.chapter.outline": CHAPTER + outline}, {"drawn": True})
    body = compose(toy.evaluate(spec)._evaluation).body
    captions = [plain_text(e.caption) for e in body if isinstance(e, Grid | Picture)]
    assert captions.count("Bars") == 1 and "Lots seen" not in captions


def test_english_that_an_outline_types_into_a_korean_report_is_reported(toy):
    outline = """{% block conclusions %}
      {% call section("Authority") %}Issued under order 7.{% endcall %}
      {% call section(report.title) %}ETC-7 form에 따른다. {{ report.title }}{% endcall %}
    {% endblock %}"""
    spec = styled(toy, {"report.outline": EXTENDS + outline}, language="ko", title="Proximity fuse")
    compose(evaluation := toy.evaluate(spec)._evaluation)
    assert [warning.split('"')[1] for warning in evaluation.warnings] == [
        "Authority",
        "Issued under order 7.",
    ]


@pytest.mark.parametrize("command", [["check"], ["build", "-o", "out.html"]])
def test_wording_is_never_lost_in_silence(toy, cli, command):
    files = {
        "locale/ko.po": 'msgid "Sumary"\nmsgstr "개요"\n\nmsgid "Toy analysis"\nmsgstr "장난감"\n',
        "toy.chapter.outline": CHAPTER + '{% block scope %}{{ show("lot") }}{% endblock %}',
    }
    run = cli(*command, styled(toy, files, language="ko"), "--plugins-dir", toy.plugins)
    assert run.exit_code == 0 and "Toy analysis" not in run.stderr
    assert all(words in run.stderr for words in ('"Sumary"', '"Summary"', "Lot {lot} is", '"lot"', '"lots"'))


def test_the_wording_command_adds_the_sentences_and_keeps_those_filled_in(toy, cli):
    spec = styled(toy, {"locale/en.po": '# ours\nmsgid "Summary"\nmsgstr "Digest"\n'})
    assert cli("wording", "house/locale/en.po", "--plugins-dir", toy.plugins).exit_code == 0
    text = Path("house/locale/en.po").read_text("utf-8")
    assert (
        "# ours" in text and 'msgid "Summary"\nmsgstr "Digest"' in text and text.count('msgid "Summary"') == 1
    )
    assert 'msgid "Lot {lot} is {verdict}."\nmsgstr ""' in text and 'msgid "End of report"' in text
    run = cli("build", spec, "-o", "out.html", "--plugins-dir", toy.plugins)
    assert (run.exit_code, run.stderr) == (0, "") and "Digest" in Path("out.html").read_text("utf-8")


def test_a_plugin_keeps_a_name_that_a_later_command_has(toy, cli):
    Path("mine").mkdir()
    Path("mine/mine.py").write_text((toy.plugins / "toy.py").read_text().replace('"toy"', '"wording"'))
    assert cli("wording", toy.table([("L1", "met")]), "-o", "o.json", "--plugins-dir", "mine").exit_code == 0
    assert cli("core:wording", "en.po", "--plugins-dir", "mine").exit_code == 0
    assert Path("o.json").exists() and Path("en.po").exists()
