"""The cover, contents, body and running heads, in the order of the PDF."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from ...compose.elements import (
    Contents,
    Document,
    Element,
    Equation,
    Fields,
    Grid,
    Heading,
    Listing,
    Paragraph,
    Picture,
)
from ...wording.translator import Run
from ..editable import TEXT_WIDTH_MM, copy_notice, shortened, width_in_digits
from .images import figure_image, logo_image
from .model import (
    Block,
    Box,
    Counter,
    Figure,
    Formula,
    Frame,
    Index,
    Inline,
    Items,
    Para,
    Strip,
    Table,
)
from .styles import DEEPEST_HEADING, styles
from .tables import approval_table, caption, counted, form_table, grid_table, sign_off_table

_BOXES = {"lead": "Lead", "alert": "Alert"}
_AFTER_AN_EXHIBIT = 10  # points
_ABOVE_A_SHEET_HEADING = 7  # points
_RUNNING_WIDTH = 100  # digits
_LONGEST_LARGE_TITLE = 90
_LABEL_MM = 13


def blocks(document: Document) -> list[Block]:
    """Everything but the running heads."""
    body = list(_elements(document.body, document, is_sheet=False))
    if document.end_mark:
        if document.body and isinstance(last := document.body[-1], Fields) and last.rows:
            body[-1] = form_table(last, keep=True)  # so that the end mark has no page to itself
        body.append(Para("End Mark", [Run(f"— {document.end_mark} —")]))
    parts = _elements(document.summary, document, is_sheet=True), _contents(document), body
    pages = [block for part in parts for block in _on_a_new_page(list(part))]
    return list(_spaced([*_cover(document), *pages], document.language))


def cover_header(document: Document) -> list[Para]:
    """The marking alone."""
    return [Para("Marking", [Run(document.marking)])]


def header(document: Document) -> list[Para]:
    """The marking, then the title and the report's number, parted by a tab."""
    title = shortened(document.title, max(_RUNNING_WIDTH - width_in_digits(document.header), 20))
    return [*_marking(document), Para("header", [Run(f"{title}\t{document.header}")])]


def footer(document: Document) -> list[Para]:
    """The issuer and the page number, parted by a tab, then the marking."""
    page: list[Inline] = [
        Counter("page" if run.link == "page" else "pages", "1") if run.link else run
        for run in document.page_label
    ]
    issuer = shortened(document.organisation, _RUNNING_WIDTH - 20)
    return [Para("footer", [Run(f"{issuer}\t"), *page]), *_marking(document)]


def _marking(document: Document) -> list[Para]:
    return [Para("Marking", [Run(document.marking)])] if document.marking else []


def _cover(document: Document) -> Iterator[Block]:
    cover, is_korean = document.cover, document.language == "ko"
    logo = logo_image(cover.logo, document.organisation or document.title) if cover.logo else None
    if is_korean and cover.signatures:
        yield Para("Spacer")
        yield sign_off_table(cover, logo)
    else:
        yield Para("Logo", [logo] if logo else [], before=0 if logo else 40)
    yield Para("Kicker", [Run(cover.kicker)])
    yield Para(
        "Title" if len(document.title) <= _LONGEST_LARGE_TITLE else "Long Title", [Run(document.title)]
    )
    yield from _if_any("Subtitle", cover.subtitle)
    yield from _if_any("Draft", cover.draft_note)
    if cover.fields.rows:
        yield Para("Spacer", before=44)
        yield form_table(cover.fields)
    if is_korean:
        yield from _if_any("Issuer", document.organisation)
    elif cover.signatures:
        yield Para("Form Title", [Run(cover.approval_title)])
        yield approval_table(cover)
    yield from _if_any("Distribution", cover.distribution)
    yield Para("Copy Notice", [Run(copy_notice(document))])


def _if_any(style: str, text: str) -> list[Para]:
    return [Para(style, [Run(text)])] if text else []


def _contents(document: Document) -> Iterator[Block]:
    for position, contents in enumerate(c for c in document.contents if c.entries):
        yield Para("TOC Subheading" if position else "TOC Heading", [Run(contents.title)])
        yield _index(contents, document)


def _index(contents: Contents, document: Document) -> Index:
    first, entries = contents.entries[0], contents.entries
    if first.level:
        return Index(
            "heading",
            [Para(f"toc {min(e.level, 2)}", [_numbered(e.number, e.text)], e.anchor) for e in entries],
        )
    is_figure = any(isinstance(e, Picture) and e.anchor == first.anchor for e in document.elements())
    paras = [Para("table of figures", [Run(f"{e.number}. {e.text}")], e.anchor) for e in entries]
    return Index("figure" if is_figure else "table", paras)


def _numbered(number: str, text: str) -> Run:
    # Typed, not counted: an edited copy then still cites the sections of the record.
    return Run(f"{number}  {text}" if number else text)


def _elements(elements: Sequence[Element], document: Document, is_sheet: bool) -> Iterator[Block]:
    """The decision sheet has closer styles, so that what fits one page of the PDF fits one here."""
    text, bullet, note = (
        ("Sheet Text", "Sheet Bullet", "Sheet Note") if is_sheet else ("Body Text", "List Bullet", "Note")
    )
    tables = [element for element in elements if isinstance(element, Grid)]
    hashes = tables[-1] if tables and tables[-1].role == "record" else None
    for element, following in pairwise([*elements, None]):
        match element:
            case Heading():
                style, words = (
                    f"heading {min(element.level, DEEPEST_HEADING)}",
                    _numbered(element.number, element.text),
                )
                before = 0 if element.new_page else _ABOVE_A_SHEET_HEADING if is_sheet else None
                yield Para(style, [words], element.anchor, element.new_page, before=before)
            case Paragraph():
                is_introduction = (
                    hashes is not None and following is hashes
                )  # so that they have no page alone
                yield Para(_BOXES.get(element.role, text), element.runs, keep_with_next=is_introduction)
            case Listing() if element.items:
                style, start = ("List Number", element.start) if element.numbered else (bullet, None)
                yield Items([Para(style, item) for item in element.items], start)
            case Fields() if element.rows:
                yield form_table(element)
            case Grid():
                yield grid_table(element)
                cut = [run._replace(bold=True) for run in element.cut_note]
                if runs := [*cut, *([Run(" ")] if cut and element.note else []), *element.note]:
                    yield Para(note, runs)
            case Picture():
                below = caption(element.label, "figure", element.anchor, element.caption)
                yield Figure(
                    figure_image(element, document.style), replace(below, keep_with_next=bool(element.note))
                )
                if element.note:
                    yield Para(note, element.note, before=0)
            case Equation():
                yield _equation(element)


def _equation(equation: Equation) -> Table:
    """In a table, since Word shrinks a formula that shares its paragraph with a number."""
    label = Para("Table Number", counted(equation.label, "equation", equation.anchor, bold=False))
    formula = Para("Equation", [Formula(equation.latex)])
    boxes = [Box(0, formula, Frame(), valign="center"), Box(1, label, Frame(), valign="center")]
    return Table([TEXT_WIDTH_MM - _LABEL_MM, _LABEL_MM], [Strip(boxes)])


def _on_a_new_page(part: list[Block]) -> list[Block]:
    if part and isinstance(part[0], Para):
        return [replace(part[0], new_page=True, before=0), *part[1:]]
    return [Para("Spacer", new_page=True), *part] if part else []


def _spaced(sequence: Iterable[Block], language: str) -> Iterator[Block]:
    """A table has no margins of its own, and Word joins two that touch."""
    known = styles(language)
    previous: Block | None = None
    for block in sequence:
        if isinstance(previous, Table | Figure):
            if isinstance(block, Para) and block.before is None and not block.style.endswith("Note"):
                block = replace(block, before=max(known[block.style].before, _AFTER_AN_EXHIBIT))
            elif isinstance(block, Items) or (isinstance(block, Table) and not block.caption):
                yield Para("Spacer", before=4)
        yield (previous := block)
    if isinstance(previous, Table):
        yield Para("Spacer")
