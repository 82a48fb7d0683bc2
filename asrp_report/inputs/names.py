"""Which declared column a header names."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from . import units
from .schema import Column, Input
from .synonyms import LOOSE_SYNONYMS, SYNONYMS
from .values import plain

_BRACKETS = re.compile(r"[(\[{<]([^()\[\]{}<>]*)[)\]}>]")
_COUNTING = re.compile(r"^(?:total)?(?:numberof|noof|numof|countof|number|num|no|qty|quantity|units|n|총)?")
_COUNTED = re.compile(r"(?:count|qty|quantity|total|수량|개수|건수|횟수|발수|합계|소계|수|계)$")
_FOOTNOTE = re.compile(r"(?<=[^\W\d])\s?(?:\d\)|[¹²³⁴①②③④])$")
_DATED = re.compile(r"^(?:year|연도|연|date|일자|날짜)$|year$|연도$")
_LONGEST_HEADER = 200


class Strength(IntEnum):
    SHARE = 0
    """A percentage beside a count of the same name, as in "failed (%)"."""
    LOOSE = 1
    NAMED = 2
    MAPPED = 3


class Match(NamedTuple):
    column: Column
    strength: Strength
    units: tuple[str, ...] = ()


def key(text: str) -> str:
    """
    >>> key("No. of  Samples"), key("제조 년도")
    ('noofsamples', '제조연도')
    """
    return (
        "".join(c for c in plain(text) if c.isalnum() or c == "%").replace("년", "연").replace("yr", "year")
    )


class Names:
    """The spec's mapping comes first, then the plugin's own names, then the built-in synonyms."""

    def __init__(self, declared: Input, mapping: Mapping[str, str]) -> None:
        self.declared, self.mapping = declared, mapping
        self._mapped = {
            key(mapping[c.name]) or mapping[c.name]: c for c in declared.columns if mapping.get(c.name)
        }
        self.spellings: dict[str, Match] = {}
        for synonyms, strength in ((LOOSE_SYNONYMS, Strength.LOOSE), (SYNONYMS, Strength.NAMED)):
            for column in declared.columns:
                self._learn(column, synonyms.get(column.name, "").split(","), strength)
        for column in declared.columns:
            self._learn(column, column.aliases, Strength.NAMED)
        for column in declared.columns:
            self._learn(column, [column.name], Strength.NAMED)
        self._known: dict[tuple[str, ...], Match | None] = {}

    def _learn(self, column: Column, spellings: Sequence[str], strength: Strength) -> None:
        self.spellings |= {key(text): Match(column, strength) for text in spellings if key(text)}

    def match(self, *parts: str) -> Match | None:
        """`parts` are the cells of a header that spans several rows, from the top."""
        if parts not in self._known:
            is_header = parts and sum(map(len, parts)) <= _LONGEST_HEADER
            self._known[parts] = self._stacked(parts) if is_header else None
        return self._known[parts]

    def _stacked(self, parts: tuple[str, ...]) -> Match | None:
        *upper, last = parts
        if not upper:
            return self._single(last)
        if match := self._single(" ".join(parts)):
            return match
        above, below = self.match(*upper), self.match(last)
        if above and (units.is_unit(last) or units.is_share(last) or units.is_cumulative(last)):
            return _with_units(above, [last.strip("()[]（）")])
        if not below:
            return None
        # A group's heading names no single column, but a scale or share stated in it holds for all of them.
        inherited = [unit for part in upper for unit in (*_BRACKETS.findall(plain(part)), part)]
        inherited = [unit for unit in inherited if not units.stated_units(unit)]
        kept = [u for u in inherited if units.factor(u) or units.is_share(u) or units.is_cumulative(u)]
        return _with_units(below, kept[:1])

    def _single(self, header: str) -> Match | None:
        text = _FOOTNOTE.sub("", plain(header)) if "(" not in header else plain(header)
        name, bracketed = _BRACKETS.sub(" ", text), [u.strip() for u in _BRACKETS.findall(text) if u.strip()]
        if column := self._mapped.get(key(header) or header):
            return Match(column, Strength.MAPPED, tuple(bracketed))
        if column := self._mapped.get(key(name)):
            return Match(column, Strength.NAMED, tuple(bracketed))
        match = self._unmapped(text, name, bracketed)
        return None if match and match.column.name in self.mapping else match

    def _unmapped(self, text: str, name: str, bracketed: list[str]) -> Match | None:
        if match := self.spellings.get(key(text)):
            return match
        for unit in bracketed:  # "failed (critical)" and "year (manufacture)" are names, not units
            if not units.is_unit(unit) and (match := self._named(unit + name) or self._named(name + unit)):
                return _with_units(match, [other for other in bracketed if other != unit])
        outer = self._named(name) or self._with_trailing_unit(name) or self._bilingual(name)
        inner = next(filter(None, (self._named(u) for u in bracketed if not units.is_unit(u))), None)
        if outer and inner and inner.column is not outer.column:
            return None
        if inner and not outer and name.isascii() != "".join(bracketed).isascii():
            outer = inner._replace(strength=Strength.LOOSE)
        return outer and _with_units(outer, [u for u in bracketed if units.is_unit(u) or not self._named(u)])

    def _named(self, text: str) -> Match | None:
        spelling = key(text)
        if spelling in self.spellings:
            return self.spellings[spelling]
        for stem in (_COUNTING.sub("", spelling), _COUNTED.sub("", spelling)):
            match = self.spellings.get(stem) or self.spellings.get(stem + "수")
            if match and match.column.kind == "count" and 1 < len(stem) < len(spelling):
                return match
        return None

    def _with_trailing_unit(self, name: str) -> Match | None:
        """As in "age, months", "value m/s" and "age_in_years"."""
        for gap in re.finditer(r"[\s,_/]+(?:in[\s_])?", name.strip()):
            stem, unit = name.strip()[: gap.start()], name.strip()[gap.end() :]
            match = self._named(stem) if unit and units.is_unit(unit) else None
            if match and match.column.kind == "number":
                return _with_units(match, [unit])
        return None

    def _bilingual(self, name: str) -> Match | None:
        """As in "시료수 / Samples"."""
        korean, english = self._named(re.sub("[^가-힣]", "", name)), self._named(re.sub("[가-힣]", "", name))
        return korean if korean and english and korean.column is english.column else None

    def misspelt(self, header: str, column: Column) -> bool:
        """Whether a header is within a slip of the keyboard of one of this column's names."""
        typed = _letters(key(_BRACKETS.sub("", plain(header[:_LONGEST_HEADER]))))
        known = (_letters(s) for s, match in self.spellings.items() if match.column is column)
        return any(_distance(typed, word) <= _slips_allowed(typed, word) for word in known)

    def mentions(self, header: str, column: Column) -> bool:
        """Whether a header has one of this column's names among its words."""
        if units.is_share(header):
            return False
        if column.kind == "year" and _DATED.search(key(header)):
            return True
        words = [key(word) for word in re.split(r"[\W_]+", plain(header[:_LONGEST_HEADER]))]
        phrases = {*words, *(first + second for first, second in pairwise(words))}
        known = (s for s, match in self.spellings.items() if match == Match(column, Strength.NAMED))
        return any(s in phrases or (not s.isascii() and len(s) > 1 and s in "".join(words)) for s in known)


def _with_units(match: Match, more: Sequence[str]) -> Match:
    is_share = match.column.kind == "count" and any(map(units.is_share, more))
    return Match(match.column, Strength.SHARE if is_share else match.strength, (*match.units, *more))


def _letters(word: str) -> str:
    return unicodedata.normalize("NFD", word)  # Hangul is mistyped a letter, not a syllable, at a time


def _slips_allowed(typed: str, word: str) -> int:
    if len(word) < 5:  # "mass" is no slip for "pass", but "lto" is one for "lot"
        return int(set(typed) == set(word))
    return 1 if len(word) < 10 else 2


def _distance(first: str, second: str) -> int:
    """Insertions, deletions, replacements and swaps of neighbours; at least 3 counts as 3."""
    if abs(len(first) - len(second)) > 2:
        return 3
    rows = [list(range(len(second) + 1))]
    for i, a in enumerate(first, 1):
        row = [i]
        for j, b in enumerate(second, 1):
            row.append(min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (a != b)))
            if i > 1 and j > 1 and a == second[j - 2] and b == first[i - 2]:
                row[-1] = min(row[-1], rows[-2][j - 2] + 1)
        rows.append(row)
    return min(rows[-1][-1], 3)
