"""Phrases that several files share, and ages and values with their units."""

import math

from asrp_report import Number, Text, number, percent

from .model.doubts import Doubt
from .model.lots import Lot
from .model.study import Study

STUDY = Text(
    "S.-H. Park and J.-H. Kim, “A Study on the Storage Life Estimation Method for Decrease of Muzzle "
    "Velocity using Gamma Process Model”, 2013 (in Korean)."
)
_TIME_UNITS = {
    unit.template: unit
    for unit in (Text("years"), Text("months"), Text("weeks"), Text("days"), Text("hours"))
}
_DURATIONS = {
    "years": Text("{n} {n:year|years}"),
    "months": Text("{n} {n:month|months}"),
    "weeks": Text("{n} {n:week|weeks}"),
    "days": Text("{n} {n:day|days}"),
    "hours": Text("{n} {n:hour|hours}"),
}
_FORESEEABLE = 10
"""A remaining life without end is printed as longer than this multiple of the oldest age."""


def decimals_for(scale: float | None, digits: int = 3) -> int:
    """The decimals that show a number of this size to `digits` significant digits."""
    if not scale or not math.isfinite(scale):
        return digits - 2
    return max(0, digits - 1 - math.floor(math.log10(abs(scale))))


def significant(value: float | None, digits: int = 4) -> Number:
    """A number to so many significant digits."""
    is_tiny = value is not None and abs(value) < 1e-4
    return number(value, None if is_tiny else decimals_for(value, digits))


class Words:
    """Prints one study's ages and values, with their units and at a precision that suits it."""

    def __init__(self, study: Study) -> None:
        self.settings = settings = study.settings
        self.unit = settings.value_unit
        self.confidence = percent(settings.confidence, None)
        median = study.lives["b50"].estimate if study.lives else None
        self.age_scale = study.oldest or median or settings.look_ahead or 1.0
        self._age_decimals = decimals_for(self.age_scale)
        self._has_whole_ages = study.data is not None and not (study.data.age % 1).any()
        spread = None if study.data is None else float(study.data.mean.max() - study.data.mean.min())
        self.storage_life = self.duration(self.assured(study.storage_life))
        self.value_decimals = decimals_for(settings.allowance or spread)
        self.horizon = self.duration(number(settings.look_ahead))
        self.limit = self.amount(number(settings.life_limit))
        names = {"velocity": Text("Muzzle velocity"), "stabilizer": Text("Stabilizer content")}
        self.characteristic = names.get(settings.characteristic, Text("Measured value"))

    def age(self, value: float | None) -> Number:
        return number(value, min(self._age_decimals, max(1, decimals_for(value))))

    def tested_age(self, value: float) -> Number:
        """The age at a test: without decimals, if all tests have whole ages."""
        return number(value, 0) if self._has_whole_ages else self.age(value)

    def duration(self, value: Number | float | None) -> Text:
        n = value if isinstance(value, Number) else self.age(value)
        unit = self.settings.time_unit
        return (
            Text(_DURATIONS[unit].template, n=n) if unit in _DURATIONS else Text("{n} {unit}", n=n, unit=unit)
        )

    def assured(self, value: float | None) -> Number:
        """A life that is vouched for is rounded down; in years to a tenth, as the core prints it."""
        decimals = 1 if self.settings.time_unit == "years" else self._age_decimals
        if value is None or not math.isfinite(value):
            return number(value)
        return number(math.floor(value * 10**decimals + 1e-9) / 10**decimals, decimals)

    def remaining(self, value: float) -> Number | Text:
        longest = float(f"{_FORESEEABLE * max(self.age_scale, self.settings.look_ahead or 0):.1g}")
        return self.assured(value) if math.isfinite(value) else Text("> {n}", n=number(longest))

    def value(self, value: float | None, *limits: float | None) -> Number:
        """Rounded so that it stays on its own side of the nearest limit."""
        known = [x for x in (self.settings.life_limit, *limits) if x is not None]
        limit = min(known, key=lambda x: abs(x - (value or 0)), default=None)
        return number(value, self.value_decimals, at_least=limit, at_most=limit)

    def mean(self, lot: Lot) -> Number | Text:
        value = self.value(lot.mean, *(self.settings.grade_range or ()))
        return Text("{sign}\u00a0{n}", sign="<" if lot.bound < 0 else ">", n=value) if lot.bound else value

    def amount(self, value: Number | Text | float | None) -> Text:
        n = value if isinstance(value, Number | Text) else number(value, self.value_decimals)
        if self.unit in (None, "%"):
            return Text("{n}%", n=n) if self.unit else Text("{n}", n=n)
        return Text("{n}\u00a0{unit}", n=n, unit=self.unit)

    def timed(self, label: Text) -> Text:
        """A label with the unit of age."""
        unit = self.settings.time_unit
        return Text("{label} ({unit})", label=label, unit=_TIME_UNITS.get(unit, unit))

    def measured(self, label: Text) -> Text:
        """A label with the unit of the values."""
        return Text("{label} ({unit})", label=label, unit=self.unit) if self.unit else label


def doubt_in_words(doubt: Doubt, words: Words) -> Text:
    """One sentence that names the doubtful value and its row."""
    wordings = {
        "reading_past": Text("One reading, {value} (row {row}), is at or past the limit."),
        "earlier_past": Text("An earlier result, {value} (row {row}), was at or past the limit."),
        "earlier_outside": Text("An earlier test of more rounds (row {row}) was outside the grade limits."),
        "bound": Text("{value} (row {row}) is only a bound, and does not show the lot to be inside the limits."),
        "outlier": Text("One reading, {value} (row {row}), lies far from the others of its test."),
        "recovery": Text("{value} (row {row}) is far better than the lot's age and earlier tests make likely."),
        "sudden_loss": Text("{value} (row {row}) is far worse than the lot's age and earlier tests make likely."),
        "scatter": Text("A standard deviation of {value} (row {row}) is many times that of other tests."),
    }  # fmt: skip
    value = words.amount(words.value(doubt.value))
    return Text(wordings[doubt.kind].template, value=value, row=str(doubt.row))
