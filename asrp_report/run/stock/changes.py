"""The outcome of comparing this report's codes with those that the stock has now."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...inputs.table import InputTable
from ...model.findings import Caution, SubjectKind
from ..actions import Order
from ..policy import Code

Subject = tuple[SubjectKind, str]
Direction = Literal["stricter", "milder", "not_comparable", "first", "same", "uncovered"]
Gap = Literal["other_item", "not_evaluated", "no_year", "no_recommendation"]
"""Why some stock gets no code."""
CHANGED: tuple[Direction, ...] = ("stricter", "milder", "not_comparable")


@dataclass(frozen=True, slots=True)
class OldCode:
    """The code that some stock has now."""

    letter: str
    meaning: str | None
    source: Literal["register", "previous"]
    code: Code | None = field(hash=False)
    """`None` if the policy in force lacks the letter, or gives it another meaning."""


@dataclass(frozen=True, slots=True)
class Entry:
    """A lot at one depot; or a lot, a year or an item that the register does not hold."""

    item: str
    item_index: int | None
    """`None` for an item that this report does not evaluate."""
    subject: Subject
    old: OldCode | None
    direction: Direction
    order: Order | None = None
    basis: Subject | None = None
    """The subject whose code applies."""
    gap: Gap | None = None
    what: str | None = None
    """What to do with it."""
    is_registered: bool = False
    depot: str | None = None
    year: int | None = None
    quantity: int | None = None

    @property
    def new(self) -> Code | None:
        return self.order.code if self.order else None


class Held(NamedTuple):
    """The registered stock that one subject's code governs."""

    lots: int
    quantity: int | None


class Mismatch(NamedTuple):
    """A subject of which the analysis and the register count different amounts."""

    item: str
    subject: Subject
    measure: Literal["lots", "quantity"]
    evaluated: int
    registered: int


class EarlierReport(NamedTuple):
    number: str | None
    date: datetime.date
    file: str
    sha256: str


@dataclass(frozen=True)
class Changes:
    """The old and new code of all the stock that the register or either report names."""

    register: InputTable | None
    previous: EarlierReport | None
    entries: Sequence[Entry]
    held: Mapping[tuple[int, Subject], Held]
    """By the item's index and the subject."""
    unregistered: Sequence[Entry]
    """The evaluated lots that the register lacks."""
    mismatches: Sequence[Mismatch]
    cautions: Sequence[Caution] = ()

    def counted(self, *directions: Direction) -> list[Entry]:
        """The entries that the totals are about: with a register, only its own."""
        return [
            entry
            for entry in self.entries
            if entry.is_registered == (self.register is not None)
            and (not directions or entry.direction in directions)
        ]


def count_subjects(entries: Iterable[Entry]) -> int:
    """A lot that lies in several depots counts once."""
    return len({(entry.item_index, entry.item, entry.subject) for entry in entries})
