"""Wording that the reasons, cautions and sections share."""

from collections.abc import Iterable

from asrp_report import Number, Text, percent, spans

from .bounds import Rate
from .settings import FuseSettings

MODEL_NAMES = {"logistic": Text("logistic"), "weibull": Text("Weibull"), "lognormal": Text("lognormal")}


def lower(bounds: Rate, settings: FuseSettings) -> Number:
    return percent(bounds.lower_bound, at_least=settings.required_reliability)


def upper(bounds: Rate, settings: FuseSettings) -> Number:
    floor = settings.disposal_floor
    is_near_floor = floor is not None and bounds.upper_bound < floor
    return percent(bounds.upper_bound, at_least=floor if is_near_floor else settings.required_reliability)


def sentences(*parts: Text | None) -> Text:
    return Text("{parts: }", parts=[part for part in parts if part])


def subjects(years: Iterable[int], lots: Iterable[str] = ()) -> Text:
    """Such as "years 1993, 1998; 3 lots"."""
    runs, names = sorted(years), list(lots)
    parts = [Text("{n:year|years} {years:, }", n=len(runs), years=spans(runs))] if runs else []
    if 0 < len(names) <= 3:
        parts.append(Text("{n:lot|lots} {names:, }", n=len(names), names=names))
    elif names:
        parts.append(Text("{n:,} {n:lot|lots}", n=len(names)))
    return Text("{parts:; }", parts=parts)
