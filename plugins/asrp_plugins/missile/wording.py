"""Phrases that several files share."""

from collections.abc import Sequence
from fractions import Fraction

from asrp_report import Number, Text, number, percent, span, spans
from asrp_report.kit import lot_names, some_of

from .model.assessment import Assessment
from .model.lot_status import Result
from .model.planning import PlannedLot
from .model.sampling import Requirement


def required(requirement: Requirement) -> dict[str, Number]:
    """The fields `reliability` and `confidence` of a sentence."""
    return {
        "reliability": percent(requirement.reliability, None),
        "confidence": percent(requirement.confidence, None),
    }


def reached(requirement: Requirement, confidence: float | None) -> Number:
    """A confidence, never rounded up to the one required."""
    return percent(confidence, 2, at_least=requirement.confidence)


def plain(value: Fraction) -> Number:
    """A setting or an age, as it was typed."""
    return number(float(value))


def priced(found: Assessment, value: Fraction) -> float:
    """An amount in money if the price of a round is known, and otherwise in unit prices."""
    return float(value * Fraction(found.settings.unit_price or 1))


def amount(found: Assessment, value: Fraction | None) -> Number:
    """The same, for print. A small loss never rounds to nothing."""
    price = found.settings.unit_price
    decimals = 1 if price is None else 0 if price >= 100 else 2
    return number(None if value is None else priced(found, value), decimals, at_least=0)


def unit_of(found: Assessment) -> Text | str | None:
    """What amounts are counted in."""
    return Text("unit prices") if found.settings.unit_price is None else found.settings.currency


def with_unit(found: Assessment, label: Text) -> Text:
    """The label of an amount, with its unit in brackets."""
    unit = unit_of(found)
    return Text("{label} ({unit})", label=label, unit=unit) if unit else label


def worth(found: Assessment, value: Fraction) -> Text:
    """An amount with its unit, for use inside a sentence."""
    if found.settings.unit_price is None:
        return Text("{amount} unit prices", amount=amount(found, value))
    return Text("{parts: }", parts=[amount(found, value), *filter(None, [found.settings.currency])])


def rounds(n: int) -> Text:
    """A count of rounds: "10 rounds"."""
    return Text("{n:,} {n:round|rounds}", n=n)


def years(value: Fraction | int) -> Text:
    """A length of time: "3 years"."""
    return Text("{n} {n:year|years}", n=plain(Fraction(value)))


def failures(allowed: int) -> Text:
    """A pass mark: "no failure" or "at most 2 failures"."""
    return Text("at most {n} {n:failure|failures}", n=allowed) if allowed else Text("no failure")


def named(found: Assessment, results: Sequence[Result]) -> Text:
    """Stock as the data names it, for use inside a sentence: by lot, or else by year."""
    if found.stock.has_lot_names:
        return lot_names(result.lot.name for result in results)
    made = spans(result.lot.first_year for result in results)
    return Text("the stock made in {years}", years=some_of(made))


def planned_name(found: Assessment, lot: PlannedLot) -> Text:
    """A lot of the plan: its name in the data, or its years. A range never takes in other stock's years."""
    if not lot.quantities:
        return Text("Whole stock")
    first, last = lot.first_year, max(lot.quantities)
    is_broken = any(first < year < last and year not in lot.quantities for year in found.stock.quantities)
    names = [lot.label] if lot.label else spans(lot.quantities) if is_broken else [span(first, last)]
    return Text("{names}", names=names)
