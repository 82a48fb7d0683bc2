"""What a user's own words report: a hazard, or rounds that failed. What they deny is not reported."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ..headers import vocabulary as known
from ..spelling.text import plain
from ..spelling.words import MODES, outcome

_BLAST = r"(?:premature|burst|detonat|explo[ds]|ruptur)[a-z]*"
_TERMS = {
    "H": rf"(?:in[ -]?)?(?:bore|muzzle|barrel|breech) {_BLAST}"
    rf"|{_BLAST} (?:[a-z]+ )?(?:in|inside|at|near|on|during|\d\d? ?m from) (?:the )?"
    r"(?:bore|muzzle|barrel|tube|gun|launcher|rail|hand|handling|loading)\b"
    r"|cook(?:ed)?[ -]?off|(?:self|auto|spontaneous[a-z]*)[ -]?(?:ignit|heat|combust)[a-z]*|caught fire"
    r"|\bfum(?:es|ing)|(?:red|brown|nitrous) (?:gas|vapou?r)|(?:acid|acrid|nitr)[a-z]* (?:smell|odou?r)"
    r"|\binjur[a-z]+|(?:found|already) armed"
    r"|(?:강내|포강|포신|총열|약실|포구|발사[관대]|(?:장전|취급|운반) ?중)"
    r"(?:[ 내앞안]|전방|부근|근처|직전|에서|조기)*(?:폭발|파열|기폭)"
    r"|자연 ?발화|(?:갈색|적색(?= ?가스))의? ?(?:가스|연기|증기|흄)|발연 ?현상|(?:산성?|자극성|자극적인) ?냄새"
    r"|인명 ?(?:피해|사고)|(?<![가-힣])부상",
    "P": rf"\bprematures?\b|(?:{_BLAST}|function[a-z]*) prematurely|조기 ?(?:폭발|기폭)",
    "C": "critical|치명",
    "D": r"(?:fail(?:ed|ures?) to|did not) "
    r"(?:ignite|launch|explode|detonate|burst|deploy|operate|work|guide|fire|arm|go off)"
    r"|(?:ignition|launch|guidance|function(?:al)?) failures?|\bmalfunctioned"
    r"|(?:점화|유도|발사|기폭|작동|기능|비행) ?(?:실패|불량)|[오미]작동|미(?:점화|기폭|발화)",
    "F": rf"(?:{known.Words(MODES).expression})(?! (?:fail|defect|problem))|\bmisfired",
    "G": r"\b(?:fail(?:ed|ures?|s)?|malfunctions?)\b|실패|불량|고장",
}
"""Each is replaced by its letter: a Hazard, a Premature, a Critical defect, a failure that is Described and may be
the equipment's, a way in which only a round can Fail, and a General word that reports a failure only with a count."""
_ANY = "[HPCFDG]"
NOT_FOUND = (
    r"없|전무|아[님니]|[미불](?:발[생견]|검출|관찰)|(?:발[생견]|검출|관찰|확인) ?(?:[하되]지 ?않|안 ?[함됨])"
)
"""In Korean, these deny what stands before them."""
_DENIED = (
    # no sign of fumes; no rust, leaks or fumes; checked for duds
    r"(?:(?:\b(?:no|neither|nil|zero|without|free (?:of|from)|(?:check|inspect|test|watch)[a-z]* for|if)"
    r"|(?<![\d.])\b0) "
    r"(?:[A-Za-z ,-]{0,60} n?or )?(?: *(?!but|after|from|when|despite|except|only)[a-z-]+ ){0,3}?"
    rf"|\b(?:not|none?)[ -]*(?:an? )?|(?<![가-힣])비) *{_ANY}(?: *(?:/|and|or)? *{_ANY})*"
    # duds: none; 불발, 조기폭발 등 이상 없음; dud rate; 조기폭발 여부
    rf"|{_ANY}(?: *(?:[·/및나과와]|,(?=.*[가-힣])|또는|이나|and|or)? *{_ANY}){{0,9}}"
    r"(?:[ :=(은는이가도-]|발생|현상|사례|징후|흔적|관찰|발견|해당|결[점함]|적인?|이력|사항|내역|[하되]지|이상"
    r"|defects?|were|was|seen|observed|found"
    r"|(?:[및등·]|and|or) ?[^\s,.;]{1,8}?){0,12}"
    rf"(?:{NOT_FOUND}|않|무(?![가-힣])|none|nil|absent"
    r"|not (?:seen|observed|found|present|detected)"
    r"|0(?![\d.])|여부|기준|[률율]|(?<=[A-Z]  )(?:rate|test))"
    # 치명 및 중결점 미발생, but not 치명결점: 안전핀 없음, which says what the defect was
    rf"|C (?:결[점함])? ?(?:[및등·/과와]|또는|[중경]결)[^.,;:(\d]{{0,14}}?(?:{NOT_FOUND}|무$)"
    r"|C[^.,;]{0,16}?(?:none|nil|\b0)"
)
_NUMBERING = (
    r"(?:(?<!\d )\b(?:rounds?|rds?|shots?)|\b(?:nos?|serial|lot|charge|zone|of)|#)\.? ?\d+(?:(?:,| and| &) ?\d+)*"
    r"|\d+ ?(?:번|차|발째|발 ?중)"
)
_COUNT_AFTER = r"[PFDG] +(?:발생 )?(\d{1,4}) ?[발건회기개]"
_COUNT_BEFORE = (
    r"(?<![\w./-])(\d{1,4}|one|two|three) ?(?:[발기]|x|(?!met|sec|deg|fired|tested)[a-z]{3,})? *[PFDG]"
)
_NUMERALS = {"one": 1, "two": 2, "three": 3}
NOT_THE_ROUND = (
    r"chrono|radar|camera|telemetry|instrument|equipment|gauge|stopwatch|\brig\b|drone|target (?:fail|lost)|weather"
    r"|계측|측정기|초시계|(?<!유도)(?<!유도 )장비|레이[더다]|카메라|표적기|기상|우천"
    rf"|storage|paint|marking|label|container|보관|저장|도장|표기|용기|{known.VISUAL.expression}"
)
"""The means of the test, and the outside of the stock."""
_SET_ASIDE = (
    r"previous|earlier|prior|last (?:year|test)|in (?:19|20)\d\d|re-?(?:test|fire|shoot)[a-z]* (?:after|following|due)"
    r"|void|no[ -]test|not chargeable|전년|작년|지난|이전|과거|\d\d ?년|(?:인한|따른) 재시험|무효"
)
_ZEROS = str.maketrans("123456789", "0" * 9)


class Finding(NamedTuple):
    is_hazard: bool
    is_premature: bool
    is_critical: bool
    names_mode: bool
    """It says how a round failed."""
    stated: int
    """The count of failures that it gives."""
    failures: int
    """The least number that it speaks of."""
    is_set_aside: bool
    """It puts them in another test, or voids them."""
    denies: bool


@cache
def _terms() -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<{letter}>{term})" for letter, term in _TERMS.items()))


@lru_cache(maxsize=2**12)
def finding(text: str) -> Finding:
    """
    >>> finding("No. 17 dud").failures, finding("불발 3발").failures, finding("no duds or prematures").failures
    (1, 3, 0)
    """
    text = " ".join(plain(text[:500]).split())
    marked, denials = re.subn(_DENIED, " ", _terms().sub(lambda term: f" {term.lastgroup} ", text))
    clauses = re.split("[,;]", re.sub(_NUMBERING, " ", marked))
    marked = ",".join(re.sub("[DG]", "", one) if re.search(NOT_THE_ROUND, one) else one for one in clauses)
    counts = re.findall(_COUNT_AFTER, marked) or re.findall(_COUNT_BEFORE, marked)
    stated = max((_NUMERALS.get(count) or int(count) for count in counts), default=0)
    names_mode = bool(re.search("[PFD]", marked))
    failures, is_set_aside = max(stated, int(names_mode)), bool(re.search(_SET_ASIDE, text))
    hazards = ("H" in marked, "P" in marked, "C" in marked)
    return Finding(*hazards, names_mode, stated, failures, is_set_aside, denials > 0)


def is_failed_verdict(text: str) -> bool:
    return bool((said := outcome(text)) and said.failed and not finding(text).denies)


def findings_in(texts: list[str], shapes: list[str]) -> dict[int, Finding]:
    """By index, of the texts that may report something."""
    if not (telling := {shape for shape in set(shapes) if _terms().search(plain(shape[:500]))}):
        return {}
    return {index: finding(texts[index]) for index, shape in enumerate(shapes) if shape in telling}


def shapes_of(texts: list[str]) -> list[str]:
    """With every digit as 0, so that a million serial numbers are searched as a few."""
    joined = "\0".join(texts)
    return joined.translate(_ZEROS).split("\0") if joined.count("\0") == len(texts) - 1 else texts
