"""Phrases that several files share."""

import math
from decimal import Decimal

from asrp_report import Number, Text, number, percent

from .model.life import Ageing
from .model.study import Study, unscaled
from .settings import MeasuredSettings


def amount(value: object, settings: MeasuredSettings) -> Text:
    """A value with its unit."""
    unit = settings.unit or ""
    is_joined = unit in ("", "%") or "가" <= unit[0] <= "힣"
    return Text("{value}{unit}", value=value, unit=unit if is_joined else f"\u00a0{unit}")


def measure(value: float | None, settings: MeasuredSettings) -> Number:
    """A computed value, to four digits of the limits or three of their gap, never rounded across one."""
    lower, upper = settings.limits
    sizes = [abs(x) for x in (lower, upper, 10 * (upper - lower)) if 0 < abs(x) < math.inf]
    decimals = max(0, 3 - math.floor(math.log10(min(sizes)))) if sizes else None
    return number(value, decimals, at_least=settings.lower_limit, at_most=settings.upper_limit)


def share(value: float, settings: MeasuredSettings) -> Number:
    """A share, never rounded up to the requirement."""
    return percent(value, at_least=settings.required_share)


def printed_limits(settings: MeasuredSettings) -> list[Number]:
    """The lower and the upper limit, with the same number of decimals."""
    given = [Decimal(repr(limit)).normalize() for limit in settings.limits if math.isfinite(limit)]
    decimals = max(0, *(-int(limit.as_tuple().exponent) for limit in given))
    return [number(limit, decimals) for limit in (settings.lower_limit, settings.upper_limit)]


def limits_of(settings: MeasuredSettings) -> Text:
    """The allowed values: "4.0 to 5.5 s", "4 s or more"."""
    lower, upper = printed_limits(settings)
    if settings.has_two_limits:
        return Text("{lower} to {upper}", lower=lower, upper=amount(upper, settings))
    if settings.upper_limit is None:
        return Text("{lower} or more", lower=amount(lower, settings))
    return Text("{upper} or less", upper=amount(upper, settings))


def meaning_of_bounds(settings: MeasuredSettings) -> Text | None:
    """What a tolerance bound is, for the notes of the figure and the table that show them."""
    if not settings.required_share:
        return None
    rest = percent(round(1 - settings.required_share, 10), None)
    return Text("At most {rest} of a lot lies beyond each of its tolerance bounds.", rest=rest)


def with_unit(label: Text | str, unit: object) -> Text:
    """A heading with its unit, if there is one."""
    return Text("{label} ({unit})", label=label, unit=unit) if unit else Text("{label}", label=label)


def time_unit(settings: MeasuredSettings) -> Text:
    """The unit of age, in words."""
    return {
        "years": Text("years"), "months": Text("months"), "weeks": Text("weeks"), "days": Text("days"),
        "hours": Text("hours"),
    }[settings.time_unit]  # fmt: skip


def rounded_down(age: float | None) -> Number | None:
    """An age or a life, to one decimal."""
    return None if age is None else number(math.floor(age * 10 + 1e-9) / 10, 1)


def yearly_changes(ageing: Ageing, settings: MeasuredSettings) -> list[Number]:
    """The slope of each line: in percent where the values are lognormal."""
    yearly = ageing.drift.lines.slope * settings.year
    changes = 100 * (unscaled(yearly, settings) - 1) if settings.is_lognormal else yearly
    return [number(float(f"{change:.3g}")) for change in changes]


def duration(age: float, settings: MeasuredSettings) -> Text:
    """An age with its unit."""
    return Text("{age} {time_unit}", age=rounded_down(age), time_unit=time_unit(settings))


def reading(place: int, study: Study) -> Text:
    """A row's reading as it was typed, or the worst behind its mean, and where."""
    readings = study.samples.readings
    sign = {-1: "<", 0: "", 1: ">"}[int(readings.side[place])]
    value = readings.value[place] if math.isnan(readings.worst[place]) else readings.worst[place]
    typed = Text("{sign}{value}", sign=sign, value=number(float(value)))
    return Text("{value} (row {row})", value=amount(typed, study.settings), row=str(readings.row[place]))
