"""The styles, borders, and letter and paragraph shapes that the text refers to by id."""

from copy import deepcopy
from dataclasses import replace
from functools import cache
from typing import Any

from ..editable import HANGUL_FONT
from ..flow.model import Frame, Para
from ..flow.styles import Style, styles
from .markup import TEXT_WIDTH, units, update

_LINE_WIDTHS_MM = (0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 1.0)
_SIDES = ("left", "right", "top", "bottom")
_KOREAN = styles("ko")
_RUNNING = replace(_KOREAN["footer"], frame=None, right_tab=None)
STYLES = {
    **_KOREAN,
    "Figure": replace(_KOREAN["Figure"], keep_with_next=False),  # its caption is a part of the picture
    "Running Left": replace(_RUNNING, korean_name="머리·꼬리말 왼쪽"),
    "Running Right": replace(_RUNNING, korean_name="머리·꼬리말 오른쪽", align="right"),
}
"""Those of a Korean report: all text is in the Hangul font, since lines need its widths to be known."""


def style_of(para: Para) -> Style:
    """Its style, with what the paragraph changes of it."""
    style = STYLES[para.style]
    if para.before is not None:
        style = replace(style, before=para.before)
    return replace(style, keep_with_next=True) if para.keep_with_next else style


@cache
def margins_of(style: Style) -> dict[str, int]:
    """The room around a paragraph, under OWPML's names."""
    frame = style.frame or Frame()
    inset = style.padding if frame.left else 0
    return {
        "left": units(style.indent - style.hanging + inset),  # a list's number makes its own hanging indent
        "right": units(inset + style.hanging),  # rhwp may fill a line as if it had no number
        "prev": units(style.before + (style.padding if frame.top else 0)),
        "next": units(style.after + (style.padding if frame.bottom else 0)),
    }


class StyleSheet:
    """Adds each shape to the document when it is first asked for, and gives its id."""

    def __init__(self, hwpx: Any) -> None:
        self.hwpx, self._header = hwpx, hwpx.oxml.headers[0]
        self.frame, self.letters = cache(self._frame), cache(self._letters)
        self.paragraph = cache(self._paragraph)
        for face in ("함초롬바탕", "함초롬돋움"):
            hwpx.styles.replace_font(face, HANGUL_FONT)
        # The outline's numbering prints nothing, since the headings carry the numbers of the record.
        for level in self._header.element.iterfind(".//{*}numbering/{*}paraHead"):
            level.text, level.attrib["textOffset"] = None, "0"
        self.ids = {name: self._header.ensure_style(style.korean_name) for name, style in STYLES.items()}
        for name, style in STYLES.items():
            self._header.ensure_style(
                style.korean_name,
                eng_name=f"Outline {style.outline}" if style.outline else name,
                para_pr_id_ref=self.paragraph(style, "0"),
                char_pr_id_ref=self.letters(name),
                next_style_id_ref=self.ids["Body Text" if style.outline else name],
                lang_id=1042,
                lock_form=False,
            )

    def new_list(self, start: int | None) -> str:
        """The paragraph shape that the items of a list build on. It has bullets if it has no `start`."""
        kind, level = ("bullet", {"char": "•"}) if start is None else ("number", {"start": str(start)})
        [shape] = self._header.ensure_numbering(kind=kind, levels=[level])
        for bullets in self._header.element.findall(
            ".//{*}bullets"
        ):  # python-hwpx puts them out of the standard's order
            self._header.element.find(".//{*}numberings").addnext(bullets)
        return str(shape)

    def _letters(self, name: str, bold: bool = False, italic: bool = False, subscript: bool = False) -> Any:
        style = STYLES[name]
        look = {"bold": style.bold or bold, "italic": italic, "script": "sub" if subscript else None}
        return self.hwpx.styles.ensure_run(size=style.size, color=f"#{style.colour}", **look)

    def _paragraph(self, style: Style, base: str) -> Any:
        frame, leader = style.frame or Frame(), "DASH" if style.right_tab == "dot" else "NONE"
        tabs = [{"pos": TEXT_WIDTH, "type": "RIGHT", "leader": leader}] if style.right_tab else []
        padding = {f"offset_{side}": units(style.padding) for side in _SIDES if getattr(frame, side)}
        return self._header.ensure_paragraph_format(
            base_para_pr_id=base,
            alignment=style.align,
            line_spacing_percent=round(100 * style.line),
            margins=margins_of(style),
            heading={"type": "OUTLINE", "level": style.outline - 1} if style.outline else None,
            border={"border_fill_id_ref": self.frame(frame), **padding},
            break_setting={"keep_with_next": style.keep_with_next, "widow_orphan": True},
            tab_pr_id_ref=self._header.ensure_tab_definition(tab_stops=tabs),
        )

    def _frame(self, frame: Frame) -> int:
        """python-hwpx draws all the sides of a border alike, so this changes a copy of its blank one."""
        fills = self._header.element.find(".//{*}borderFills")
        fills.append(new := deepcopy(fills[1]))
        update(new, id=len(fills))
        update(fills, itemCnt=len(fills))
        update(new[-1], "winBrush", faceColor=f"#{frame.fill}" if frame.fill else "none")
        for side in _SIDES:
            if line := getattr(frame, side):
                width = min(_LINE_WIDTHS_MM, key=lambda mm: abs(units(mm=mm) - units(line.points)))
                update(new, f"{side}Border", type="SOLID", width=f"{width} mm", color=f"#{line.colour}")
        return len(fills)
