"""The columns of a sheet that could serve each declared column, by the spec, their headers and their values."""

from functools import cached_property

import numpy as np

from ...model.errors import Problem
from ...wording.text import Text
from ..arrays import from_above, grouped
from ..grid import Indices, Mask
from ..headers.names import TALLIES, Match, Strength, choice_in, is_label, units_in
from ..headers.vocabulary import Topic, is_identifier, topic
from ..roles import Use
from ..schema import Column, unmet
from ..sheet import ACROSS, TITLE, VIRTUAL, Sheet
from .profile import Profile


class Candidates:
    """`rows` are those that look like data before any is examined. The steps of `choosing` add to `by_name`."""

    def __init__(self, sheet: Sheet, rows: Mask) -> None:
        self.sheet, self.names, self.rows = sheet, sheet.names, rows
        self.by_name: dict[str, dict[int, Match]] = {
            column.name: {} for column in sheet.names.declared.columns
        }
        self.serials: set[int] = set()
        self._profiles: dict[int, Profile] = {}
        self._follow_spec()
        matches = {p: m for p, m in sheet.matches.items() if self.is_open(m.column) and p not in sheet.uses}
        taken = self.taken
        for position, match in sorted(matches.items(), key=lambda item: not is_label(item[1].column)):
            is_free = position not in taken or self.concept(match) in TALLIES[3:]
            if is_free and match.strength >= Strength.GUESS and self.stands(position, match):
                self.add(position, match)
        wanted = self.lacking | {c.name for c in sheet.names.declared.columns if self._matters(c)}
        for position, match in matches.items():
            is_wanted = match.strength == Strength.PARTIAL and match.column.name in wanted
            if is_wanted and position not in taken and self.stands(position, match):
                self.add(position, match)
        self._find_by_words()

    def _find_by_words(self) -> None:
        """A column that holds a declared column's own words, and no others, is that column."""
        for column in (c for c in self.names.declared.columns if c.choices and self.absent(c.name)):
            for position in (p for p in self.free if self.absent(column.name)):
                meant = {choice_in(column, text) for text in self.profile(position).texts[:100]}
                if None not in meant and len(meant) > 1 and not self._numbers_rows(position):
                    self.add(position, Match(column, Strength.GUESS))

    def _numbers_rows(self, position: int) -> bool:
        """Bare numbers are stages or the like only where each lot begins them anew."""
        profile = self.profile(position)
        if profile.holds != "numbers":
            return False
        return profile.rises(2) or {*self.lots[profile.numbers == 1]} != {*self.lots[profile.is_filled]}

    def _follow_spec(self) -> None:
        sheet = self.sheet
        for position in (p for reference in sheet.options.ignore for p in sheet.find(reference)):
            sheet.uses[position] = Use.IGNORED
        for column in (c for c in self.names.declared.columns if c.name in sheet.options.columns):
            references = sheet.options.columns[column.name]
            for reference in (
                reference for reference in references if reference not in (ACROSS, VIRTUAL[TITLE])
            ):
                if not (positions := sheet.find(reference)):
                    message = Text("No column has this header.")
                    row, setting = sheet.header_row, f"columns.{column.name}"
                    sheet.log.add(
                        Problem(message, sheet.headers_found(), row=row, setting=setting, value=reference)
                    )
                for position in (p for p in positions if len(positions) == 1 or p not in sheet.uses):
                    own = sheet.matches.get(position)
                    own = own if own and own.column is column else Match(column, Strength.MAPPED)
                    stated = own.units or tuple(units_in(sheet.title(position)) if position >= 0 else ())
                    self.add(position, own._replace(strength=Strength.MAPPED, units=stated))
            # The spec has chosen between equals, or has said that a header does not mean what it seems to.
            for position, match in sheet.matches.items():
                is_equal = match.strength == Strength.NAMED and not match.qualifier
                if match.column is column and position not in self.taken and (is_equal or not references):
                    sheet.uses[position] = Use.IGNORED

    def _matters(self, column: Column) -> bool:
        """An optional column whose loss could change a code."""
        is_key = column.kind in ("lot", "year") or column.name in ("age", "date")
        return self.names.is_tally(column) or (is_key and not self.by_name[column.name])

    def stands(self, position: int, match: Match) -> bool:
        """A guess needs values that fit, and 1, 2, 3 is no count."""
        column, is_named = match.column, match.strength >= Strength.NAMED
        if is_named and column.kind not in ("count", "choice"):
            return True
        profile = self.profile(position)
        is_serial = self.concept(match) == "tested" and profile.counts_up(self.lots, from_one=is_named)
        if is_serial and (not is_named or self.rows.sum() > min(4, len(np.unique(self.lots[self.rows])))):
            self.serials.add(position)
            return False
        if column.kind == "text" and not match.qualifier and is_identifier(self.sheet.title(position)):
            return not profile.counts_up(self.lots)
        if column.kind == "count" and is_named:
            return True
        if column.kind == "count" and self.concept(match) in TALLIES[3:] and profile.holds == "outcomes":
            return True
        return (column.required and is_named) or profile.suits(column)

    def add(self, position: int, match: Match) -> None:
        self.by_name[match.column.name][position] = self.sheet.matches[position] = match

    def concept(self, match: Match) -> str:
        return self.names.concepts[match.column.name]

    def of(self, concept: str) -> dict[int, Match]:
        column = self.names.columns.get(concept)
        return self.by_name[column.name] if column else {}

    def is_open(self, column: Column) -> bool:
        """The spec leaves it to the reader."""
        return column.name not in self.sheet.options.columns

    def absent(self, concept: str) -> Column | None:
        column = self.names.columns.get(concept)
        return column if column and self.is_open(column) and not self.by_name[column.name] else None

    @property
    def taken(self) -> set[int]:
        return {position for found in self.by_name.values() for position in found}

    @property
    def free(self) -> list[int]:
        taken = self.taken
        return [p for p in range(self.sheet.codes.shape[1]) if p not in taken and p not in self.sheet.uses]

    @property
    def lacking(self) -> set[str]:
        found = [name for name, matches in self.by_name.items() if matches]
        return {name for group in unmet(self.names.declared, found) for name in group}

    def profile(self, position: int) -> Profile:
        if position not in self._profiles:
            self._profiles[position] = self.sheet.profile(position, self.rows)
        return self._profiles[position]

    @cached_property
    def lots(self) -> Indices:
        """Equal for the rows of one lot, as far as can be told yet."""
        positions = [p for p in self.of("lot") or self.of("manufacture_year") if p >= 0][:1]
        codes, is_aside = self.sheet.codes, self.sheet.is_set_aside
        keys = [
            codes[from_above(self.profile(p).is_filled | (is_aside & (codes[:, p] != 0))), p]
            for p in positions
        ]
        keys += [which for _, which in self.sheet.virtual.values()]
        return grouped(keys, len(self.rows))

    def has_serial(self) -> bool:
        numbered = (p for p in self.free if topic(self.sheet.title(p)) in (None, Topic.IDENTIFIER))
        return bool(self.serials) or any(self.profile(p).counts_up(self.lots) for p in numbered)
