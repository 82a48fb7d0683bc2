"""DOCX: the report as a Word document with real styles, tables, captions, fields and formulas."""

import datetime
import io

import docx
from docx.document import Document as WordDocument
from docx.shared import Mm

from ...compose.elements import Document, Equation, Grid, Picture
from ..editable import copy_notice, packed, unpacked
from ..flow import pages
from .body import Writer
from .markup import fill_with
from .styles import LANGUAGE_TAGS, numbering, settings, style_sheet

_LONGEST_PROPERTY = 255
_TEMPLATE_LEFTOVERS = ("/thumbnail", "/extended-properties", "/stylesWithEffects", "/customXml")


def render_docx(document: Document) -> bytes:
    word = docx.Document()
    counted = {e.anchor for e in document.elements() if isinstance(e, Grid | Picture | Equation) and e.label}
    writer = Writer(word.part, document.language, counted)
    _drop_leftovers(word)
    _set_properties(word, document)
    fill_with(word.styles.element, style_sheet(document.language))
    fill_with(word.settings.element, settings(any(contents.entries for contents in document.contents)))

    section = word.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = Mm(22)
    section.top_margin, section.bottom_margin = Mm(26), Mm(24)
    section.header_distance = section.footer_distance = Mm(11 if document.marking else 14)
    fill_with(section.header.part.element, map(writer.para, pages.header(document)))
    section.different_first_page_header_footer = True
    fill_with(section.first_page_header.part.element, map(writer.para, pages.cover_header(document)))
    for footer in (section.footer, section.first_page_footer):
        fill_with(footer.part.element, map(writer.para, pages.footer(document)))

    body = word.element.body
    page_setup = body.sectPr
    fill_with(body, (xml for block in pages.blocks(document) for xml in writer.block(block)))
    body.append(page_setup)
    fill_with(word.part.numbering_part.element, numbering(writer.list_starts))
    stream = io.BytesIO()
    word.save(stream)
    return packed(unpacked(stream.getvalue()))


def _drop_leftovers(word: WordDocument) -> None:
    """python-docx's blank document carries a picture and statistics of some other file."""
    for relationships in (word.part.rels, word.part.package.rels):
        for key in [key for key, rel in relationships.items() if rel.reltype.endswith(_TEMPLATE_LEFTOVERS)]:
            del relationships[key]


def _set_properties(word: WordDocument, document: Document) -> None:
    properties = word.core_properties
    texts = {
        "title": document.title,
        "subject": document.abstract,
        "author": document.organisation,
        "last_modified_by": "asrp-report",
        "identifier": document.header,
        "keywords": ", ".join(document.keywords),
        "category": document.marking,
        "comments": copy_notice(document),
        "language": LANGUAGE_TAGS[document.language],
    }
    for name, text in texts.items():
        setattr(
            properties, name, text if len(text) <= _LONGEST_PROPERTY else text[: _LONGEST_PROPERTY - 1] + "…"
        )
    properties.created = properties.modified = datetime.datetime.combine(document.date, datetime.time())
