"""Tables, with every row as tall as its text: a viewer cuts off what does not fit the height that is stored."""

from copy import deepcopy

from ..flow.model import Frame, Para, Table
from .lines import CONTROL, object_glyph
from .markup import TEXT_WIDTH, units, update
from .paragraphs import Paragraph

_BELOW = units(2)


def add_table(holder: Paragraph, table: Table, above: int = 0, sides: int = units(mm=1.5)) -> None:
    """`sides` is the room to the left and right of each cell's text."""
    sheet, ends = holder.sheet, units(mm=0.5 if table.is_tight else 0.9)
    padding = {"left": sides, "right": sides, "top": ends, "bottom": ends}
    widths = [units(mm=width) for width in table.widths_mm]
    widths[-1] += TEXT_WIDTH - sum(widths)
    options = {
        "width": TEXT_WIDTH,
        "border_fill_id_ref": sheet.frame(Frame()),
        "char_pr_id_ref": holder.letters,
    }
    grid = holder.hwpx.add_table(1, len(widths), **options).element
    grid.extend(
        deepcopy(grid[-1]) for _ in table.strips[1:]
    )  # several times faster than asking for every row
    cells = []
    for index, (row, strip) in enumerate(zip(grid.iterfind("{*}tr"), table.strips, strict=True)):
        row[:] = [row[box.column] for box in strip.boxes]
        for cell, box in zip(row, strip.boxes, strict=True):
            width = sum(widths[box.column : box.column + box.columns])
            update(cell, header=int(strip.is_header), borderFillIDRef=sheet.frame(box.frame))
            update(cell, "subList", vertAlign=box.valign.upper())
            update(cell, "cellAddr", rowAddr=index)
            update(cell, "cellSpan", colSpan=box.columns, rowSpan=box.rows)
            update(cell, "cellSz", width=width)
            update(cell, "cellMargin", **padding)
            (content := cell.find("{*}subList"))[:] = []
            text = Paragraph(content, sheet, Para(box.para.style, box.para.inlines), width - 2 * sides)
            cells.append((box.rows, index, text.store_lines().height + text.margins["next"] + 2 * ends, cell))

    heights = [units(mm=strip.height_mm) for strip in table.strips]
    for span, index, needed, _ in sorted(cells, key=lambda cell: cell[0]):
        heights[index + span - 1] += max(0, needed - sum(heights[index : index + span]))  # the last row gives
    for span, index, _, cell in cells:
        update(cell, "cellSz", height=sum(heights[index : index + span]))
    update(
        grid,
        rowCnt=len(table.strips),
        numberingType="TABLE" if table.caption else "NONE",
        pageBreak="CELL" if any(strip.may_split for strip in table.strips) else "TABLE",
        repeatHeader=int(table.strips[0].is_header),
    )
    update(grid, "sz", width=TEXT_WIDTH, height=sum(heights))
    update(grid, "pos", treatAsChar=int(table.is_short))  # a table set in line never splits over pages
    update(grid, "outMargin", left=0, right=0, top=above, bottom=_BELOW)
    update(grid, "inMargin", **padding)
    height = above + holder.caption(table.caption, "TOP", grid.find("{*}outMargin")) + sum(heights) + _BELOW
    holder.glyphs.append(object_glyph(TEXT_WIDTH, height) if table.is_short else CONTROL)
