"""A paragraph: its runs, the objects among them, and the lines that they break into."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from hwpx.oxml import HwpxOxmlParagraph

from ...wording.translator import Run
from ..editable import pieces
from ..flow.model import Counter, Formula, Image, Inline, Para
from .formulas import equation_script, formula_image
from .lines import CONTROL, Glyph, Line, Measure, break_lines, glyphs_of, object_glyph, segments, width_of
from .markup import TEXT_WIDTH, hp, sub_list, units, update
from .styles import StyleSheet, margins_of, style_of

_COUNTERS = {"page": "PAGE", "pages": "TOTAL_PAGE", "table": "TABLE", "figure": "PICTURE"}
_CAPTION_GAP, _EQUATION_SIZE = units(4), units(10.5)


class Paragraph:
    """Appends itself to `parent`. Once all is written into it, `store_lines` completes it."""

    def __init__(
        self,
        parent: Any,
        sheet: StyleSheet,
        para: Para,
        width: int = TEXT_WIDTH,
        in_list: str = "0",
        label: str = "",
    ) -> None:
        """An item has the shape of its list, and the `label` that the list will print for it."""
        self.sheet, self.style, self._name = sheet, style_of(para), para.style
        self.margins, self.letters = margins_of(self.style), sheet.letters(para.style)
        self.element = hp(
            "p", id=0, paraPrIDRef=sheet.paragraph(self.style, in_list), styleIDRef=sheet.ids[para.style],
            pageBreak=int(para.new_page), columnBreak=0, merged=0,
        )  # fmt: skip
        parent.append(self.element)
        self.hwpx: Any = HwpxOxmlParagraph(self.element, sheet.hwpx.oxml.sections[0])
        self.glyphs: list[Glyph] = []
        self.lines: Sequence[Line] = ()
        size, left = units(self.style.size), self.margins["left"]
        # A bullet is given a full square, and half of one follows a label.
        indent = round(max(width_of(glyphs_of(label, size, False)), size) + size / 2) if label else 0
        leading = round(size * (self.style.line - 1))
        self.measure = Measure(left, width - left - self.margins["right"], size, leading, indent)
        self._bookmark(para.anchor)
        for inline in para.inlines:
            self._write(inline)

    def add(self, element: Any, glyphs: Sequence[Glyph] = (CONTROL,), letters: str | None = None) -> None:
        """In the last run if that has the same letters: rhwp leaves a counter blank that has a run to itself."""
        letters = letters or self.letters
        if not len(self.element) or self.element[-1].get("charPrIDRef") != letters:
            self.element.append(hp("run", charPrIDRef=letters))
        self.element[-1].append(element)
        self.glyphs += glyphs

    def open_with(self, controls: Sequence[Any]) -> None:
        """Puts settings of the page before all its text."""
        self.element.insert(0, hp("run", *controls, charPrIDRef=self.letters))
        self.glyphs[:0] = [CONTROL] * len(controls)

    def glyphs_of(self, text: str, bold: bool = False) -> list[Glyph]:
        return glyphs_of("".join(pieces(text)), self.measure.size, bold or self.style.bold)

    def store_lines(self) -> "Paragraph":
        self.add(hp("t"), ())
        self.lines = break_lines(self.glyphs, self.measure)
        self.element.append(segments(self.lines, self.measure, self._tops()))
        return self

    def move_lines(self, tops: Sequence[int]) -> None:
        for segment, top in zip(self.element[-1], tops, strict=True):
            update(segment, vertpos=top)

    def _tops(self) -> list[int]:
        """Where its lines are when it has a cell or a caption to itself."""
        steps = (line.height + self.measure.leading for line in self.lines[:-1])
        return list(accumulate(steps, initial=self.margins["prev"]))

    @property
    def height(self) -> int:
        return self._tops()[-1] + self.lines[-1].height

    def caption(self, para: Para | None, side: str, after: Any) -> int:
        """Puts the caption of a table or picture after that part of it, and returns the height that it adds."""
        if para is None:
            return 0
        text = Paragraph(content := sub_list(), self.sheet, Para(para.style, para.inlines, before=0))
        after.addnext(
            hp("caption", content, side=side, fullSz=0, width=8504, gap=_CAPTION_GAP, lastWidth=TEXT_WIDTH)
        )
        return text.store_lines().height + _CAPTION_GAP

    def picture(self, image: Image, caption: Para | None = None) -> None:
        width, height = units(mm=image.width_mm), units(mm=image.height_mm)
        item = self.sheet.hwpx.media.add_image(image.content, "png").item_id
        picture = self.hwpx.add_picture(item, width=width, height=height, char_pr_id_ref=self.letters).element
        update(picture, numberingType="PICTURE" if caption else "NONE", textWrap="TOP_AND_BOTTOM")
        (comment := picture.find("{*}shapeComment")).text = image.alt
        self.glyphs.append(object_glyph(width, height + self.caption(caption, "BOTTOM", comment)))

    def _write(self, inline: Inline) -> None:
        match inline:
            case Run():
                self._text(inline)
            case Counter() if inline.kind in _COUNTERS:
                bold = self._name == "caption"
                look = hp(
                    "autoNumFormat", type="DIGIT", userChar="", prefixChar="", suffixChar="", supscript=0
                )
                counter = hp("ctrl", hp("autoNum", look, num=inline.text, numType=_COUNTERS[inline.kind]))
                letters = self.sheet.letters(self._name, bold)
                self.add(counter, [Glyph("0", width_of(self.glyphs_of(inline.text, bold)))], letters)
                self._bookmark(inline.anchor, letters)
            case Counter():
                self._text(Run(inline.text))
                self._bookmark(inline.anchor)
            case Image():
                self.picture(inline)
            case Formula():
                self._formula(inline.latex)

    def _text(self, run: Run) -> None:
        letters = self.sheet.letters(self._name, run.bold, run.italic, run.subscript)
        text = run.text.replace("\t", " ")  # as in the PDF
        text = " ".join(text.splitlines()) if run.link else text
        glyphs = self.glyphs_of(text, run.bold)
        if run.link:
            self.hwpx.add_hyperlink(f"#{run.link}", text, char_pr_id_ref=letters)
            for piece in self.element[-3:]:
                piece.set("charPrIDRef", letters)
            self.glyphs += [CONTROL, *glyphs, CONTROL]
        else:
            content = (hp("lineBreak") if piece == "\n" else piece for piece in pieces(text))
            self.add(hp("t", *content), glyphs, letters)

    def _bookmark(self, anchor: str, letters: str | None = None) -> None:
        if anchor:
            self.add(hp("ctrl", hp("bookmark", name=anchor)), letters=letters)

    def _formula(self, latex: str) -> None:
        if script := equation_script(latex):
            equation = self.hwpx.add_equation(
                script, base_unit=_EQUATION_SIZE, char_pr_id_ref=self.letters
            ).element
            equation.find("{*}shapeComment").text = latex
            width, height = (int(equation.find("{*}sz").get(name)) for name in ("width", "height"))
            self.glyphs.append(object_glyph(width, height, int(equation.get("baseLine")) / 100))
        else:
            self._write(formula_image(latex) or Run(latex))
