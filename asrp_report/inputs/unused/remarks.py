"""What a remark in an unused column, or a note, may say that cannot be passed over."""

import re
from functools import partial

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..columns.sources import unit_conflict, unit_remedy
from ..grid import Mask
from ..headers import vocabulary as known
from ..messages import Choice
from ..quoting import quoted, rows_named, some
from ..roles import Row, Use
from ..sheet import Sheet
from ..spelling import units
from ..spelling.text import plain
from ..spelling.words import MODES
from .spare import Spare

_compiled = partial(re.compile, flags=re.IGNORECASE | re.MULTILINE)
"""The long expressions are compiled on first use: that is slow, and a plain sheet needs none of them."""
_CRITICAL = "critical|치명"
_NOT_CRITICAL = re.compile(
    r"(?:\bno|non|not|zero|\b0|without|비)[ -]?(?:a )?(?:critical|치명)"
    r"|(?:critical|치명)[^.,;]{0,16}?(?:없|무$|아[님니]|none|nil|\b0)",
    re.IGNORECASE,
)
_VOID = (
    r"\b(?:void(?:ed)?|invalid|no[ -]test|excluded?|disregard|not (?:counted|scored|for record)"
    r"|warm(?:er|ing|[ -]up))\b|(?:무효|제외)(?:처리|함|임|탄|사격)?(?![가-힣])|가온탄|예열|예비 ?사격"
    r"|\bsuperseded\b|^(?:duplicate|중복)(?: ?(?:entry|입력))?$|^(?:sighter|기준탄|reference (?:lot|round))(?:$| ?\()"
    r"|^(?:practice (?:shot|round)|연습 ?사격)$"
)
_NOT_FOR_SCORE = (
    rf"{_VOID}|\b(?:practi[cs]e|sighters?|sighting|zeroing|ranging|fouler|fouling shot|rehearsal|unscored"
    r"|(?:calibration|settling|conditioning|trial|spotting) (?:shot|round)s?|not (?:to count|assessed|for score))\b"
    r"|연습|예행|영점|시사탄|예비탄|수정탄|참고용|미산입|미반영"
)
"""Of single rounds. In a weapon's log, practice is usage like any other."""
_OF_SOME_ROUNDS = re.compile(
    r"\A.*(?:\b(?:\d+|one|two) (?:rounds?|rds?|no[ -]test|void)|\d ?발).*", re.I | re.S
)
_MODES = known.Words(MODES).expression
_COUNT = (
    r"(?<![\w.#/-])(?<!round )(?<!no\. )(\d{1,4}) ?"
    rf"(?:(?:발|rounds?|rds)? ?(?:불량|실패|fail|fired|{_MODES})|발 ?(?:중|만))"
)
_DENIAL = re.compile(r"\A.*(?:\b(?:no|not|none|nil|zero|0)\b|없).*", re.IGNORECASE | re.DOTALL)
_MOST_NOTES = 200
_MOST_LOTS = 5_000
_FAILURE = known.Words(
    f"{MODES}, fail, failed, failure, defect, defective, malfunction, malfunctioned, misfired, stoppage, jam, "
    "miss, misses, missed, burst, exploded, prematurely, ruptured, did not, "
    "불량, 실패, 고장, 결함, 결점, 불명중, 미명중, 빗나, 파열, 폭발, 기능장애"
)
_NO_REPORT = re.compile(
    r"\b(?:no|nil|zero|0|without) (?:\w+ )?\w+|\S+ ?\S* ?(?:없|0 ?[발건회])"
    r"|[^.;]*(?:\b(?:accept|reject|allow|permit|if\b|means\b|per\b)|기준|허용|이하|이상이면|경우|발당)[^.;]*"
)
"""Denials, and sentences that state a rule."""
_NUMBERING = re.compile(r"^\W*(?:notes?|주|비고)? ?\d{1,2} ?[).:]")
_SOME_NUMBER = re.compile(
    r"(?<![\w./-])\d{1,3}(?: ?[발건회개기번]|(?![\w%°/-]|[.,]\d| ?(?:mm|%)))"
    r"|\b(?:one|two|three|four|five|six|seven|eight|nine|ten|several|another|third|first|last)\b"
    r"|[한두세네] ?발"
)
_NOT_IN_TABLE = re.compile(
    r"\bnot (?:yet |been )*(?:included|counted|shown|entered|listed|recorded|in the)|\bin addition|\badditional"
    r"|\bfurther\b|\bre-?test|재시험|\balso\b"
    r"|미포함|미반영|미기재|(?:포함|반영|기재|집계)(?:[되하]지| ?안)|누락|별도|추가|[이그] ?외에?도?"
)


def _rows_with(spare: Spare, expression: str, unless: re.Pattern[str]) -> Mask:
    profile, sheet = spare.profile, spare.sheet
    texts = list(map(str, profile.cells)) if profile.holds in ("text", "outcomes") else []
    if not texts or not (pattern := _compiled(expression)).search("\n".join(texts)):
        return np.zeros_like(profile.rows)
    is_found = np.array(
        [bool(pattern.search(text) and pattern.search(unless.sub("", text))) for text in texts]
    )
    rows: Mask = is_found[profile.which] & sheet.is_data & ~sheet.is_kept
    return rows


def critical_defect(spare: Spare) -> Use | None:
    """One that is mentioned, but that no count holds."""
    if not (critical := spare.sheet.names.count("critical")):
        return None
    counted = spare.sheet.amount("critical")
    is_counted = np.zeros_like(spare.profile.rows) if counted is None else np.nan_to_num(counted) != 0
    if not (rows := spare.sheet.numbers[_rows_with(spare, _CRITICAL, _NOT_CRITICAL) & ~is_counted].tolist()):
        return None
    text = Text(
        "{header} speaks of a critical defect ({rows}), but none is counted. Was there one?",
        header=spare.header,
        rows=rows_named(rows),
    )
    advice = Text('If there was, count it in a column "{name}".', name=critical.name)
    choice = Choice(Text("There was none"), {"keep_rows": rows})
    spare.sheet.ask("critical_in_words", text, [choice], advice, columns=[spare.position], rows=rows)
    return Use.IN_DOUBT


def void_rows(spare: Spare) -> Use | None:
    is_of_rounds = spare.sheet.lists_rounds and spare.about is not known.Topic.ITEM
    words = _NOT_FOR_SCORE if is_of_rounds else _VOID
    if (marked := _rows_with(spare, words, _OF_SOME_ROUNDS))[spare.sheet.is_data].all():
        marked = _rows_with(spare, _VOID, _OF_SOME_ROUNDS)  # all are practice rounds
    if not (rows := spare.sheet.numbers[marked].tolist()):
        return None
    text = Text(
        "{header} says that rows do not count ({rows}): {texts}. Are they data?",
        header=spare.header,
        rows=rows_named(rows),
        texts=some(filter(_compiled(words).search, spare.profile.texts), 2),
    )
    spare.sheet.ask_whether_data("row_in_doubt", text, rows, refuses=True)
    return Use.IN_DOUBT


def reports_results(spare: Spare) -> bool:
    """A way to fail is named in a row that counts none, or more rounds are than the row's counts explain."""
    tested, failed = spare.sheet.amount("tested"), spare.sheet.amount("failed")
    if failed is None:
        return False
    pattern = _compiled(_COUNT)
    stated = np.array([max(map(int, pattern.findall(str(cell))), default=0) for cell in spare.profile.cells])
    counts = stated[spare.profile.which]
    is_unexplained = (counts > failed) & (
        True if tested is None else (counts != tested) & (counts != tested - failed)
    )
    return bool((is_unexplained | (_rows_with(spare, _MODES, _DENIAL) & (failed == 0))).any())


def other_unit(spare: Spare) -> Use | None:
    """A column of units beside the measurements."""
    measure = next((column.declared for column in spare.sheet.measures if not column.units), None)
    if not measure or not known.UNIT.within(spare.title):
        return None
    texts = spare.profile.texts
    if None in (stated := {*map(units.known, texts[:10])}):
        return None
    several = Text("The values are in several units: {names}.", names=some(texts))
    if not (conflict := several if len(stated) > 1 else unit_conflict(measure, texts[0])):
        return None
    spare.sheet.log.add(Problem(conflict, unit_remedy(measure), column=spare.title))
    return Use.IN_DOUBT


def question_notes(sheet: Sheet) -> None:
    """Failures that the table is said to lack refuse it. Any other such note is quoted."""
    has_failures = bool(sheet.names.has_failures or sheet.of_kind("flag") or sheet.names.counts_of)
    voiding = _NOT_FOR_SCORE if sheet.lists_rounds else _VOID
    lots = _failures_by_lot(sheet) if (sheet.roles == Row.NOTE).any() else {}
    critical = sheet.amount("critical")
    lacks_critical = sheet.names.count("critical") and (critical is None or not np.nansum(critical))
    for index in np.flatnonzero(sheet.roles == Row.NOTE)[-_MOST_NOTES:].tolist():
        text = _NO_REPORT.sub(" ", _NUMBERING.sub("", plain(sheet.line(index)[:500])))
        named = [
            n for lot, n in lots.items() if lot in text and re.search(rf"{re.escape(lot)}(?![a-z\d])", text)
        ]
        is_particular = named or _SOME_NUMBER.search(text) or re.search(r"\blot \w|로트", text)
        is_critical = lacks_critical and is_particular and re.search(_CRITICAL, _NOT_CRITICAL.sub("", text))
        is_failure = has_failures and _FAILURE.pattern.search(text)
        is_left_out = is_failure and (_NOT_IN_TABLE.search(text) or (named and not any(named)))
        if is_critical or is_left_out or (is_particular and (is_failure or _compiled(voiding).search(text))):
            _ask_about_note(sheet, index, refuses=bool(is_critical or (is_left_out and is_particular)))


def _failures_by_lot(sheet: Sheet) -> dict[str, float]:
    """Of the lots whose names cannot be a word or a count."""
    failed, lots = sheet.amount("failed"), {}
    for column in sheet.of_kind("lot"):
        weights = np.ones(len(column.which)) if failed is None else np.nan_to_num(failed)
        sums = np.bincount(column.which, weights, len(column.cells))
        for index in np.unique(column.which[sheet.is_data])[:_MOST_LOTS].tolist():
            if len(name := plain(str(column.cells[index]))) > 2:
                lots[name] = float(sums[index])
    return lots


def _ask_about_note(sheet: Sheet, index: int, refuses: bool) -> None:
    note, rows = quoted(sheet.line(index), longest=200), [sheet.number(index)]
    text = (
        Text(
            "A note reports failures that the table does not seem to count: {note}. Do they count?", note=note
        )
        if refuses
        else Text("Only the table was counted, not this note on its results: {note}.", note=note)
    )
    advice = Text("If the note changes the results, change the rows that it speaks of.")
    choice = Choice(Text("The table is right as it stands"), {"skip_rows": rows})
    sheet.ask("note_on_results", text, [choice], advice, refuses, rows=rows)
