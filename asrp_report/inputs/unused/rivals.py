"""Unused columns that could be a result as well as the one in use. Unless they agree with it, the reader asks."""

import numpy as np

from ..arrays import Floats, agree
from ..columns.choosing import source_of
from ..headers import vocabulary as known
from ..headers.names import TALLIES, Match, Strength, is_label, is_measure, units_in
from ..headers.vocabulary import Topic
from ..roles import Use
from ..schema import Column
from ..sheet import Sheet, total_of
from ..spelling import units
from ..spelling.marks import mark_in
from ..values.cells import Cells, convert_columns
from .rival_choices import ask_about_rivals
from .spare import Spare

_FAILURES = TALLIES[2:]
_BROKEN = known.Words("broken, breakage, cracked, fractured, 파손, 절손, 파단, 균열")


class Rivals:
    """Collects the rivals, by their headers and then by their values, for one question."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.compared: dict[int, Match] = {}
        self.open: dict[int, Match] = {}
        """Those that have to be asked about."""

    def _is_result(self, column: Column) -> bool:
        names = self.sheet.names
        return names.is_tally(column) or (column.name in names.needed and not is_label(column))

    def _in_use(self, column: Column) -> Match | None:
        return next((self.sheet.matches.get(c.position) for c in self.sheet.serving(column.name)), None)

    def compare(self, spares: list[Spare]) -> None:
        """The columns whose headers name one that is in use."""
        sheet = self.sheet
        for column in sheet.names.declared.columns:
            named = [
                (s, s.match) for s in spares if s.match and s.match.column is column and not _is_no_sample(s)
            ]
            own = sheet.amount(sheet.names.concepts[column.name]) if named else None
            if own is None and not sheet.serving(column.name):
                continue
            rivals, sources = [], []
            for spare, match in named:
                source = source_of(sheet, spare.position, match, spare.profile)
                if source.form != "plain" or spare.profile.suits(column):
                    rivals.append(spare)
                    sources.append(source)
                    self.compared[spare.position] = match
            columns = convert_columns(sheet, sources) if sources else []
            if columns and own is not None and self._is_result(column):
                self._compare_results(rivals, columns, own)
            else:
                self._compare_labels(columns)

    def _compare_labels(self, columns: list[Cells]) -> None:
        for cells in columns:
            position, used = cells.position, self.sheet.serving(cells.declared.name)[0]
            own = self._in_use(cells.declared)
            if (used.is_read & (used.value == cells.value))[self.sheet.is_data & cells.is_read].all():
                self.sheet.uses[position] = Use.CHECKED
            elif own and self.compared[position].strength >= own.strength:
                self.open[position] = self.compared[position]

    def _compare_results(self, spares: list[Spare], columns: list[Cells], own: Floats) -> None:
        """Copies and parts of what is read are checked. A retest, or a further way to fail, is neither."""
        rows, used = spares[0].profile.rows, self._in_use(columns[0].declared)
        is_failure = columns[0].concept in _FAILURES
        same = [cells for cells in columns if not self._is_further(cells, used)]
        is_whole = len(same) > 1 and agree(own, total_of(same, rows))
        modes = [cells for cells in same if self.compared[cells.position].is_mode]
        for spare, cells in zip(spares, columns, strict=True):
            values = total_of([cells], rows)
            part = total_of(modes, rows) if cells in modes else values
            is_part = is_failure and bool((np.nan_to_num(part) <= np.nan_to_num(own)).all())
            if cells in same and (is_whole or agree(values, own) or (is_failure and not np.nansum(values))):
                self.sheet.uses[spare.position] = Use.CHECKED
            elif cells not in same or self._competes(spare, used, is_part, own):
                self.open[spare.position] = self.compared[spare.position]

    def _is_further(self, cells: Cells, used: Match | None) -> bool:
        header, match = cells.header, self.compared[cells.position]
        is_mode = used is not None and used.is_mode and match.is_mode and not known.TOTAL.within(header)
        return bool(known.RETEST.within(header) or (is_mode and cells.value[self.sheet.is_data].any()))

    def _competes(self, spare: Spare, used: Match | None, is_part: bool, own: Floats) -> bool:
        """Whether a column that differs from the one in use has as good a claim. If not, it is only named."""
        match = self.compared[spare.position]
        is_failure = self.sheet.names.concepts[match.column.name] in _FAILURES
        if used and not is_failure and (used.strength == Strength.MAPPED or _is_else(spare, used.column)):
            return False
        if used and match.strength >= used.strength:
            return True
        is_sure = used is None or not (used.is_mode or (used.qualifier and not self.sheet.is_per_round))
        if is_sure and (is_part or known.VISUAL.within(spare.title)):
            return False
        return not is_measure(match.column) or _is_alike(spare, match.column, own)

    def take_unnamed(self, spare: Spare) -> Use | None:
        """A column of numbers may be a rival by its values, whatever its header."""
        if spare.profile.holds != "numbers" or spare.position < 0:
            return None
        is_unknown = not (spare.about or spare.is_named_otherwise or spare.position in self.compared)
        column = self._as_failures(spare, is_unknown)
        if not (
            column := column or ((self._as_sample(spare) or self._as_reading(spare)) if is_unknown else None)
        ):
            return None
        self.open[spare.position] = Match(column, Strength.MENTION, qualifier=spare.title)
        return Use.IN_DOUBT

    def _as_failures(self, spare: Spare, is_unknown: bool) -> Column | None:
        """Small counts that the failures may lack: beside ways to fail, or more than the failures of a row."""
        sheet, title, values = self.sheet, spare.title, np.nan_to_num(spare.profile.numbers)
        column = sheet.names.count("failed") or sheet.names.count("passed")
        failed, tested = sheet.amount("failed"), sheet.amount("tested")
        if not column or failed is None or not spare.profile.fits(column) or not values.any():
            return None
        is_limit = known.NOT_THE_RESULT.within(title) or spare.is_named_otherwise
        is_fault = known.OUT_OF_LIMITS.within(title) or (known.FAULTS.within(title) and not is_limit)
        is_other = (
            spare.about in (Topic.IDENTIFIER, Topic.REMARK)
            or units.is_share(title)
            or units.is_cumulative(title)
        )
        if not is_unknown and (is_other or known.VISUAL.within(title) or (is_limit and not is_fault)):
            return None
        has_unit = _has_unit(title) or not (
            is_unknown or is_fault or all(map(units.is_neutral, units_in(title)))
        )
        if has_unit and not (is_fault and mark_in(title)):  # but "over 26 s" counts rounds
            return None
        has_modes = (used := self._in_use(column)) is not None and used.is_mode
        is_sparse, is_more = (values[spare.profile.rows] == 0).any(), (values > np.nan_to_num(failed)).any()
        if tested is None:
            if _BROKEN.within(title) and is_more and not known.DERIVED.within(title):
                return column
            is_small = values.sum() <= np.nansum(failed)
            return (
                column
                if (has_modes and (is_unknown or is_fault)) or (is_fault and is_small and is_more)
                else None
            )
        if (values > tested).any() or 2 * values.sum() > np.nansum(tested):
            return None
        if has_modes:
            return column if is_unknown or is_fault or is_sparse else None
        return column if is_more and (is_fault or (is_unknown and is_sparse)) else None

    def _as_sample(self, spare: Spare) -> Column | None:
        """Counts within the sample, where they fill it in some row or it is only a guess; any count of a round."""
        sheet, values = self.sheet, spare.profile.numbers
        column, tested, failed = sheet.names.count("tested"), sheet.amount("tested"), sheet.amount("failed")
        if (
            not column
            or tested is None
            or failed is None
            or _has_unit(spare.title)
            or not spare.profile.fits(column)
        ):
            return None
        if (values > tested).any():
            return column if sheet.is_per_round and known.COUNTING.cover(spare.title) else None
        if agree(values, tested) or agree(values, tested - failed) or not np.nansum(values):
            return None
        used, failures = self._in_use(column), self._in_use(sheet.names.count("failed") or column)
        is_guess = used and used.strength <= Strength.GUESS and not ((values < failed) | (values == 0)).any()
        is_most = 2 * np.nansum(values) > np.nansum(tested) and (
            (values == 0).any() or (failures and failures.is_mode)
        )
        return column if is_guess or is_most or (values == tested).any() else None

    def _as_reading(self, spare: Spare) -> Column | None:
        """Figures like those in use, where that column was a guess, lies as near, or holds one nominal value."""
        sheet, values = self.sheet, spare.profile.numbers
        for source in (cells for cells in sheet.columns if cells.form == "plain"):
            column, used = source.declared, self._in_use(source.declared)
            own = sheet.amount(source.concept) if self._is_result(column) else None
            if not used or own is None or source.concept in _FAILURES or not spare.profile.fits(column):
                continue
            tested = sheet.amount("tested") if column in sheet.names.counts_of.values() else None
            if tested is not None and (values > tested).any():
                continue  # more hits than shots
            if _is_else(spare, column) or not _is_alike(spare, column, own):
                continue
            is_guess = used.strength <= Strength.GUESS and used.qualifier and not sheet.blocks
            is_near = abs(np.nanmedian(values) - np.nanmedian(own)) <= 0.1 * abs(np.nanmedian(own))
            is_open = column.required and is_measure(column) and used.strength != Strength.MAPPED
            if is_guess or (is_open and (is_near or np.nanstd(own) == 0 < np.nanstd(values))):
                return column
        return None

    def ask(self) -> None:
        if self.open:
            ask_about_rivals(self.sheet, self.open, self.compared)


def _has_unit(title: str) -> bool:
    return "°" in title or any(map(units.known, units_in(title)))


def _is_else(spare: Spare, column: Column) -> bool:
    """What was spent is not the stock, a share is no count, and neither a loss nor a first value is the reading."""
    if is_measure(column):
        return bool(known.WHEN_NEW.within(spare.title) or known.NOT_THE_MEASUREMENT.within(spare.title))
    return bool(column.name == "quantity" and known.SPENT.within(spare.title)) or units.is_share(spare.title)


def _is_no_sample(spare: Spare) -> bool:
    """A few here and there, as of "short rounds", may be failures, but are not the rounds tested."""
    sheet, match = spare.sheet, spare.match
    if not match or match.column is not sheet.names.count("tested"):
        return False
    if (is_void := bool(known.UNFIRED.within(spare.title))) or match.strength > Strength.PARTIAL:
        return is_void and "." not in spare.title  # "No. tests" counts tests
    values, tested = spare.profile.numbers, sheet.amount("tested")
    return tested is not None and bool((values == 0).any() and 0 < 4 * np.nansum(values) < np.nansum(tested))


def _is_alike(spare: Spare, column: Column, own: Floats) -> bool:
    """Of the size of the figures in use, and in no other unit."""
    if not np.isfinite(spare.profile.numbers).any() or not np.isfinite(own).any():
        return False
    theirs, ours = np.nanmedian(np.abs(spare.profile.numbers)), np.nanmedian(np.abs(own))
    stated = {*map(units.known, units_in(spare.title))} - {None}
    used = {*map(units.known, spare.sheet.serving(column.name)[0].units)} - {None}
    return bool(theirs <= 10 * ours and ours <= 10 * theirs and (not stated or not used or stated & used))
