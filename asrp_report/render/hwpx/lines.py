"""Where the lines of a paragraph break and how tall they are, which an HWPX file stores with the text.

Viewers draw these lines as they stand, and so does Hancom Office until the paragraph is edited. A line that
ends early does no harm and one that ends late is squeezed, so widths err on the wide side.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from hwpx.form_fit import TextStyle, hancom_line_starts
from hwpx.form_fit.measure import char_advance, glyph_advance_em

from ..editable import HANGUL_FONT
from .markup import hp

CONTROL_LENGTH = 8  # the places in a paragraph's text that an object or a field's end takes
PAGE_NUMBER = "000"  # the room kept for one
_OBJECT = "\ufffc"
_FACE = TextStyle(hangul_face=HANGUL_FONT, glyph_face=HANGUL_FONT)
_BASELINE = 0.85
_BOLD = 1.1  # the tables give only the regular face's widths
_WHOLE_LINE, _INDENTED, _LABELLED = 0x60000, 0x100000, 0x200000


class Glyph(NamedTuple):
    """A character, an object set like one, or (with no `character`) a control that takes no room."""

    character: str
    width: float = 0
    length: int = CONTROL_LENGTH
    height: int = 0
    baseline: float = _BASELINE


CONTROL = Glyph("")


class Measure(NamedTuple):
    """What a paragraph's lines are set in. `label` is the room for its bullet or number."""

    left: int
    width: int
    size: int
    leading: int
    label: int = 0


class Line(NamedTuple):
    """`start` is its place in the paragraph's text, and `spare` the width that it leaves free."""

    start: int
    height: int
    baseline: int
    spare: float


def object_glyph(width: int, height: int, baseline: float = _BASELINE) -> Glyph:
    """The room that a picture, formula or table takes in its line."""
    return Glyph(_OBJECT, width, CONTROL_LENGTH, height, baseline)


def glyphs_of(text: str, size: int, bold: bool) -> list[Glyph]:
    return [_glyph(character, size, bold) for character in text.replace("\t", " ")]


def width_of(glyphs: Sequence[Glyph]) -> float:
    return sum(glyph.width for glyph in glyphs)


@cache
def _glyph(character: str, size: int, bold: bool) -> Glyph:
    if character == "\n":
        return Glyph(character, 0, 1)
    width = char_advance(character, size / 100, _FACE)
    if not character.isspace():
        is_known = glyph_advance_em(HANGUL_FONT, character) is not None
        width = max(width, min(width * (_BOLD if bold else 1), size) if is_known else size)
    return Glyph(character, width, len(character.encode("utf-16-le")) // 2)


def break_lines(glyphs: Sequence[Glyph], measure: Measure) -> list[Line]:
    """Breaks where Hancom Office would, by python-hwpx's rules."""
    shown, places, place = [], [0], 0
    for glyph in glyphs:
        place += glyph.length
        if glyph.character:
            shown.append(glyph)
            places.append(place)  # a control at a break goes with the character after it
    room = measure.width - measure.label
    lines = []
    for start, end in pairwise([*_starts(shown, room, measure.size), len(shown)]):
        tallest = max(shown[start:end], key=lambda glyph: glyph.height, default=CONTROL)
        height = max(tallest.height, measure.size)
        spare = room - width_of(shown[start:end])
        lines.append(Line(places[start], height, round(height * tallest.baseline), spare))
    return lines


def _starts(glyphs: Sequence[Glyph], room: int, size: int) -> Iterator[int]:
    first = 0
    for text in "".join(glyph.character for glyph in glyphs).split("\n"):
        own = glyphs[first : first + len(text)]
        if width_of(own) <= room:
            yield first
        else:
            advances = {index: glyph.width for index, glyph in enumerate(own)}
            starts = hancom_line_starts(text, [room], size / 100, _FACE, advances=advances)
            yield from (first + start for start in starts)
        first += len(text) + 1


def segments(lines: Sequence[Line], measure: Measure, tops: Sequence[int]) -> Any:
    """The lines as the file stores them."""
    listed = (
        hp(
            "lineseg",
            textpos=line.start,
            vertpos=top,
            vertsize=line.height,
            textheight=line.height,
            baseline=line.baseline,
            spacing=measure.leading,
            horzpos=measure.left,
            horzsize=measure.width,
            flags=_WHOLE_LINE | ((_INDENTED if line.start else _LABELLED) if measure.label else 0),
        )
        for line, top in zip(lines, tops, strict=True)
    )
    return hp("linesegarray", *listed)
