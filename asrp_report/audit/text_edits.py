"""Where the text of a PDF departs from a fresh rendering, wherever the lines and pages of either break."""

from collections import Counter
from collections.abc import Collection, Iterator
from difflib import Match, SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

from .page_text import PageText, value_of

_SHORTEST_MATCH, _CONTEXT = 3, 4


class Edit(NamedTuple):
    """`printed` and `expected` are places in the tokens of the PDF and of the fresh rendering."""

    printed: range
    expected: range
    swapped: list[tuple[int, int]]
    """The numbers and codes that differ, where all else around them is the same."""
    added: list[int]
    """The numbers and codes that the fresh rendering has not, or less often."""


class Alignment:
    """Matches the words of a PDF with those of a fresh rendering. The letters in `codes` count as numbers."""

    def __init__(self, given: PageText, fresh: PageText, codes: Collection[str]) -> None:
        self.given, self.fresh, self._codes = given, fresh, codes
        *matches, end = SequenceMatcher(None, given.words, fresh.words).get_matching_blocks()
        self._matches = [Match(0, 0, 0), *(m for m in matches if m.size >= _SHORTEST_MATCH), end]
        self._surplus = Counter(given.words) - Counter(fresh.words)

    @property
    def likeness(self) -> float:
        """The share of the PDF's text that the fresh rendering has too."""
        return sum(match.size for match in self._matches) / max(1, len(self.given.words))

    def edits(self) -> Iterator[Edit]:
        for before, after in pairwise(self._matches):
            printed, expected = range(before.a + before.size, after.a), range(before.b + before.size, after.b)
            ours, theirs = _squeezed(self.given, printed), _squeezed(self.fresh, expected)
            has_moved = not ours and len(expected) >= _SHORTEST_MATCH and theirs in self.given.squeezed
            if ours != theirs and not has_moved:
                is_anchored = self._is_anchored(printed, expected, before.size + after.size)
                swapped = self._swapped(printed, expected) if is_anchored else []
                yield Edit(printed, expected, swapped, self._added(printed))

    def _is_anchored(self, printed: range, expected: range, matched_around: int) -> bool:
        """Whether this is surely the same passage in both, and not merely a similar sentence or row."""
        around = self.given.words[max(0, printed.start - 6) : printed.stop + 6]
        is_prose = sum(word.isalpha() for word in around) >= 4
        if len(printed) != len(expected) or matched_around < (12 if is_prose else 40):
            return False
        ours, theirs = _squeezed(self.given, printed, _CONTEXT), _squeezed(self.fresh, expected, _CONTEXT)
        given, fresh = self.given.squeezed, self.fresh.squeezed
        return given.count(ours) > fresh.count(ours) and given.count(theirs) < fresh.count(theirs)

    def _swapped(self, printed: range, expected: range) -> list[tuple[int, int]]:
        ours, theirs = self.given.words, self.fresh.words
        pairs = [(i, j) for i, j in zip(printed, expected, strict=True) if ours[i] != theirs[j]]
        if not all(self._is_value(self.given, i) and self._is_value(self.fresh, j) for i, j in pairs):
            return []
        return [
            (i, j) for i, j in pairs if j not in self.fresh.labels and not _is_rounding(ours[i], theirs[j])
        ]

    def _added(self, printed: range) -> list[int]:
        if len(printed) >= _SHORTEST_MATCH and _squeezed(self.given, printed) in self.fresh.squeezed:
            return []  # moved, or a table's header on one more page
        values = (i for i in printed if self._is_value(self.given, i) and i not in self.given.labels)
        return [i for i in values if self.given.words[i] in self._surplus]

    def _is_value(self, text: PageText, index: int) -> bool:
        return text.tokens[index].is_number or text.words[index] in self._codes


def _squeezed(text: PageText, place: range, context: int = 0) -> str:
    return "".join(text.words[max(0, place.start - context) : place.stop + context])


def _is_rounding(one: str, other: str) -> bool:
    """Whether one number is the other to fewer digits."""
    a, b = value_of(one), value_of(other)
    return bool(a and b and a[1] != b[1] and abs(a[0] - b[0]) <= 0.51 * max(a[1], b[1]))
