"""Tables of results, forms and approval blocks."""

import re
from collections.abc import Sequence

from ...compose.column_widths import column_widths
from ...compose.elements import Cover, Fields, Grid, Row, Runs, plain_text
from ...wording.translator import Run
from ..editable import ACCENT, HAIRLINE, PALE, RULE, TEXT_WIDTH_MM, TINT
from .model import Box, Counted, Counter, Frame, Image, Inline, Line, Para, Strip, Table
from .styles import all_round

_HEAVY, _LIGHT, _HAIR = Line(1, ACCENT), Line(0.5, ACCENT), Line(0.25, HAIRLINE)
_BOXED, _BOXED_HEAD = all_round(Line(0.5, RULE)), all_round(Line(0.5, RULE), TINT)
_BESIDE_A_FIGURE = Frame(left=Line(0.75, "B6BDC7"))
_LABEL_MM = 42
_LONGEST_UNSPLIT = 600  # characters; a row that cannot split is cut off if it outgrows the page


def counted(label: str, kind: Counted, anchor: str, bold: bool) -> list[Inline]:
    """A label such as "Table 3", with its number as a counter."""
    parts = re.split(r"(\d+)", label, maxsplit=1)
    if len(parts) == 1:
        return [Run(label, bold)]
    return [Run(parts[0], bold), Counter(kind, parts[1], anchor), Run(parts[2], bold)]


def caption(label: str, kind: Counted, anchor: str, runs: Runs) -> Para:
    """That of a table stays with the table below it."""
    inlines = [*counted(f"{label}. ", kind, anchor, bold=True), *runs]
    above = kind == "table"
    return Para("caption", inlines, keep_with_next=above, before=10 if above else None)


def grid_table(grid: Grid) -> Table:
    """Its first and last two rows are kept together, and all of them if it is short."""
    if grid.role == "figures":
        return _key_figure_panel(grid)
    widths = column_widths(grid)
    size = " Small" if widths.is_dense else ""
    styles = [("Table Number" if numeric else "Table Text") + size for numeric in grid.numeric]
    head = Frame(top=_HEAVY, bottom=_LIGHT, fill=TINT)
    headers = [
        Box(column, Para(styles[column], _bold(runs), keep_with_next=True), head, valign="bottom")
        for column, runs in enumerate(grid.header_runs)
    ]
    strips, last = [Strip(headers, is_header=True)], len(grid.rows) - 1
    for index, row in enumerate(grid.rows):
        keep = (
            bool(grid.note or grid.cut_note) if index == last else widths.is_short or index in (0, last - 1)
        )
        strips.append(_strip(row, styles, index == last, keep))
    return Table(
        [TEXT_WIDTH_MM * share / 100 for share in widths.percentages],
        strips,
        caption(grid.label, "table", grid.anchor, grid.caption) if grid.label else None,
        widths.is_short,
        is_tight=grid.is_dense,
    )


def _key_figure_panel(grid: Grid) -> Table:
    lines = [("Key Label", grid.header_runs)]
    lines += [
        ("Key Figure" if row.role == "strong" else "Key Standing", [cell.runs for cell in row.cells])
        for row in grid.rows
    ]
    strips = [
        Strip([Box(column, Para(style, runs), _BESIDE_A_FIGURE) for column, runs in enumerate(line)])
        for style, line in lines
    ]
    return Table([TEXT_WIDTH_MM / len(grid.headers)] * len(grid.headers), strips, is_tight=True)


def _bold(runs: Runs) -> Runs:
    return [run._replace(bold=True) for run in runs]


def _strip(row: Row, styles: Sequence[str], is_last: bool, keep: bool) -> Strip:
    if row.role == "band":
        return Strip([Box(0, Para("Table Band", row.cells[0].runs), Frame(bottom=_LIGHT), len(styles))])
    strong = row.role == "strong"
    frame = Frame(bottom=_HEAVY if is_last else _HAIR, fill=PALE if strong else None)
    boxes = []
    for column, cell in enumerate(row.cells):
        para = Para(styles[column], _bold(cell.runs) if strong else cell.runs, keep_with_next=keep)
        mark = Line(3, row.colour.lstrip("#").upper()) if row.colour and column == 0 else None
        boxes.append(Box(column, para, frame._replace(left=mark)))
    return Strip(boxes, may_split=any(len(cell.text) > _LONGEST_UNSPLIT for cell in row.cells))


def form_table(fields: Fields, keep: bool = False) -> Table:
    """`keep` holds it together and to what follows."""
    frame = Frame(bottom=_HAIR)
    strips = [
        Strip(
            [
                Box(0, Para("Form Label", [Run(label)], keep_with_next=keep), frame),
                Box(1, Para("Form Value", value, keep_with_next=keep), frame),
            ],
            may_split=len(plain_text(value)) > _LONGEST_UNSPLIT,
        )
        for label, value in fields.rows
    ]
    return Table([_LABEL_MM, TEXT_WIDTH_MM - _LABEL_MM], strips, is_short=keep)


def approval_table(cover: Cover) -> Table:
    """The English cover's table of signers."""

    def strip(texts: Sequence[str], is_header: bool) -> Strip:
        frame = _BOXED_HEAD if is_header else _BOXED
        boxes = [
            Box(column, Para("Table Text", [Run(text, is_header or column == 0)]), frame, valign="center")
            for column, text in enumerate(texts)
        ]
        return Strip(boxes, is_header, 0 if is_header else 10)

    rows = [strip([s.role, s.position, s.name, "", s.date], False) for s in cover.signatures]
    return Table([24, *[(TEXT_WIDTH_MM - 24) / 4] * 4], [strip(cover.approval_headers, True), *rows])


def sign_off_table(cover: Cover, logo: Image | None) -> Table:
    """The 결재란, at the top right, with the logo beside it."""
    upright, signers = 7.5, cover.signatures
    each = min(24, (TEXT_WIDTH_MM - upright - (logo.width_mm if logo else 0) - 5) / len(signers))

    def boxes(texts: list[str], is_head: bool = False) -> list[Box]:
        frame = _BOXED_HEAD if is_head else _BOXED
        return [
            Box(column, Para("Table Centred", [Run(text, is_head)]), frame, valign="bottom")
            for column, text in enumerate(texts, 2)
        ]

    beside = [
        Box(0, Para("Logo", [logo] if logo else []), Frame(), rows=4),
        Box(
            1, Para("Table Centred", [Run(cover.approval_title, True)]), _BOXED_HEAD, rows=4, valign="center"
        ),
    ]
    strips = [
        Strip([*beside, *boxes([s.role for s in signers], is_head=True)], height_mm=6.5),
        Strip(boxes([s.position for s in signers]), height_mm=6.5),
        Strip(boxes([s.name for s in signers]), height_mm=16),
        Strip(boxes([s.date for s in signers]), height_mm=6.5),
    ]
    return Table([TEXT_WIDTH_MM - upright - each * len(signers), upright, *[each] * len(signers)], strips)
