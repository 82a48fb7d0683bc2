"""The header and the footer, each as one table.

A stored tab cannot follow the width of the page number. And rhwp prints only one counter in a paragraph, draws
no border of a paragraph here, and leaves out the later paragraphs of a tall footer.
"""

from collections.abc import Sequence
from typing import Any, Literal

from ...wording.translator import Run
from ..editable import TEXT_WIDTH_MM
from ..flow.model import Box, Counter, Frame, Inline, Para, Strip, Table
from .lines import PAGE_NUMBER, glyphs_of, width_of
from .markup import TEXT_WIDTH, hp, sub_list, units, update
from .paragraphs import Paragraph
from .styles import STYLES, StyleSheet
from .tables import add_table

_LEAST_HEIGHT, _BELOW_THE_HEADER = units(mm=14), units(mm=3)
# rhwp forgets the caption when it splits a table, and so runs that much past the bottom margin.
_ABOVE_THE_FOOTER = Para("Spacer", before=22)
_WIDEST_RIGHT_MM = 110


def running(kind: Literal["header", "footer"], paras: Sequence[Para], sheet: StyleSheet) -> tuple[Any, int]:
    """The control, and its height. At most one of `paras` has a tab in it."""
    tabbed = next((para for para in paras if STYLES[para.style].right_tab), None)
    parts = _parts(tabbed) if tabbed else paras[:1]
    frame = (tabbed and STYLES[tabbed.style].frame) or Frame()
    widths = [min(_width_mm(part), _WIDEST_RIGHT_MM) for part in parts[1:]]
    row = Strip([Box(column, part, frame) for column, part in enumerate(parts)])
    strips = [row if para is tabbed else Strip([Box(0, para, Frame(), len(parts))]) for para in paras]
    content, top = sub_list(TEXT_WIDTH), 0
    if kind == "footer":
        gap = Paragraph(content, sheet, _ABOVE_THE_FOOTER).store_lines()
        top = gap.height + gap.measure.leading
    line = Paragraph(content, sheet, Para("Spacer"))
    add_table(line, Table([TEXT_WIDTH_MM - sum(widths), *widths], strips, is_tight=True), sides=0)
    line.store_lines().move_lines([top])
    height = top + line.height if kind == "footer" else max(line.height + _BELOW_THE_HEADER, _LEAST_HEIGHT)
    update(content, textHeight=height)
    return hp("ctrl", hp(kind, content, id=0, applyPageType="BOTH")), height


def _parts(para: Para) -> list[Para]:
    """The line, cut at its tab and after the first of several counters."""
    first, *rest = para.inlines
    assert isinstance(first, Run)
    left, _, right = first.text.rpartition("\t")
    inlines: list[Inline] = [Run(right), *rest]
    counters = [index for index, inline in enumerate(inlines) if isinstance(inline, Counter)]
    cut = counters[0] + 1 if len(counters) > 1 else len(inlines)
    parts = [Para("Running Left", [Run(left)]), Para("Running Right", inlines[:cut])]
    return [*parts, Para("Running Left", inlines[cut:])] if inlines[cut:] else parts


def _width_mm(para: Para) -> float:
    """With the longest page number in it."""
    text = "".join(inline.text if isinstance(inline, Run) else PAGE_NUMBER for inline in para.inlines)
    return width_of(glyphs_of(text, units(STYLES[para.style].size), False)) / units(mm=1) + 0.5
