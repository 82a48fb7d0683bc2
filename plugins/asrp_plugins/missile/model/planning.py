"""Evaluation lots with their samples, costs and savings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from .economics import Economics, Life, year_at
from .lot_split import split_years
from .lot_status import Result
from .sampling import Requirement
from .stock import Stock


@dataclass(frozen=True)
class PlannedLot:
    """A lot to be evaluated. `sample`, and all that follows from it, is `None` where it is too small for any."""

    quantities: Mapping[int, int]
    size: int
    sample: int | None
    confidence: float | None
    study_sample: int | None
    economics: Economics
    life: Fraction
    """From manufacture, before the evaluations to come."""
    ages: Sequence[Fraction]
    """At those evaluations."""
    label: str | None = None
    """Its name in the data, where the plan takes the lot as it is."""

    @property
    def saving(self) -> Fraction | None:
        return None if self.sample is None else self.economics.saving(self.size, self.sample)

    @property
    def evaluation_years(self) -> list[int]:
        return sorted({year_at(self.first_year, age) for age in self.ages})

    @property
    def first_year(self) -> int:
        return min(self.quantities)

    @property
    def span(self) -> int:
        return max(self.quantities) - self.first_year + 1 if self.quantities else 0

    @property
    def name(self) -> str:
        years = f"{self.first_year}–{max(self.quantities)}" if self.span > 1 else str(self.first_year)
        return self.label or years

    @property
    def pays(self) -> bool:
        return self.saving is not None and self.saving >= 0


@dataclass(frozen=True)
class Plan:
    """One way to divide the stock. Its totals mean something only if it `is_testable`."""

    lots: Sequence[PlannedLot]
    economics: Economics

    @property
    def is_testable(self) -> bool:
        return bool(self.lots) and all(lot.sample for lot in self.lots)

    @property
    def pays(self) -> bool:
        return all(lot.pays for lot in self.lots)

    @property
    def size(self) -> int:
        return sum(lot.size for lot in self.lots)

    @property
    def widest_span(self) -> int:
        return max((lot.span for lot in self.lots), default=0)

    @property
    def samples(self) -> list[int]:
        return [lot.sample or 0 for lot in self.lots]

    @property
    def destroyed(self) -> int:
        return sum(lot.economics.evaluations * (lot.sample or 0) for lot in self.lots)

    @property
    def cost(self) -> Fraction:
        return sum((lot.economics.cost(lot.sample or 0) for lot in self.lots), Fraction())

    @property
    def saving(self) -> Fraction:
        return sum((lot.economics.saving(lot.size, lot.sample or 0) for lot in self.lots), Fraction())


def study_sample(requirement: Requirement, economics: Economics, size: int) -> int:
    """The study's choice: the largest sample that pays, up to the binomial one; 0 if none pays."""
    return min(economics.affordable(size), requirement.binomial_sample)


class Planner:
    """Forms and costs lots, with no evaluation before `year`."""

    def __init__(self, requirement: Requirement, economics: Economics, life: Life, year: int) -> None:
        self.requirement, self.economics, self.life, self.year = requirement, economics, life, year
        self._ages = cache(life.evaluation_ages)
        self._sample = cache(requirement.smallest_sample)
        self._confidence = cache(requirement.confidence_reached)

    def lot(self, size: int, quantities: Mapping[int, int]) -> PlannedLot:
        """An untested lot, costed for the study's full round of evaluations."""
        sample, design = self._sample(size), self.life.design
        confidence = sample and self._confidence(size, sample, self.requirement.allowed_failures)
        study = study_sample(self.requirement, self.economics, size) or None
        ages = self._ages(max(design, Fraction(self.year - min(quantities))) if quantities else design)
        return PlannedLot(quantities, size, sample, confidence, study, self.economics, design, ages)

    def beside_results(self, stock: Stock, ahead: Sequence[Result]) -> Plan:
        """Each lot that is tested or named stays as it is; only untested years are formed into lots."""
        lots, free = [], []
        for result in ahead if self.life.can_save else ():
            given = result.lot
            if not (given.tested or stock.has_lot_names):
                free.append(given)
                continue
            lot = self.lot(given.left, {year.made: year.quantity - year.tested for year in given.years})
            ages = self._ages(result.next_evaluation)
            lots.append(replace(lot, life=result.life_granted, ages=ages, label=given.name))
        lots += self.recommended(stock.only(free)).lots if free else ()
        lots.sort(key=lambda lot: lot.first_year)
        return Plan([self._costed_from_now(lot) for lot in lots], self.economics)

    def _costed_from_now(self, lot: PlannedLot) -> PlannedLot:
        """For what its next evaluations can still gain."""
        life, first = self.life, lot.ages[0]
        if life.system is None:
            # A test that falls due well within the design life adds less than the extension, or nothing.
            added = max(Fraction(), life.after_passing(first) - max(lot.life, first))
            economics = replace(self.economics, gain=added / life.design)
        else:
            gain = self.economics.gain * life.is_worth_extending(lot.life)
            economics = replace(self.economics, gain=gain, evaluations=len(lot.ages))
        study = study_sample(self.requirement, economics, lot.size) or None
        return replace(lot, economics=economics, study_sample=study)

    def plan(self, groups: Iterable[Mapping[int, int]]) -> Plan:
        """A lot for each group of quantities by year."""
        return Plan([self.lot(sum(group.values()), group) for group in groups], self.economics)

    def single_lot(self, stock: Stock) -> Plan:
        """The whole stock as one lot."""
        return Plan([self.lot(stock.population, stock.quantities)], self.economics)

    def recommended(self, stock: Stock) -> Plan:
        """The most lots that each pay; one lot if no division does."""
        runs = stock.quantities and split_years(stock.quantities, self._pays, lambda n: self._sample(n) or 0)
        if not runs:
            return self.single_lot(stock)
        return self.plan({year: stock.quantities[year] for year in run} for run in runs)

    def _pays(self, size: int) -> bool:
        # Confidence grows with the sample, so one look at the largest affordable one spares a search.
        requirement = self.requirement
        return requirement.is_shown(size, self.economics.affordable(size), requirement.allowed_failures)
