"""Everything that the analysis works out, before it is put into words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Literal, NamedTuple

from asrp_report import Verdict

from .economics import Economics, Life, year_at
from .planning import Plan, PlannedLot, Planner
from .sampling import Requirement, as_typed
from .settings import MissileSettings
from .stock import Stock, StockLot
from .verdicts import Outcome, judge

Option = Literal["per_year", "single_lot", "as_given", "recommended"]
_COST_FACTORS = (Fraction(1, 2), 2, 4)


class Result(NamedTuple):
    lot: StockLot
    outcome: Outcome

    @property
    def is_kept(self) -> bool:
        """Whether the lot passed and the test left any of it."""
        return self.outcome.verdict == "met" and self.lot.tested < self.lot.size


class Variation(NamedTuple):
    """The plan that would be recommended at other cost ratios."""

    test_cost: Fraction
    maintenance_cost: Fraction
    plan: Plan


@dataclass(frozen=True)
class Assessment:
    settings: MissileSettings
    stock: Stock
    requirement: Requirement
    life: Life
    options: Mapping[Option, Plan]
    variations: Sequence[Variation]
    results: Sequence[Result]

    @property
    def plan(self) -> Plan:
        return self.options["recommended"]

    @property
    def whole(self) -> PlannedLot:
        return self.options["single_lot"].lots[0]

    @property
    def economics(self) -> Economics:
        return self.plan.economics

    @property
    def has_results(self) -> bool:
        return any(lot.tested for lot in self.stock.lots)

    @property
    def tabulated_samples(self) -> range:
        binomial = self.requirement.binomial_sample
        return range(max(1, binomial - 3), binomial + 1)

    def with_verdict(self, verdict: Verdict) -> list[Result]:
        return [result for result in self.results if result.outcome.verdict == verdict]

    def life_after_pass(self, lot: StockLot) -> Fraction:
        age = self.life.design if lot.test_year is None else Fraction(lot.test_year - lot.first_year)
        return self.life.after_passing(age)

    def extended_to(self, lot: StockLot) -> int:
        return year_at(lot.first_year, self.life_after_pass(lot))

    @property
    def has_undated_pass(self) -> bool:
        return any(result.lot.test_year is None for result in self.with_verdict("met"))

    def gains_life(self, result: Result) -> bool:
        return result.is_kept and self.life_after_pass(result.lot) > self.life.design

    @property
    def weakest_remainders(self) -> list[tuple[float, Result]]:
        """The lots that passed, by the lower bound for their rounds left in store."""
        bounds = [(result.outcome.remaining_lower_bound, result) for result in self.with_verdict("met")]
        return sorted(((bound, r) for bound, r in bounds if bound is not None), key=lambda pair: pair[0])

    def is_due_again(self, result: Result) -> bool:
        return result.is_kept and self.life.is_worth_extending(self.life_after_pass(result.lot))

    def evaluation_years(self, made: int) -> list[int]:
        return sorted({year_at(made, age) for age in self.life.evaluation_ages})


def requirement_of(settings: MissileSettings) -> Requirement:
    return Requirement(settings.required_reliability, settings.confidence, settings.allowed_failures)


def life_of(settings: MissileSettings) -> Life:
    system = None if settings.system_life is None else as_typed(settings.system_life)
    return Life(as_typed(settings.design_life), as_typed(settings.extension), system)


def assess(settings: MissileSettings, stock: Stock) -> Assessment:
    requirement, life = requirement_of(settings), life_of(settings)
    ratios = as_typed(settings.test_cost_ratio), as_typed(settings.maintenance_cost_ratio)

    @cache
    def recommended(economics: Economics) -> Plan:
        return Planner(requirement, economics).recommended(stock)

    planner = Planner(requirement, Economics.of(life, *ratios))
    options: dict[Option, Plan] = {"single_lot": planner.single_lot(stock)}
    if stock.quantities:
        options["per_year"] = planner.plan({year: count} for year, count in stock.quantities.items())
    if stock.has_lot_names:
        options["as_given"] = planner.plan(lot.quantities for lot in stock.lots)
    options["recommended"] = recommended(planner.economics)
    variations = [Variation(*pair, recommended(Economics.of(life, *pair))) for pair in _other_ratios(*ratios)]
    outcome = cache(partial(judge, requirement))
    results = [Result(lot, outcome(lot.size, lot.tested, lot.failed)) for lot in stock.lots]
    return Assessment(settings, stock, requirement, life, options, variations, results)


def _other_ratios(test: Fraction, maintenance: Fraction) -> Iterator[tuple[Fraction, Fraction]]:
    yield from (((test or Fraction(1)) * factor, maintenance) for factor in _COST_FACTORS)
    yield from ((test, maintenance * factor) for factor in _COST_FACTORS)
