"""Which data each year and lot is judged on, and what that data shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

from asrp_report import Verdict
from asrp_report.stats import verdict_from_bounds

from .ageing import Ageing
from .bounds import Rate, rate
from .homogeneity import holm, p_worse
from .pooling import pool_steps
from .records import Count, Record, grouped, latest_test, tally, total
from .settings import FuseSettings

Name = TypeVar("Name")
Basis = Literal["pool", "year", "own", "latest", "outlier", "untested"]
"""`pool` and `year` borrow another's bounds; the next three are the subject's own data."""


class Ground(NamedTuple):
    basis: Basis
    rate: Rate | None


@dataclass(frozen=True, slots=True)
class Judgement:
    basis: Basis
    rate: Rate | None
    """The bounds that decide."""
    own: Rate | None
    verdict: Verdict
    below_floor: bool
    age: float | None
    life_ends_soon: bool
    critical: int
    """Critical defects in its own rows, or for a year or the item, in those that name nothing narrower."""
    suspended: bool
    outlier_p: float | None

    @property
    def outcome(self) -> tuple[object, ...]:
        return (True,) if self.suspended else (self.verdict, self.below_floor, self.life_ends_soon)

    @property
    def is_missed_by_others(self) -> bool:
        """Shown missed by borrowed bounds, which its own data would not show."""
        return self.verdict == "missed" and self.basis in ("pool", "year") and self.own is not None

    def leans_on_others(self, required: float | None) -> bool:
        """Shown met by borrowed bounds, which its own data would not show."""
        is_shown_alone = self.own is not None and self.own.lower_bound >= (required or 0)
        return self.verdict == "met" and not self.suspended and not is_shown_alone

    def looks_low(self, required: float | None) -> bool:
        """Shown met by borrowed bounds, although its own estimate is below the requirement."""
        is_low = self.own is not None and self.own.reliability < (required or 0)
        return is_low and self.leans_on_others(required)


class Assessment:
    """The pool, its ageing, and the judgement of the item, every year and every lot.

    `stock_years` and `stock_lots` (name -> year) add subjects that may never have been tested.
    """

    def __init__(
        self,
        rows: Sequence[Record],
        settings: FuseSettings,
        stock_years: Sequence[int] = (),
        stock_lots: Mapping[str, int | None] | None = None,
        lot_sizes: Mapping[str, int] | None = None,
    ) -> None:
        self.settings = settings
        self.records = [row for row in rows if row.tested]
        self.year_records = grouped(self.records, lambda r: r.year)
        self.lot_records = grouped(self.records, lambda r: r.lot)
        named = {**(stock_lots or {}), **{row.lot: row.year for row in rows if row.lot is not None}}
        self.lot_years = dict(sorted(named.items()))
        last_cycle = max((r.cycle for r in self.records if r.cycle is not None), default=None)
        self.evaluation_year = settings.evaluation_year or last_cycle

        counts = {year: total(records) for year, records in self.year_records.items()}
        self.steps = pool_steps(counts, settings.significance)
        self.excluded = sorted(step.set_aside for step in self.steps if step.set_aside is not None)
        self.pooled = [year for year in counts if year not in self.excluded]
        self.pool_records = [r for year in self.pooled for r in self.year_records[year]] or self.records
        self.pool = rate(total(self.pool_records), settings.confidence)
        self.ageing = Ageing(tally(self.pool_records, lambda r: r.age), settings)

        self.item = self._judge_item()
        known = {*stock_years, *self.lot_years.values(), *(row.year for row in rows)}
        self.years = self._judge_years(sorted(year for year in known if year is not None), counts)
        self.lots = self._judge_lots(lot_sizes or {})

    def _judge_item(self) -> Judgement:
        ground = self._ground(self.pool_records, self.pool, Ground("pool", self.pool), None)
        unplaced = sum(r.critical for r in self.records if r.year is None and r.lot is None)
        return self._judgement(ground, self.pool, self._age(None, self.pool_records), unplaced, False, None)

    def _judge_years(self, years: Sequence[int], counts: Mapping[int, Count]) -> dict[int, Judgement]:
        outliers = _outlier_p({year: (counts[year], self.pool.counts) for year in self.pooled})
        # Pooled years have already passed a test at the full significance, so this second look takes half.
        outliers = {year: min(1.0, 2 * p) for year, p in outliers.items()}
        judgements = {}
        for year in years:
            records = self.year_records.get(year, [])
            own = rate(counts[year], self.settings.confidence) if records else None
            default = (
                Ground("pool", self.pool)
                if year in self.pooled
                else Ground("own" if own else "untested", own)
            )
            ground = self._ground(records, own, default, outliers.get(year))
            critical = sum(r.critical for r in records if r.lot is None)
            age = self._age(year, records)
            judgements[year] = self._judgement(
                ground, own, age, critical, self.item.suspended, outliers.get(year)
            )
        return judgements

    def _judge_lots(self, sizes: Mapping[str, int]) -> dict[str, Judgement]:
        confidence = self.settings.confidence
        owns = {lot: rate(total(rows), confidence, sizes.get(lot)) for lot, rows in self.lot_records.items()}
        peers = {lot: self._peers(self.lot_years[lot]) for lot in owns}
        outliers = _outlier_p({lot: (owns[lot].counts, rest.counts) for lot, rest in peers.items() if rest})
        judgements = {}
        for lot, year in self.lot_years.items():
            records, own = self.lot_records.get(lot, []), owns.get(lot)
            parent = self.item if year is None else self.years[year]
            if parent.rate is None or (year is None and not self._may_follow_item(own)):
                default = Ground("own" if own else "untested", own)
            elif own and own.counts == parent.rate.counts and parent.basis in ("pool", "own"):
                default = Ground("own", own)
            else:
                default = Ground("pool" if parent.basis == "pool" else "year", parent.rate)
            ground = self._ground(records, own, default, outliers.get(lot))
            critical, age = sum(r.critical for r in records), self._age(year, records)
            judgements[lot] = self._judgement(ground, own, age, critical, parent.suspended, outliers.get(lot))
        return judgements

    def _may_follow_item(self, own: Rate | None) -> bool:
        """For a lot without a year: nothing ties it to a pool of years, or to stock that it outdoes."""
        if self.pooled or own is None:
            return False
        return self.item.verdict == "met" or own.lower_bound < (self.settings.required_reliability or 1)

    def _peers(self, year: int | None) -> Rate | None:
        """The data whose bounds a lot of this year would borrow."""
        if year is None:
            return None if self.pooled else self.pool
        return self.pool if self.years[year].basis == "pool" else self.years[year].own

    def _ground(
        self, records: list[Record], own: Rate | None, default: Ground, outlier_p: float | None
    ) -> Ground:
        """`default`, unless the subject's own data speaks against it."""
        if own is None:
            return default
        required, significance = self.settings.required_reliability or 0, self.settings.significance
        last = latest_test(records)
        # Where both miss, the smaller sample replaces the larger only if it is shown to be worse.
        if last and (latest := rate(last, self.settings.confidence)).upper_bound < required:
            has_worsened = latest.upper_bound < own.upper_bound and p_worse(last, own.counts) < significance
            if own.upper_bound >= required or has_worsened:
                return Ground("latest", latest)
        if (own.upper_bound < required or self.settings.judge_alone) and own != default.rate:
            return Ground("own", own)
        return Ground("outlier", own) if outlier_p is not None and outlier_p < significance else default

    def _age(self, year: int | None, records: Sequence[Record]) -> float | None:
        """In the year of evaluation; of mixed stock, the oldest."""
        now = self.evaluation_year
        ages = [r.age + (now - r.cycle if now and r.cycle else 0) for r in records if r.age is not None]
        return max(ages, default=None if now is None or year is None else max(0, now - year))

    def _judgement(
        self,
        ground: Ground,
        own: Rate | None,
        age: float | None,
        critical: int,
        inherited: bool,
        p: float | None,
    ) -> Judgement:
        settings, bounds, life = self.settings, ground.rate, self.ageing.life
        verdict: Verdict = "none"
        if bounds:
            verdict = verdict_from_bounds(
                bounds.lower_bound, bounds.upper_bound, settings.required_reliability
            )
        below = (
            verdict == "missed" and bounds is not None and bounds.upper_bound < (settings.disposal_floor or 0)
        )
        # Stock of unknown age is taken to be as old as the oldest tested.
        oldest = age if age is not None or life is None else max(self.ageing.by_age)
        ending = verdict == "met" and life is not None and life <= (oldest or 0) + settings.horizon
        return Judgement(
            ground.basis, bounds, own, verdict, below, age, ending, critical, inherited or critical > 0, p
        )


def _outlier_p(groups: Mapping[Name, tuple[Count, Count]]) -> dict[Name, float]:
    """Holm-adjusted p that each part is worse than the rest of its whole."""
    return holm({name: p_worse(part, whole) for name, (part, whole) in groups.items() if part != whole})
