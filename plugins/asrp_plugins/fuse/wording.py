"""Phrases that the reasons, cautions, tables and chapter share."""

import math
from collections.abc import Collection

from asrp_report import Number, Text, number, percent, span, spans
from asrp_report.kit import lot_names, sentences

from .model.bounds import Rate
from .model.rules.by_age import VerdictByAge
from .settings import FuseSettings

MODEL_NAMES = {"logistic": Text("logistic"), "weibull": Text("Weibull"), "lognormal": Text("lognormal")}


def lower(bounds: Rate, settings: FuseSettings) -> Number:
    """The lower bound, never rounded up to the requirement."""
    return percent(bounds.lower_bound, at_least=settings.required_reliability)


def upper(bounds: Rate, settings: FuseSettings) -> Number:
    """The upper bound, never rounded up to a limit that it is below."""
    floor = settings.disposal_floor
    is_near_floor = floor is not None and bounds.upper_bound < floor
    return percent(bounds.upper_bound, at_least=floor if is_near_floor else settings.required_reliability)


def storage_life(years: float) -> Number:
    """Rounded down, as the core prints it."""
    return number(math.floor(years * 10 + 1e-9) / 10, 1)


def pool_name(is_all_pooled: bool) -> Text:
    """Where no year was set aside, the report has no need of the word "pool"."""
    return Text("the data") if is_all_pooled else Text("the pool")


def subjects(years: Collection[int], lots: Collection[str] = ()) -> Text:
    """Such as "stock made in 1993 and 1998, and lots 86-1 and 86-2", for use inside a sentence."""
    made = Text("stock made in {years}", years=spans(years))
    if years and lots:
        return Text("{made}, and {named}", made=made, named=lot_names(lots))
    return made if years else lot_names(lots)


def verdict_by_age(verdict: VerdictByAge) -> Text:
    """At which ages the requirement is met, and from which it is missed."""
    met, missed, parts = verdict.met, verdict.missed, []
    if met:
        ages = span(number(met.first), number(storage_life(met.last).value))
        parts.append(Text("**The requirement is met at an age of {ages} years.**", ages=ages))
    if missed:
        parts.append(Text("**The requirement is not met from age {age}.**", age=number(missed.first)))
    if not parts:
        return Text("The requirement is not shown met at any age.")
    return sentences(*parts, Text("Other ages are undecided."))
