"""Names for codes, subjects and stock, as the summary, the tables and the console print them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ..model.findings import Evidence
from ..run.evaluation import Item, Ruling
from ..run.policy import Code, worded
from ..wording.text import Text

Member = TypeVar("Member")
Key = TypeVar("Key")


def grouped(members: Iterable[Member], key: Callable[[Member], Key]) -> dict[Key, list[Member]]:
    """The members by their key, in the order in which they come."""
    groups: dict[Key, list[Member]] = {}
    for member in members:
        groups.setdefault(key(member), []).append(member)
    return groups


def code_name(code: Code | None, language: str) -> Text:
    """The letter in bold, with its meaning."""
    if code is None:
        return Text("No recommendation")
    return Text("**{letter}** {meaning}", letter=code.letter, meaning=worded(code.meaning, language))


def by_code(rulings: Sequence[Ruling]) -> list[tuple[Code | None, list[Ruling]]]:
    """The rulings under each recommended code."""
    groups = grouped(rulings, lambda ruling: ruling.recommendation.rule.code)
    return [(group[0].recommendation.code, group) for group in groups.values()]


def evidence_of(rulings: Sequence[Ruling]) -> list[Evidence]:
    return [ruling.recommendation.evidence for ruling in rulings]


@dataclass(frozen=True)
class Amount:
    """Lots or units, added up over subjects of which some may not state theirs."""

    known: int | None
    is_whole: bool

    @property
    def shown(self) -> int | Text | None:
        return self.known if self.is_whole or self.known is None else Text("≥\u00a0{n:,}", n=self.known)


def stock_of(subjects: Sequence[Ruling] | Sequence[Evidence]) -> tuple[Amount, Amount]:
    """The lots and the units covered."""
    counts = ((subject.lots, subject.quantity) for subject in subjects)
    held = [(lots, units) for lots, units in counts if lots != 0 or units]
    if not held:
        return Amount(0, True), Amount(None, True)
    return _added([lots for lots, _ in held]), _added([units for _, units in held])


def share_basis(item: Item) -> tuple[int, int] | None:
    """Which of `stock_of`'s two measures is known for all the item's stock, the quantity for choice; and its total."""
    totals = stock_of(item.rulings)
    return next(((i, total) for i in (1, 0) if totals[i].is_whole and (total := totals[i].known)), None)


def _added(amounts: Sequence[int | None]) -> Amount:
    known = [int(amount) for amount in amounts if amount is not None]
    return Amount(sum(known) if known else None, len(known) == len(amounts))
