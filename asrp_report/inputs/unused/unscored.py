"""A row must not say otherwise than its results: that it failed where it has none, or was not tested where it has."""

import re
from collections.abc import Iterable

import numpy as np

from ...wording.text import Text
from ..grid import Mask
from ..headers import vocabulary as known
from ..headers.vocabulary import Topic
from ..messages import Choice
from ..roles import Row
from ..sheet import Sheet
from ..spelling import words
from ..spelling.text import plain
from ..values.faults import how_to_count
from .findings import NOT_THE_ROUND, finding, is_failed_verdict
from .spare import Spare

_NO_TEST = (
    r"\b(?:no[ -]?test|not (?:yet )?(?:tested|fired|launched|analy[sz]ed|sampled|scored|chargeable)|untested|unfired"
    r"|void|invalid)|미 ?(?:시험|실시|사격|발사|분석)|무효|안 ?함"
)
_EXCUSE = (
    rf"{NOT_THE_ROUND}|cancel|postpon|defer|schedul|planned|pending|await|\bdue\b(?! to)"
    r"|\bto (?:be|follow)\b|\btb[acd]\b|re-?(?:fire|test|shoot)|repeat|replace|재(?:사격|시험|측정|분석)|대체"
    r"|spare|reserve|withdrawn|disposed|expended|consumed|transferred|issued|blank|warmer|exclu|sample|reading|data"
    r"|not (?:measured|recorded|observed|received|available|required|used|done)|unavailable|no stock|in progress"
    r"|취소|연기|순연|보류|예정|계획|대기|이월|예비|폐기|소[진모]|불출|이관|여백|가온|제외|생략|시료|결측|누락|재고|의뢰"
    r"|(?:측정|기록|관측) ?(?:불가|실패|오류|안)|미(?:측정|기록|관측|도래|입고|확보|사용)|(?:분석|시험|진행) ?중$"
)
"""Reasons for having no result that are no fault of the round."""
_NOT_YET = (
    r"\W*(?:(?:test(?:ing)? |firing )?(?:not (?:yet )?(?:been )?(?:tested|fired|done|conducted|performed)(?: yet)?"
    r"|untested|planned|scheduled|pending|postponed|deferred|cancell?ed"
    r"|(?:yet )?to be (?:tested|fired)|awaiting test(?:ing)?)"
    r"(?: (?:for|in|on|until) (?:\d|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec[e. ]).*)?"
    r"|(?:아직 )?(?:(?:기능 ?)?(?:시험|사격|검사|분석) ?)?"
    r"(?:미 ?(?:실시|시험|사격)|(?:실시 ?)?(?:예정|계획)|대기|(?<=..)연기|취소))"
    r" ?(?:$|[(.,:;/-])"
)
"""At the start of a cell, so that "retest planned" and 외관검사 미실시 are about something else."""
_OF_THE_ROW = known.Words(
    "remark, note, comment, memo, status, state, progress, result, test, "
    "비고, 특이사항, 특기사항, 참고, 메모, 상태, 진행, 현황, 결과, 판정, 구분, 시험, 실시, 여부"
)


def question_planned(sheet: Sheet, spares: Iterable[Spare]) -> None:
    """A planned sample beside no failures looks like a pass."""
    tested, failed = sheet.amount("tested"), sheet.amount("failed")
    claims = sheet.any_of(sheet.measures, lambda column: column.is_read) if tested is None else tested > 0
    claims &= sheet.is_data & ~sheet.is_kept & (True if failed is None else np.nan_to_num(failed) == 0)
    for spare in (
        s for s in spares if s.position >= 0 and _OF_THE_ROW.cover(sheet.header.texts[s.position] or "note")
    ):
        if (rows := claims & spare.rows_where(lambda text: re.match(_NOT_YET, plain(text[:200])))).any():
            text = Text(
                "{header} says that rows with results were not tested ({rows}): {texts}.",
                **spare.quotes(rows),
            )
            numbers = sheet.numbers[rows].tolist()
            choices = [
                Choice(Text("They were not tested"), {"skip_rows": numbers}),
                Choice(Text("They were tested, with these results"), {"keep_rows": numbers}),
            ]
            sheet.ask("row_in_doubt", text, choices, rows=numbers)
            claims &= ~rows


def question_unscored(sheet: Sheet, spares: Iterable[Spare]) -> None:
    skipped = np.isin(sheet.roles, (Row.UNTESTED, Row.SPARE))
    if not skipped.any() or not sheet.results:
        return
    for column in sheet.results:
        skipped &= ~column.rows_where(words.is_untested)
    for spare in spares:
        if not spare.may_report or not (rows := _say_otherwise(spare, skipped)).any():
            continue
        numbers = sheet.numbers[rows].tolist()
        text = Text(
            "Rows without a result ({rows}) say {texts} under {header}. Did those rounds fail?",
            **spare.quotes(rows),
        )
        choice = Choice(Text("They were not tested, or only the measuring failed"), {"skip_rows": numbers})
        main = min(sheet.results, key=lambda column: column.declared.name not in sheet.names.needed)
        sheet.ask("dash_in_doubt", text, [choice], how_to_count(sheet, main), rows=numbers)
        skipped &= ~rows


def _say_otherwise(spare: Spare, skipped: Mask) -> Mask:
    """A word for a failure does. Of a round or a reading, so does any remark that gives no other reason."""
    sheet, cells, which = spare.sheet, spare.profile.cells, spare.profile.which
    usual = np.bincount(which[sheet.is_data], minlength=len(cells))
    lists_rounds = sheet.lists_rounds and not sheet.serving("tested")  # else a row is a day or a series
    is_of_rounds = bool(sheet.names.count("tested") and (lists_rounds or sheet.measures))
    is_telling = (
        spare.about is Topic.REMARK or known.OUTCOME.within(spare.title) or usual.astype(bool).sum() < 2
    )

    def says_otherwise(index: int) -> bool:
        text = plain(str(cells[index])[:500])
        found, said = finding(text), words.outcome(text)
        if words.means_no_result(text) or re.search(_NO_TEST, text) or found.is_set_aside:
            return False
        if found.failures or (is_failed_verdict(text) and not re.search(NOT_THE_ROUND, plain(spare.title))):
            return True
        if said:  # a mark such as "No" or X, where the rounds with a result have another
            is_mark = said.failed is None and spare.profile.mostly(lambda cell: words.outcome(str(cell)))
            return (
                is_of_rounds and is_mark and not usual[index] and not re.search(_EXCUSE, plain(spare.title))
            )
        is_excused = all(re.search(_EXCUSE, clause) for clause in re.split("[,;] | - ", text))
        is_new = not usual[index] and re.search(r"[^\W\d]{2}", text)
        return bool(is_of_rounds and is_telling and is_new and not is_excused)

    rows: Mask = skipped & np.isin(which, [*filter(says_otherwise, np.unique(which[skipped]).tolist())])
    return rows
