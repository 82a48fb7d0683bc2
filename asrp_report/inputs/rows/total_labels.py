"""Finds the rows whose label marks them as a total or another summary."""

import re
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..grid import Cell, Mask
from ..headers.vocabulary import Topic, topic
from ..sheet import Sheet
from ..spelling.text import plain

_SURE = r"(?:grand|sub|overall)?-?totals?|[총누]?합계|총계|소계|중계|누계|총합|전체합계|合計|小計|總計"
_SURE += r"|(?:carried|brought)forward|이월"
_LIKELY = r"all|sum|summary|overall|combined|pooled|tot\.?|ttl|계|합|총|종합|전체|요약|합산|총괄|計|σ"
_WORDS = re.compile(rf"(?P<sure>{_SURE})|(?P<likely>{_LIKELY})")
_SUFFIXED = re.compile(r"(?:.+ (?:(?:sub-?)?total|계|요약|종합|전체)|.+[합소총]계|.+\d년?계)")
_PREFIXED = re.compile(r"(?:(?:grand |sub-?)?total|all|sum of|합계|소계|전체|총)[ /].+")
_STATISTIC = re.compile(
    r"(?:overall|grand|전체|총)?(?:average|avg\.?|mean|median|평균값?|중앙값|표준편차|standarddeviation|s\.?t?d\.?(?:dev\.?)?|stdev"
    r"|x-?bar|x\u0304|sigma|variance|분산|편차|range|범위|c\.?v\.?|cep|rms"
    r"|max(?:imum|\.)?|min(?:imum|\.)?|최[대소][값치]?|비율|(?:명중|불량|성공|합격|고장)[률율]|신뢰도|reliability"
    r"|(?:hit|failure|success|pass)rate)|.+평균"
)
_STATISTIC_OF = re.compile(r".+ (?:average|avg\.?|mean)")
_HINT = re.compile(
    r"forw|월$|tot|ttl|all|sum|comb|pool|av[eg]|me[ad]|s\.?t?d|dev|max|min|ra[tn]|reli|bar|sig|var|c\.?v|cep|rms|[\u0304범분계합총종전요평중편최율률뢰計σ\u1100-\u1112Ａ-ｚ]"
)
_EXTREME = re.compile(r"max|min|range|최[대소]|범위|sd$|cv$")
_MOST_VALUES = 20_000
_BRACKETS = re.compile(r"(?<=\S)\s*\([^()]*\)")


class Word(IntEnum):
    NONE = 0
    STATISTIC = 1
    POSSIBLE = 2
    LIKELY = 3
    SURE = 4


class Label(NamedTuple):
    word: Word
    position: int
    text: str


def word_of(cell: Cell) -> Word:
    if not isinstance(cell, str) or len(cell) > 60 or not cell.strip("0123456789.,:-/ "):
        return Word.NONE
    if not _HINT.search(cell.lower()):
        return Word.NONE
    text = " ".join(_BRACKETS.sub("", plain(cell)).strip("()[]<>*·: ").split())
    if match := _WORDS.fullmatch(text.replace(" ", "")):
        return Word.SURE if match["sure"] else Word.LIKELY
    if _STATISTIC.fullmatch(text.replace(" ", "")) or _STATISTIC_OF.fullmatch(text):
        return Word.STATISTIC
    if _SUFFIXED.fullmatch(text):
        return Word.LIKELY
    return Word.POSSIBLE if _PREFIXED.fullmatch(text) else Word.NONE


def words_of(sheet: Sheet) -> NDArray[np.uint8]:
    """By cell. Among very many values, those that end in a digit are serial numbers and dates."""
    values = sheet.grid.values
    is_large = len(values) > _MOST_VALUES
    found = [0 if is_large and str(cell)[-1:].isdigit() else word_of(cell) for cell in values]
    return np.array(found, dtype=np.uint8)[sheet.codes]


def find_labels(sheet: Sheet, words: NDArray[np.uint8]) -> tuple[dict[int, Label], dict[int, Label]]:
    """By row index: the summaries, and the rows that are summaries only if their figures prove it."""
    sure: dict[int, Label] = {}
    doubtful: dict[int, Label] = {}
    for position in np.flatnonzero(words.any(axis=0)).tolist():
        is_marked, is_doubtful = _marked(sheet, words, position)
        for index in np.flatnonzero(is_marked & sheet.is_data & ~sheet.is_kept).tolist():
            text = str(sheet.grid.values[sheet.codes[index, position]])
            label = Label(Word(words[index, position]), position, text)
            (doubtful if is_doubtful[index] else sure).setdefault(index, label)
    return sure, {index: label for index, label in doubtful.items() if index not in sure}


def _marked(sheet: Sheet, words: NDArray[np.uint8], position: int) -> tuple[Mask, Mask]:
    """The rows that a word in this column marks, and those of them that could be data all the same."""
    word, is_marked = words[:, position], words[:, position] > 0
    column = next((c for c in sheet.columns if c.position == position), None)
    if column and column.kind == "lot":
        return is_marked, ~is_marked
    if column and column.kind != "text":  # alone, its figure is on another row
        return is_marked & ~column.is_read & (sheet.codes.shape[1] > 1), ~is_marked
    named = {c.position: c.is_read & (words[:, c.position] == 0) for c in sheet.labels}
    is_record = sheet.any_of(sheet.of_kind("lot", "date"), lambda c: named[c.position])
    is_full = is_record | (sum(named.values()) >= max(1, len(named) - (column is not None)))
    # "Max" may name a charge, unless it stands beside a mean or in place of a round's number.
    texts = (
        str(sheet.grid.values[code]) for code in np.unique(sheet.codes[word == Word.STATISTIC, position])
    )
    is_lone = all(_EXTREME.match(plain(text)) for text in texts) and (word == Word.STATISTIC).any()
    is_lone = is_lone and not sheet.profile(position, sheet.is_data & ~is_marked).counts_up(sheet.groups)
    is_weak = (word == Word.POSSIBLE) | ((word == Word.STATISTIC) & is_lone)
    if column:  # a part may be named "Total drive" or "Range"
        is_weak |= is_record & (word == Word.LIKELY)
        return is_marked & ~(is_record & is_weak & sheet.names.declared.repeats_expected), is_full & is_weak
    codes = sheet.codes[sheet.is_data, position]
    if len(codes) > 1 and (codes == codes[0]).all():  # a kind of test may be called 종합
        return np.zeros_like(is_marked), is_marked
    if topic(sheet.title(position)) is Topic.REMARK and sheet.codes[:, :position].any():
        return is_marked, is_full | (not named)
    return is_marked, is_full & (is_weak | (word == Word.LIKELY))
