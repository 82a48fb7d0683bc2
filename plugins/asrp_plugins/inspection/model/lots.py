"""A lot's inspections, and what the plan makes of them."""

import datetime
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from asrp_report.stats import exact_bounds

from .plans import CLASSES, Plan

Outcome = Literal["critical", "rejected", "inconclusive", "next_stage", "short", "accepted"]
"""The most urgent first. `inconclusive` is undecided at the plan's last stage."""


class Sample(NamedTuple):
    """One row of the data."""

    date: datetime.date | int | None
    """The day, or only the year."""
    lot_size: int | None
    sample_size: int
    critical: int
    major: int
    minor: int
    defect_description: str | None = None

    @property
    def year(self) -> int | None:
        return self.date.year if isinstance(self.date, datetime.date) else self.date


class Tally(NamedTuple):
    """The defectives of one class up to some stage, and the plan's numbers for that stage."""

    found: int
    rounds: int
    accept: int
    reject: int

    @property
    def is_rejected(self) -> bool:
        return self.found >= self.reject


class Draw(NamedTuple):
    """Rounds to inspect, and the most defectives of each class among them with which the lot passes."""

    rounds: int
    major: int
    minor: int


@dataclass
class Inspection:
    """The samples of one inspection, in the order of their stages."""

    plan: Plan
    samples: list[Sample] = field(default_factory=list)

    def total(self, name: str, stages: int | None = None) -> int:
        """A count of `Sample`, added up over the first so many stages or over all."""
        return sum(getattr(sample, name) for sample in self.samples[:stages])

    @property
    def date(self) -> datetime.date | int | None:
        """A result is as old as its oldest sample."""
        return next((sample.date for sample in self.samples if sample.date), None)

    @property
    def lot_size(self) -> int | None:
        return next((sample.lot_size for sample in reversed(self.samples) if sample.lot_size), None)

    def tally(self, name: str) -> Tally:
        """At the last stage drawn, or at the first that rejected this class: a rejection stands."""
        for n, stage in enumerate(self.plan.stages[: len(self.samples)], 1):
            tally = Tally(
                self.total(name, n), self.total("sample_size", n), stage.accept[name], stage.reject[name]
            )
            if tally.is_rejected:
                break
        return tally

    @cached_property
    def outcome(self) -> Outcome:
        if self.total("critical"):
            return "critical"
        tallies = [self.tally(name) for name in CLASSES]
        if any(tally.is_rejected for tally in tallies):  # also on a short sample, which could only get worse
            return "rejected"
        if self.total("sample_size") < self.plan.drawn_by(len(self.samples)):
            return "short"
        if all(tally.found <= tally.accept for tally in tallies):
            return "accepted"
        return "next_stage" if len(self.samples) < len(self.plan.stages) else "inconclusive"

    def major_bound(self, confidence: float) -> float:
        """The upper confidence bound of the rate of major defectives."""
        return _upper_bound(self.total("major"), self.total("sample_size"), confidence)

    def next_draw(self) -> Draw:
        """The first sample, what completes a short one, or else the next stage."""
        stage = len(self.samples) + (not self.samples or self.outcome == "next_stage")
        allowed = (self.plan.stages[stage - 1].accept[name] - self.total(name) for name in CLASSES)
        return Draw(self.plan.drawn_by(stage) - self.total("sample_size"), *allowed)


@lru_cache(maxsize=1024)
def _upper_bound(count: int, size: int, confidence: float) -> float:
    return float(exact_bounds(count, size, confidence)[1])


@dataclass
class Lot:
    """A lot, with its inspections from the earliest to the latest."""

    name: str
    made: int | None = None
    inspections: list[Inspection] = field(default_factory=list)

    @property
    def latest(self) -> Inspection:
        return self.inspections[-1]

    @cached_property
    def deciding(self) -> Inspection:
        """The latest inspection, unless one found a critical defect: no later sample can clear that."""
        return next((one for one in reversed(self.inspections) if one.outcome == "critical"), self.latest)

    @property
    def outcome(self) -> Outcome:
        return self.deciding.outcome
