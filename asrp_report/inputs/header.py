"""Finds a table's header among the titles above it. It may span up to three rows."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from .grid import Grid
from .names import Match, Names, key
from .schema import Column, Input
from .values import plain
from .values.words import FLAGS

_ROWS_SEARCHED = 100
_TALLEST = 3
_VALUE = re.compile(r"['+-]?\d[\d\s.,/:%+-]*[년발]?")


@dataclass(frozen=True)
class Header:
    start: int
    stop: int
    """Row indices of the grid; the data begin at `stop`."""
    texts: list[str]
    matches: dict[int, Match]
    """By column position."""

    @property
    def found(self) -> set[str]:
        return {match.column.name for match in self.matches.values()}


def find_header(grid: Grid, names: Names) -> Header:
    """The rows that name the most columns; of equals the first, with its row of units."""
    best = _header_at(grid, names, 0, 1) if len(grid) else Header(0, 0, [], {})
    for stop in range(1, min(len(grid), _ROWS_SEARCHED) + 1):
        for start in range(stop - 1, max(-1, stop - 1 - _TALLEST), -1):
            if start < stop - 1 and not _continues_above(grid, names, start + 1):
                break
            header = _header_at(grid, names, start, stop)
            is_fuller = header.found and _completes(header, best) and not _is_title(grid, start, best)
            if is_fuller or _merit(header) > _merit(best):
                best = header
        if stop > best.stop + _TALLEST and _merit(best) >= (2, True) and is_complete(names.declared, best):
            break
    return Header(0, 1, grid.texts(0), {}) if _is_a_result(grid, best) else best


def _is_a_result(grid: Grid, header: Header) -> bool:
    """A shot's "hit" reads like a header, and would pass for one below a header that is not known."""
    if not header.matches or not all(
        _is_word_of(m.column, header.texts[p]) for p, m in header.matches.items()
    ):
        return False
    above = header.start - 1
    follows_row = above >= 0 and grid.numbers[above] + 1 == grid.numbers[header.start]
    return holds_values(header.texts) or bool(follows_row and grid.codes[above, [*header.matches]].all())


def _merit(header: Header) -> tuple[int, bool]:
    return len(header.found), bool(header.found) and not holds_values(header.texts)


def _completes(header: Header, best: Header) -> bool:
    """Whether it is the best header so far, with another row that says more about its columns."""
    if header.found != best.found or header.start > best.start:
        return False
    if header.stop > best.stop:
        return header.start == best.start
    return header.matches != best.matches


def _is_title(grid: Grid, index: int, header: Header) -> bool:
    first, *others = filter(None, grid.texts(index))
    return index < header.start and not others and " " in first and bool(grid.texts(index)[0])


def _header_at(grid: Grid, names: Names, start: int, stop: int) -> Header:
    rows = [_spread(grid, index, is_last=index == stop - 1) for index in range(start, stop)]
    stacks = [tuple(filter(None, stack)) for stack in zip(*rows, strict=True)]
    matches = {position: match for position, stack in enumerate(stacks) if (match := names.match(*stack))}
    return Header(start, stop, [" ".join(stack) for stack in stacks], matches)


def _spread(grid: Grid, index: int, is_last: bool) -> list[str]:
    """A group's heading belongs to every column that it is merged across."""
    texts = grid.texts(index)
    if is_last or sum(map(bool, texts)) < 2:
        return texts
    for merge in grid.merges[: 10 * _ROWS_SEARCHED]:
        if merge.top == grid.numbers[index] and merge.left < len(texts):
            for position in range(merge.left, min(merge.right + 1, len(texts))):
                texts[position] = texts[merge.left]
    return texts


def _continues_above(grid: Grid, names: Names, index: int) -> bool:
    """Whether this row can be a lower row of a header: right below the last, and without values."""
    if grid.numbers[index] != grid.numbers[index - 1] + 1 or holds_values(grid.texts(index)):
        return False
    pairs = zip(grid.texts(index - 1), grid.texts(index), strict=True)
    return not any((match := names.match(above)) and _is_word_of(match.column, text) for above, text in pairs)


def _is_word_of(column: Column, text: str) -> bool:
    if column.kind == "flag":
        return plain(text) in FLAGS
    return any(key(text) in map(key, (value, *others)) for value, others in column.choices.items())


def runs_across(grid: Grid, header: Header, names: Names) -> bool:
    """Whether the names stand down the first column, as in a printed table with a column for each year."""
    if is_complete(names.declared, header) and not holds_values(header.texts):
        return False
    rows = ([text for text in grid.texts(index) if text] for index in range(min(len(grid), _ROWS_SEARCHED)))
    led = (names.match(row[0]) for row in rows if sum(holds_values([text]) for text in row[1:]) > 1)
    return len({match.column.name for match in led if match}) >= max(1, len(header.found))


def holds_values(texts: list[str]) -> bool:
    return any(_VALUE.fullmatch(plain(text[:40])) for text in texts)


def unmet(declared: Input, found: Collection[str]) -> list[list[str]]:
    """The required columns, and groups of which one is required, that are not among those found."""
    groups = [[column.name] for column in declared.columns if column.required]
    return [list(group) for group in (*groups, *declared.one_of) if not any(name in found for name in group)]


def is_complete(declared: Input, header: Header) -> bool:
    has_lots = any(match.column.kind == "lot" for match in header.matches.values())
    derived = {column.name for column in declared.columns if column.from_lot_number and has_lots}
    return bool(header.matches) and not unmet(declared, header.found | derived)
