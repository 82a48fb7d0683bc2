"""XLSX: an index, then every row of every table, with numbers as numbers."""

import datetime
import io
import tempfile
from collections.abc import Iterator, Sequence

from xlsxwriter import Workbook

from ...compose.elements import Document, Grid, Heading, plain_text
from ...wording.text import Text
from ..editable import copy_notice
from .book import Book, Sheet
from .tables import Written, write_table

_INDEX_WIDTHS = [34.0, 62.0, 11.0]


def render_xlsx(document: Document, with_data: bool = True) -> bytes:
    """Without `with_data`, the tables that only repeat the input files are left out."""
    stream = io.BytesIO()
    with tempfile.TemporaryDirectory(prefix="asrp-report-", ignore_cleanup_errors=True) as scratch:
        options = {
            "constant_memory": True,
            "tmpdir": scratch,
            "use_zip64": True,
        }
        with Workbook(stream, options) as workbook:
            workbook.set_properties(_properties(document))
            book = Book(workbook, document)
            index = book.add_sheet(book.say(Text("Index of tables")))
            _write_index(book, index, list(_write_tables(book, with_data)))
    return stream.getvalue()


def _properties(document: Document) -> dict[str, object]:
    return {
        "title": document.title,
        "subject": document.header,
        "author": document.organisation,
        "keywords": ", ".join(document.keywords),
        "category": document.marking,
        "comments": copy_notice(document),
        "created": datetime.datetime.combine(document.date, datetime.time()),
    }


def _write_tables(book: Book, with_data: bool) -> Iterator[Written]:
    heading = book.document.title
    for element in book.document.elements():
        if isinstance(element, Heading):
            heading = element.text
        elif isinstance(element, Grid) and (with_data or element.role != "data"):
            yield from write_table(book, element, heading)


def _write_index(book: Book, sheet: Sheet, tables: Sequence[Written]) -> None:
    document, cover = book.document, book.document.cover
    for column, width in enumerate(_INDEX_WIDTHS):
        sheet.set_column(column, column, width)
    unrounded = Text("Numbers are shown as the report prints them; the cells hold the unrounded values.")
    lines = [
        (document.marking, "marking"),
        (document.title, "title"),
        (cover.subtitle, "caption"),
        (document.header, "marking"),
        (cover.draft_note, "marking"),
        (cover.distribution, "note"),
        (f"{copy_notice(document)} {book.say(unrounded)}", "note"),
    ]
    row = 0
    for text, look in lines:
        if text:
            book.write_across(sheet, row, _INDEX_WIDTHS, text, look)
            row += 1
    for label, value in cover.fields.rows:
        row += 1
        for column, (text, look) in enumerate([(label, "label"), (plain_text(value), "body"), ("", "body")]):
            book.write_text(sheet, row, column, text, look)
    row += 2
    for column, header in enumerate([Text("Worksheet"), Text("Table title"), Text("Rows of data")]):
        book.write_text(sheet, row, column, book.say(header), "header", column == 2)
    for table in tables:
        row += 1
        sheet.write_url(row, 0, f"internal:'{table.sheet_name}'!A1", book.format("link"), table.sheet_name)
        book.write_text(sheet, row, 0, table.sheet_name, "link")
        book.write_text(sheet, row, 1, table.caption, "body")
        sheet.write_number(row, 2, table.rows, book.format("body", "#,##0", True))
