"""Unused columns that follow from those that are read: sums, shares, running totals, the rounds behind a mean."""

from collections.abc import Iterator, Mapping
from itertools import combinations, permutations, product

import numpy as np

from ..arrays import Floats, agree, rounding
from ..columns.blocks import bare_series
from ..headers import vocabulary as known
from ..roles import Use
from ..sheet import Sheet
from ..spelling import units
from ..values.cells import Cells
from .spare import Spare

_ROWS_COMPARED = 2_000
_MOST_COMPARED = 20
_MOST_OUTFLOWS = 4


def explain_together(sheet: Sheet, spares: Mapping[int, Spare]) -> None:
    """Columns that give a result between them: the rounds of a mean, the years of a sum, the sides of a balance."""
    free = {
        p: s for p, s in spares.items() if p >= 0 and p not in sheet.uses and s.profile.holds == "numbers"
    }
    series = bare_series(sheet, free)
    for column in sheet.results if free else ():
        if (own := sheet.amount(column.concept)) is None:
            continue
        parts = np.array([free[position].profile.numbers for position in series])
        count = np.maximum(np.isfinite(parts).sum(axis=0), 1) if column.is_measure else 1
        if series and agree(own, np.nansum(parts, axis=0) / count):
            sheet.uses |= dict.fromkeys(series, Use.CHECKED)
        sheet.uses |= dict.fromkeys(_balance(column, own, [*free.values()]), Use.CHECKED)


def _balance(column: Cells, own: Floats, spares: list[Spare]) -> list[int]:
    """Stock is what came in less what was spent. The rounds tested are those issued less those that came back."""
    outflow = {"quantity": (known.SPENT,), "tested": (known.LEFT_OVER, known.UNFIRED)}.get(column.concept, ())
    gone = [spare for spare in spares if any(words.within(spare.title) for words in outflow)][:_MOST_OUTFLOWS]
    for count in range(1, len(gone) + 1):
        for parts, whole in product(combinations(gone, count), spares[:_MOST_COMPARED]):
            rest = whole.profile.numbers - np.nansum([part.profile.numbers for part in parts], axis=0)
            is_weaker = (
                not whole.match or whole.match.strength < whole.sheet.matches[column.position].strength
            )
            if is_weaker and agree(own, rest):
                return [spare.position for spare in (whole, *parts)]
    return []


def is_derived(spare: Spare) -> bool:
    sheet, profile, title = spare.sheet, spare.profile, spare.title
    if profile.holds not in ("numbers", "dates"):
        return False
    years = (column for column in sheet.columns if column.kind == "year" and profile.holds == "dates")
    if any((column.value == profile.years)[profile.years > 0].all() for column in years):
        return True
    values = profile.numbers[:_ROWS_COMPARED]
    if not len(shown := np.unique(values[np.isfinite(values)])):
        return False
    # Small figures agree by chance, so either the header announces a derived figure or many digits agree.
    is_announced = units.is_share(title) or known.TOTAL.within(title) or known.DERIVED.within(title)
    digits = np.log10(1 + np.abs(shown) / (2 * rounding(shown).min())).sum()
    is_telling = is_announced or spare.position in sheet.matches or digits >= 3
    return bool(is_telling) and any(agree(values, derived) for derived in _derivations(spare))


def _derivations(spare: Spare) -> Iterator[Floats]:
    columns = [column for column in spare.sheet.columns if column.values.dtype.kind in "if"]
    years = {column.concept for column in columns if column.kind == "year"}
    dated = [values[:_ROWS_COMPARED] for name in years if (values := spare.sheet.amount(name)) is not None]
    yield from dated
    yield from (first - second for first, second in permutations(dated, 2))  # a year is no divisor
    concepts = {"failed", "passed", *(column.concept for column in columns)} - years
    amounts = [spare.sheet.amount(concept) for concept in concepts]
    amounts += [
        np.where(column.is_read, column.value, np.nan)
        for column in columns[:_MOST_COMPARED]
        if column.is_summed
    ]
    given = [values for values in amounts if values is not None]
    for values in given:
        forms = values, np.nancumsum(values), 100 * values / (np.nansum(values) or 1)
        yield from (form[:_ROWS_COMPARED] for form in forms)
    for first, second in permutations([values[:_ROWS_COMPARED] for values in given], 2):
        ratio = first / np.where(second == 0, np.nan, second)
        yield from (first - second, first + second, ratio, 100 * ratio, 100 - 100 * ratio)
        yield from () if "%" in spare.title else (1000 * ratio,)
