"""The paragraph styles, after report.css. Where Word has a style for the purpose, the name is Word's."""

from dataclasses import dataclass, replace
from typing import Literal

from ..editable import ACCENT, ALERT, INK, MUTED, RULE, TINT
from .model import Frame, Line

DEEPEST_HEADING = 6


@dataclass(frozen=True)
class Style:
    """Lengths are in points."""

    korean_name: str
    size: float = 10.5
    bold: bool = False
    colour: str = INK
    align: Literal["left", "center", "right"] = "left"
    before: float = 0
    after: float = 0
    line: float = 1.35
    grows: bool = False
    """Its lines make room for a picture or formula."""
    indent: float = 0
    hanging: float = 0
    keep_with_next: bool = False
    outline: int = 0
    frame: Frame | None = None
    padding: float = 1
    right_tab: Literal["none", "dot"] | None = None


def all_round(line: Line, fill: str | None = None) -> Frame:
    return Frame(line, line, line, line, fill)


_HEADING = Style("", bold=True, colour=ACCENT, before=11, after=4, line=1.3, keep_with_next=True)
_CHAPTER = replace(_HEADING, size=15, before=22, after=8, frame=Frame(bottom=Line(1, ACCENT)), padding=3)
_ITEM = Style("", after=3, indent=18, hanging=18)
_CELL = Style("표 내용", 9, line=1.2)
_ENTRY = Style("", 9, line=1.22, right_tab="dot")
_RUNNING = Style("", 8, colour=MUTED, right_tab="none", padding=2)
_THIN = Line(0.5, "B6BDC7")
_BOXED = Style("", before=3, after=6, line=1.2, padding=5)

_STYLES = {
    "Normal": Style("바탕글", grows=True),
    "Body Text": Style("본문", after=6, grows=True),
    "heading 1": replace(_CHAPTER, korean_name="개요 1", outline=1),
    "heading 2": replace(_HEADING, korean_name="개요 2", size=12, before=14, after=5, outline=2),
    **{
        f"heading {level}": replace(_HEADING, korean_name=f"개요 {level}", outline=level)
        for level in range(3, DEEPEST_HEADING + 1)
    },
    "List Bullet": replace(_ITEM, korean_name="글머리표 목록"),
    "List Number": replace(_ITEM, korean_name="번호 목록"),
    "Lead": replace(
        _BOXED,
        korean_name="요지",
        size=11,
        frame=all_round(Line(0.5, TINT), TINT)._replace(left=Line(3, ACCENT)),
    ),
    "Alert": replace(_BOXED, korean_name="경고", size=9.5, frame=all_round(Line(1, ALERT))),
    "Sheet Text": Style("요약 본문", 10, after=3, line=1.2),
    "Sheet Bullet": replace(_ITEM, korean_name="요약 목록", size=9.5, after=1, line=1.15),
    "Key Label": Style("핵심 수치 이름", 9, colour=MUTED, line=1.22, keep_with_next=True),
    "Key Figure": Style("핵심 수치", 15, bold=True, colour=ACCENT, line=1.15, keep_with_next=True),
    "Key Standing": Style("핵심 수치 판정", 9, colour=MUTED, line=1.22),
    "caption": Style("캡션", 9.5, before=4, after=4, line=1.3),
    "Note": Style("주석", 8.5, colour=MUTED, before=4, after=12),
    "Sheet Note": Style("요약 주석", 8.5, colour=MUTED, before=3, after=2, line=1.15),
    "Figure": Style("그림", align="center", before=8, grows=True, keep_with_next=True),
    "Equation": Style("수식", align="center", before=3, after=3, grows=True),
    "Table Text": _CELL,
    "Table Number": replace(_CELL, korean_name="표 숫자", align="right"),
    "Table Text Small": replace(_CELL, korean_name="표 내용 작게", size=7.5, line=1.1),
    "Table Number Small": replace(_CELL, korean_name="표 숫자 작게", size=7.5, line=1.1, align="right"),
    "Table Centred": replace(_CELL, korean_name="표 가운데", align="center"),
    "Table Band": replace(
        _CELL, korean_name="표 구분", bold=True, colour=ACCENT, before=3, keep_with_next=True
    ),
    "Form Label": Style("항목 이름", 9.5, bold=True, colour=MUTED, before=1, after=1),
    "Form Value": Style("항목 내용", 9.5, before=1, after=1),
    "Spacer": Style("간격", 2, line=1),
    "Logo": Style("로고", grows=True),
    "Kicker": Style(
        "표지 머리글", 11.5, colour=MUTED, before=30, after=14, frame=Frame(top=Line(3, ACCENT)), padding=16
    ),
    "Title": Style("제목", 26, bold=True, colour=ACCENT, after=11, line=1.22),
    "Long Title": Style("긴 제목", 17, bold=True, colour=ACCENT, after=11, line=1.22),
    "Subtitle": Style("부제", 14, after=6),
    "Draft": replace(
        _BOXED,
        korean_name="초안 표시",
        bold=True,
        colour=ALERT,
        before=16,
        frame=all_round(Line(1.25, ALERT)),
    ),
    "Form Title": replace(_HEADING, korean_name="양식 제목", size=11, before=24),
    "Issuer": Style("발행 기관", 17, bold=True, colour=ACCENT, align="center", before=50),
    "Distribution": replace(
        _BOXED, korean_name="배포 제한", size=9, before=24, frame=all_round(Line(0.5, RULE))
    ),
    "Copy Notice": Style("사본 표시", 9, colour=MUTED, align="center", before=16),
    "TOC Heading": replace(_CHAPTER, korean_name="차례 제목"),
    "TOC Subheading": replace(_HEADING, korean_name="차례 소제목", size=12, before=8, after=2),
    "toc 1": replace(_ENTRY, korean_name="차례 1", bold=True, before=1),
    "toc 2": replace(_ENTRY, korean_name="차례 2", indent=20),
    "table of figures": replace(_ENTRY, korean_name="표·그림 차례"),
    "End Mark": Style("끝 표시", bold=True, colour=ACCENT, align="center", before=12),
    "Marking": Style("보안 표시", 9, bold=True, align="center", line=1.25),
    "header": replace(_RUNNING, korean_name="머리말", frame=Frame(bottom=_THIN)),
    "footer": replace(_RUNNING, korean_name="꼬리말", frame=Frame(top=_THIN)),
}


def styles(language: str) -> dict[str, Style]:
    """Hangul fills its square, so it is set a little smaller and with more room between lines."""
    if language != "ko":
        return _STYLES
    return {
        name: replace(style, size=style.size - 0.5 * (8 < style.size <= 12), line=style.line + 0.15)
        for name, style in _STYLES.items()
    }
