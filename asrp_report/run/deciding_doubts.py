"""Doubtful dates, sums and lot names. They refuse the data only where the analysis shows that they decide a code."""

import datetime
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ..inputs.options import ReadOptions
from ..inputs.schema import Input
from ..inputs.table import InputTable
from ..kit.phrases import stock_names
from ..model.errors import Problem
from ..model.findings import Caution, Evidence
from ..wording.text import Text

if TYPE_CHECKING:
    import pandas as pd

    from ..inputs.account import Reading

Trial = Callable[[InputTable | ReadOptions], Sequence[Evidence]]
"""The evidence with another table, or another reading of its file. There is none if that cannot be analysed."""
_OF_THE_TEST = ("test_year", "date")
_MOST_TRIALS = 24
"""Each reads the file again, so a sheet of many columns must not have one for each."""


def lot_problems(reading: "Reading", evidence: Sequence[Evidence]) -> Iterator[Problem]:
    """A lot must not pass under one spelling and not under another."""
    passes = {e.subject: e.verdict == "met" for e in evidence if e.kind == "lot"}
    for sets, problem in reading.if_unlike:
        if any(len({passes[name] for name in names if name in passes}) > 1 for names in sets):
            yield problem


def pooling_problems(reading: "Reading", evidence: Sequence[Evidence], trial: Trial) -> list[Problem]:
    """One question, if a group of rows decides a code when it is analysed alone.

    A code must move the way that the group's results point: a smaller sample is no reason to ask.
    """
    pooled = {(e.kind, e.subject): e for e in evidence}
    passing = {key: e for key, e in pooled.items() if e.verdict == "met" and not _fails(e)}
    parts = [p for p in reading.if_apart if passing or p.group.may_be_worse or p.group.may_be_better]
    held_back: list[Problem] = []
    for count, part in enumerate(sorted(parts, key=lambda part: not part.group.may_be_worse)):
        alone = [
            e for e in (trial(part.options) if count < _MOST_TRIALS else ()) if (e.kind, e.subject) in pooled
        ]
        if hidden := [e for e in alone if _fails(e) and (e.kind, e.subject) in passing]:
            message = Text(
                "{pooled} Stock that passes on their sum fails on one of them alone: {names}. "
                "To which does the requirement apply?",
                pooled=part.if_worse.message,
                names=stock_names(hidden),
            )
            return [replace(part.if_worse, message=message)]
        steps = [(e, _gravity(e) - _gravity(pooled[e.kind, e.subject])) for e in alone]
        # Of a group that cannot be analysed, nothing shows that it deserves the pass.
        worse = [e for e, step in steps if step > 0] if alone else [*passing.values()]
        if worse and part.group.may_be_worse:
            return [_as_deciding(part.if_worse, worse)]
        if (better := [e for e, step in steps if step < 0]) and part.group.may_be_better:
            held_back.append(_as_deciding(part.if_better, better))
    return held_back[:1]


def _as_deciding(problem: Problem, stock: Sequence[Evidence]) -> Problem:
    message = Text(
        "{pooled} Their results plainly differ, and the code of this stock depends on taking them "
        "together: {names}. To which does the requirement apply?",
        pooled=problem.message,
        names=stock_names(stock),
    )
    return replace(problem, message=message)


def _gravity(evidence: Evidence) -> int:
    """From 0 for a plain pass to 4 for stock below the limit of disposal."""
    if evidence.verdict == "met" and not evidence.critical_defect:
        return int(evidence.life_ends_soon)
    return 4 if evidence.below_disposal_limit else 3 if _fails(evidence) else 2


def date_problems(
    reading: "Reading", evidence: Sequence[Evidence], date: datetime.date, trial: Trial
) -> Iterator[Problem]:
    """Old tests must not pass as new, and tests after the report must not clear stock."""
    now, table = {(e.kind, e.subject): e for e in evidence}, reading.result()
    undated = {key: e for key, e in now.items() if e.validity and e.validity.tested is None}
    for year, problem, as_dated in reading.if_old:
        if year >= date.year or not undated:
            continue
        if as_dated is None:
            matters = any(e.verdict == "met" for e in undated.values())
        else:  # a report on last year's tests is current
            matters = year < date.year - 1 and any(
                _has_aged(undated.get((e.kind, e.subject), e), e) for e in trial(as_dated)
            )
        if matters:
            yield problem
    for name, is_later in _later_rows(reading.declared, table, date):
        if name not in _OF_THE_TEST:
            continue
        details = None if table.details is None else table.details[~is_later]
        rest = replace(table, frame=table.frame[~is_later], details=details)
        earlier = {(e.kind, e.subject): e for e in (() if is_later.all() else trial(rest))}
        if cleared := [e for key, e in now.items() if _is_cleared(earlier.get(key), e)]:
            message = Text(
                "This test is dated after the report of {date}. It alone would clear this stock: {names}.",
                date=date.isoformat(),
                names=stock_names(cleared),
            )
            remedy = Text("Correct its date or that of the report, or delete the rows that are later.")
            yield replace(
                table.problem(is_later.idxmax(), name, message, remedy), value=_day(table, name, is_later)
            )


def _has_aged(as_new: Evidence, as_old: Evidence) -> bool:
    is_lost = as_new.verdict == "met" and as_old.verdict != "met"
    return is_lost or as_old.expired > as_new.expired or as_old.life_ends_soon > as_new.life_ends_soon


def _is_cleared(before: Evidence | None, after: Evidence) -> bool:
    if before and _fails(before):
        return not _fails(after)
    return after.verdict == "met" and not (before and before.verdict == "met")


def _fails(evidence: Evidence) -> bool:
    is_suspended = evidence.safety and evidence.verdict == "open" and not evidence.expired
    return evidence.verdict == "missed" or evidence.critical_defect or is_suspended


def _later_rows(
    declared: Input, table: InputTable, date: datetime.date
) -> Iterator[tuple[str, "pd.Series[bool]"]]:
    """Tests are compared by the day. Any other date, such as the end of a period, may lie later in the year."""
    for column in (c for c in declared.columns if c.kind in ("year", "date") and table.has(c.name)):
        values = table.frame[column.name]
        years, days = (
            (values.dt.year, values) if column.kind == "date" else (values, table.dates(column.name))
        )
        is_later = (years > date.year).fillna(False).astype(bool)
        if column.name in _OF_THE_TEST:
            is_later |= days > datetime.datetime.combine(date, datetime.time.max)
        if is_later.any():
            yield column.name, is_later


def _day(table: InputTable, name: str, rows: "pd.Series[bool]") -> str:
    """The date of the first of these rows, or its year where no more is known."""
    days = table.dates(name)[rows].dropna()
    return str((days if len(days) else table.frame[name][rows]).iloc[0])[:10]


def future_date_cautions(
    inputs: Sequence[Input], tables: Mapping[str, InputTable], date: datetime.date
) -> Iterator[Caution]:
    """Warns of data dated after the report, which is likely a slip of typing."""
    for declared in (declared for declared in inputs if declared.name in tables):
        table = tables[declared.name]
        for name, is_later in _later_rows(declared, table, date):
            text = Text(
                "The data has a date later than this report: {date} in row {row}.",
                date=_day(table, name, is_later),
                row=str(table.row_of(is_later.idxmax())),
            )
            remedy = Text("If it is a slip of typing, correct it in {file}.", file=table.file)
            yield Caution("later_than_report", text, remedy)
            break
