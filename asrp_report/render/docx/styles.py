"""The style sheet, list definitions and settings of a Word document."""

from collections.abc import Iterator, Sequence

from ..editable import HANGUL_FONT, LATIN_FONT, TEXT_WIDTH_MM
from ..flow.styles import Style, styles
from .markup import Xml, flag, frame_properties, style_id, tag, twips, w

BULLETS = 1
"""The id of the bulleted list; the numbered lists follow it."""
LANGUAGE_TAGS = {"en": "en-GB", "ko": "ko-KR"}
_WORDS_OWN = ("Normal", "Body Text", "List Bullet", "List Number", "Title", "Subtitle", "TOC Heading")


def style_sheet(language: str) -> Iterator[Xml]:
    fonts = w("rFonts", ascii=LATIN_FONT, hAnsi=LATIN_FONT, eastAsia=HANGUL_FONT, cs=LATIN_FONT)
    # Word applies `val` to Latin letters and `eastAsia` to Hangul, whatever the language of the report.
    languages = w("lang", val=LANGUAGE_TAGS["en"], eastAsia=LANGUAGE_TAGS["ko"])
    no_gaps = w("autoSpaceDE", val=0), w("autoSpaceDN", val=0)  # Word would part "3개" and "A로"
    yield w(
        "docDefaults",
        w("rPrDefault", w("rPr", fonts, languages)),
        w("pPrDefault", w("pPr", w("widowControl"), *no_gaps)),
    )
    for name, style in styles(language).items():
        yield _paragraph_style(name, style)
    margins = (
        w(side, w=twips(mm=mm), type="dxa")
        for side, mm in {"top": 0.8, "left": 1.5, "bottom": 0.8, "right": 1.5}.items()
    )
    yield w("style", w("name", val="Normal Table"), type="table", default=1, styleId="TableNormal")
    yield w(
        "style",
        w("name", val="Report Table"),
        w("basedOn", val="TableNormal"),
        w("tblPr", w("tblCellMar", *margins)),
        type="table",
        customStyle=1,
        styleId="ReportTable",
    )


def _paragraph_style(name: str, style: Style) -> Xml:
    inset = (
        style.padding + 1 if style.frame and style.frame.left else 0
    )  # Word draws a border outside the text
    right_tab = w("tab", val="right", leader=style.right_tab, pos=twips(mm=TEXT_WIDTH_MM))
    line = {"line": twips(style.line * style.size), "lineRule": "atLeast" if style.grows else "exact"}
    paragraph = w(
        "pPr",
        flag("keepNext", style.keep_with_next),
        flag("keepLines", style.keep_with_next),
        w("numPr", w("numId", val=BULLETS)) if name == "List Bullet" else "",
        frame_properties("pBdr", style.frame, style.padding) if style.frame else "",
        w("tabs", right_tab) if style.right_tab else "",
        w("spacing", before=twips(style.before), after=twips(style.after), **line),
        w("ind", left=twips(style.indent + inset), right=twips(inset), hanging=twips(style.hanging) or None),
        w("jc", val=style.align),
        w("outlineLvl", val=style.outline - 1) if style.outline else "",
    )
    letters = w(
        "rPr", flag("b", style.bold), w("color", val=style.colour), w("sz", val=round(2 * style.size))
    )
    return w(
        "style",
        w("name", val=name),
        w("basedOn", val="Normal") if name != "Normal" else "",
        w("next", val="BodyText") if style.outline else "",
        w("qFormat"),
        paragraph,
        letters,
        type="paragraph",
        default=1 if name == "Normal" else None,
        customStyle=None if name in _WORDS_OWN or name.islower() else 1,
        styleId=style_id(name),
    )


def numbering(starts: Sequence[int]) -> Iterator[Xml]:
    """The bulleted list, then a numbered list for each of the `starts`."""
    kinds = [("bullet", "•", 1), *(("decimal", "%1.", start) for start in starts)]
    for number, (kind, pattern, start) in enumerate(kinds, BULLETS):
        level = w(
            "lvl",
            w("start", val=start),
            w("numFmt", val=kind),
            w("lvlText", val=pattern),
            w("lvlJc", val="left"),
            w("pPr", w("ind", left=twips(18), hanging=twips(18))),
            ilvl=0,
        )
        yield w("abstractNum", w("multiLevelType", val="singleLevel"), level, abstractNumId=number)
    for number in range(BULLETS, BULLETS + len(kinds)):
        yield w("num", w("abstractNumId", val=number), numId=number)


def settings(has_contents: bool) -> Iterator[Xml]:
    yield w("zoom", percent=100)
    yield w("characterSpacingControl", val="doNotCompress")
    if has_contents:  # only the word processor knows on which page a heading falls
        yield w("updateFields", val="true")
    word = "http://schemas.microsoft.com/office/word"
    yield w("compat", w("compatSetting", name="compatibilityMode", uri=word, val=15))
    yield tag("m:mathPr", {}, tag("m:mathFont", {"m:val": "Cambria Math"}), tag("m:dispDef", {}))
    yield w("themeFontLang", val=LANGUAGE_TAGS["en"], eastAsia=LANGUAGE_TAGS["ko"])
