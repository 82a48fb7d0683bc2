"""Cautions that need the report's date, which an analysis cannot see."""

from collections.abc import Iterator

from .evaluation import Analysis
from .findings import Caution
from .wording.text import Text


def date_cautions(analysis: Analysis, year: int) -> list[Caution]:
    return [*_later_than_the_report(analysis, year), *_overdue(analysis, year)]


def _later_than_the_report(analysis: Analysis, year: int) -> Iterator[Caution]:
    for declared in analysis.inputs:
        table = analysis.tables.get(declared.name)
        for column in declared.columns:
            if table and column.kind in ("year", "date") and table.has(column.name):
                values = table.frame[column.name]
                years = values.dt.year if column.kind == "date" else values
                if years.max() > year:
                    text = Text(
                        "{file} has a year later than this report: {year} in row {row}.",
                        file=table.file,
                        year=str(int(years.max())),
                        row=str(years.idxmax()),
                    )
                    yield Caution("later_than_report", text, Text("If it is a slip of typing, correct it."))
                    break


def _overdue(analysis: Analysis, year: int) -> Iterator[Caution]:
    due = [e.next_test for e in analysis.findings.evidence if e.verdict == "met" and e.next_test]
    if overdue := [when for when in due if when < year]:
        text = Text(
            "{n:,} favourable {n:verdict is|verdicts are} past the year of the next test (the earliest: {first}).",
            n=len(overdue),
            first=str(min(overdue)),
        )
        detail = Text("The table of codes gives the years. Test that stock again before relying on its code.")
        yield Caution("test_overdue", text, detail)
