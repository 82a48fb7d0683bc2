"""The question about rival columns, with those answers that a careful person could mean."""

from collections.abc import Iterable
from itertools import permutations

import numpy as np

from ...wording.text import Text
from ..arrays import Floats
from ..headers import vocabulary as known
from ..headers.names import TALLIES, Match, Strength
from ..messages import Choice, Doubt, only
from ..quoting import quoted, some
from ..roles import Use
from ..sheet import Sheet
from ..spelling import units
from ..spelling.words import MODES

Members = dict[int, Match]
_FAILURES = TALLIES[2:]
_MODES = known.Words(MODES)
_MOST_COMPARED = 30


def ask_about_rivals(sheet: Sheet, rivals: Members, compared: Members) -> None:
    """Rivals that have nothing to do with each other are asked about one after the other."""
    sets = _sets(sheet, rivals, compared)
    sheet.uses |= {position: Use.IN_DOUBT for members in sets for position in members}
    roles = [{match.column.name for match in members.values()} for members in sets]
    asked = next({c.name} for c in sheet.names.declared.columns if any(c.name in own for own in roles))
    for _ in sheet.names.declared.columns:
        asked = asked.union(*(own for own in roles if own & asked))
    question = _Question(sheet, [members for members, own in zip(sets, roles, strict=True) if own & asked])
    sheet.log.ask(question.slip() or question.doubt())


def _sets(sheet: Sheet, rivals: Members, compared: Members) -> list[Members]:
    """The rivals that belong together, such as the sample and the failures of a retest."""
    qualifiers = {match.qualifier for match in rivals.values()} - {""}
    with_partners = rivals | {p: m for p, m in compared.items() if m.qualifier in qualifiers}
    titles = {sheet.title(cells.position) for cells in sheet.columns}
    if any(sheet.title(position) in titles for position in rivals):
        with_partners |= {p: m for p, m in compared.items() if sheet.title(p) in titles}
    sets: list[Members] = []
    for rival in sorted(with_partners.items()):
        partners = (members for members in sets if all(_are_paired(sheet, m, rival) for m in members.items()))
        if (members := next(partners, None)) is None:
            sets.append(members := {})
        members.update([rival])
    return sets


def _are_paired(sheet: Sheet, left: tuple[int, Match], right: tuple[int, Match]) -> bool:
    """Of two roles, and with a word in common. Plain names pair if no column in use stands between them."""
    (start, first), (stop, second) = left, right
    if first.column is second.column:
        return False
    if not first.qualifier and not second.qualifier:
        return not any(start < cells.position < stop for cells in sheet.columns)
    are_retests = all(known.RETEST.within(sheet.title(position)) for position in (start, stop))
    words = [{*known.COUNTING.pattern.sub(" ", m.qualifier).split()} for m in (first, second)]
    return are_retests or first.qualifier == second.qualifier or bool(words[0] & words[1])


class _Question:
    def __init__(self, sheet: Sheet, sets: list[Members]) -> None:
        self.sheet, self.sets = sheet, sets
        self.rivals = {position: match for members in sets for position, match in members.items()}
        named = {match.column.name for match in self.rivals.values()}
        self.names = [column.name for column in sheet.names.declared.columns if column.name in named]
        self.used = {name: [cells.position for cells in sheet.serving(name)] for name in self.names}
        if (
            self.names == [getattr(sheet.names.count("passed"), "name", None)]
            and not self.used[self.names[0]]
        ):
            failed = [c.position for c in sheet.summed if c.concept == "failed" and c.form == "plain"]
            self.used[self.names[0]] = failed  # the rounds that passed are read as the rest
        self.own = list(dict.fromkeys(p for positions in self.used.values() for p in positions))

    def slip(self) -> Doubt | None:
        """A count that follows from the others in most rows shows a slip in the rest, which no answer mends."""
        sheet, (position, match) = self.sheet, next(iter(self.rivals.items()))
        concept = sheet.names.concepts[match.column.name]
        if len(self.rivals) > 1 or sheet.serving(match.column.name) or concept not in ("passed", "failed"):
            return None
        values, expected = sheet.profile(position, sheet.is_data).numbers, sheet.amount(concept)
        if expected is None or match.qualifier:
            return None
        rows = np.isfinite(values) & np.isfinite(expected)
        if not 0 < 2 * (wrong := rows & (values != expected)).sum() <= rows.sum():
            return None
        text = Text(
            "{header} does not add up with the other counts of its row ({rows}).",
            header=quoted(sheet.title(position)),
            rows=sheet.named(wrong),
        )
        advice = Text(
            "Correct the counts by the test record. Delete the column only if it counts something else."
        )
        return Doubt("columns_compete", text, [], advice, True, [position], sheet.numbers[wrong].tolist())

    def doubt(self) -> Doubt:
        sheet, own = self.sheet, self.own
        text = Text(
            "{others} could hold {names} as well as {used}, but with other values. Which is to be read?",
            others=some(map(sheet.label, self.rivals)),
            names=some(self.names),
            used=some(map(sheet.label, own)) if own else Text("the columns that are read"),
        )
        choices = self._choices() if own else [sheet.ignoring(*self.rivals)]
        return Doubt("columns_compete", text, choices, columns=[*self.rivals, *own])

    def _choices(self) -> list[Choice]:
        """Each label names all the columns that are then read."""
        sheet, together = self.sheet, self._together()
        choices = [together] if together else []
        for members in ({}, *self.sets):
            replaced = [p for match in members.values() for p in self.used[match.column.name]]
            kept = [*members, *(p for p in self.own if p not in replaced)]
            dropped = [*replaced, *(p for p in self.rivals if p not in members)]
            mapping = {
                match.column.name: sheet.reference(position)
                for position, match in members.items()
                if match.strength < Strength.PARTIAL or match.column.name in sheet.options.columns
            }
            changes = {"ignore": [*map(sheet.reference, dropped)]} | ({"columns": mapping} if mapping else {})
            if not (together and self._loses_failures(kept, dropped)):
                choices.append(only(map(sheet.label, kept), changes))
        return choices

    def _together(self) -> Choice | None:
        """The sum of the columns that are of the same kind of test as those in use."""
        sheet = self.sheet
        is_visual = self._is_visual(self.own)
        added = {p: m for s in self.sets if self._is_visual(s) == is_visual for p, m in s.items()}
        every = {n: [*self.used[n], *(p for p, m in added.items() if m.column.name == n)] for n in self.names}
        concepts = {sheet.names.concepts[name]: positions for name, positions in every.items()}
        has_part = "lot" not in concepts and any(self._has_part(concepts.get(c, [])) for c in _FAILURES)
        is_stock = concepts.keys() == {"quantity"} and self._are_places(concepts["quantity"])
        if not added or has_part or not (is_stock or concepts.keys() & {"lot", *_FAILURES}):
            return None
        columns = {name: [*map(sheet.reference, positions)] for name, positions in every.items()}
        if not (others := [sheet.reference(position) for position in self.rivals if position not in added]):
            return Choice(Text("All of them together"), {"columns": columns})
        label = Text("Only {names}, added up", names=some(map(sheet.label, [*self.own, *added]), 12))
        return Choice(label, {"columns": columns, "ignore": others})

    def _are_places(self, positions: list[int]) -> bool:
        """Stock at several places, with no total among them. Stock that was received or spent is no part."""
        titles = [*map(self.sheet.title, positions)]
        is_placed = any(known.topic(title) is known.Topic.CONTEXT for title in titles)
        is_else = any(w.within(title) for title in titles for w in (known.SPENT, known.ISSUED, known.WHOLE))
        return is_placed and not is_else and not self._has_part(positions)

    def _is_visual(self, positions: Iterable[int]) -> bool:
        return any(known.VISUAL.within(self.sheet.title(position)) for position in positions)

    def _counts(self, position: int) -> Floats:
        return np.nan_to_num(self.sheet.profile(position, self.sheet.is_data).numbers)

    def _loses_failures(self, kept: list[int], dropped: list[int]) -> bool:
        """Duds and the like are failures of the sample, so they can go only if what is kept may take them in."""
        sheet = self.sheet
        if not sheet.names.count("tested") or [sheet.names.concepts[n] for n in self.names] != ["failed"]:
            return False
        if self._is_visual(kept) or any(known.RETEST.within(sheet.title(p)) for p in kept):
            return False
        modes = [
            p for p in dropped if _MODES.cover(known.COUNTING.pattern.sub(" ", known.spaced(sheet.title(p))))
        ]
        return bool(modes) and bool(np.any(sum(map(self._counts, modes)) > sum(map(self._counts, kept))))

    def _has_part(self, positions: list[int]) -> bool:
        """Whether one of these counts takes in another, by their headers or by a column that holds the rest."""
        sheet, spare = self.sheet, [p for p in self.sheet.positions if p >= 0][:_MOST_COMPARED]
        values = {p: self._counts(p) for p in {*positions, *spare}}
        for whole, part in permutations(positions[:_MOST_COMPARED], 2):
            rest, titles = values[whole] - values[part], (sheet.title(whole), sheet.title(part))
            if (rest < 0).any() or any(map(known.RETEST.within, titles)):
                continue
            is_told = known.PART.within(titles[1]) or known.WHOLE.within(titles[0])
            is_told_too = titles[0].startswith("총") or units.says_running_total(titles[0])
            others = [values[p] for p in spare if p not in (whole, part)]
            is_shown = np.count_nonzero(rest) > 1 and any((rest == other).all() for other in others)
            if is_told or is_told_too or is_shown:
                return True
        return False
