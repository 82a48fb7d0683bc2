"""Columns that their values make known, where the header alone leaves it open."""

import re
from itertools import permutations

import numpy as np

from ..arrays import Floats
from ..headers import vocabulary as known
from ..headers.names import Match, Strength, is_label, unbracketed, units_in
from ..roles import Use
from ..spelling import units
from ..spelling.marks import mark_in, without_mark
from ..spelling.text import plain
from ..spelling.words import outcome
from .candidates import Candidates

_MOST_COMPARED = 30
_LAUNCHED = known.Words("launch, launched, launches, released, dropped, proofed, 투하")
_FILLERS = known.Words("for, weapon, bomb, store, function, 유도탄, 실탄, 기능, 작동, 성능")
_OF_MANY = known.Words("fired, launched, released, dropped, 발사, 사격, 투하")
_YES_OR_NO = known.Words("yes, no, y, n, 예, 아니오")
_SPANS = known.Words(
    "month, quarter, qtr, half, half year, period, week, 기간, 분기, 반기, 월별, 월, 구분, 별"
)
_PERIOD = re.compile(
    r"\d\d? ?월|[1-4](?:/4)? ?분기|[상하]반기|[qh][1-4]|(?:fy ?)?(?:19|20)\d\d ?[-/] ?(?:\d\d){1,2}"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*(?:[ -]\d\d)?"
)
_PART_OF_YEAR = re.compile(
    rf"{_PERIOD.pattern}|\d\d?|[1-4] ?(?:[qh]|st|nd|rd|th)[a-z ]*|[1-4]/4|[상하]|[전후]반기"
)


def _samples(found: Candidates) -> dict[int, Match]:
    """Counts under nothing but a word for testing: 시험, 발사(발), "Number launched". A bare 1 may number a test."""
    column, samples = found.absent("tested"), {}
    for position in found.free if column else ():
        title, match = found.sheet.title(position), found.sheet.matches.get(position)
        words = known.spaced(without_mark(known.DEGREES.sub(" ", unbracketed(title))))
        is_counted = bool(units_in(title) or known.COUNTING.within(words) or _OF_MANY.within(words))
        words = known.COUNTING.pattern.sub(" ", known.CONDITIONS.pattern.sub(" ", words))
        words = _FILLERS.pattern.sub(" ", words)
        rest = _LAUNCHED.pattern.sub(" ", known.TESTED.pattern.sub(" ", words))
        is_else = match and (match.column is not column or match.strength == Strength.OTHER)
        if not column or rest == words or rest.strip() or is_else or known.is_identifier(title):
            continue
        profile, stated = found.profile(position), tuple(units_in(title))
        is_plain = all(units.is_neutral(u) or units.factor(u) or known.condition_in(u) for u in stated)
        if is_plain and profile.holds == "numbers" and (is_counted or not (profile.numbers == 1).any()):
            match = Match(column, Strength.GUESS, tuple(filter(units.factor, stated)))
            samples[position] = match._replace(qualifier=known.condition_in(title) or "")
    return {position: match for position, match in samples.items() if found.stands(position, match)}


def find_samples(found: Candidates) -> None:
    if found.names.has_failures and not (found.sheet.is_per_round or found.sheet.order):
        for position, match in _samples(found).items() if found.of("failed") or found.of("passed") else ():
            found.add(position, match)


def set_running_totals_aside(found: Candidates) -> None:
    """Of two columns that name one count, the one that accumulates the other is only checked."""
    sheet = found.sheet
    for column in (c for c in found.names.declared.columns if c.kind == "count" and found.is_open(c)):
        own = found.by_name[column.name]
        named = [p for p, match in sheet.matches.items() if match.column is column and p not in sheet.uses]
        for total, part in permutations(named[:_MOST_COMPARED], 2):
            is_told = total >= 0 and units.says_running_total(sheet.title(total))
            if is_told and part in own and found.profile(total).accumulates(found.profile(part), found.lots):
                own.pop(total, None)
                sheet.uses[total] = Use.CHECKED


def find_counted_flags(found: Candidates) -> None:
    """Under "hits" stands the result of one shot, or the count of a day's firing."""
    sheet, names, counts = found.sheet, found.names, found.names.counts_of
    if not counts:
        return
    flags = {count.name: names.columns[flag] for flag, count in counts.items()}
    results = {
        p: match
        for p, match in sheet.matches.items()
        if match.column.name in (*counts, *flags)
        and match.strength >= Strength.PARTIAL
        and p not in sheet.uses
    }
    counted = {
        p: match._replace(column=counts.get(match.column.name, match.column))
        for p, match in results.items()
        if found.profile(p).holds == "numbers"
        and (match.column.name in flags or (found.is_open(match.column) and _is_count_too(found, p, match)))
    }
    samples = found.of("tested") or _samples(found)
    is_many = any(
        (found.profile(p).numbers > 1).any()
        and (match.strength >= Strength.NAMED or _OF_MANY.within(sheet.title(p)))
        for p, match in samples.items()
        if not found.profile(p).rises(3)
    )
    is_many |= any(samples or len(counted) > 1 for p in counted if not found.profile(p).is_binary)
    is_many |= any(not found.profile(p).mostly(lambda cell: outcome(str(cell))) for p in counted)
    if counted and is_many:
        for name in counts:
            found.by_name[name].clear()
        for position, match in (counted | samples).items():
            found.add(position, match)
        return
    for position, match in results.items():
        if match.column.name in flags and found.is_open(match.column) and found.profile(position).sample:
            found.by_name[match.column.name].pop(position, None)
            if found.stands(position, flag := match._replace(column=flags[match.column.name])):
                found.add(position, flag)
    for position, match in list(found.of("tested").items()):
        if match.strength < Strength.NAMED or found.profile(position).rises(3):
            del found.of("tested")[position]


def _is_count_too(found: Candidates, position: int, match: Match) -> bool:
    """A "result" of 4 could be anything."""
    count = found.names.counts_of[match.column.name]
    return found.names.mentions(count, found.sheet.title(position)) and found.profile(position).fits(count)


def find_counter(found: Candidates) -> None:
    """Two columns of which one begins each row where the other ended the last are a counter's readings."""
    sheet, start, end = found.sheet, found.absent("start"), found.names.columns.get("end")
    if not start or not end or not found.is_open(end):
        return
    usage = {p: m for matches in found.by_name.values() for p, m in matches.items() if m.column.additive}
    readings = {
        p: found.profile(p).numbers[found.rows]
        for p in [*found.of("end"), *usage, *found.free][:_MOST_COMPARED]
        if p >= 0 and _may_be_usage(found, p)
    }
    pairs = [(a, b) for a, b in permutations(readings, 2) if _follows_on(readings[a], readings[b])]
    if len(pairs) != 1 or found.of("end").keys() - {*pairs[0]}:
        return
    (first, last), others = pairs[0], usage.keys() - {*pairs[0]}
    if others and not found.of("end"):
        if any(np.array_equal(readings[last] - readings[first], readings.get(p, [])) for p in others):
            sheet.uses |= {p: Use.CHECKED for p in pairs[0] if p not in usage}
        return
    if any(p in usage and not found.is_open(usage[p].column) for p in (first, last)):
        return
    for position, column in (first, start), (last, end):
        for matches in found.by_name.values():
            matches.pop(position, None)
        found.add(position, Match(column, Strength.GUESS, tuple(units_in(sheet.title(position)))))


def _may_be_usage(found: Candidates, position: int) -> bool:
    match, profile = found.sheet.matches.get(position), found.profile(position)
    about = known.topic(found.sheet.title(position))
    is_usage = found.concept(match) != "failed" if match else about in (None, known.Topic.CRITERION)
    return is_usage and profile.holds == "numbers" and not profile.counts_up(found.lots)


def _follows_on(starts: Floats, ends: Floats) -> bool:
    joins = max((starts[1:] == ends[:-1]).sum(), (starts[:-1] == ends[1:]).sum())
    return bool(
        2 * joins >= len(ends) > 1 and not (ends < starts).any() and 2 * (ends > starts).sum() > len(ends)
    )


def find_periods(found: Candidates) -> None:
    """Where nothing else says what a row is, a first column of years, quarters or months does."""
    sheet, column = found.sheet, found.absent("period")
    if not column or any(found.by_name[c.name] for c in found.names.declared.columns if is_label(c)):
        return
    for position in [p for p in found.free if not found.profile(p).counts_up(found.lots)][:1]:
        title, profile = sheet.header.texts[position], found.profile(position)
        is_corner = not title or (sheet.grid.is_turned and position == 0)
        is_headed = (known.DATE.within(title) or _SPANS.within(title)) and not known.MADE.within(title)
        is_distinct = len(profile.texts) == found.rows.sum()
        if (is_corner or is_headed) and is_distinct and all(map(_is_period, profile.texts[:200])):
            found.add(position, Match(column, Strength.GUESS))


def find_parts_of_years(found: Candidates) -> None:
    """Beside a column of years, one of quarters, months or halves holds the periods, and the years date them."""
    period, year, title = (
        found.names.columns.get("period"),
        found.names.columns.get("test_year"),
        found.sheet.title,
    )
    if not (period and year and found.is_open(period) and found.is_open(year)):
        return
    years = [p for p in found.of("period") if p >= 0 and not _SPANS.cover(title(p))]
    for position in (p for p in [*found.of("period"), *found.free] if p >= 0 and p not in years):
        texts = map(plain, found.profile(position).texts[:200])
        is_part = found.profile(position).varies and all(map(_PART_OF_YEAR.fullmatch, texts))
        is_dated = all(found.profile(p).fits(year) for p in years) and (years or found.of("test_year"))
        if is_part and is_dated and _SPANS.cover(title(position)):
            found.of("period").clear()
            found.add(position, Match(period, Strength.NAMED))
            if years:
                found.of("test_year").clear()
                found.add(years[0], Match(year, Strength.NAMED))
            return


def find_retests(found: Candidates) -> None:
    """Under any header, words that call some rows a retest tell which trial a row belongs to."""
    column = found.absent("trial")
    for position in found.free if column else ():
        title, texts = found.sheet.title(position), found.profile(position).texts[:200]
        is_remark = known.topic(title) is known.Topic.REMARK  # it may mention a retest in passing
        says = known.RETEST.pattern.match if is_remark else known.RETEST.pattern.search
        is_ticked = texts and known.RETEST.cover(title) and all(map(_YES_OR_NO.cover, texts))
        if column and (is_ticked or any(map(says, map(known.spaced, texts)))):
            found.add(position, Match(column, Strength.GUESS))
            return


def _is_period(text: str) -> bool:
    mark = mark_in(text)
    rest = mark.rest.strip(" -./") if mark and mark.kind == "year" else plain(text)
    return not rest or any(_PERIOD.fullmatch(part) for part in (rest, plain(text)))
