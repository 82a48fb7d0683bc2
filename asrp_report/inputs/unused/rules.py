"""Gives a role to each column that is not read, by the first rule that applies. One that none explains is a doubt."""

from collections.abc import Callable, Collection
from functools import partial

import numpy as np

from ...wording.text import Text
from ..arrays import splits_groups
from ..headers import vocabulary as known
from ..headers.names import TALLIES, Strength, is_measure, unbracketed, units_in
from ..headers.vocabulary import Topic, topic
from ..quoting import some
from ..roles import Row, Use
from ..rows.dates_around import names_due_date
from ..schema import Column
from ..sheet import HEADING, SHEET, Sheet
from ..spelling import numbers, units
from ..spelling.marks import mark_in
from ..spelling.words import MODES, outcome
from . import remarks
from .derived import explain_together, is_derived
from .rivals import Rivals
from .spare import Spare
from .splits import question_repeated_samples, question_split
from .unscored import question_planned, question_unscored

_FAILED = known.Words(f"{MODES}, failed, failures, malfunctions, 불량, 실패")
_FREQUENCY = known.Words("frequency, freq, occurrences, tally, 도수, 빈도, 빈도수")
_HOW_MANY = known.Words("count, readings, how many, 개수, 건수, 횟수")


def examine_unused(sheet: Sheet, found: Collection[str]) -> None:
    """`found` are the declared columns that the table has."""
    rows = sheet.is_data | (sheet.roles == Row.UNTESTED)

    def spare_at(position: int) -> Spare:
        return Spare(sheet, position, sheet.profile(position, rows))

    for position in {column.position for column in sheet.columns if column.form == "class"}:
        question_repeated_samples(spare_at(position))
    for position in {c.position for c in sheet.columns if c.kind in ("text", "flag") or c.form == "outcome"}:
        if position >= 0:
            remarks.question_words(spare_at(position))
    spares = {p: spare_at(p) for p in sheet.positions if p not in sheet.uses and p != SHEET}
    trials = [spare_at(column.position) for column in sheet.serving("trial")]  # they may be remarks too
    question_unscored(sheet, [*spares.values(), *trials])
    question_planned(sheet, [*spares.values(), *trials])
    for position, spare in spares.items():
        if spare.profile.holds == "nothing":
            sheet.uses[position] = Use.EMPTY
        elif spare.match and known.DERIVED.within(spare.title) and is_derived(spare):
            sheet.uses[position] = Use.CHECKED
    explain_together(sheet, spares)
    rivals = Rivals(sheet)
    rivals.compare([spare for p, spare in spares.items() if p not in sheet.uses and p >= 0])
    rules: list[Callable[[Spare], Use | None]] = [
        _heading,
        _frequency,
        _serial,
        question_repeated_samples,
        remarks.question_words,
        remarks.other_unit,
        partial(_lookalike, settled={*found, *sheet.options.columns}),
        _other_results,
        _failures_beside_measurements,
        lambda spare: Use.CHECKED if is_derived(spare) else None,
        rivals.take_unnamed,
        question_split,
        _harmless,
    ]
    unexplained = []
    for position, spare in spares.items():
        if position not in sheet.uses and position not in rivals.open:
            use = next(filter(None, (rule(spare) for rule in rules)), None)
            sheet.uses[position] = use or Use.IN_DOUBT
            unexplained += [] if use else [position]
    rivals.ask()
    _report(sheet, [position for position in unexplained if position not in rivals.open])


def _report(sheet: Sheet, unexplained: list[int]) -> None:
    if unexplained:
        text = Text(
            "Columns of figures or results were not used: {names}.",
            names=some(map(sheet.title, unexplained), 8),
        )
        sheet.ask("column_ignored", text, [sheet.ignoring(*unexplained)], refuses=False, columns=unexplained)
    unused = [p for p, use in sorted(sheet.uses.items()) if use != Use.USED and p >= 0]
    if titles := [sheet.title(p) for p in unused if sheet.uses[p] != Use.EMPTY or sheet.header.texts[p]]:
        sheet.note(Text("These columns were not used: {names}.", names=some(titles, 12)))


def _heading(spare: Spare) -> Use | None:
    """Headings divide the rows, unless they only repeat what the rows say: "Lot A", "1986 production"."""
    if spare.position != HEADING:
        return None
    sheet, profile = spare.sheet, spare.profile
    for column in sheet.of_kind("lot", "year", "text"):
        rows = sheet.is_data & column.is_read
        pairs = set(zip(profile.which[rows].tolist(), column.value[rows].tolist(), strict=True))
        rests = {str(profile.cells[index]).replace(str(value), "\0", 1) for index, value in pairs}
        if len(rests) == 1 and "\0" in rests.pop():
            return Use.LABEL
    return question_split(spare) or Use.LABEL


def _frequency(spare: Spare) -> Use | None:
    """It says how often each reading was found."""
    sheet, profile, rows = spare.sheet, spare.profile, spare.profile.is_filled
    if not sheet.measures or sheet.serving("tested") or sheet.serving("sd") or profile.holds != "numbers":
        return None
    name = known.COUNTING.pattern.sub(" ", known.spaced(unbracketed(spare.title)))
    is_count = _HOW_MANY.within(spare.title) and _HOW_MANY.cover(f"count {name}")
    if not (_FREQUENCY.cover(name) or (is_count and not profile.counts_up(sheet.groups))):
        return None
    if not all(map(units.is_neutral, units_in(spare.title))) or (profile.numbers[rows] % 1).any():
        return None
    if not splits_groups(sheet.groups[rows], profile.categories[rows]):
        return None
    text = Text("{header} seems to say how often each reading was found.", header=spare.header)
    choice = sheet.ignoring(spare.position)._replace(label=Text("No, each row is one reading"))
    sheet.ask(
        "column_ignored",
        text,
        [choice],
        Text("Give each reading a row of its own."),
        columns=[spare.position],
    )
    return Use.IN_DOUBT


def _serial(spare: Spare) -> Use | None:
    sheet, profile = spare.sheet, spare.profile
    is_failures = spare.match and sheet.names.concepts[spare.match.column.name] in TALLIES[2:]
    if is_failures or spare.about in (Topic.CONDITION, Topic.QUANTITY):
        return None
    is_only_row = spare.position == 0 and profile.is_filled.sum() == 1 and profile.texts == ["1"]
    if not is_only_row and not profile.counts_up(sheet.groups):
        return None
    may_number_tests = not (spare.about or sheet.is_per_round or sheet.names.declared.repeats_expected)
    return (question_split(spare) if may_number_tests else None) or Use.SERIAL


def _lookalike(spare: Spare, settled: set[str]) -> Use | None:
    """It suits a column that the analysis could use and the file otherwise lacks."""
    sheet, profile, column = spare.sheet, spare.profile, _resembled(spare)
    if not column or column.name in settled or sheet.amount(sheet.names.concepts[column.name]) is not None:
        return None
    if spare.match and spare.match.strength == Strength.NAMED and column.kind == "choice":
        if split := question_split(spare):
            return split
    elif not (profile.fits(column) or (column.kind == "year" and spare.is_dated)) or (
        not (sheet.names.is_tally(column) or column.name == "lot_size") and is_derived(spare)
    ):
        return None
    columns, fields = [column], {"header": spare.header, "name": column.name}
    if (
        column.name == "test_year"
        and "manufacture_year" not in settled
        and not known.TESTED.within(spare.title)
    ):
        columns += filter(None, [sheet.names.columns.get("manufacture_year")])
    if refuses := _could_change_a_code(spare, column):
        text = Text('{header} may be the column "{name}". Is it?', **fields)
    else:
        text = Text("The column {header} was not used, but may bear on the result.", **fields)
    choices = [sheet.reading_as(Text('It is "{name}"', name=c.name), c.name, spare.position) for c in columns]
    advice = Text('The column "{name}" holds: {meaning}', name=column.name, meaning=column.description)
    choices.append(sheet.ignoring(spare.position))
    sheet.ask(
        "column_ignored",
        text,
        choices,
        advice if refuses and column.description else None,
        refuses,
        [spare.position],
    )
    return Use.IN_DOUBT


def _resembled(spare: Spare) -> Column | None:
    names, match = spare.sheet.names, spare.match
    if names.count("lot_size") and spare.about is not Topic.ITEM and _is_much_sampled_stock(spare):
        return names.count("lot_size")
    if match:
        is_else = topic(match.qualifier) or (spare.sheet.blocks and spare.about is Topic.STATISTIC)
        return None if is_else or match.column.kind == "text" else match.column
    is_unknown = not (spare.about or spare.is_named_otherwise)
    if is_unknown and not mark_in(spare.title) and (slip := names.misspelt(spare.title)):
        return slip
    if spare.is_dated and not spare.is_named_otherwise:
        return names.columns.get("test_year")
    return names.columns.get("lot") if is_unknown and _heads_turned_table(spare) else None


def _could_change_a_code(spare: Spare, column: Column) -> bool:
    """Whether the report could be wrong without this column."""
    sheet = spare.sheet
    if sheet.names.is_tally(column) or _heads_turned_table(spare):
        return True
    if column.name == "lot_size":
        return _is_much_sampled_stock(spare)
    if column.name in ("test_year", "date"):  # an undated test counts as new
        has_age = sheet.serving("age") and sheet.serving("manufacture_year")
        is_other_event = known.ISSUED.within(spare.title) or known.SERVICED.within(spare.title)
        return not (has_age or sheet.serving("test_year") or sheet.serving("date") or is_other_event)
    return not spare.match


def _is_much_sampled_stock(spare: Spare) -> bool:
    """The size of a lot narrows its bounds once the sample is a good part of it."""
    sheet, is_size = spare.sheet, spare.match and spare.match.column.name == "lot_size"
    if not (is_size or known.is_stock(spare.title)) or (tested := sheet.amount("tested")) is None:
        return False
    stock, tested = spare.profile.numbers, np.nan_to_num(tested)
    drawn = np.bincount(sheet.groups, tested)[sheet.groups]
    return bool(((stock > tested) & (4 * drawn >= stock)).any())


def _heads_turned_table(spare: Spare) -> bool:
    """The names along the top of such a table seldom have a header of their own."""
    return spare.sheet.grid.is_turned and spare.position == 0


def _other_results(spare: Spare) -> Use | None:
    """A retest or unfired rounds, in a form that cannot be added to the counts."""
    profile, tested = spare.profile, spare.sheet.amount("tested")
    is_retest = known.RETEST.within(spare.title) is not None
    if tested is None or not (spare.sheet.names.has_failures or spare.sheet.names.counts_of) or spare.about:
        return None
    if profile.holds == "fractions":
        wholes = np.array([max(numbers.fraction(cell) or (0,)) for cell in profile.cells])[profile.which]
        matters = is_retest or not (wholes == tested)[profile.is_filled].all()
    elif profile.holds == "numbers":
        matters = bool((is_retest or known.UNFIRED.within(spare.title)) and np.nansum(profile.numbers))
    else:
        matters = is_retest and profile.holds == "outcomes" and not spare.is_symbolic
    if not matters:
        return None
    text = Text("{header} seems to change the counts beside it. Does it?", header=spare.header)
    advice = Text("If it does, give each test a row, with the rounds that were fired and those that failed.")
    choice = spare.sheet.ignoring(spare.position)
    if known.UNFIRED.within(spare.title):
        advice = Text("If the number tested includes these rounds, subtract them from it in the file.")
        choice = choice._replace(label=Text("The number tested does not include them"))
    spare.sheet.ask("columns_compete", text, [choice], advice, columns=[spare.position])
    return Use.IN_DOUBT


def _failures_beside_measurements(spare: Spare) -> Use | None:
    """No line for the spec is offered, since ignoring duds is no answer."""
    sheet, name = spare.sheet, known.COUNTING.pattern.sub(" ", known.spaced(unbracketed(spare.title)))
    if sheet.names.has_failures or sheet.names.counts_of or not sheet.measures or not _FAILED.cover(name):
        return None
    if not np.nansum(spare.profile.numbers):
        return None
    text = Text(
        "{header} counts rounds that failed, and this analysis judges only measurements.", header=spare.header
    )
    advice = Text(
        "Judge them in a pass/fail analysis of the same item. Only then name the column under ignore."
    )
    sheet.ask("column_ignored", text, [], advice, columns=[spare.position])
    return Use.IN_DOUBT


def _harmless(spare: Spare) -> Use | None:
    """Words, names of people, places and papers, the limits of the test, and a setting that never varies."""
    profile, about, title = spare.profile, spare.about, spare.title
    if about is Topic.REMARK:
        return None if remarks.reports_rounds(spare) else Use.NOTE
    if about in (Topic.CONTEXT, Topic.IDENTIFIER, Topic.ITEM, Topic.STATISTIC):
        return Use.LABEL
    lacks_classes = spare.sheet.names.count("critical") and not spare.sheet.serving("critical")
    is_coded = known.DEFECT_CLASS.within(title) and all(
        len(t) <= 3 and t.isascii() for t in profile.texts[:20]
    )
    if lacks_classes and is_coded:
        return None  # class I may be critical
    if profile.holds in ("text", "outcomes"):
        return None if profile.holds == "outcomes" and _contradicts(spare) else Use.LABEL
    if profile.holds == "dates" and about is not Topic.QUANTITY:
        is_of_one_year = len(np.unique(profile.years[profile.years > 0])) < 2
        return Use.LABEL if is_of_one_year or names_due_date(title) else None
    is_measured = spare.is_named_otherwise and is_measure(spare.sheet.matches[spare.position].column)
    is_computed = not is_measured and (units.is_share(title) or units.is_cumulative(title))
    is_stated = (about is Topic.CRITERION or spare.is_named_otherwise) and not is_computed
    is_constant = profile.holds != "fractions" and not profile.varies
    if (is_stated and not is_measured) or (is_constant and (is_stated or about is Topic.CONDITION)):
        return Use.LABEL
    return Use.LABEL if is_constant and not np.nansum(profile.numbers) else None


def _contradicts(spare: Spare) -> bool:
    """A word for a failure, or one of mixed marks, in a row that counts none."""
    sheet, profile = spare.sheet, spare.profile
    if spare.is_symbolic and (spare.match or not profile.varies):
        return spare.match is not None
    said = [outcome(str(cell)) for cell in profile.cells]
    is_bad = np.array([bool(o and (o.failed or (o.failed is None and not o.is_yes))) for o in said])
    failed, flags = spare.sheet.amount("failed"), sheet.of_kind("flag")
    has_failed = failed > 0 if failed is not None else ~flags[0].value if flags else ~sheet.is_data
    return bool((is_bad[profile.which] & profile.is_filled & ~has_failed).any())
