"""The tests that are due in the report's year: which stock, how many rounds, and the pass mark."""

import math
from collections.abc import Iterator
from statistics import median_low
from typing import Literal, NamedTuple, get_args

from .assessment import ITEM, Assessment, Subject
from .counts import tally
from .further_tests import Trial
from .judgement import Judgement
from .stock import Amount

Purpose = Literal["untested", "expired", "undecided", "life_ending", "overdue"]
"""The most urgent first."""
_FEWEST_LOTS = 2  # one lot cannot show whether a year's lots differ


class Sample(NamedTuple):
    """What to test from one year of manufacture in the inventory."""

    year: int
    purpose: Purpose
    lots: int
    rounds: int
    lots_in_stock: int | None
    pass_mark: int | None
    """The most failures that show the requirement met; `None` if the sample is too small for that."""


class TestsDue:
    """One test for each subject that needs its own. The decision sheet and the printed plan both take it from here."""

    def __init__(self, found: Assessment) -> None:
        self.found, self.has_plan = found, bool(found.year_stock)
        self.rounds_per_lot = found.settings.rounds_per_lot or _usual_sample(found)
        self._usable: dict[Subject, list[Amount]] = {}
        for subject, amount in found.amounts.items():
            if not (found.subjects[subject].suspended or found.subjects[subject].verdict == "missed"):
                self._usable.setdefault(self.parent_of(subject), []).append(amount)
        self.usable_lots = _sum([amount for held in self._usable.values() for amount in held]).lots
        self.samples = sorted(self._samples(), key=lambda sample: get_args(Purpose).index(sample.purpose))
        self._sampled = {("year", str(sample.year)): sample for sample in self.samples}

        self.due = {subject for subject in found.subjects if self._is_due(subject)}
        self.trials: dict[Subject, Trial | None] = {}
        """`None` where no test could show the requirement met."""
        for subject, judgement in found.subjects.items():
            if subject in self.due and not self._is_served_by_its_year(subject):
                trial = self._planned(subject) or judgement.further.smallest
                if trial or found.settings.required_reliability:
                    self.trials[subject] = trial
        for year in found.years:
            if (lot := found.only_lot(year)) and self.trials.get(("lot", lot)):
                self.trials.pop(("year", str(year)), None)  # one lot, one test

        self.rounds = {subject: trial.rounds for subject, trial in self.trials.items() if trial}
        """A round that serves both a lot and its year is counted once, with the lot."""
        for subject, count in list(self.rounds.items()):
            if subject[0] == "lot" and (parent := self.parent_of(subject)) in self.rounds:
                self.rounds[parent] = max(0, self.rounds[parent] - count)

    def parent_of(self, subject: Subject) -> Subject:
        """A lot's year, or the item where it has none. A year and the item are their own."""
        if subject[0] != "lot":
            return subject
        year = self.found.lot_years[subject[1]]
        return ITEM if year is None else ("year", str(year))

    def _samples(self) -> Iterator[Sample]:
        """Enough lots of the usual sample for a pass, from each year that is due and still held."""
        for year, judgement in self.found.years.items():
            held, per_lot = self._usable.get(("year", str(year)), []), self.rounds_per_lot
            if self._falls_due(judgement) and any(a.weight or a.lots or a == Amount() for a in held):
                stock, smallest = _sum(held), judgement.further.smallest
                lots = max(_FEWEST_LOTS, math.ceil((smallest.rounds if smallest else 0) / per_lot))
                lots = min(lots, stock.lots or lots)
                rounds = min(lots * per_lot, stock.quantity or lots * per_lot)
                yield Sample(
                    year, purpose_of(judgement), lots, rounds, stock.lots, judgement.further.pass_mark(rounds)
                )

    def _falls_due(self, judgement: Judgement) -> bool:
        """A verdict by age is renewed by testing the item."""
        return judgement.next_test == self.found.report_year and judgement.finding.basis != "age"

    def _is_due(self, subject: Subject) -> bool:
        """Stock that passes needs no test if the inventory shows that none of it is held."""
        judgement, listed = self.found.subjects[subject], self.found.stock.listed
        if not self._falls_due(judgement) or (subject == ITEM and self.found.ages_differ):
            return False
        if judgement.needs_test or not self.has_plan or self.parent_of(subject) in self._sampled:
            return True
        is_used_up = subject[1] in listed and not listed[subject[1]].weight
        return subject[0] == "lot" and subject in self.found.amounts and not is_used_up

    def _is_served_by_its_year(self, subject: Subject) -> bool:
        """So is an untested lot within its life, and a lot that passes in a year that is sampled."""
        judgement, parent = self.found.subjects[subject], self.parent_of(subject)
        if parent in (subject, ITEM) or not self.trials.get(parent):
            return False
        is_sampled = judgement.verdict == "met" and parent in self._sampled and self._planned(parent)
        return bool(is_sampled) or not (judgement.own or judgement.is_past_life)

    def _planned(self, subject: Subject) -> Trial | None:
        """A year's sample, or the usual one for a lot's routine test, unless it is too small for a pass."""
        judgement, usual = self.found.subjects[subject], self.rounds_per_lot
        if sample := self._sampled.get(subject):
            can_pass = sample.pass_mark is not None or not self.found.settings.required_reliability
            return Trial(sample.rounds, sample.pass_mark or 0, sample.lots) if can_pass else None
        further = judgement.further
        fits = further.lot_size is None or further.so_far.tested + usual < further.lot_size
        mark = further.pass_mark(usual) if self.has_plan and judgement.verdict == "met" and fits else None
        return None if mark is None else Trial(usual, mark)


def _sum(amounts: list[Amount]) -> Amount:
    return Amount(*(None if None in parts else sum(parts) for parts in zip(*amounts, strict=True)))


def _usual_sample(found: Assessment) -> int:
    """The median test of a named lot; failing that, the smallest test of a year."""
    if tests := tally(found.records, lambda r: r.lot and f"{r.cycle} {r.lot}"):
        return median_low(count.tested for count in tests.values())
    return min(count.tested for count in tally(found.records, lambda r: f"{r.cycle} {r.year}").values())


def purpose_of(judgement: Judgement) -> Purpose:
    """Why stock that is due needs its test."""
    if judgement.own is None:
        return "untested"
    if judgement.verdict == "open":
        return "expired" if judgement.has_lapsed else "undecided"
    return "life_ending" if judgement.life_ends_soon else "overdue"
