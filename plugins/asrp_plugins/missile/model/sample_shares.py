"""Shares the first sample of each planned lot among the untested lots or years of the data that form it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from .assessment import Assessment
from .planning import PlannedLot
from .sample_spread import shared_out


class Share(NamedTuple):
    """The part of a planned lot's sample and cost that falls on the stock of this name in the data."""

    name: str
    lot: PlannedLot
    rounds: int
    cost: Fraction


def shares_of(found: Assessment) -> Iterator[Share]:
    """In proportion to the rounds. The oldest stock of a planned lot carries the cost of the test itself."""
    untested = [result.lot for result in found.in_state("untested") if result.next_evaluation is not None]
    names = {lot.name for lot in untested}
    by_year: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for given in untested:
        for year, quantity in given.quantities.items():
            by_year[year][given.name] = quantity
    for lot in found.plan.lots if found.life.can_save else ():
        if lot.label:
            members = Counter({lot.label: lot.size} if lot.label in names else {})
        else:
            members = sum((by_year[year] for year in lot.quantities), Counter())
        drawn = shared_out(lot.sample or 0, list(members.values()))
        for index, (name, rounds) in enumerate(zip(members, drawn, strict=True)):
            yield Share(name, lot, rounds, Fraction(rounds) if index else found.cost_of_test(rounds))
