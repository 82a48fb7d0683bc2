"""XLSX: an index, then every row of every table, with numbers as numbers."""

from collections.abc import Iterator, Sequence

from ...compose.elements import Document, Grid, Heading, plain_text
from ...wording.text import Text
from ..editable import copy_notice
from .book import Book
from .sheet import Sheet
from .tables import Written, write_table

_INDEX_WIDTHS = [36.0, 60.0, 15.0]


def render_xlsx(document: Document, with_data: bool = True) -> bytes:
    """Without `with_data`, it lacks the input data and the exports, which the PDF attaches in other forms."""
    book = Book(document)
    index = book.add_sheet(book.say(Text("Index of tables")), _INDEX_WIDTHS)
    _write_index(book, index, list(_write_tables(book, with_data)))
    return book.close()


def _write_tables(book: Book, with_data: bool) -> Iterator[Written]:
    heading = book.document.title
    for element in (*(book.document.exports if with_data else ()), *book.document.elements()):
        if isinstance(element, Heading):
            heading = element.text
        elif isinstance(element, Grid) and (with_data or element.role != "data"):
            yield from write_table(book, element, heading)


def _write_index(book: Book, sheet: Sheet, tables: Sequence[Written]) -> None:
    document, cover = book.document, book.document.cover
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
    for text, look in lines:
        if text:
            book.write_across(sheet, text, look)
    sheet.add_row()
    for label, value in cover.fields.rows:
        sheet.add_row(
            [book.text(label, "label"), book.text(plain_text(value), "body"), book.text("", "body")]
        )
    sheet.add_row()
    headers = [Text("Worksheet"), Text("Table title"), Text("Rows of data")]
    sheet.add_row([book.text(book.say(header), "header", header is headers[-1]) for header in headers])
    for table in tables:
        sheet.setup.write_url(sheet.next_row, 0, f"internal:'{table.sheet_name}'!A1", None, table.sheet_name)
        count = table.rows, book.style("body", "#,##0", True)
        sheet.add_row([book.text(table.sheet_name, "link"), book.text(table.caption, "body"), count])
