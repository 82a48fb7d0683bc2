"""Amounts of usage, intervals and findings, as several parts of the report word them."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from asrp_report import Number, Text, number, percent, span

from .model.assessment import Assessment
from .model.constant_rate import Interval
from .model.guards import Guard
from .model.history import History, Weapons

_ROUNDS, _HOURS = ("rounds", "round", "발"), ("hours", "hour", "시간")
WEARING = Text("It is wearing out: failures grow more frequent with use.")
IMPROVING = Text("Failures grow rarer with use.")


def decimals_for(values: Iterable[float | None], digits: int = 4) -> int:
    """Enough decimals for the least of the values to show this many significant digits."""
    least = min((value for value in values if value and math.isfinite(value)), default=1e9)
    return min(max(digits - 1 - math.floor(math.log10(least)), 0), 12)


def usage_decimals(values: Sequence[float]) -> int:
    """The decimals for amounts of usage: none if all are whole."""
    return 0 if all(value.is_integer() for value in values) else decimals_for(values)


class Condition(NamedTuple):
    """The name and the value of a guard's figure, and the doubt that arises if it is below the requirement."""

    label: Text
    value: float
    doubt: Text


class Wording:
    """Words numbers in the user's unit of usage, with the decimals that suit this item."""

    def __init__(self, unit: str, assessment: Assessment) -> None:
        self._unit, self._assessment = unit, assessment
        self._decimals = decimals_for([assessment.estimate or assessment.interval.lower])
        self.is_in_rounds = unit.casefold() in _ROUNDS
        self._is_in_hours = unit.casefold() in _HOURS
        self.unit = Text("rounds") if self.is_in_rounds else Text("hours") if self._is_in_hours else unit
        self.confidence = percent(assessment.confidence, None)
        self.required = self.amount(number(assessment.required))
        self.estimate = (
            self.mrbf(assessment.estimate) if assessment.estimate else self.span(assessment.interval)
        )
        self.stretches = Text("weapons") if isinstance(assessment.history, Weapons) else Text("periods")
        self.judged = Text("Present MRBF") if assessment.wear else Text("MRBF")
        """The name of the MRBF that the verdict is about."""
        if assessment.recent:
            self.judged = Text("Latest MRBF ({stretch})", stretch=self.stretch(assessment.recent))
        self.hold = self.condition(assessment.hold) if assessment.hold else None
        """The condition that withholds a pass."""

    def amount(self, value: object) -> Text:
        """A value with the unit."""
        if self.is_in_rounds:
            return Text("{value} rounds", value=value)
        if self._is_in_hours:
            return Text("{value} hours", value=value)
        if self._unit[0].isdigit():
            return Text("{value} × {unit}", value=value, unit=self._unit)
        return Text("{value} {unit}", value=value, unit=self._unit)

    def usage(self, value: float) -> Text:
        """An amount of usage, with the unit."""
        return self.amount(number(value, usage_decimals([value])))

    def figure(self, mrbf: float | None) -> Number:
        """An MRBF of the whole item, never rounded across the requirement."""
        return number(mrbf, self._decimals, at_least=self._assessment.required)

    def mrbf(self, value: float | None) -> Text:
        """An MRBF of the whole item, with the unit."""
        return self.amount(self.figure(value))

    def span(self, interval: Interval) -> Text:
        """An interval of the MRBF, with the unit."""
        if math.isinf(interval.upper):
            return Text("{lower} or more", lower=self.mrbf(interval.lower))
        return self.amount(span(*map(self.figure, interval)))

    def stretch(self, history: History) -> Text | str:
        """A run of periods by its first and its last, or the latest bands of usage by where they start."""
        names, start = history.names, float(history.starts[0])
        if not names:
            return Text("beyond {usage}", usage=self.amount(number(start, decimals_for([start]))))
        return names[0] if len(names) == 1 else Text("{first} to {last}", first=names[0], last=names[-1])

    def condition(self, guard: Guard) -> Condition:
        """How the report speaks of a guard."""
        if guard.kind == "log":
            label = Text("Lower bound for the usage that the log covers")
            return Condition(label, guard.limit, Text("The maintenance log seems incomplete."))
        if guard.kind == "order":
            label = Text("Lower bound with the periods in reverse order")
            return Condition(label, guard.limit, Text("The periods may be listed newest first."))
        if guard.stretch is None:
            units = {"periods": Text("periods"), "weapons": Text("weapons")}.get(
                guard.kind, Text("stages of usage")
            )
            doubt = Text("The {units} may differ more than the interval allows.", units=units)
            return Condition(
                Text("Lower bound with scatter between {units}", units=units), guard.limit, doubt
            )
        stretch = self.stretch(guard.stretch)
        if guard.kind == "later_half":
            label = Text("Lower bound of the later half ({stretch})", stretch=stretch)
            return Condition(label, guard.limit, Text("Slow wear is not ruled out."))
        label = Text("Latest MRBF ({stretch})", stretch=stretch)
        return Condition(label, guard.stretch.mrbf or guard.limit, Text("The latest usage falls short."))
