"""Judges the item, every year and every lot on the report's date."""

import datetime
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Literal

from asrp_report import Validity

from ..settings import FuseSettings
from .bounds import Rate, rate
from .counts import Record, total
from .further_tests import SecondStage, second_stage
from .history import NEVER, History, moment_of
from .judgement import Judgement
from .results import Results
from .rules.by_age import VerdictByAge, is_by_age_alone
from .rules.finding import Finding
from .rules.guarded import GuardedRule
from .rules.shortest_life import ShortestLife
from .rules.study_pooling import StudyRule
from .stock import Amount, Coverage, Stock

Kind = Literal["year", "lot", "item"]
Subject = tuple[Kind, str]
ITEM: Subject = ("item", "item")


class Assessment(Results):
    """The results, with the judgement of all stock that gets a code. `stock` is the inventory."""

    def __init__(
        self,
        rows: Sequence[Record],
        settings: FuseSettings,
        date: datetime.date,
        stock: Stock | None = None,
        lot_sizes: Mapping[str, int] | None = None,
    ) -> None:
        self.date, self.has_inventory, self.stock = date, stock is not None, stock or Stock()
        super().__init__(rows, settings, date.year, self.stock.lot_years)
        self.given_sizes = lot_sizes or {}
        self.lot_sizes = {**self.stock.quantities, **self.given_sizes}
        self.year_stock = self.stock.by_year(self.lot_years)
        self.evaluation_year = max(settings.evaluation_year or 0, date.year)
        self.horizon = settings.horizon + self.evaluation_year - date.year
        self.is_guarded = settings.pooling == "guarded"
        self.by_age = VerdictByAge(self) if self.is_guarded and is_by_age_alone(self) else None
        self.ages_differ = bool(self.by_age and self.by_age.differs)
        self._rule = GuardedRule(self) if self.is_guarded else StudyRule(self)
        self._known_years = {*self.stock.bulk, *self.lot_years.values(), *(row.year for row in rows)}
        self._unplaced_critical = sum(r.critical for r in self.records if r.year is None and r.lot is None)
        self._shortest_life = ShortestLife(self)
        self._oldest = self._age(None, self.pool.records)
        self.judge_year = cache(self._judge_year)

    @cached_property
    def subjects(self) -> dict[Subject, Judgement]:
        """Everything that gets a code. The item does where some result belongs to no year or lot."""
        has_unnamed = not self.pooled and any(r.lot is None for r in self.records)
        judged = {ITEM: self.item} if has_unnamed or self.item.suspended else {}
        judged |= {("year", str(year)): judgement for year, judgement in self.years.items()}
        return judged | {("lot", lot): judgement for lot, judgement in self.lots.items()}

    @cached_property
    def item(self) -> Judgement:
        finding = self.by_age.item if self.by_age else self._rule.item()
        return self._judgement(
            finding, self.pool.rate, self._oldest, self.pool.ageing.life, self._unplaced_critical
        )

    @cached_property
    def years(self) -> dict[int, Judgement]:
        """Where a lot's pass is current, its year has not expired: it is that lot, or undecided for the others."""
        passing = {self.lot_years[lot] for lot, j in self._tested_lots.items() if j.verdict == "met"}
        known, years = set(self._known_years), {}
        if self.by_age and not self.year_stock and (self.ages_differ or self.item.life_ends_soon):
            known.update(self.by_age.years())  # the item's one code would not fit its young stock
        for year in sorted(filter(None, known)):
            years[year] = j = self.judge_year(year)
            if j.expired and not j.is_past_life and year in passing:
                finding = j.finding._replace(verdict="open", obstacle="other_lots")
                undecided = replace(j, finding=finding, validity=self._validity(finding))
                years[year] = self._tested_lots[lot] if (lot := self.only_lot(year)) else undecided
        return years

    @cached_property
    def lots(self) -> dict[str, Judgement]:
        untested = cache(self._judge_untested_lot)
        return {
            lot: self._tested_lots.get(lot) or untested(year, self.lot_sizes.get(lot))
            for lot, year in self.lot_years.items()
        }

    @cached_property
    def _tested_lots(self) -> dict[str, Judgement]:
        """In a large stockpile most lots are alike in all but name, and each kind is judged once."""
        kinds: dict[object, Judgement] = {}
        judged = {}
        for lot, records in self.lot_records.items():
            kind = self.lot_sizes.get(lot), *(record[1:] for record in records)
            judged[lot] = kinds[kind] = kinds.get(kind) or self.judge_lot(lot)
        return judged

    def _judge_year(self, year: int) -> Judgement:
        records = self.year_records.get(year, [])
        finding = Finding("untested", dispersion=self.dispersion.factor if self.is_guarded else 1)
        if records:
            finding = self._rule.year(year)
        elif self.by_age:
            finding = self.by_age.of_year(year) or finding
        own = rate(total(records), self.settings.confidence) if records else None
        age, last = self._age(year, records), max(map(moment_of, records), default=None)
        # Where its latest test names no lot, the year is the narrowest subject that the result has.
        is_narrowest = all(r.lot is None for r in records if moment_of(r) == last)
        life = self._life(finding, records if is_narrowest else [], age)
        critical = sum(r.critical for r in records if r.lot is None)
        return self._judgement(finding, own, age, life, critical, self._unplaced_critical > 0)

    def judge_lot(self, lot: str) -> Judgement:
        """Of a tested lot. Nothing ties one without a year to a pool of years."""
        year, records, size = self.lot_years[lot], self.lot_records[lot], self.lot_sizes.get(lot)
        parent = self.item if year is None else self.judge_year(year)
        finding = self._rule.lot(lot, size, None if year is None and self.pooled else parent.finding.lent())
        own, age = rate(total(records), self.settings.confidence, size), self._age(year, records)
        life, critical = self._life(finding, records, age), sum(r.critical for r in records)
        return self._judgement(finding, own, age, life, critical, parent.suspended, is_lot=True, size=size)

    def _judge_untested_lot(self, year: int | None, size: int | None) -> Judgement:
        """It takes the verdict of its year, if that has one."""
        parent = self.item if year is None else self.judge_year(year)
        finding = parent.finding.lent() if year and parent.finding.rate else Finding("untested")
        if year and self.years[year].finding.obstacle == "other_lots":
            finding = finding._replace(verdict="open", obstacle="other_lots")
        if self.is_guarded:
            finding = finding._replace(history=History(()))
        age = parent.age if year else None
        return self._judgement(finding, None, age, parent.life, 0, parent.suspended, is_lot=True, size=size)

    def _age(self, year: int | None, records: Sequence[Record]) -> float | None:
        """On the report's date; of mixed stock, the oldest."""
        now = self.report_year
        # An undated acceptance test says nothing of how old the stock has become since.
        stored = [r for r in records if moment_of(r).date > NEVER] or records
        ages = [r.age + max(0, now - (r.cycle or now)) for r in stored if r.age is not None]
        return max(ages, default=None if year is None else max(0, now - year))

    def _or_oldest(self, age: float | None) -> float:
        """Stock of unknown age is taken to be as old as the oldest tested."""
        return (self._oldest or 0) if age is None else age

    def _life(self, finding: Finding, records: Sequence[Record], age: float | None) -> float | None:
        life, within = self.pool.ageing.life, self._or_oldest(age) + self.horizon
        if self.is_guarded and records and finding.verdict == "met" and (life is None or life > within):
            shorter = self._shortest_life.of(records, within)
            return life if shorter is None else shorter
        return life

    def _judgement(
        self,
        finding: Finding,
        own: Rate | None,
        age: float | None,
        life: float | None,
        critical: int,
        is_within_suspended: bool = False,
        is_lot: bool = False,
        size: int | None = None,
    ) -> Judgement:
        left, suspended = None, is_within_suspended or critical > 0
        if finding.verdict == "met" and life is not None:
            left = life - self._or_oldest(age) + max(0, self.report_year - finding.since)
            # Stock that was past the storage life when tested has only what its own test shows: that year.
            is_at_that_age = math.isfinite(finding.since) or len(finding.history.tests) == 1
            if left < 0 and not (finding.basis in ("own", "outlier") and is_at_that_age):
                finding, left = finding._replace(verdict="open", obstacle="past_life"), None
        validity = self._validity(finding, None if left is None else max(0, left))
        if suspended and validity:
            has_expired = finding.verdict == "met" and validity.has_expired(self.date)
            finding, validity = finding._replace(verdict="open") if has_expired else finding, None
        further = self._further(finding, is_lot, size)
        return Judgement(finding, own, self.date, age, life, validity, further, critical, suspended)

    def _validity(self, finding: Finding, life: float | None = None) -> Validity | None:
        if finding.verdict == "none" or not (finding.verdict == "met" or finding.history.tests):
            return None
        tested = finding.since if finding.verdict == "met" else finding.history.date
        year = int(tested) if math.isfinite(tested) else None
        return Validity(year, interval=self.settings.longest_interval, life=life, horizon=self.horizon)

    def _further(self, finding: Finding, is_lot: bool, size: int | None) -> SecondStage:
        """Under the guard a lot's further test is judged alone; under the study's rule, with its lender's."""
        settings, history = self.settings, finding.history
        is_alone = is_lot and (self.is_guarded or finding.basis not in ("pool", "year"))
        is_undecided = finding.verdict == "open" and finding.obstacle not in ("past_life", "other_lots")
        # A test of the report's year adds to that year's. A small lot may need all its current tests.
        years_back = settings.longest_interval if size and is_alone and is_undecided else 0
        return second_stage(
            history if is_undecided else History(()),
            history.total,
            history.since(self.report_year - years_back),
            settings.required_reliability or 1,
            settings.confidence,
            1 if is_alone else finding.dispersion,
            size if is_alone else None,
        )

    def protection(self, judgement: Judgement, kind: Kind) -> float | None:
        """For a verdict of met that borrows: the reliability that its sample would pass one time in ten."""
        if not (judgement.own and judgement.verdict == "met" and judgement.borrows):
            return None
        return self._rule.protection(judgement.finding, judgement.own.counts, kind == "lot")

    def only_lot(self, year: int) -> str | None:
        """The lot that gave all the year's results, if the inventory shows that the year has no other."""
        names, held = [lot for lot, made in self.lot_years.items() if made == year], self.year_stock.get(year)
        if not held or len(names) != 1 or any(r.lot is None for r in self.year_records.get(year, ())):
            return None
        return names[0] if held.lots == 1 or held == self.stock.listed.get(names[0]) else None

    @cached_property
    def lots_apart(self) -> dict[str, int]:
        """The lots that get another code than their year, each with that year."""
        years = ((lot, year) for lot, year in self.lot_years.items() if year is not None)
        return {lot: year for lot, year in years if self.lots[lot].outcome != self.years[year].outcome}

    def named(self, holds: Callable[[Judgement], bool]) -> tuple[list[int], list[str]]:
        """The years of which this holds, and the lots of which it holds in other years."""
        years = [year for year, judgement in self.years.items() if holds(judgement)]
        return years, [lot for lot, j in self.lots.items() if holds(j) and self.lot_years[lot] not in years]

    @cached_property
    def amounts(self) -> dict[Subject, Amount]:
        """The stock of each named lot, and the rest of each year's."""
        years, lots = self.stock.divide(self.lot_years, self.lots_apart)
        amounts: dict[Subject, Amount] = {("year", str(year)): amount for year, amount in years.items()}
        return amounts | {("lot", lot): amount for lot, amount in lots.items()}

    @cached_property
    def coverage(self) -> Coverage | None:
        """How far the tests cover the stock held. Results by age cannot be matched to it."""
        if not self.stock.total.weight or any(j.finding.basis == "age" for j in self.years.values()):
            return None
        parts = [(amount, self.years[y].own, y in self.pooled) for y, amount in self.year_stock.items()]
        for lot, amount in self.stock.listed.items():
            if self.lot_years[lot] is None:
                parts.append((amount, self.lots[lot].own, lot in self.lot_records and not self.pooled))
        whole, tested = self.stock.total.weight, sum(amount.weight for amount, own, _ in parts if own)
        weighted = sum(amount.weight * own.reliability for amount, own, _ in parts if own)
        pooled = sum(amount.weight for amount, _, is_pooled in parts if is_pooled)
        return Coverage(weighted / tested if tested else None, pooled / whole, (whole - tested) / whole)
