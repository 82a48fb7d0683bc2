"""The results by year and by lot, the pool, and how much lots differ: the statistics that the rules start from."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from ..settings import FuseSettings
from .ageing import Ageing
from .bounds import Rate, rate
from .counts import Count, Record, defects, grouped, tally, total
from .history import History
from .homogeneity import Comparison, compare, fisher
from .lot_spread import Dispersion, Spread, fit_spread
from .pooling import Cycle, bound_after_choice, cycles, pool_steps


class Part:
    """The statistics of all the results, of the pool, or of the years set aside."""

    def __init__(self, records: Sequence[Record], settings: FuseSettings) -> None:
        self.records, self.settings = records, settings
        self.rate = rate(total(records), settings.confidence)
        self.history = History.of(records)
        self.ageing = Ageing(tally(records, lambda r: r.age), settings)

    @cached_property
    def homogeneity(self) -> dict[str, Comparison]:
        return {
            "years": compare(tally(self.records, lambda r: r.year).values()),
            "lots": compare(tally(self.records, lambda r: r.lot).values()),
            "test_years": compare(tally(self.records, lambda r: r.cycle).values()),
            "sources": compare(tally(self.records, lambda r: r.source).values()),
        }

    @cached_property
    def spread(self) -> Spread | None:
        return fit_spread(tally(self.records, lambda r: r.lot).values())

    @cached_property
    def cycles(self) -> dict[int, Cycle]:
        counts = tally(self.records, lambda r: r.cycle)
        return cycles(counts, self.settings.confidence, self.settings.significance)


class Results:
    """The rows grouped and pooled. `stock_lots` (name -> year) adds lots that may never have been tested."""

    def __init__(
        self, rows: Sequence[Record], settings: FuseSettings, year: int, stock_lots: Mapping[str, int | None]
    ) -> None:
        self.settings, self.report_year = settings, year
        self.records = [row for row in rows if row.tested]
        self.year_records = grouped(self.records, lambda r: r.year)
        self.lot_records = grouped(self.records, lambda r: r.lot)
        named = {**stock_lots, **{row.lot: row.year for row in rows if row.lot is not None}}
        self.lot_years = dict(sorted(named.items()))
        self.year_counts = {year: total(records) for year, records in self.year_records.items()}
        self.year_histories = {year: History.of(records) for year, records in self.year_records.items()}
        self.defects = defects(self.records)
        self.by_source = {
            source: rate(count, settings.confidence)
            for source, count in tally(self.records, lambda r: r.source).items()
        }

        self.steps = pool_steps(self.year_counts, settings.significance)
        self.excluded = sorted(step.set_aside for step in self.steps if step.set_aside is not None)
        self.pooled = [year for year in self.year_counts if year not in self.excluded]
        self.is_all_pooled = not self.pooled or all(r.year in self.pooled for r in self.records)
        self.all = Part(self.records, settings)
        self.pool = self.all if self.is_all_pooled else self.part_of(self.pooled)
        self.rest = self.part_of(self.excluded) if self.excluded else None
        self.bound_after_choice = bound_after_choice(
            self.pool.rate.counts, len(self.pooled), len(self.year_counts), settings.confidence
        )

    def part_of(self, years: Sequence[int]) -> Part:
        """The results of these years of manufacture."""
        return Part([record for year in years for record in self.year_records[year]], self.settings)

    @cached_property
    def dispersion(self) -> Dispersion:
        """Of lots within years. Where no result has a year, all lots are one group."""
        return Dispersion(
            (self.lot_years[lot], total(records))
            for lot, records in self.lot_records.items()
            if self.lot_years[lot] is not None or not self.pooled
        )

    @property
    def contrast(self) -> float | None:
        """Fisher's two-sided p for the pool against the years set aside."""
        return fisher((self.pool.rate.counts, self.rest.rate.counts)).p_value if self.rest else None

    @property
    def lots_differ(self) -> bool:
        return self.pool.homogeneity["lots"].differs(self.settings.significance)

    def widened(self, count: Count) -> Rate:
        """The bounds of several lots together, allowing for how much lots differ."""
        return rate(count, self.settings.confidence, None, self.dispersion.factor)

    def pooled_if(self, year: int, count: Count) -> list[int]:
        """The years that would be pooled, were `count` the result of `year`."""
        steps = pool_steps({**self.year_counts, year: count}, self.settings.significance)
        set_aside = {step.set_aside for step in steps}
        return [each for each in self.year_counts if each not in set_aside]
