"""Finds the rows whose label marks them as a total or another summary."""

import re
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .body import Body
from .cells import Cells
from .grid import Cell, Indices, Mask
from .values import plain

_SURE = r"(?:grand|sub|overall)?-?totals?|[총누]?합계|총계|소계|중계|누계|총합|전체합계|合計|小計|總計"
_LIKELY = r"all|sum|summary|overall|combined|pooled|tot\.?|ttl|계|합|총|종합|전체|요약|합산|총괄|計|σ"
_WORDS = re.compile(rf"(?P<sure>{_SURE})|(?P<likely>{_LIKELY})")
_SUFFIXED = re.compile(r"(?:.+ (?:(?:sub-?)?total|계|요약|종합|전체)|.+[합소총]계|.+\d년?계)")
_PREFIXED = re.compile(r"(?:(?:grand |sub-?)?total|all|sum of|합계|소계|전체|총)[ /].+")
_STATISTIC = re.compile(
    r"(?:overall|grand|전체|총)?(?:average|avg\.?|mean|median|평균값?|중앙값|표준편차|standarddeviation|st\.?d\.?(?:dev\.?)?|stdev"
    r"|max(?:imum|\.)?|min(?:imum|\.)?|최[대소][값치]?|비율|(?:명중|불량|성공|합격|고장)[률율]|신뢰도|reliability"
    r"|(?:hit|failure|success|pass)rate)|.+평균"
)
_STATISTIC_OF = re.compile(r".+ (?:average|avg\.?|mean)")
_HINT = re.compile(
    r"tot|ttl|all|sum|comb|pool|av[eg]|me[ad]|st\.?d|dev|max|min|rate|reli|[계합총종전요평중편최율률뢰計σ\u1100-\u1112Ａ-ｚ]"
)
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


def _word(cell: Cell) -> Word:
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


def find_labels(body: Body) -> tuple[dict[int, Label], dict[int, Label]]:
    """By row index: the summaries, and the rows that are totals only if they add up."""
    marks = _Marks(body)
    by_position = {column.source.position: column for column in body.columns}
    sure: dict[int, Label] = {}
    doubtful: dict[int, Label] = {}
    for position in range(marks.codes.shape[1]):
        column, word = by_position.get(position), marks.words_in(position)
        is_doubtful = marks.could_be_data(column, word)
        for index in np.flatnonzero(marks.is_label(column, position, word)).tolist():
            label = Label(Word(word[index]), position, str(body.grid.values[marks.codes[index, position]]))
            (doubtful if is_doubtful[index] else sure).setdefault(index, label)
    doubtful = _unlabelled(body, marks.named, sure) | doubtful
    return sure, {index: label for index, label in doubtful.items() if index not in sure}


class _Marks:
    def __init__(self, body: Body) -> None:
        self.body, self.codes = body, body.grid.codes[body.header.stop :]
        self.labels = [column for column in body.columns if column.is_label]
        self.is_dated = body.any_of(
            (c for c in self.labels if c.source.column.kind == "date"), lambda c: c.is_read
        )
        self.words = self._find_words()
        self.named = np.zeros(len(self.codes), dtype=np.intp)
        for column in self.labels:
            self.named += self._names(column)
        self.has_lot = body.any_of((c for c in self.labels if c.source.column.kind == "lot"), self._names)
        self.first = (self.codes != 0).argmax(axis=1)

    def _find_words(self) -> NDArray[np.uint8]:
        """By distinct value. A dated record's serial and order numbers are many, and are never a label."""
        values = self.body.grid.values
        may_label = np.zeros(len(values), dtype=bool)
        may_label[self.codes[~self.is_dated]] = True
        for column in self.body.columns:
            if column.source.column.kind != "date":
                may_label[self.codes[:, column.source.position]] = True
        words = np.zeros(len(values), dtype=np.uint8)
        words[may_label] = [_word(values[code]) for code in np.flatnonzero(may_label).tolist()]
        return words

    def words_in(self, position: int) -> NDArray[np.uint8]:
        return self.words[self.codes[:, position]]

    def _names(self, column: Cells) -> Mask:
        is_name: Mask = column.is_read & (self.words_in(column.source.position) == 0)
        return is_name

    def is_label(self, column: Cells | None, position: int, word: NDArray[np.uint8]) -> Mask:
        is_marked: Mask = (word > 0) & self.body.is_data
        if column is None:  # a remark may say "all"; a total's label leads its row
            is_marked &= ((self.first == position) | ((self.named == 0) & bool(self.labels))) & ~self.is_dated
            is_exception = 2 * np.count_nonzero(word) <= len(word)  # a kind of test may be called 종합
            is_marked &= ~self.has_lot | (word == Word.SURE) | ((word > Word.STATISTIC) & is_exception)
        elif column.source.column.kind == "text":
            is_marked &= ~(self.is_dated | self.has_lot) | (word == Word.SURE)
        elif column.source.column.kind != "lot":
            is_marked &= ~column.is_read & (self.codes.shape[1] > 1)  # alone, its figure is on another row
        return is_marked

    def could_be_data(self, column: Cells | None, word: NDArray[np.uint8]) -> Mask:
        """A part may be named "Total drive", and an unused column may say "all", in an otherwise full row."""
        is_full: Mask = self.named >= max(1, len(self.labels) - (column is not None))
        if column is None:
            return (is_full | self.has_lot) & np.isin(word, (Word.POSSIBLE, Word.LIKELY))
        return is_full & np.equal(word, Word.POSSIBLE) & (column.source.column.kind == "text")


def _unlabelled(body: Body, named: Indices, sure: dict[int, Label]) -> dict[int, Label]:
    """A last row without any label, below rows that all have one, may be a bare =SUM()."""
    has_sum = body.any_of(
        (column for column in body.columns if column.is_summed), lambda column: column.is_read
    )
    has_sum[list(sure)] = False
    rows = np.flatnonzero(has_sum & body.is_data)
    if len(rows) > 2 and not named[rows[-1]] and named[rows[:-1]].all():
        return {int(rows[-1]): Label(Word.POSSIBLE, -1, "")}
    return {}
