"""Dates a table that has no column for it, by the text around it. What only hints at old tests is put aside."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..columns.sources import Source
from ..headers import vocabulary as known
from ..messages import Choice, Doubt
from ..quoting import quoted
from ..roles import Row, Use
from ..schema import Column
from ..sheet import HEADING, TITLE, VIRTUAL, Sheet
from ..spelling import dates
from ..spelling.text import plain
from ..values.cells import convert_columns
from .notes import MOST_EXAMINED

_YEAR, _MARK = r"(?:19|20)\d\d", " ?[-./년월] ?"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    rf"(?<![a-z\d])(?<![a-z][-/])(?:'?\d{{1,4}}{_MARK}\d\d?{_MARK}(?:{_YEAR}|\d\d?)일?"
    rf"|(?:\d\d?(?:st|nd|rd|th)?[ -]?)?{_MONTH}[ -]?(?:\d\d?,? )?{_YEAR}|\d\d?[ -]{_MONTH}[ -]\d\d"
    rf"|{_YEAR}(?:{_MARK}(?:1[0-2]|0?[1-9])월?|\d{{4}})|(?:(?:fy ?)?{_YEAR}|(?:fy ?|')\d\d)(?: ?년도?)?|\d\d년도)"
    r"(?![a-z\d]|-\d{3}\b| ?(?:rounds|rds|m\b|발|개))"
)
_IN_A_LABEL = known.Words(
    "of, in, last, period, function, conducted, performed, 일, 기간, 기능, 최종, 최근, 수행"
)
_OF_A_FORM = known.Words("form, rev, revision, revised, edition, std, since, 서식, 양식, 개정, 제정, 이후")
_PLANNED = known.Words("planned, scheduled, 계획")
_OF_EXPIRY = known.Words("expiry, expires, expiration, until, life, 만료, 유효, 수명")


class _Mention(NamedTuple):
    year: int
    typed: str
    row: int
    line: str
    is_due: bool
    is_near_test: bool
    is_stated: bool
    """Its label says that it is the date of the test, and nothing else."""


def read_date(sheet: Sheet) -> None:
    """A date with a label such as "Test date" is used. The year of a title, or a day of printing, may be anything."""
    column, options = sheet.names.columns.get("test_year"), sheet.options
    if not column or column.kind != "year":
        return
    is_told = VIRTUAL[TITLE] in options.columns.get(column.name, ())
    is_dated = sheet.serving(column.name) or sheet.serving("date") or any(sheet.blocks)
    if is_dated or (not is_told and (column.name in options.columns or VIRTUAL[TITLE] in options.ignore)):
        return
    mentions = list(_mentions(sheet))
    for due in (mention for mention in mentions if mention.is_due):
        _put_due_date_aside(sheet, due.year, due.row, due.line)
    if not (past := [mention for mention in mentions if not mention.is_due]):
        if is_told:
            message, remedy = (
                Text("No date was found above the table."),
                Text("Add a column with the date of each test."),
            )
            sheet.log.add(Problem(message, remedy, setting=f"columns.{column.name}", value=VIRTUAL[TITLE]))
        return
    stated = [mention for mention in past if mention.is_stated]
    # A sheet is no older than its tests, so of dates that say nothing more the latest tells enough.
    near = {mention.row: mention for mention in sorted(past) if mention.is_near_test}
    best = min(stated or near.values(), key=lambda mention: mention.year, default=max(past))
    if is_told or (len({mention.year for mention in stated}) == 1 and _is_one_test(sheet)):
        _use(sheet, column, best)
        return
    text = Text("Nothing dates the tests but {text}. Is that their date?", text=quoted(best.line))
    choices = [
        Choice(Text("It is the date of the test"), {"columns": {column.name: VIRTUAL[TITLE]}}),
        Choice(Text("No, the tests are recent"), {"ignore": [VIRTUAL[TITLE]]}),
    ]
    advice = Text("An undated test counts as new, and here its age decides a code.")
    rows = [] if sheet.grid.is_turned else [best.row]
    sheet.log.if_old.append(Doubt("undated", text, choices, advice, rows=rows, year=best.year))


def _is_one_test(sheet: Sheet) -> bool:
    """One date cannot stand for several sections or periods, or for a lot at several ages."""
    ages, lots = sheet.serving("age")[:1], sheet.of_kind("lot")[:1]
    if ages and lots:
        tests = set(zip(lots[0].which[sheet.is_data], ages[0].value[sheet.is_data], strict=True))
        if sheet.serving("manufacture_year") or len(tests) > len({lot for lot, _ in tests}):
            return False
    return HEADING not in sheet.virtual and not sheet.serving("period") and not sheet.of_kind("date")


def _use(sheet: Sheet, column: Column, date: _Mention) -> None:
    sheet.virtual[TITLE] = [date.typed], np.zeros(len(sheet.numbers), dtype=np.intp)
    sheet.columns += convert_columns(sheet, [Source(column, TITLE, VIRTUAL[TITLE], column.name)])
    sheet.uses[TITLE] = Use.USED
    sheet.note(Text("The tests were dated by {text}.", text=quoted(date.line)))


def _mentions(sheet: Sheet) -> Iterator[_Mention]:
    """Below the table, only a date with a label counts."""
    grid, header = sheet.grid, sheet.header
    notes = np.flatnonzero(sheet.roles == Row.NOTE)[:MOST_EXAMINED] + header.stop
    for index in (*range(header.start), *notes.tolist()):
        cells = (grid.values[code] for code in grid.codes[index].tolist() if code)
        line = "\t".join(plain(c[:300] if isinstance(c, str) else c.value) for c in cells)
        is_title = index < header.start or index >= len(grid) - grid.asides
        found, label = list(_DATE.finditer(line)), ""
        for match, start in zip(found, [0, *(match.end() for match in found)], strict=False):
            before = line[start : match.start()].rstrip("\t :([").rpartition("\t")[2]
            after = line[match.end() :].partition("\t")[0]
            is_range = start and re.fullmatch(r"[\W_]*(?:to|부터)?\W*", before)
            label = label if is_range else re.split(r"[,;(|/]", before)[-1]
            beside = " ".join([*re.findall(r"[^\W\d]+", before)[-3:], *re.findall(r"^ ?\w+\b(?<!별)", after)])
            reading = dates.readings(match[0])
            year = max((date.year for date in reading.dates if date), default=0)
            is_near_test = bool(known.TESTED.within(f"{before} {after}") or known.OUTCOME.within(line))
            is_else = any(words.within(beside) for words in (known.MADE, _OF_A_FORM, _OF_EXPIRY))
            is_bare_number = match[0].isdigit() and not (is_near_test or known.DATE.within(label))
            is_due = names_due_date(
                _PLANNED.pattern.sub("", label)
            )  # a "scheduled inspection" is a routine one
            is_stated = _names_test_date(label, reading.spelling == "year")
            if year and (is_stated or is_due or (is_title and not is_else and not is_bare_number)):
                row = int(grid.numbers[index])
                yield _Mention(year, match[0], row, grid.line(index), is_due, is_near_test, is_stated)


def _names_test_date(label: str, is_bare_year: bool) -> bool:
    rest = known.DATE.pattern.sub(" ", known.TESTED.pattern.sub(" ", known.spaced(label)))
    is_covered = not _IN_A_LABEL.pattern.sub("", rest).strip()
    return bool(is_covered and known.TESTED.within(label) and (known.DATE.within(label) or not is_bare_year))


def names_due_date(label: str) -> bool:
    """Stock is often tested after its shelf life has ended, so such a date says nothing of the test."""
    return bool(known.TO_COME.within(label) and (known.TESTED.within(label) or not _OF_EXPIRY.within(label)))


def note_due_dates(sheet: Sheet) -> None:
    """A column that says when the next test is due shows, once that is past, that the last one is old."""
    for position in (p for p, use in sheet.uses.items() if use not in (Use.USED, Use.IGNORED)):
        if names_due_date(title := sheet.title(position)):
            profile = sheet.profile(position, sheet.is_data)
            is_amount = _PLANNED.within(title) and profile.mostly(lambda cell: str(cell).isdigit())
            is_dated = known.DATE.within(title) or (profile.holds == "dates" and not is_amount)
            if is_dated and (years := profile.years).any():
                first = int(np.argmin(np.where(years > 0, years, dates.LAST_YEAR)))
                row = sheet.number(first)
                _put_due_date_aside(sheet, int(years[first]), row, title)


def _put_due_date_aside(sheet: Sheet, year: int, row: int, words: str) -> None:
    text = Text(
        "By {text}, a test was due in {year}, and nothing dates the results.",
        text=quoted(words),
        year=str(year),
    )
    advice = Text(
        "An undated test counts as new. Add a column with the date of each test. "
        "A due date is not that date, so do not rename it."
    )
    sheet.log.if_old.append(Doubt("undated", text, [], advice, rows=[row], year=year))
