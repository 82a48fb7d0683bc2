"""Years and ages that stand in headers, headings or sheet names, and columns that repeat for each of them."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..arrays import agree, splits_groups
from ..headers import vocabulary as known
from ..headers.header import lists_stock
from ..headers.names import (
    TALLIES,
    Match,
    Strength,
    is_label,
    is_measure,
    is_summed,
    key,
    unbracketed,
    units_in,
)
from ..messages import Choice
from ..quoting import quoted, some
from ..roles import Use
from ..schema import Column
from ..sheet import ACROSS, HEADING, SHEET, Sheet
from ..spelling import units
from ..spelling.dates import full_year
from ..spelling.marks import Mark, mark_in
from ..spelling.text import plain
from ..spelling.words import lot_within, year_in
from .candidates import Candidates

_YEARS = ("test_year", "manufacture_year")
_FILLERS = known.Words(
    "shot, round, rd, sample, reading, rep, after, at, year, age, storage, 저장, 경과, 후, 탄, 시료, 제"
)


def which_year(found: Candidates, text: str, splits_lots: bool) -> Column | None:
    """The absent year column that a year with these words around it belongs to. A lot is made only once."""
    if known.MADE.within(text):
        return found.absent("manufacture_year")
    lots = [found.profile(position).texts[:1] for position in found.of("lot")]
    is_made_known = found.of("manufacture_year") or any(texts and year_in(texts[0]) for texts in lots)
    return found.absent("test_year") if known.TESTED.within(text) or is_made_known or splits_lots else None


def _ask_which(found: Candidates, reference: str, examples: Iterable[str], concepts: Iterable[str]) -> bool:
    labels = {"test_year": Text("Years of the test"), "manufacture_year": Text("Years of manufacture")}
    columns = [column for concept in concepts if (column := found.absent(concept))]
    choices = [Choice(labels.get(c.name, Text("Ages")), {"columns": {c.name: reference}}) for c in columns]
    if choices:
        text = Text("Nothing says what is meant by {names}. Which is it?", names=some(examples, 3))
        found.sheet.ask("years_in_doubt", text, choices)
    return bool(choices)


def find_dates(found: Candidates) -> None:
    """Columns headed only "date" or "year", and the years and lots in headings and sheet names."""
    sheet = found.sheet
    for position in found.free:
        title = sheet.title(position)
        is_event = (known.TESTED.within(title) or known.MADE.within(title)) and not known.topic(title)
        is_event = is_event and not known.TO_COME.within(title) and not known.RETEST.within(title)
        if not (
            known.DATE.cover(unbracketed(title)) or (is_event and found.profile(position).holds == "dates")
        ):
            continue
        years = found.profile(position).years
        if not found.profile(position).fits(Column("", "year", "")) or not years.any():
            continue
        is_day = not re.search("year|yr|fy|[연년]도", sheet.title(position).lower())
        splits = bool(found.of("lot")) and splits_groups(found.lots[years > 0], years[years > 0])
        column = which_year(found, f"{title} test" if is_day else title, splits)
        made = [found.profile(p).years[years > 0] for p in found.of("manufacture_year") if p >= 0]
        if column and all((m <= years[years > 0]).all() and (m < years[years > 0]).any() for m in made):
            found.add(position, Match(column, Strength.GUESS))
    _find_by_retests(found)
    for position in (HEADING, SHEET)[: 1 + sheet.is_one_of_many]:
        if position in sheet.virtual and position not in sheet.uses and position not in found.taken:
            _find_within(found, position)


def _find_by_retests(found: Candidates) -> None:
    """A lot is made and received once, so the only dates that run over the years within it are those of its tests."""
    sheet, column = found.sheet, found.absent("test_year")
    free = found.free if column and found.of("lot") else []
    dated = [position for position in free if found.profile(position).holds == "dates"]
    if not column or len(dated) != 1:
        return
    title, years = sheet.title(dated[0]), found.profile(dated[0]).years
    is_else = known.topic(title) or any(w.within(title) for w in (known.TO_COME, known.MADE, known.RETEST))
    if not is_else and years[found.rows].all() and splits_groups(found.lots[found.rows], years[found.rows]):
        found.add(dated[0], Match(column, Strength.GUESS))
        text = Text("The column {header} was taken for the date of the test.", header=quoted(title))
        choice = sheet.reading_as(Text("It is the date of the test"), column.name, dated[0])
        sheet.ask("date_as_test", text, [choice], refuses=False, columns=dated)


def _find_within(found: Candidates, position: int) -> None:
    texts = found.profile(position).texts
    lots = [lot_within(text) for text in texts]
    lot = found.absent("lot") if position == HEADING and all(lots) else None
    rests = [text.replace(name or "", "", 1) if lot else text for text, name in zip(texts, lots, strict=True)]
    marks = [mark for text in rests if (mark := mark_in(text)) and mark.kind == "year"]
    is_dated = len(marks) == len(texts) and (len(texts) > 1 or position == SHEET or bool(lot))
    if len({key(text) for text in ([mark.rest for mark in marks] if is_dated else rests)}) != 1:
        return
    if lot:
        found.add(position, Match(lot, Strength.GUESS))
    if not is_dated:
        return
    named = [found.profile(p).categories[found.rows] for p in found.of("lot") if p >= 0]
    splits = any(splits_groups(lots, found.profile(position).categories[found.rows]) for lots in named)
    if column := which_year(found, marks[0].rest, splits or (position == SHEET and found.sheet.shares_lots)):
        found.add(position, Match(column, Strength.GUESS))
    elif not found.of("test_year") and _ask_which(found, found.sheet.title(position), texts, _YEARS):
        found.sheet.uses[position] = Use.IN_DOUBT


def _mark_of(sheet: Sheet, position: int) -> Mark | None:
    title = known.DEGREES.sub(" ", plain(sheet.title(position)))
    return Mark("age", 0, "years", "0", "") if known.WHEN_NEW.cover(unbracketed(title)) else mark_in(title)


def bare_series(sheet: Sheet, positions: Iterable[int]) -> list[int]:
    """Columns that are headed by nothing but years, ages or round numbers."""
    kinds = {}
    for position in positions:
        if (mark := _mark_of(sheet, position)) and sheet.header.texts[position]:
            rest = known.spaced(unbracketed(mark.rest))
            for words in (_FILLERS, known.TESTED, known.COUNTING, known.OUTCOME):
                rest = words.pattern.sub("", rest)
            if len(rest.strip().encode()) <= 1:
                kinds[position] = mark.kind, rest.strip()
    commonest = Counter(kinds.values()).most_common(1)
    return [p for p, kind in kinds.items() if kind == commonest[0][0] and commonest[0][1] > 1]


def find_series(found: Candidates) -> None:
    """Such columns hold the result that the table lacks, if it can be only one thing."""
    series, columns = bare_series(found.sheet, found.free), found.names.declared.columns
    lacking = [c for c in columns if c.name in found.lacking and not is_label(c) and found.is_open(c)]
    holds = {found.profile(position).holds for position in series} - {"nothing"}
    target = None
    if holds == {"outcomes"} and found.absent("tested") and found.names.has_failures:
        target = found.names.count("passed") or found.names.count("failed")
        found.sheet.is_per_round = target is not None
    elif holds == {"outcomes"}:
        target = next((column for column in lacking if column.kind == "flag"), None)
    elif (
        len(lacking) == 1
        and is_measure(lacking[0])
        and all(found.profile(p).fits(lacking[0]) for p in series)
    ):
        target = lacking[0]
    elif holds == {"numbers"} and _is_stock_by_year(found):
        target = found.absent("quantity")
    for position in series if target else ():
        stated = tuple(unit for unit in units_in(found.sheet.title(position)) if not units.years_in(unit))
        found.add(
            position, Match(target or columns[0], Strength.GUESS, stated, f"({found.sheet.title(position)})")
        )


def read_rounds_for_mean(found: Candidates) -> None:
    """A mean can hide one reading that is past a limit, so the readings beside it are read in its place."""
    sheet, names = found.sheet, found.names
    for column in (c for c in names.declared.columns if c.required and is_measure(c) and found.is_open(c)):
        own = found.by_name[column.name]
        marks = {p: _mark_of(sheet, p) for p in (*found.free, *own) if p >= 0}
        named = [p for p, match in sheet.matches.items() if match.column is column and marks.get(p)]
        series = bare_series(sheet, found.free) or sorted(named)
        numbers = [mark.value for p in series if (mark := marks[p]) and mark.kind == "number"]
        means = own.keys() - {*series}
        if not names.declared.repeats_expected or len(means) != 1 or len(series) < 2:
            continue
        (mean,), rounds = means, np.array([found.profile(position).numbers for position in series])
        expected = np.nansum(rounds, axis=0) / np.maximum(np.isfinite(rounds).sum(axis=0), 1)
        if numbers != [*range(1, len(series) + 1)] or not agree(found.profile(mean).numbers, expected):
            continue
        stated = own[mean].units
        for other in (
            c for c in names.declared.columns if is_measure(c) or names.concepts[c.name] == "tested"
        ):
            sheet.uses |= {
                p: Use.LABEL for p in found.by_name[other.name] if p not in series
            }  # its SD, and so on
            found.by_name[other.name].clear()
        sheet.uses[mean] = Use.CHECKED
        for position in series:
            title = sheet.title(position)
            found.add(
                position,
                Match(
                    column, Strength.GUESS, tuple(dict.fromkeys([*stated, *units_in(title)])), f"({title})"
                ),
            )
        header = quoted(sheet.title(mean))
        sheet.note(
            Text("The single values were read. Their mean, {header}, agrees with them.", header=header)
        )


def _is_stock_by_year(found: Candidates) -> bool:
    """Beside lots or years of manufacture, years across the top would be one stock counted again and again."""
    is_bare = found.absent("manufacture_year") or ACROSS in found.sheet.options.columns.get(
        "manufacture_year", ()
    )
    return bool(is_bare) and not found.of("lot") and lists_stock(found.names, found.sheet.titles)


def find_blocks(found: Candidates) -> dict[int, int]:
    """The block of each column that belongs to one. `sheet.blocks` gets what their headers say."""
    sheet, columns = found.sheet, found.names.declared.columns
    marks = {p: mark for p in sorted(found.taken) if p >= 0 and (mark := _mark_of(sheet, p))}
    for kind in ("year", "age", "number"):
        keys = {p: re.sub(r"\D", "", m.typed) + m.unit for p, m in marks.items() if m.kind == kind}
        repeated = [c for c in columns if len({keys[p] for p in found.by_name[c.name] if p in keys}) > 1]
        if not all(map(is_label, repeated)):
            firsts = {keys[position]: marks[position] for position in keys}
            if (given := _given_by(found, list(firsts.values()), repeated)) is not None:
                sheet.blocks, order = given, list(firsts)
                return {position: order.index(name) for position, name in keys.items()}
    listed = [list(found.by_name[c.name]) for c in columns if len(sheet.options.columns.get(c.name, ())) > 1]
    if all(is_summed(c) for c in columns if list(found.by_name[c.name]) in listed):
        return {}
    if len(set(map(len, listed))) > 1:
        sheet.log.add(Problem(Text("These lists of headers must be of one length."), setting="columns"))
    sheet.blocks = [{} for _ in range(max(map(len, listed)))]
    return {position: block for positions in listed for block, position in enumerate(positions)}


def _given_by(
    found: Candidates, marks: list[Mark], repeated: list[Column]
) -> list[dict[str, float | str]] | None:
    """`None` if the repeated columns are not known to be separate tests."""
    sheet, kind, values = found.sheet, marks[0].kind, [mark.value for mark in marks]
    blank: list[dict[str, float | str]] = [{} for _ in marks]
    told = (c for c in found.names.declared.columns if ACROSS in sheet.options.columns.get(c.name, ()))
    column, typed = next(told, None), [mark.typed for mark in marks]
    is_series = len({key(m.rest) for m in marks}) <= sum(len(found.by_name[c.name]) for c in repeated) / len(
        marks
    )
    if not column and is_series and any(c.kind in ("year", "date") or c.name == "age" for c in repeated):
        return blank
    if not column and kind == "year":
        words = [*(sheet.titles if _is_stock_by_year(found) else ()), *(mark.rest for mark in marks)]
        column = which_year(found, " ".join(words), splits_lots=bool(found.of("lot")))
        column = column or found.absent("period")
        if not column:
            return blank if not found.of("test_year") and _ask_which(found, ACROSS, typed, _YEARS) else None
    elif not column and kind == "age":
        may_be_years = all(re.fullmatch(r"\d\d ?년", text) for text in typed) and any(v % 5 for v in values)
        if may_be_years and found.of("manufacture_year"):
            return blank if _ask_which(found, ACROSS, typed, ("test_year", "age")) else None
        column = found.absent("age")
    elif not column:
        is_counted = values == list(range(1, len(values) + 1))
        are_rounds = sheet.is_per_round or all(is_measure(c) or c.kind == "flag" for c in repeated)
        has_mean = any(not match.qualifier for c in repeated for match in found.by_name[c.name].values())
        if (
            are_rounds
            and is_counted
            and not has_mean
            and (sheet.is_per_round or found.names.declared.repeats_expected)
        ):
            return blank
        return blank if "age" in found.lacking and _ask_which(found, ACROSS, typed, ["age"]) else None
    if column is None or (
        column.name == "age" and not column.unit and any(m.unit not in ("", "years") for m in marks)
    ):
        return None
    return [{column.name: _value_of(mark, column)} for mark in marks]


def _value_of(mark: Mark, column: Column) -> float | str:
    if column.name == "age":
        factor = (units.years_in(mark.unit) or 0) / (units.years_in(column.unit) or 1)
        return float(f"{mark.value * (factor or 1):.14g}")
    year = full_year(f"{int(mark.value):02}")
    return str(year) if column.kind == "text" else year


def can_be_shared(found: Candidates, position: int, match: Match) -> bool:
    """Whether a column outside the blocks holds for each of them. One that sums them up does not."""
    concept, title = found.concept(match), found.sheet.title(position)
    if concept == "quantity" and match.column.required:
        message = Text("This stock would count once for each of the tests in its row.")
        remedy = Text("Keep the columns of one test, and name the others under ignore.")
        found.sheet.log.add(Problem(message, remedy, column=title))
    if match.strength == Strength.MAPPED or not (concept in (*TALLIES, "sd") or match.column.additive):
        return True
    return (
        concept == "tested" and any(found.sheet.blocks) and not re.search(r"total|계$|총|전체", title.lower())
    )
