"""Synthetic documents for the tests of the editable formats."""

import datetime
import io
import zipfile
from dataclasses import replace
from functools import cache
from numbers import Real

from lxml import etree
from PIL import Image

from asrp_report.compose import elements as e
from asrp_report.wording.numbers import Number, number
from asrp_report.wording.translator import Run

AWKWARD = [
    "<b>x</b> &amp; \"y\" 'z' ]]>",
    "{{ 7*7 }} {% raw %} $x^2$",
    "=SUM(A1)",
    "R&G &P &[Picture] &&",
    "<r><t>x</t></r>",
    "_x0041_ 007 12E3",
]


@cache
def png(width=40, height=20):
    stream = io.BytesIO()
    Image.new("RGB", (width, height), "navy").save(stream, "png")
    return stream.getvalue()


def stub_figures(monkeypatch):
    monkeypatch.setattr("asrp_report.render.figures.figure_png", lambda picture, faces: png())


def cell(value):
    value = number(value) if isinstance(value, Real) else value
    return e.Cell([Run(str(value))], value if isinstance(value, Number) else None)


def row(*values, role="body"):
    return e.Row([cell(value) for value in values], role)


def grid(rows, headers=("Lot", "Value"), n=1, caption="Results", **options):
    numeric = [column > 0 for column in range(len(headers))]
    table = e.Grid(f"table-{n}", f"Table {n}", [Run(caption)], headers, numeric, rows, lambda: iter(rows))
    return replace(table, **options)


def bare(*body, **options):
    """No summary, contents, signatures or marking."""
    cover = e.Cover("", "", e.Fields([]), "", [], [])
    page = [Run("Page "), Run("#", link="page"), Run(" of "), Run("#", link="pages")]
    day = datetime.date(2010, 1, 15)
    return replace(
        e.Document("en", "Title", day, "", "", [], "", "", page, cover, [], [], body, ""), **options
    )


def full(text="plain", language="en"):
    """One element of every kind, with `text` wherever a user's text can go."""
    runs = [Run(text)]
    signatures = [e.Signature(role, text, "", "2010. 1. 15.") for role in ("기안", "검토", "결재")]
    headers = ["Role", "Position", "Name", "Signature", "Date"]
    cover = e.Cover(
        "Kicker", text, e.Fields([("Item", runs)]), "결재", headers, signatures, text, "Draft", png()
    )
    rows = [row("Band", role="band"), row(text, 1.5), row("Total", 1.5, role="strong")]
    body = [
        e.Heading("section-2", 1, "1", text),
        e.Paragraph(
            [Run("See "), Run("Table\u00a01", link="table-1"), Run(" now", bold=True), Run("\nnext")]
        ),
        e.Listing([runs, runs]),
        e.Listing([runs, runs], numbered=True, start=3),
        grid(rows, caption=text, note=runs),
        e.Heading("section-3", 2, "1.1", "Second"),
        e.Picture("figure-1", "Figure 1", runs, text, 40, lambda axes: axes.plot([1, 2]), runs),
        e.Equation("equation-1", "(1)", r"R = \frac{a}{b}"),
    ]
    contents = [
        e.Contents(
            "Contents", [e.Entry("section-2", 1, "1", text), e.Entry("section-3", 2, "1.1", "Second")]
        ),
        e.Contents("Figures", [e.Entry("figure-1", 0, "Figure 1", text)]),
    ]
    summary = [
        e.Heading("section-1", 1, "", "Summary"),
        e.Paragraph(runs, "lead"),
        e.Paragraph(runs, "alert"),
    ]
    texts = {"title": text, "marking": text, "organisation": text, "abstract": text, "header": "No. 7"}
    return bare(
        *body, language=language, cover=cover, summary=summary, contents=contents, end_mark="End", **texts
    )


def part(content, name):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return etree.fromstring(archive.read(name))


def texts_in_order(document):
    """What a reader must find after the cover, one string a paragraph or cell."""
    for element in document.elements():
        match element:
            case e.Heading():
                yield f"{element.number}  {element.text}" if element.number else element.text
            case e.Paragraph():
                yield e.plain_text(element.runs)
            case e.Listing():
                yield from map(e.plain_text, element.items)
            case e.Fields():
                yield from (text for label, value in element.rows for text in (label, e.plain_text(value)))
            case e.Grid():
                yield from [f"{element.label}. {e.plain_text(element.caption)}"] if element.label else []
                yield from element.headers
                yield from (cell.text for row in element.rows for cell in row.cells)
                notes = [e.plain_text(runs) for runs in (element.cut_note, element.note) if runs]
                yield from [" ".join(notes)] if notes else []
            case e.Picture():
                yield f"{element.label}. {e.plain_text(element.caption)}"
                yield from [e.plain_text(element.note)] if element.note else []
            case e.Equation():
                yield element.label


def first_missing(wanted, found):
    remaining = iter(found)
    return next((text for text in wanted if text not in remaining), None)
