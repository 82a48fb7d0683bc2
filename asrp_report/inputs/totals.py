"""Total and subtotal rows: checked against the rows that they sum, and never counted."""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..wording.text import Text
from .body import Body
from .cells import BAD, Cells
from .grid import Cell, Mask
from .log import rows_named
from .values import plain

_SURE = r"(?:grand|sub|overall)?-?totals?:?|[총누]?합계|총계|소계|중계|누계|총합|전체합계|合計|小計|總計"
_LIKELY = r"all|sum|overall|계|합|종합|전체|요약|計|σ"
_WORDS = re.compile(rf"(?P<sure>{_SURE})|(?P<likely>{_LIKELY})")
_PHRASE = re.compile(
    r"(?:.+ (?:(?:sub-?)?total|계|요약|종합|전체)|.+[합소총]계|.+\d년?계"
    r"|(?:(?:grand |sub-?)?total|all|sum of|합계|소계|전체)[ /].+):?"
)
_STATISTIC = re.compile(
    r"(?:overall|grand|전체|총)?(?:average|avg\.?|mean|median|평균값?|중앙값|표준편차|standarddeviation|st\.?d\.?(?:dev\.?)?|stdev"
    r"|maximum|minimum|최[대소][값치]?|비율)"
)
_HINT = re.compile(
    r"(?i)tot|all|sum|av[eg]|me[ad]|st\.?d|dev|imum|[계합종전요평중편최율計σΣ\u1100-\u1112Ａ-ｚ]"
)
_BRACKETS = re.compile(r"(?<=\S)\s*\([^()]*\)")
_MOST_SEARCHES = 200


class _Word(IntEnum):
    NONE = 0
    STATISTIC = 1
    LIKELY = 2
    SURE = 3


class _Label(NamedTuple):
    word: _Word
    position: int
    text: str


def _word(cell: Cell) -> _Word:
    if not isinstance(cell, str) or len(cell) > 60 or not _HINT.search(cell):
        return _Word.NONE
    text = " ".join(_BRACKETS.sub("", plain(cell)).strip("()[]<>*· ").split())
    if match := _WORDS.fullmatch(text.replace(" ", "")):
        return _Word.SURE if match["sure"] else _Word.LIKELY
    if _STATISTIC.fullmatch(text.replace(" ", "")):
        return _Word.STATISTIC
    return _Word.LIKELY if _PHRASE.fullmatch(text) else _Word.NONE


def skip_totals(body: Body) -> None:
    labels, doubtful = _labelled_rows(body)
    statistics = [index for index, label in labels.items() if label.word == _Word.STATISTIC]
    body.is_data[list(labels)] = False
    sums = _Sums(body)
    # A part may be named "Total drive": such a row is a total only if it adds up.
    if proven := {i: label for i, label in doubtful.items() if sums.is_sum_of_several(i)}:
        labels |= proven
        body.is_data[list(proven)] = False
        sums = _Sums(body)
    totals = sorted(labels.keys() - statistics)
    agreeing = sums.check(totals, labels)
    notes = body.log.notes
    if agreeing:
        rows = rows_named(body.numbers[agreeing])
        notes.append(
            Text("Totals ({rows}) agree with the rows that they sum, and were not counted.", rows=rows)
        )
    if unchecked := sorted({*totals, *statistics} - {*agreeing}):
        rows = rows_named(body.numbers[unchecked])
        notes.append(Text("Summary rows ({rows}) were neither checked nor counted.", rows=rows))


def _labelled_rows(body: Body) -> tuple[dict[int, _Label], dict[int, _Label]]:
    """The rows that a word marks as a summary, and those that may as well be data."""
    words = np.array([_word(cell) for cell in body.grid.values], dtype=np.uint8)
    codes = body.grid.codes[body.header.stop :]
    by_position = {column.source.position: column for column in body.columns}
    labels = [column for column in body.columns if column.is_label]
    is_named = [column.is_read & (words[codes[:, column.source.position]] == 0) for column in labels]
    is_dated = body.any_of((c for c in labels if c.source.column.kind == "date"), lambda c: c.is_read)
    has_lot = body.any_of(
        (c for c in labels if c.source.column.kind == "lot"), lambda c: is_named[labels.index(c)]
    )
    named = np.sum(is_named, axis=0) if labels else np.zeros(len(codes), dtype=int)
    first = (codes != 0).argmax(axis=1)
    sure: dict[int, _Label] = {}
    doubtful: dict[int, _Label] = {}
    for position in range(codes.shape[1]):
        column, word = by_position.get(position), words[codes[:, position]]
        is_marked = (word > 0) & body.is_data
        if column is None:  # a remark may say "all"; a total's label leads its row
            is_marked &= ((first == position) | ((named == 0) & bool(labels))) & ~is_dated
            is_marked &= ~has_lot | (word == _Word.SURE)
        elif column.source.column.kind == "text":
            is_marked &= ~(is_dated | has_lot) | (word == _Word.SURE)
        elif column.source.column.kind != "lot":
            is_marked &= ~column.is_read
        is_free_text = column is None or column.source.column.kind == "text"
        is_full = (named >= max(1, len(labels) - (column is not None))) & is_free_text & (word != _Word.SURE)
        for index in np.flatnonzero(is_marked).tolist():
            label = _Label(_Word(word[index]), position, str(body.grid.values[codes[index, position]]))
            is_doubtful = is_full[index] and label.word == _Word.LIKELY
            (doubtful if is_doubtful else sure).setdefault(index, label)
    return sure, {index: label for index, label in doubtful.items() if index not in sure} | _unlabelled(
        body, named, sure
    )


def _unlabelled(body: Body, named: np.ndarray, sure: dict[int, _Label]) -> dict[int, _Label]:
    """A last row without any label, below rows that all have one, may be a bare =SUM()."""
    has_sum = body.any_of(
        (column for column in body.columns if column.is_summed), lambda column: column.is_read
    )
    has_sum[list(sure)] = False
    rows = np.flatnonzero(has_sum & body.is_data)
    if len(rows) > 2 and not named[rows[-1]] and named[rows[:-1]].all():
        return {int(rows[-1]): _Label(_Word.LIKELY, -1, "")}
    return {}


class _Sums:
    def __init__(self, body: Body) -> None:
        self.body, self.searches = body, 0
        # With an unreadable cell in it, a column's sum would only raise a second, misleading problem.
        self.columns = [c for c in body.columns if c.is_summed and not self._is_damaged(c)]
        amounts = [np.where(c.is_read & body.is_data, c.value, 0) for c in self.columns]
        self.amounts = np.array(amounts, dtype=float).reshape(len(amounts), len(body.is_data)).T
        self.running = np.vstack([np.zeros(len(amounts)), self.amounts.cumsum(axis=0)])

    def _is_damaged(self, column: Cells) -> bool:
        has_result = self.body.any_of((c for c in self.body.columns if c.is_summed), lambda c: c.is_read)
        return bool(((column.state == BAD) & self.body.is_data & has_result).any())

    def _wrong(self, index: int, sums: np.ndarray) -> list[tuple[Cells, float]]:
        pairs = zip(self.columns, sums.tolist(), strict=True)
        return [(c, total) for c, total in pairs if c.is_read[index] and not _agrees(c, index, total)]

    def _is_checkable(self, index: int) -> bool:
        return any(column.is_read[index] for column in self.columns)

    def is_sum_of_several(self, index: int) -> bool:
        above = self.running[index]
        if not above.any() or not self._is_checkable(index) or self._wrong(index, above):
            return False
        return bool(self.body.is_data[:index].sum() > 1)

    def check(self, totals: list[int], labels: dict[int, _Label]) -> list[int]:
        """Log each total that matches no set of rows that it could mean; return those that do."""
        agreeing, end = [], len(self.amounts)
        last_like: dict[tuple[int, str], int] = {}
        for place, index in enumerate(totals):
            label = labels[index]
            kind = (label.position, re.sub(r"\d", "", label.text))
            previous = totals[place - 1] if place else 0
            following = totals[place + 1] if place + 1 < len(totals) else end
            spans = [
                (previous, index),
                (0, index),
                (last_like.get(kind, 0), index),
                (index, following),
                (0, end),
            ]
            last_like[kind] = index
            if not self._is_checkable(index):
                continue
            candidates = [self.running[stop] - self.running[start] for start, stop in spans]
            if any(not self._wrong(index, sums) for sums in self._with_groups(candidates, index, label)):
                agreeing.append(index)
            else:
                self._report(index, label, candidates)
        return agreeing

    def _with_groups(self, candidates: list[np.ndarray], index: int, label: _Label) -> Iterator[np.ndarray]:
        """After the runs of rows, the rows anywhere that share the total's own year, lot or group."""
        yield from candidates
        self.searches += 1
        shared = [
            c
            for c in self.body.columns
            if c.is_label and c.is_read[index] and c.source.position != label.position
        ]
        if shared and self.searches <= _MOST_SEARCHES:
            differs: Mask = self.body.any_of(shared, lambda column: column.value != column.value[index])
            yield self.amounts[~differs].sum(axis=0)

    def _report(self, index: int, label: _Label, candidates: list[np.ndarray]) -> None:
        stated = np.array([c.value[index] if c.is_read[index] else np.nan for c in self.columns])
        plausible = [sums for sums in candidates if sums.any()] or candidates
        nearest = min(plausible, key=lambda sums: float(np.nansum(np.abs(sums - stated))))
        remedy = Text(
            "Correct the total or the rows. If this row is data and no total, give it another name."
        )
        for column, total in self._wrong(index, nearest):
            message = Text(
                'The total row "{label}" gives {stated}, but the rows sum to {total}.',
                label=label.text,
                stated=_in_full(float(column.value[index])),
                total=_in_full(total),
            )
            self.body.log.add(column.problem(index, self.body.number(index), message, remedy))


def _agrees(column: Cells, index: int, total: float) -> bool:
    stated = float(column.value[index])
    if column.source.column.kind == "count":
        return stated == total
    decimals = len(f"{stated:.10f}".rstrip("0").partition(".")[2])
    return abs(stated - total) <= 0.5 * 10.0**-decimals + 1e-12 * abs(total)


def _in_full(amount: float) -> str:
    return f"{amount:,.15g}"
