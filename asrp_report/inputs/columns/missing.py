"""Says which columns the table lacks, and offers only those of the file that could be nothing else."""

from collections.abc import Collection
from itertools import islice, product

import numpy as np

from ...wording.text import Text
from ..arrays import Floats
from ..headers import vocabulary as known
from ..headers.names import TALLIES, Strength, is_label, is_measure
from ..headers.vocabulary import is_stock, topic
from ..messages import Choice
from ..quoting import quoted, sentences, some
from ..roles import Use
from ..schema import Column, unmet
from ..sheet import Sheet
from ..spelling.words import CLASSES
from .blocks import bare_series


def ask_for_missing(sheet: Sheet, found: Collection[str]) -> None:
    groups = unmet(
        sheet.names.declared, {*found, *(name for name, given in sheet.options.columns.items() if given)}
    )
    counts = [column for column in sheet.names.counts_of.values() if column.name in found]
    if len(counts) == 1 and (tested := sheet.names.count("tested")) and tested.name not in found:
        groups.append([tested.name])
    if not groups:
        return
    lines = [
        Text('The column "{name}" is missing.', name=group[0])
        if len(group) == 1
        else Text("One of the columns {names} is needed.", names=some(group))
        for group in groups
    ]
    wanted = {name for group in groups for name in group}
    for position, match in (item for item in sheet.matches.items() if item[1].column.name in wanted):
        header, word = quoted(sheet.title(position)), quoted(match.qualifier or " ".join(match.units))
        if sheet.uses.get(position) == Use.SERIAL:
            lines.append(Text("{header} numbers the rows, and is no count.", header=header))
        elif match.strength == Strength.OTHER and position not in sheet.uses:
            lines.append(Text("{header} is something else, by its {word}.", header=header, word=word))
    offers = [
        _offers(sheet, [c for c in sheet.names.declared.columns if c.name in group]) for group in groups
    ]
    choices, positions = [], set()
    for picks in islice(product(*offers), 50):
        mapping = dict(picks)
        used = [position for columns in mapping.values() for position in columns]
        if len(used) == len(set(used)):
            positions |= set(used)
            labels = [
                Text('{headers} as "{name}"', headers=some(map(sheet.title, p)), name=n)
                for n, p in mapping.items()
            ]
            references = {name: [*map(sheet.reference, columns)] for name, columns in mapping.items()}
            choices.append(Choice(Text("{names:, }", names=labels), {"columns": references}))
    advice = sentences(sheet.headers_found(), Text("Add the column, or give it that name as its header."))
    sheet.ask("column_missing", sentences(*lines), choices[:4], advice, columns=sorted(positions))


def _offers(sheet: Sheet, columns: list[Column]) -> list[tuple[str, list[int]]]:
    """A header that comes close, or else the only column whose values fit."""
    spare = [p for p in range(sheet.codes.shape[1]) if p not in sheet.uses][:100]
    series = bare_series(sheet, spare)
    sets = [[position] for position in spare if position not in series] + [series] * bool(series)
    close, fitting, is_mentioned = [], [], False
    for positions, column in product(sets, columns):
        title, match = sheet.title(positions[0]), sheet.matches.get(positions[0])
        named = match.column if match else sheet.names.misspelt(title)
        # Beside "rounds per weapon", an unknown count is more likely the weapons than the rounds.
        is_mentioned |= named is column and bool(known.EACH.within(title))
        if (match and match.strength == Strength.OTHER) or not _fits(sheet, positions, column):
            continue
        is_mentioned |= named is column
        if named is column and not (match and is_measure(column)):  # "velocity loss" is no velocity
            close.append((column.name, positions))
        elif (
            not topic(title)
            and not is_stock(title)
            and not (named and (named in columns or named.kind == "text"))
            and column is _likeliest(sheet, positions, columns)
        ):
            fitting.append((column.name, positions))
    if _are_kinds_of_defect(sheet, close):
        close = [(close[0][0], [position for _, positions in close for position in positions])]
    if (failed := sheet.names.count("failed")) and failed in columns:
        graded = [(failed.name, positions) for positions in _by_class(sheet, spare)]
        close = [*graded, *(offer for offer in close if offer not in graded)]
    return close or (fitting if len(fitting) == 1 and not is_mentioned else [])


def _are_kinds_of_defect(sheet: Sheet, offers: list[tuple[str, list[int]]]) -> bool:
    """As "Major A" and "Major B" are. One of them alone would lose the defects of the other."""
    concepts = {sheet.names.concepts[name] for name, _ in offers}
    titles = [sheet.title(positions[0]) for _, positions in offers]
    apart = (known.WHOLE, known.PART, known.RETEST, known.VISUAL)
    is_one_count = len(offers) > 1 == len(concepts) and concepts <= {*TALLIES[2:]}
    return is_one_count and not any(words.within(title) for words in apart for title in titles)


def _by_class(sheet: Sheet, spare: list[int]) -> list[list[int]]:
    """The failures may be all the defects, or all but the minor ones. A column with their sum stands for them."""

    def counts(position: int) -> Floats:
        return np.nan_to_num(sheet.profile(position, sheet.is_data).numbers)

    offers = []
    for classes in (CLASSES, ("critical", "major")):
        if positions := [c.position for c in sheet.columns if c.concept in classes and c.is_summed]:
            whole = np.sum([*map(counts, positions)], axis=0)
            totals = (
                [p] for p in spare if known.TOTAL.within(sheet.title(p)) and np.array_equal(counts(p), whole)
            )
            offers.append(next(totals, positions))
    is_graded = any(c.concept in ("critical", "major") and c.is_summed for c in sheet.columns)
    return [offer for place, offer in enumerate(offers) if is_graded and offer not in offers[:place]]


def _fits(sheet: Sheet, positions: list[int], column: Column) -> bool:
    profile = sheet.profile(positions[0], sheet.is_data)
    if profile.holds == "nothing" or not profile.fits(column) or (len(positions) > 1 and is_label(column)):
        return False
    if column.additive and profile.rises(4):  # a running counter is no count
        return False
    if column.kind == "year":
        return profile.holds == "dates"
    if sheet.names.concepts[column.name] == "tested" and np.nanmin(profile.numbers, initial=1) == 0:
        return False
    is_numbering = profile.counts_up(sheet.groups)
    return not is_numbering and (profile.holds != "dates" or column.kind == "date")


def _likeliest(sheet: Sheet, positions: list[int], columns: list[Column]) -> Column | None:
    """Of failures and successes, the smaller count is the first. Beside counted failures, an amount is the usage."""
    concepts = {sheet.names.concepts[column.name]: column for column in columns}
    tested = [column for column in sheet.columns if column.concept == "tested"]
    if concepts.keys() <= {"failed", "passed"} and tested:
        total = np.nansum(sheet.profile(positions[0], sheet.is_data).numbers)
        return concepts.get("failed" if 2 * total < tested[0].value[sheet.is_data].sum() else "passed")
    is_usage = columns[0].additive and any(column.concept == "failed" for column in sheet.columns)
    return columns[0] if len(columns) == 1 or is_usage else None
