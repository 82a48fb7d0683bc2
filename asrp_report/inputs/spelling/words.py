"""Words that stand in cells where values are expected."""

import re
from typing import NamedTuple

from .dates import full_year
from .text import plain

DITTO = frozenset(("〃", '"', "″", "”", "상동", "同上", "ditto"))
_NO_RESULT = re.compile(
    r"n/?a|n\.a\.?|n/t|해당 ?없음"
    r"|(?:not ?tested|untested|no ?test|미 ?시험|(?:시험 ?)?미 ?실시|시험 ?안 ?함)(?: ?\([^()]*\))?"
)
_NONE = re.compile(r"(?:nil|none|zero|없 ?음|전무)\.?")
_NO_DEFECT = re.compile(
    r"no (?:defect|failure|stoppage|dud)s?|(?:이상|결함|결점|불량|고장|발생) ?(?:없음|무)|미발생|무"
)
_DASH = re.compile(r"[-−–—―‒‐－─ㅡ]+")
_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|#+|[-+.\de]+#)|Err:\d{3}")


def is_dash(text: str) -> bool:
    return _DASH.fullmatch(text) is not None


def means_no_result(text: str) -> bool:
    return is_dash(text) or _NO_RESULT.fullmatch(plain(text)) is not None


def means_lost(text: str) -> bool:
    """A reading that was not taken."""
    return plain(text) in ("결측", "미측정", "missing", "lost", "no reading", "not measured")


def means_none(text: str) -> bool:
    return _NONE.fullmatch(plain(text[:20])) is not None


def means_no_defect(text: str) -> bool:
    return _NO_DEFECT.fullmatch(plain(text[:20])) is not None


def is_error(text: str) -> bool:
    return _ERROR.fullmatch(text) is not None


def is_untested(text: str) -> bool:
    """Unlike a dash or N/A, which may also stand for "no defect"."""
    return _NO_RESULT.fullmatch(word := plain(text)) is not None and not re.match(r"n[/.]?a|해당", word)


MODES = (
    "dud, misfire, hangfire, hang fire, premature, premature burst, premature function, early burst, early "
    "function, late burst, late function, delayed function, delayed burst, low order, no function, non function, "
    "nonfunction, failed to function, did not function, failure to function, failure to arm, no fire, "
    "partial function, incomplete function, partial detonation, blind, failure to fire, failed to fire, failed to arm, "
    "failure to feed, failure to extract, failure to eject, failure to chamber, "
    "불발, 불발탄, 불폭, 미폭발, 부작동, 미작동, 오작동, 불작동, 조기폭발, 조기작동, 조기기폭, 조발, 조폭, "
    "지연폭발, 지연작동, 지연기폭, 불완전작동, 불완전기폭, 부분작동, 부분폭발, "
    "지발, 불완전폭발, 저폭, 강내폭발, 미장전, 불점화, 격발불량, 급탄불량, 송탄불량, 추출불량, 방출불량, 장전불량"
)
"""Ways to fail. As headers, they are counts that add up to the failures."""
WORKED = (
    "ok, go, good, worked, functioned, successful, sat, satisfactory, 양호, 정상, 적합, 정상 작동, 정상 폭발"
)
FAILED = "ng, no go, malfunction, rejected, nonconforming, unsat, unsatisfactory, 부적합, 비정상, 불량품"
"""These two say the same in a cell, of one round, and as the header of a count."""
CLASSES = ("critical", "major", "minor")


class Outcome(NamedTuple):
    """What a word says of one round. `failed` is `None` for a mark, which only its header can explain."""

    failed: bool | None
    defect_class: str | None = None
    is_yes: bool = False


def _each(words: str, outcome: Outcome) -> dict[str, Outcome]:
    return dict.fromkeys(words.replace(" ", "").split(","), outcome)


# U+110B is what `plain` makes of the Hangul ㅇ, which a Korean keyboard gives for O.
_OUTCOMES = {
    **_each("1,1.0,true,yes,y,o,v,\u110b,○,◯,〇,●,◎,⭕,✓,✔,√,✅,예,유,있음", Outcome(None, is_yes=True)),
    **_each("0,0.0,false,no,n,x,×,✕,✗,✘,❌,아니오,아니요,무", Outcome(None)),
    **_each(
        "pass, passed, p, success, normal, function, fired ok, high order, accept, accepted, hit, direct hit, "
        "none, nil, no defect, 합격, 합, 성공, 작동, 정상기능, 양품, 양, 명중, 없음, 이상무, 이상없음, 결함없음, "
        f"결점없음, 무결점, {WORKED}",
        Outcome(False),
    ),
    **_each(
        "fail, failed, failure, f, bad, defective, reject, miss, early, late, 불합격, 불, 실패, 불량, 고장, "
        f"작동불량, 기능불량, 이상, 이상발생, 불명중, {FAILED}, {MODES}",
        Outcome(True),
    ),
    **_each("critical, crit, cr, 치명, 치명적", Outcome(True, "critical")),
    **_each("major, maj, ma, 중, 중대, 주요", Outcome(True, "major")),
    **_each("minor, min, mi, 경, 경미", Outcome(False, "minor")),
}
_FLAGS = dict.fromkeys(("t", "h"), True) | dict.fromkeys(("m", "missed", "미명중", "비명중", "빗나감"), False)
"""Besides the outcomes, where a column can hold nothing but yes and no."""
_DEFECT = re.compile(r"(?<=.)(?:defects?|defectives?|failures?|결[점함]|불량)$")
_PIECES = re.compile(r"[(),;:/+]| - ")
_COUNTED = re.compile(r"(\d{1,6}) ?x? ?(\D+)|(\D+?) ?[x×]? ?(\d{1,6}) ?[발개건]?")


def _word(text: str) -> Outcome | None:
    word = re.sub(r"[\s-]|\.$", "", text)
    graded = _OUTCOMES.get(_DEFECT.sub("", word))
    return _OUTCOMES.get(word) or (graded if graded and graded.defect_class else None)


def outcome(text: str) -> Outcome | None:
    """
    >>> outcome("불발").failed, outcome("Fail (minor)")[:2], outcome("pass/fail")
    (True, (True, 'minor'), None)
    """
    text = plain(text[:80])
    if found := _word(text):
        return found
    said = [word for piece in _PIECES.split(text) if (word := _word(piece)) and word.failed is not None]
    grades = {word.defect_class for word in said} - {None}
    verdicts = {word.failed for word in said if word.defect_class != "minor"}
    is_led = _word(_PIECES.split(text)[0]) in said
    if not said or len(grades) > 1 or len(verdicts) > 1 or not (is_led or grades):
        return None
    if not any(verdicts) and len(said) < len([*filter(str.strip, _PIECES.split(text))]) and not grades:
        return None  # "OK (2nd attempt)" is not simply a pass
    return Outcome(any(verdicts), next(iter(grades), None))


def flag(text: str) -> bool | None:
    """
    >>> flag("O"), flag("Miss (left)"), flag("none")
    (True, False, None)
    """
    word = plain(text).replace(" ", "")
    if not (said := outcome(text)) or said.defect_class or word in ("none", "nil", "없음"):
        return _FLAGS.get(word)
    return said.is_yes if said.failed is None else not said.failed


def class_counts(text: str) -> dict[str, int | None] | None:
    """The defect classes that a cell names, with their counts where it gives them.

    >>> class_counts("Critical"), class_counts("중결점 2, 경결점 1"), class_counts("none")
    ({'critical': None}, {'major': 2, 'minor': 1}, {})
    """
    if found := outcome(text):
        return {found.defect_class: None} if found.defect_class else {}
    counts: dict[str, int | None] = {}
    for piece in re.split(r"[,;/+]", re.sub(r"[():]", " ", plain(text[:80]))):
        match = _COUNTED.fullmatch(piece.strip())
        if not match or not (found := _word(match[2] or match[3])) or not found.defect_class:
            return None
        counts[found.defect_class] = int(match[1] or match[4])
    return counts


_LOT_HEADING = re.compile(
    r"(?:\b(?:lot|batch)\b|로트|롯트) ?(?:no\b\.?|number|#|번호|명)? ?:? ?([^\s(),:]+)|([^\s(),:]+) (?:로트|lot)\b",
    re.IGNORECASE,
)


def lot_within(heading: str) -> str | None:
    """
    >>> lot_within("Lot no. A-01 (made in 2001)"), lot_within("가-01 로트"), lot_within("Depot 2")
    ('A-01', '가-01', None)
    """
    match = _LOT_HEADING.search(heading)
    return (match[1] or match[2]) if match else None


# Manufacturer, year, month (A to M without I), interfix, then a hyphen or lot-type letter, and sequence.
_LOT_NUMBER = re.compile(r"[A-Z](?:[A-Z-]{2}|[A-Z]?)(\d\d)[A-HJ-M]\d{3}[A-Z-]\d{3}[A-Z]?", re.ASCII)


def year_in(lot: str) -> int | None:
    """The year of manufacture in a MIL-STD-1168 lot number.

    >>> year_in("XYZ07D006-004"), year_in("86-1")
    (2007, None)
    """
    match = _LOT_NUMBER.fullmatch(plain(lot).upper().replace(" ", ""))
    return full_year(match[1]) if match else None
