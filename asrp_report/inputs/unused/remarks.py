"""What a remark in an unused column, or a note, may say that cannot be passed over."""

import re
from collections.abc import Callable
from functools import partial

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..arrays import Floats
from ..columns.sources import unit_conflict, unit_remedy
from ..grid import Mask
from ..headers import vocabulary as known
from ..messages import Choice
from ..quoting import quoted, rows_named, some
from ..roles import Row, Use
from ..sheet import Sheet
from ..spelling import units
from ..spelling.text import plain
from ..spelling.words import CLASSES, MODES
from ..values.faults import how_to_count
from .findings import NOT_FOUND, NOT_THE_ROUND, Finding, finding, findings_in, is_failed_verdict, shapes_of
from .spare import Spare

ByRow = Callable[[Callable[[Finding], float]], Floats]
"""Gives each row a measure of what its cell reports."""
_compiled = partial(re.compile, flags=re.IGNORECASE | re.MULTILINE)
"""The long expressions are compiled on first use: that is slow, and a plain sheet needs none of them."""
_VOID = (
    r"\b(?:void(?:ed)?|invalid|no[ -]test|excluded?|disregard|not (?:counted|scored|for record))\b"
    r"|(?:무효|제외)(?:처리|함|임|탄|사격)?(?![가-힣])"
    # Warmers that are said to come before the row's rounds are not those rounds.
    r"|(?<!after )\bwarm(?:er|ing|[ -]up)\b(?! (?:rounds|shots) (?:were )?fired (?:first|before|prior))"
    r"|(?:가온탄|예열|예비 ?사격)(?!(?:탄| ?사격| ?실시)* ?후)"
    r"|\bsuperseded\b|^(?:duplicate|중복)(?: ?(?:entry|입력))?$|^(?:sighter|기준탄|reference (?:lot|round))(?:$| ?\()"
    r"|^(?:practice (?:shot|round)|연습 ?사격)$"
)
_NOT_FOR_SCORE = (
    rf"{_VOID}|\b(?:practi[cs]e|sighters?|sighting|zeroing|ranging|fouler|fouling shot|rehearsal|unscored"
    r"|(?:calibration|settling|conditioning|trial|spotting) (?:shot|round)s?|not (?:to count|assessed|for score))\b"
    r"|연습|예행|영점|시사탄|예비탄|수정탄|참고용|미산입|미반영"
)
"""Of single rounds. In a weapon's log, practice is usage like any other."""
_OF_SOME_ROUNDS = re.compile(r"\b(?:\d+|one|two) (?:rounds?|rds?|no[ -]test|void)|\d ?발", re.IGNORECASE)
_ROUNDS_FIRED = r"(?<![\w.#/-])(?<!round )(?<!no\. )(\d{1,4}) ?(?:(?:rounds?|rds)? ?fired|발 ?(?:중|만))"
_FURTHER_READING = (
    r"(?:\b(?:second|2nd|(?:an)?other|one|re-?(?:test|analy|measur)[a-z]*|repeat|duplicate)\b|재(?:시험|측정|분석|검)|2차|다른)"
    r"[^\d,;]{0,24}(\d{1,6}\.\d+) ?([^\s\d.,;)]*)(?:$|[,;)]|\.(?! ?\d))"
)
_MOST_NOTES = 200
_MOST_LOTS = 5_000
_FAILURE = known.Words(
    f"{MODES}, fail, failed, failure, defect, defective, malfunction, malfunctioned, misfired, stoppage, jam, "
    "miss, misses, missed, burst, exploded, prematurely, ruptured, did not, "
    "불량, 실패, 고장, 결함, 결점, 불명중, 미명중, 빗나, 파열, 폭발, 기능장애"
)
_NO_REPORT = re.compile(
    r"\b(?:no|nil|zero|0|without) (?:\w+ )?\w+|\S+ ?\S* ?(?:없|0 ?[발건회])"
    rf"|(?:[가-힣·/]+ 및 )?[가-힣·/]+ ?(?:{NOT_FOUND})"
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


def _rows_with(spare: Spare, shapes: list[str], expression: str) -> Mask:
    """But for those that say it of some of their rounds only."""
    profile, sheet = spare.profile, spare.sheet
    if not shapes or not (pattern := _compiled(expression)).search("\n".join(set(shapes))):
        return np.zeros_like(profile.rows)
    is_found = np.array([bool(pattern.search(text) and not _OF_SOME_ROUNDS.search(text)) for text in shapes])
    rows: Mask = is_found[profile.which] & sheet.is_data & ~sheet.is_kept
    return rows


def question_words(spare: Spare) -> Use | None:
    """All are asked at once, since keeping a row answers every question about it."""
    profile = spare.profile
    is_text = any(column.position == spare.position for column in spare.sheet.of_kind("text"))
    texts = [*map(str, profile.cells)] if is_text or profile.holds in ("text", "outcomes") else []
    found = findings_in(texts, shapes := shapes_of(texts))

    def by_row(measure: Callable[[Finding], float]) -> Floats:
        values = np.zeros(len(profile.cells))
        values[[*found]] = [*map(measure, found.values())]
        return np.where(profile.rows, values[profile.which], 0)

    is_unused = spare.position not in spare.sheet.uses or spare.about is known.Topic.REMARK
    uses = [
        _hazard(spare, by_row) if found else None,
        _void_rows(spare, shapes) if is_unused or spare.sheet.lists_rounds else None,
        _uncounted(spare, by_row) if is_unused and (found or profile.holds == "outcomes") else None,
        _further_reading(spare, texts) if is_unused and texts else None,
    ]
    return next(filter(None, uses), None)


def _bounds(sheet: Sheet) -> Floats:
    """By row, the readings that are written as bounds, as that of a failed round is."""
    sides = (c.details[c.which] != 0 for c in sheet.measures if c.details is not None)
    return sum(sides, np.zeros(len(sheet.numbers)))


def _hazard(spare: Spare, by_row: ByRow) -> Use | None:
    """One that no count of critical defects holds. A premature is one, unless the sheet sorts its failures."""
    sheet = spare.sheet
    critical, counted = sheet.names.count("critical"), sheet.amount("critical")
    rows = by_row(lambda f: f.is_hazard or bool(critical and f.is_critical)) > 0
    if critical:
        if counted is None and not (spare.position in sheet.uses or known.FAULTS.within(spare.title)):
            rows |= by_row(lambda f: f.is_premature) > 0
        rows &= ~sheet.is_kept & (True if counted is None else np.nan_to_num(counted) == 0)
    if not rows.any():
        return None
    # The analysis may have no way to count it. The report then names it, whatever the answer.
    is_open = rows & ~sheet.is_kept & (_bounds(sheet) == 0)
    refuses = bool(sheet.names.count("tested") and is_open.any())
    text = Text(
        "{header} speaks of a hazard or a critical defect that is not counted ({rows}): {texts}.",
        **spare.quotes(rows),
    )
    if critical:
        advice = Text('If there was one, count it in a column "{name}".', name=critical.name)
        label = Text("There was none")
    else:
        advice = Text("This analysis cannot judge it. If there was one, suspend that stock with an override.")
        label = Text("There was none, or an override suspends that stock")
    numbers = sheet.numbers[rows].tolist()
    choices = [Choice(label, {"keep_rows": numbers})] if refuses else []
    sheet.ask("critical_in_words", text, choices, advice, refuses, [spare.position], numbers)
    return Use.IN_DOUBT if refuses else None


def _uncounted(spare: Spare, by_row: ByRow) -> Use | None:
    """More failures are reported than the row counts, in words or by a verdict."""
    sheet, counted = spare.sheet, spare.sheet.amount("failed")
    if not spare.may_report or re.search(NOT_THE_ROUND, plain(spare.title)):
        return None
    if counted is None and (classes := [c for c in map(sheet.amount, CLASSES) if c is not None]):
        counted = np.nansum(classes, axis=0)
    if counted is not None:
        main, said = sheet.results[0], np.maximum(by_row(lambda f: f.failures), _says_failed(spare))
    elif readings := [
        column for column in sheet.measures if column.declared.bounds and column.declared.required
    ]:
        has_gap = sheet.any_of(readings, lambda column: ~column.is_read)
        main, counted = readings[0], _bounds(sheet)
        said = np.where(has_gap, by_row(lambda f: f.failures), by_row(lambda f: f.names_mode * f.stated))
    else:
        return None
    if not (rows := (said > counted) & sheet.is_data & ~sheet.is_kept).any():
        return None
    refuses = bool(sheet.names.count("tested") and (rows & (by_row(lambda f: f.is_set_aside) == 0)).any())
    text = Text("{header} reports failures that are not counted ({rows}): {texts}.", **spare.quotes(rows))
    numbers = sheet.numbers[rows].tolist()
    choice = Choice(Text("No round of this test failed but those counted"), {"keep_rows": numbers})
    sheet.ask(
        "failure_in_words", text, [choice], how_to_count(sheet, main), refuses, [spare.position], numbers
    )
    return Use.IN_DOUBT if refuses else None


def _further_reading(spare: Spare, texts: list[str]) -> Use | None:
    """A remark gives a second reading, as in "retest 0.18", that is over a fifth away from the row's own."""
    sheet = spare.sheet
    column = next((c for c in sheet.measures if c.declared.required and c.block is None), None)
    if not column or spare.about is not known.Topic.REMARK:
        return None
    own = {units.known(str(unit)) for unit in (column.declared.unit, column.typed_unit, *column.units)} - {
        None
    }

    def reading(text: str) -> float:
        found = "." in text and re.search(_FURTHER_READING, plain(text[:200]))
        if not found or (found[2] and units.known(found[2]) not in own):
            return np.nan
        others = (known.OUT_OF_LIMITS, known.TO_COME, known.NOT_THE_MEASUREMENT)
        is_else = known.topic(found[0]) not in (None, known.Topic.CONTEXT) or any(
            w.within(found[0]) for w in others
        )
        return np.nan if is_else or re.match(r"(?:19|20)\d\d\.", found[1]) else float(found[1])

    stated, value = np.array([*map(reading, texts)])[spare.profile.which], np.abs(column.value)
    is_far = (5 * np.abs(stated - value) > value) & (stated < 5 * value)
    if not (rows := is_far & column.is_read & sheet.is_data & ~sheet.is_kept).any():
        return None
    text = Text("{header} seems to give a further reading ({rows}): {texts}.", **spare.quotes(rows))
    numbers = sheet.numbers[rows].tolist()
    choice = Choice(Text("It is no valid reading, or has a row of its own"), {"keep_rows": numbers})
    sheet.ask("row_in_doubt", text, [choice], Text("Give each reading a row of its own."), rows=numbers)
    return Use.IN_DOUBT


def _says_failed(spare: Spare) -> Mask:
    """A verdict such as "Fail", under a header for one."""
    profile = spare.profile
    if profile.holds != "outcomes" or not (
        spare.about is known.Topic.REMARK or known.OUTCOME.within(spare.title)
    ):
        return np.zeros_like(profile.rows)
    return spare.rows_where(is_failed_verdict)


def _void_rows(spare: Spare, shapes: list[str]) -> Use | None:
    is_of_rounds = spare.sheet.lists_rounds and spare.about is not known.Topic.ITEM
    words = _NOT_FOR_SCORE if is_of_rounds else _VOID
    if (marked := _rows_with(spare, shapes, words))[spare.sheet.is_data].all():
        marked = _rows_with(spare, shapes, _VOID)  # all are practice rounds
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


def reports_rounds(spare: Spare) -> bool:
    """It gives a number of rounds fired that the row's counts do not explain."""
    tested, failed = spare.sheet.amount("tested"), spare.sheet.amount("failed")
    if failed is None:
        return False
    pattern = _compiled(_ROUNDS_FIRED)
    stated = np.array([max(map(int, pattern.findall(str(cell))), default=0) for cell in spare.profile.cells])
    counts = stated[spare.profile.which]
    is_unexplained = True if tested is None else (counts != tested) & (counts != tested - failed)
    return bool(((counts > failed) & is_unexplained).any())


def other_unit(spare: Spare) -> Use | None:
    """A column of units beside the results."""
    measure = next((column.declared for column in spare.sheet.measures if not column.units), None)
    if not known.UNIT.within(spare.title):
        return None
    if not measure:
        return None if spare.sheet.measures else _unit_of_counts(spare)
    texts = spare.profile.texts
    if None in (stated := {*map(units.known, texts[:10])}):
        return None
    several = Text("The values are in several units: {names}.", names=some(texts))
    if not (conflict := several if len(stated) > 1 else unit_conflict(measure, texts[0])):
        return None
    spare.sheet.log.add(Problem(conflict, unit_remedy(measure), column=spare.title))
    return Use.IN_DOUBT


def _unit_of_counts(spare: Spare) -> Use | None:
    """A percentage or a scale. "K" and "100" may name a military unit."""
    rows = spare.sheet.is_data & spare.rows_where(
        lambda text: (
            units.known(text) == ("content", "%") or (text[1:] and units.factor(text) and units.is_unit(text))
        )
    )
    if not rows.any():
        return None
    text = Text("{header} gives a unit in which no count is read ({rows}): {texts}.", **spare.quotes(rows))
    choice = spare.sheet.ignoring(spare.position)._replace(label=Text("It is not the unit of any count"))
    spare.sheet.ask(
        "column_ignored",
        text,
        [choice],
        Text("Convert the values and remove the unit."),
        columns=[spare.position],
    )
    return Use.IN_DOUBT


def question_notes(sheet: Sheet) -> None:
    """Failures that the table is said to lack refuse it. Any other such note is quoted."""
    has_failures = bool(sheet.names.has_failures or sheet.of_kind("flag") or sheet.names.counts_of)
    voiding = _NOT_FOR_SCORE if sheet.lists_rounds else _VOID
    lots = _failures_by_lot(sheet) if (sheet.roles == Row.NOTE).any() else {}
    critical = sheet.amount("critical")
    lacks_critical = critical is None or not np.nansum(critical)
    for index in np.flatnonzero(sheet.roles == Row.NOTE)[-_MOST_NOTES:].tolist():
        text = _NO_REPORT.sub(" ", _NUMBERING.sub("", plain(sheet.line(index)[:500])))
        named = [
            n for lot, n in lots.items() if lot in text and re.search(rf"{re.escape(lot)}(?![a-z\d])", text)
        ]
        is_particular = named or _SOME_NUMBER.search(text) or re.search(r"\blot \w|로트", text)
        found = finding(text)
        is_hazard = found.is_hazard or (found.is_critical and sheet.names.count("critical"))
        is_critical = lacks_critical and is_particular and is_hazard and sheet.names.count("tested")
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
