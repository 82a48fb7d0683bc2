"""Everything that the analysis works out, before it is put into words."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Literal, NamedTuple, get_args

from asrp_report import Evidence, Findings, ItemConclusions

from ..settings import MissileSettings
from .economics import Economics, Life
from .lot_status import Overruling, Result, State, brought_up_to_date
from .planning import Plan, PlannedLot, Planner
from .sampling import Requirement, as_typed
from .stock import Stock
from .verdicts import judge

Option = Literal["per_year", "single_lot", "as_given", "recommended"]
_COST_FACTORS = (Fraction(1, 2), 2, 4)


class Variation(NamedTuple):
    """The plan that would be recommended at other cost ratios."""

    test_cost: Fraction
    maintenance_cost: Fraction
    plan: Plan


@dataclass(frozen=True)
class Assessment:
    """The results of each lot and the plan ahead, in the year of the report."""

    settings: MissileSettings
    stock: Stock
    year: int
    """Of the report."""
    requirement: Requirement
    life: Life
    whole: PlannedLot
    """The stock before any test, as one lot."""
    division: Plan
    """The study's question: the lots that this stock would form if none of it had been tested."""
    options: Mapping[Option, Plan]
    """For the time ahead. Beside results there is only the recommended one."""
    variations: Sequence[Variation]
    results: Sequence[Result]

    @property
    def plan(self) -> Plan:
        """The recommended lots for the time ahead."""
        return self.options["recommended"]

    @property
    def single(self) -> PlannedLot | None:
        """All the stock of the plan as one lot, where that is an option."""
        return self.options["single_lot"].lots[0] if "single_lot" in self.options else None

    @property
    def economics(self) -> Economics:
        return self.plan.economics

    @property
    def has_results(self) -> bool:
        return self.stock.has_results

    def in_state(self, *states: State) -> list[Result]:
        """The lots that are in any of these states."""
        return [result for result in self.results if result.state in states]

    @cached_property
    def counts(self) -> Counter[State]:
        """The number of lots in each state."""
        return Counter(result.state for result in self.results)

    @property
    def tested(self) -> list[Result]:
        """The lots with results, those that need action first."""
        return [result for state in get_args(State) for result in self.in_state(state) if result.lot.tested]

    def cost_of_test(self, rounds: int) -> Fraction:
        """Of one test that destroys so many rounds, in unit prices."""
        return rounds + self.economics.test_cost


def assess(
    settings: MissileSettings, stock: Stock, year: int, overruled: Mapping[str, Overruling] | None = None
) -> Assessment:
    """Judges each lot, and plans from `year` on. `overruled` is by the name of the lot."""
    requirement = Requirement(settings.required_reliability, settings.confidence, settings.allowed_failures)
    design, extension = as_typed(settings.design_life), as_typed(settings.extension)
    system = None if settings.system_life is None else as_typed(settings.system_life)
    life = Life(design, extension, system, as_typed(settings.longest_interval))
    ratios = as_typed(settings.test_cost_ratio), as_typed(settings.maintenance_cost_ratio)
    outcome_of, results = cache(partial(judge, requirement)), []
    for lot in stock.lots:
        outcome = outcome_of(lot.size, lot.tested, lot.failed, lot.years if len(lot.years) > 1 else ())
        result = Result(lot, outcome, life, year, (overruled or {}).get(lot.name))
        results.append(brought_up_to_date(result, requirement))
    ahead = [result for result in results if result.next_evaluation is not None]
    # The stock that may be formed into lots in any way. Tested lots cannot be formed anew.
    free = stock if len(ahead) == len(results) else stock.only([result.lot for result in ahead])
    is_free = bool(free.population) and not stock.has_results

    @cache
    def recommended(economics: Economics) -> Plan:
        planner = Planner(requirement, economics, life, year)
        return planner.recommended(free) if is_free else planner.beside_results(stock, ahead)

    planner = Planner(requirement, Economics.of(life, *ratios), life, year)
    options: dict[Option, Plan] = {}
    if is_free:
        options["single_lot"] = planner.single_lot(free)
        if free.quantities:
            options["per_year"] = planner.plan({made: count} for made, count in free.quantities.items())
        if free.has_lot_names:
            options["as_given"] = planner.plan(lot.quantities for lot in free.lots)
    options["recommended"] = recommended(planner.economics)
    test, overhaul = ratios
    others = [((test or Fraction(1)) * f, overhaul) for f in _COST_FACTORS] + [
        (test, overhaul * f) for f in _COST_FACTORS
    ]
    variations = [Variation(*pair, recommended(Economics.of(life, *pair))) for pair in others]
    whole = planner.single_lot(stock).lots[0]
    division = options["recommended"] if is_free and free is stock else planner.recommended(stock)
    return Assessment(settings, stock, year, requirement, life, whole, division, options, variations, results)


def joined(findings: Findings[Assessment], item: ItemConclusions) -> Assessment:
    """The assessment, made again if another analysis of the item is stricter about some lot."""
    found = findings.detail
    rulings = {own.subject: _overruling(own, item, found.year) for own in findings.evidence}
    overruled = {name: ruling for name, ruling in rulings.items() if ruling}
    return assess(found.settings, found.stock, found.year, overruled) if overruled else found


def _overruling(own: Evidence, item: ItemConclusions, year: int) -> Overruling | None:
    joint = item.subjects.get((own.kind, own.subject))
    if joint is None or own.verdict == "missed":
        return None
    other = joint.evidence
    if joint.source != item.title and (other.verdict == "missed" or other.critical_defect or other.safety):
        return "withdrawn"
    own_life = own.validity.life_left(datetime.date(year, 1, 1)) if own.validity else None
    is_shorter = own_life is not None and joint.life_left is not None and joint.life_left < own_life
    if own.verdict == "met" and (other.verdict == "open" or is_shorter):
        return "shorter_life"
    return "earlier_test" if joint.next_test != own.next_test else None
