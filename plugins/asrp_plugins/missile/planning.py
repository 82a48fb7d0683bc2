"""Evaluation lots with their samples, costs and savings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from . import hypergeometric
from .economics import Economics
from .sampling import Requirement
from .split import split_years
from .stock import Stock


@dataclass(frozen=True)
class PlannedLot:
    """`sample` is `None` where the lot is too small for any; so is all that follows from it."""

    quantities: Mapping[int, int]
    size: int
    sample: int | None
    confidence: float | None
    saving: Fraction | None
    study_sample: int | None

    @property
    def first_year(self) -> int:
        return min(self.quantities)

    @property
    def span(self) -> int:
        return max(self.quantities) - self.first_year + 1 if self.quantities else 0

    @property
    def name(self) -> str:
        return f"{self.first_year}–{max(self.quantities)}" if self.span > 1 else str(self.first_year)

    @property
    def pays(self) -> bool:
        return self.saving is not None and self.saving >= 0

    @property
    def smallest_year(self) -> int:
        return min(self.quantities, key=self.quantities.__getitem__)

    def chance_of_missing(self, year: int) -> float:
        """That a random sample holds no round of this year."""
        return hypergeometric.probability(self.size, self.quantities[year], self.sample or 0, 0)


@dataclass(frozen=True)
class Plan:
    """One way to divide the stock. Its totals mean something only if it `is_testable`."""

    lots: Sequence[PlannedLot]
    economics: Economics

    @property
    def is_testable(self) -> bool:
        return all(lot.sample for lot in self.lots)

    @property
    def pays(self) -> bool:
        return all(lot.pays for lot in self.lots)

    @property
    def widest(self) -> PlannedLot:
        return max(self.lots, key=lambda lot: lot.span)

    @property
    def samples(self) -> list[int]:
        return [lot.sample or 0 for lot in self.lots]

    @property
    def destroyed(self) -> int:
        return self.economics.evaluations * sum(self.samples)

    @property
    def cost(self) -> Fraction:
        return sum((self.economics.cost(sample) for sample in self.samples), Fraction())

    @property
    def saving(self) -> Fraction:
        return self.saving_under(self.economics)

    def saving_under(self, economics: Economics) -> Fraction:
        return sum((economics.saving(lot.size, lot.sample or 0) for lot in self.lots), Fraction())


def study_sample(requirement: Requirement, economics: Economics, size: int) -> int:
    """The study's choice: the largest sample that pays, up to the binomial one; 0 if none pays."""
    return min(economics.affordable(size), requirement.binomial_sample)


class Planner:
    def __init__(self, requirement: Requirement, economics: Economics) -> None:
        self.requirement, self.economics = requirement, economics
        self._sample = cache(requirement.smallest_sample)
        self._confidence = cache(requirement.confidence_reached)

    def lot(self, size: int, quantities: Mapping[int, int] | None = None) -> PlannedLot:
        sample = self._sample(size)
        confidence = sample and self._confidence(size, sample, self.requirement.allowed_failures)
        saving = None if sample is None else self.economics.saving(size, sample)
        study = study_sample(self.requirement, self.economics, size)
        return PlannedLot(quantities or {}, size, sample, confidence, saving, study or None)

    def plan(self, groups: Iterable[Mapping[int, int]]) -> Plan:
        return Plan([self.lot(sum(group.values()), group) for group in groups], self.economics)

    def single_lot(self, stock: Stock) -> Plan:
        return Plan([self.lot(stock.population, stock.quantities)], self.economics)

    def recommended(self, stock: Stock) -> Plan:
        runs = stock.quantities and split_years(stock.quantities, self._pays, lambda n: self._sample(n) or 0)
        if not runs:
            return self.single_lot(stock)
        return self.plan({year: stock.quantities[year] for year in run} for run in runs)

    def _pays(self, size: int) -> bool:
        # Confidence grows with the sample, so one look at the largest affordable one spares a search.
        requirement = self.requirement
        return requirement.is_shown(size, self.economics.affordable(size), requirement.allowed_failures)
