"""Which declared column a header names, and how surely."""

import re
from collections.abc import Mapping, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ..schema import Column, Input, unmet
from ..spelling import units
from ..spelling.marks import without_mark
from ..spelling.text import plain
from ..spelling.words import CLASSES, MODES
from . import vocabulary as known
from .misspelling import is_slip
from .vocabulary import Topic, Words, spaced, topic

_BRACKETS = re.compile(r"[(\[{<]([^()\[\]{}<>]*)[)\]}>]")
_COUNTING = re.compile(r"^(?:total)?(?:numberof|noof|numof|countof|number|num|no|qty|quantity|units|n|총)?")
_COUNTED = re.compile(r"(?:count|qty|quantity|total|수량|개수|건수|횟수|발수|합계|소계|수|계)$")
_ROUNDS_FIRED = re.compile(r"^총?(.*?)(?:사격|발사)(?:[발탄]?수|수?량)$")
_FOOTNOTE = re.compile(r"(?<=[^\W\d])\s?(?:\d\)|[¹²³⁴①②③④])$")
_NEGATION = re.compile(r"(?:\b(?:not|non|no|without|zero)|(?<![가-힣])[미불비무]) ?$")
_PREPOSITION = re.compile(r"\b(?:to|between|per|in|of|since|before|after|at|from)\b")
_YEAR_FIRST = re.compile(r"(?:year|date)\b")
_LONGEST_HEADER = 200
TALLIES = ("tested", "passed", "failed", *CLASSES)
"""The concepts of a table of failures. In "failed samples", the later one is what is counted."""


class Strength(IntEnum):
    OTHER = 0
    """The name with a word that makes it something else: "failed (%)", "failures allowed"."""
    MENTION = 1
    """The name among other words, or misspelt. It is never read unasked."""
    PARTIAL = 2
    """Other words before the name. It is read only if the table needs it."""
    GUESS = 3
    NAMED = 4
    MAPPED = 5


class Match(NamedTuple):
    column: Column
    strength: Strength
    units: tuple[str, ...] = ()
    qualifier: str = ""
    """What else the header says."""
    is_mode: bool = False


@lru_cache(maxsize=2**12)
def key(text: str) -> str:
    """
    >>> key("No. of  Samples"), key("제조 년도")
    ('noofsamples', '제조연도')
    """
    return (
        "".join(c for c in known.unabridged(text) if c.isalnum() or c == "%")
        .replace("년", "연")
        .replace("yr", "year")
    )


def _in_usual_words(spelling: str) -> str:
    """Korean builds its word for rounds from parts that can each be exchanged.

    >>> _in_usual_words("총발사탄수"), _in_usual_words("시험탄수")
    ('사격발수', '시험발수')
    """
    return _ROUNDS_FIRED.sub(r"\1사격발수", spelling).replace("탄수", "발수")


def unbracketed(text: str) -> str:
    return _BRACKETS.sub(" ", plain(text))


def units_in(header: str) -> list[str]:
    """What stands in brackets, and a first or last word that is a unit. A last "Y" is an axis."""
    last = re.search(
        r"^(months) |(?:[\s,_]([^\s,_]+)|(개월수?|일수)|^([a-z]{4,}))$", unbracketed(header).strip()
    )
    word = last[last.lastindex or 0] if last else ""
    bracketed = [unit.strip() for unit in _BRACKETS.findall(plain(header)) if unit.strip()]
    return [*bracketed, word] if units.known(word) and word != "y" else bracketed


def choice_in(column: Column, text: str) -> str | None:
    """The value of a `choice` that a text stands for. Any way to fail, as in 탄피 추출불량, is a "failure"."""
    spelling = key(text) or text
    for value, words in column.choices.items():
        if any(spelling == (key(word) or word) for word in (value, *words)):
            return value
    is_mode = "failure" in column.choices and any(spelling.endswith(key(mode)) for mode in MODES.split(","))
    return "failure" if is_mode and not re.match(r"no\b", plain(text)) else None


def is_summed(column: Column) -> bool:
    return column.kind == "count" or column.additive


def is_measure(column: Column) -> bool:
    return column.kind == "number" and not column.additive and column.name != "age"


def is_label(column: Column) -> bool:
    """It says what a row is about, not what was found."""
    return column.kind not in ("count", "number", "flag") or column.name == "age"


class Names:
    """The spec's mapping comes first, then the plugin's own names, then the built-in synonyms."""

    def __init__(self, declared: Input, mapping: Mapping[str, Sequence[str]]) -> None:
        self.declared, self.mapping = declared, mapping
        self.concepts = {column.name: self._concept(column) for column in declared.columns}
        self.columns = {self.concepts[column.name]: column for column in reversed(declared.columns)}
        """By concept."""
        self.has_failures = any(self.count(concept) for concept in TALLIES[1:])
        self.needed = {name for group in unmet(declared, ()) for name in group}
        """The columns that are required, alone or as one of several."""
        self.counts_of = {
            flag.name: count
            for flag in declared.columns
            for count in declared.columns
            if (flag.kind, count.kind) == ("flag", "count") and {*flag.aliases} & {*count.aliases}
        }
        """By flag, the count that shares a header with it. The values tell which of the two is meant."""
        self.spellings: dict[str, Match] = {}
        listed: dict[str, list[str]] = {column.name: [] for column in declared.columns}
        for column, texts, strength in self._vocabulary():
            is_mode = texts == MODES
            self.spellings |= {
                key(t): Match(column, strength, is_mode=is_mode) for t in texts.split(",") if key(t)
            }
            listed[column.name] += [text for text in texts.split(",") if len(key(text)) > 1]
        self._words = {name: Words(",".join(texts)) for name, texts in listed.items()}
        self._mapped = {
            key(text): c for c in declared.columns for text in mapping.get(c.name, ()) if key(text)
        }
        self._known: dict[tuple[tuple[str, ...], bool], Match | None] = {}

    def _concept(self, column: Column) -> str:
        """A count that is named "sample_size" or "defectives" is the `tested` or `failed` of its table."""
        taken = {other.name for other in self.declared.columns}
        for concept in TALLIES[:3] if column.kind == "count" else ():
            if concept not in taken and key(column.name) in map(key, known.SYNONYMS[concept].split(",")):
                return concept
        return column.name

    def count(self, concept: str) -> Column | None:
        column = self.columns.get(concept)
        return column if column and column.kind == "count" else None

    def mentions(self, column: Column, header: str) -> bool:
        return self._words[column.name].within(header) is not None

    def is_tally(self, column: Column) -> bool:
        return self.has_failures and self.concepts[column.name] in TALLIES

    def _vocabulary(self) -> list[tuple[Column, str, Strength]]:
        """The weakest first."""
        columns = sorted(self.declared.columns, key=lambda column: column.kind == "flag")
        entries = [
            (c, known.FIRED, Strength.GUESS) for c in [self.count("tested")] if c and self.has_failures
        ]
        entries += [(c, known.GUESSES.get(self.concepts[c.name], ""), Strength.GUESS) for c in columns]
        entries += [(c, known.SYNONYMS.get(self.concepts[c.name], ""), Strength.GUESS) for c in columns]
        entries += [(c, MODES, Strength.GUESS) for c in [self.count("failed")] if c]
        entries += [(c, known.SYNONYMS.get(c.name, ""), Strength.NAMED) for c in columns]
        entries += [(c, ",".join(a.replace(",", " ") for a in c.aliases), Strength.NAMED) for c in columns]
        return entries + [(c, c.name, Strength.NAMED) for c in columns]

    def firm(self, text: str) -> Match | None:
        match = self.match(text)
        return match if match and match.strength not in (Strength.MENTION, Strength.PARTIAL) else None

    def match(self, *parts: str, is_grouped: bool = False) -> Match | None:
        """`parts` are the cells of a header from the top; `is_grouped`: the upper ones span several columns."""
        if (parts, is_grouped) not in self._known:
            is_header = parts and sum(map(len, parts)) <= _LONGEST_HEADER
            self._known[parts, is_grouped] = self._stacked(parts, is_grouped) if is_header else None
        return self._known[parts, is_grouped]

    def _stacked(self, parts: tuple[str, ...], is_grouped: bool) -> Match | None:
        *upper, last = parts
        if not upper:
            return self._single(last) or self._partial(last)
        if (match := self._single(" ".join(parts))) and not match.qualifier:
            return match
        above, below = self.match(*upper, is_grouped=is_grouped), self.match(last)
        is_share = above and units.is_share(last) and not is_measure(above.column)
        if above and (units.is_unit(last) or is_share or units.is_cumulative(last)):
            return self._qualified(above, [last.strip("()[]（）")])
        if below and not (above and is_grouped and below.strength < Strength.GUESS):
            # A group's heading names no single column, but a scale or share stated in it holds for all of them.
            stated = [u for part in upper for u in (*units_in(part), part) if not units.stated_units(u)]
            kept = [u for u in stated if units.factor(u) or units.is_share(u) or units.is_cumulative(u)]
            kept += [u for u in stated if units.known(u) and is_measure(below.column) and not below.units]
            is_own = above and above.column is below.column and not above.qualifier
            return self._qualified(below, kept[:1], [] if is_own else upper, demotes=False)
        if not (above and is_grouped) or is_label(above.column) or above.strength == Strength.OTHER:
            return None
        is_bare = known.COUNTING.cover(last) or known.TOTAL.cover(last)
        is_mode = above.column is self.count("failed") and without_mark(last) == last and not is_bare
        is_mode &= not any(w.within(last) for w in (known.RETEST, known.VISUAL, known.FUNCTION))
        is_mode &= not known.condition_in(last)
        if is_mode and not known.NOT_THE_RESULT.within(last) and not topic(last):
            return Match(above.column, Strength.GUESS, is_mode=True)
        stated = [unit for unit in units_in(last) if units.known(unit) and not units.years_in(unit)]
        return self._qualified(above, stated if is_measure(above.column) else [], [] if is_bare else [last])

    def _qualified(
        self, match: Match, more_units: Sequence[str], words: Sequence[str] = (), demotes: bool = True
    ) -> Match:
        """Words beside a name make it a guess, or something else altogether."""
        column, strength = match.column, match.strength
        words = [word for word in words if not known.COUNTING.cover(word) and key(word)]
        if words and demotes:
            strength = min(strength, Strength.GUESS)
        if column.kind == "count" and any(map(units.is_share, [*more_units, *words])):
            strength = Strength.OTHER
        if is_summed(column) and any(map(units.is_cumulative, more_units)):
            strength = Strength.OTHER
        # "Failures (2 allowed)" states its limit; "Failures (allowed)" is the limit.
        for word in (word for word in words if not re.search(r"\d", word) and not is_label(column)):
            is_other = known.WHEN_NEW.within(word) or known.NOT_THE_MEASUREMENT.within(word)
            is_other_figure = is_measure(column) and (is_other or topic(word) is Topic.QUANTITY)
            is_stock = self.is_tally(column) and known.HELD.within(word)
            if is_other_figure or is_stock or known.NOT_THE_RESULT.within(word):
                strength = Strength.OTHER
        if column.kind in ("year", "date") and any(map(known.TO_COME.within, words)):
            strength = Strength.OTHER
        qualifier = " ".join(filter(None, [*map(spaced, words), match.qualifier]))
        return Match(column, strength, (*match.units, *more_units), qualifier, match.is_mode)

    def _single(self, header: str) -> Match | None:
        text = _FOOTNOTE.sub("", plain(header)) if "(" not in header else plain(header)
        name, bracketed = _BRACKETS.sub(" ", text), [u.strip() for u in _BRACKETS.findall(text) if u.strip()]
        if column := self._mapped.get(key(header)) or self._mapped.get(key(name)):
            return Match(column, Strength.NAMED, tuple(units_in(header)))
        if re.match(r"no-test|no test\b", text):  # rounds that do not count, and no number of tests
            return None
        if match := self.spellings.get(key(text)):
            stated = [unit for unit in units_in(header) if units.known(unit)]
            return match._replace(units=tuple(stated)) if match.column.unit else match
        for unit in bracketed:  # "failed (critical)" and "year (manufacture)" are names, not units
            if not _is_unit(unit) and (match := self._named(unit + name) or self._named(name + unit)):
                return self._bracketed(match, [other for other in bracketed if other != unit])
        outer = self._named(name) or self._named_twice(name) or self._with_trailing_unit(name)
        inner = next(filter(None, (self._named(u) for u in bracketed if not _is_unit(u))), None)
        if outer and inner and inner.column is not outer.column:
            return None
        if inner and not outer and name.isascii() != "".join(bracketed).isascii():
            outer = inner._replace(strength=Strength.GUESS)
        elif outer and inner and inner.is_mode and name.isascii() == "".join(bracketed).isascii():
            outer = inner
        return outer and self._bracketed(outer, [u for u in bracketed if _is_unit(u) or not self._named(u)])

    def _bracketed(self, match: Match, bracketed: list[str]) -> Match:
        return self._qualified(match, bracketed, [text for text in bracketed if not _is_unit(text)])

    def _named(self, text: str) -> Match | None:
        spelling = key(text)
        if spelling in self.spellings:
            return self.spellings[spelling]
        if match := self.spellings.get(_in_usual_words(spelling)):
            return match._replace(strength=min(match.strength, Strength.GUESS))
        for stem in (_COUNTING.sub("", spelling), _COUNTED.sub("", spelling), spelling):
            match = self.spellings.get(stem) or self.spellings.get(stem + "수")
            if match and is_summed(match.column) and 1 < len(stem) < len(spelling):
                return match
            if (match := self.spellings.get(stem.removesuffix("s"))) and match.is_mode:
                return match
        return None

    def _with_trailing_unit(self, name: str) -> Match | None:
        """As in "age, months", "value m/s" and "age_in_years"."""
        for gap in re.finditer(r"[\s,_/]+(?:in[\s_])?", name.strip()):
            stem, unit = name.strip()[: gap.start()], name.strip()[gap.end() :]
            match = self._named(stem) if unit and units.is_unit(unit) else None
            if match and match.column.kind == "number":
                return self._qualified(match, [unit])
        return None

    def _named_twice(self, name: str) -> Match | None:
        """Two names of one column, as in "시료수 / Samples" and "Range error Y"."""
        halves = [(re.sub("[^가-힣]", "", name), re.sub("[가-힣]", "", name))]
        halves += [(name[: gap.start()], name[gap.end() :]) for gap in re.finditer(" +", name)]
        for place, (first, second) in enumerate(map(self._named, pair) for pair in halves):
            # In one language, two words for a count may narrow it: "misfire failures".
            if first and second and first.column is second.column and not (place and is_summed(first.column)):
                return first
        return None

    def _partial(self, header: str) -> Match | None:
        """In both languages the last noun is the thing: "retest failures" are failures, a "failure code" is not."""
        text = spaced(unbracketed(header))
        if len(text) > 60 or not any(map(str.isalpha, text)):
            return None
        if dated := self._dated(text):
            return dated
        hits = [(m, c) for c in self.declared.columns for m in self._words[c.name].pattern.finditer(text)]
        hits = [(m, c) for m, c in hits if not any(len(o[0]) > len(m[0]) and m[0] in o[0] for o, _ in hits)]
        if not hits or {"passed", "failed"} <= {self.concepts[column.name] for _, column in hits}:
            return None
        order = {concept: rank for rank, concept in enumerate((*TALLIES * self.has_failures, "sd"), 1)}
        hit, column = max(hits, key=lambda h: (order.get(self.concepts[h[1].name], 0), h[0].end()))
        before, after = text[: hit.start()], text[hit.end() :]
        is_of_other_kind = known.is_identifier(text) or (
            _YEAR_FIRST.match(text) and without_mark(text) == text
        )
        if _NEGATION.search(before) or (is_of_other_kind and not is_label(column)):
            return None
        if (limit := known.NOT_THE_RESULT.within(text)) and hit[0] in limit:  # "reject on"
            return Match(column, Strength.OTHER, qualifier=limit)
        if is_summed(column) and (
            each := known.EACH.within(re.sub(r"/ ?(?=1,?00)", " per ", header))
        ):  # an average is no total
            return Match(column, Strength.OTHER, qualifier=each)
        if column.additive and (reading := known.COUNTER.within(text)):
            return Match(column, Strength.OTHER, qualifier=reading)
        own = self._words[column.name].pattern
        rest = [known.COUNTING.pattern.sub(" ", own.sub(" ", part)).strip() for part in (before, after)]
        trailing = known.ON_RECORD.pattern.sub(" ", known.DEGREES.sub(" ", after))
        if verbs := known.USUAL_VERBS.get(self.concepts[column.name]):
            trailing = verbs.pattern.sub(" ", trailing)
        trailing = known.COUNTING.pattern.sub(" ", own.sub(" ", trailing)).strip()
        trailing = trailing if is_label(column) else without_mark(trailing)
        for words in (known.CONDITIONS, known.RETEST, known.COUNTING):
            trailing = re.sub(r"\b(?:at|in|on)\b", "", words.pattern.sub("", trailing))
        is_last = not trailing.strip() and not _PREPOSITION.search(re.sub(r"(?:number|no) of", "", before))
        named = self.spellings.get(key(hit[0])) or self._named(hit[0])
        strength = Strength.PARTIAL if is_last else Strength.MENTION
        match = Match(column, strength, is_mode=bool(named and named.is_mode))
        match = self._bracketed(self._qualified(match, [], [" ".join(rest)]), units_in(header))
        is_about_else = (
            match.strength == Strength.MENTION and topic(match.qualifier) and not known.RETEST.within(header)
        )
        return None if is_about_else else match

    def _dated(self, text: str) -> Match | None:
        """A word for a date with a word for the event: "date of analysis", 검사일."""
        is_dated = known.DATE.within(text.replace("to date", "")) or text.endswith(("일", "년"))
        if not is_dated or without_mark(text) != text or known.TO_COME.within(text) or topic(text):
            return None
        event = known.MADE if known.MADE.within(text) else known.TESTED
        column = self.columns.get("manufacture_year" if event is known.MADE else "test_year")
        column = column or (self.columns.get("date") if event is known.TESTED else None)
        if not column or not event.within(text) or column.kind not in ("year", "date"):
            return None
        return Match(column, Strength.PARTIAL, qualifier=known.RETEST.within(text) or "")

    def misspelt(self, header: str) -> Column | None:
        """The column with a name that is within a slip of the keyboard of this header."""
        typed = key(unbracketed(header[:_LONGEST_HEADER]))
        named = (item for item in self.spellings.items() if item[1].strength == Strength.NAMED)
        return next((match.column for spelling, match in named if is_slip(typed, spelling)), None)


def _is_unit(text: str) -> bool:
    return units.is_unit(text) or units.hints_at_scale(text)
