"""The settings, and what follows from them alone."""

import math
from typing import Literal, NoReturn, Self

from pydantic import Field, model_validator

from asrp_report import InputError, Probability, Problem, Settings, Text
from asrp_report.kit import Confidence

_DEFAULT_HORIZON_YEARS = 3
_UNITS_IN_A_YEAR = {"years": 1.0, "months": 12.0, "weeks": 365.25 / 7, "days": 365.25, "hours": 8766.0}


class MeasuredSettings(Settings):
    """The limits, the share of units that must lie within them, and how time is counted."""

    lower_limit: float | None = Field(None, description="The least value that a round may have.")
    upper_limit: float | None = Field(None, description="The greatest value that a round may have.")
    required_share: Probability | None = Field(
        None,
        ge=0.5,
        description="The share of a lot's rounds that must lie within the limits. No code without it.",
    )
    confidence: Confidence = Field(0.90, le=0.9999, description="The confidence of each one-sided bound.")
    unit: str | None = Field(None, description="The unit of the values and the limits.")
    distribution: Literal["normal", "lognormal"] = Field(
        "normal", description="How the values of a lot are distributed."
    )
    safety: bool = Field(False, description="Whether one reading at a limit suspends its lot.")
    time_unit: Literal["years", "months", "weeks", "days", "hours"] = Field(
        "years", description="The unit of age."
    )
    horizon: float | None = Field(
        None, ge=0, description="How far ahead life must last, in the unit of age. Three years by default."
    )
    longest_interval: int = Field(5, ge=1, le=100, description="The most years between two tests of a lot.")
    cost_per_round: float | None = Field(None, gt=0, le=1e15, description="The cost of testing one round.")
    currency: str | None = Field(None, description="The currency of that cost.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        lower, upper = self.limits
        if self.lower_limit is None and self.upper_limit is None:
            _refuse("lower_limit", Text("No limit is given."), Text("Give lower_limit, upper_limit or both."))
        if lower >= upper:
            message = Text("The upper limit is not above the lower.")
            _refuse("upper_limit", message, Text("Correct one of them."))
        for name, limit in (("lower_limit", self.lower_limit), ("upper_limit", self.upper_limit)):
            if self.is_lognormal and limit is not None and limit <= 0:
                message = Text("A lognormal value is always above 0.")
                _refuse(name, message, Text("Remove this limit, or use the normal distribution."))
        return self

    @property
    def is_lognormal(self) -> bool:
        """Whether the statistics work on logarithms."""
        return self.distribution == "lognormal"

    @property
    def has_two_limits(self) -> bool:
        """Whether a value can be too low as well as too high."""
        return self.lower_limit is not None and self.upper_limit is not None

    @property
    def strict_confidence(self) -> float:
        """For a second chance to pass. It gets a tenth of the risk, since the first chance has used it all."""
        return round(1 - (1 - self.confidence) / 10, 10)

    @property
    def band_confidence(self) -> float:
        """Of each side of the band about a line. As in ICH Q1E, two limits share the risk."""
        return (1 + self.confidence) / 2 if self.has_two_limits else self.confidence

    @property
    def limits(self) -> tuple[float, float]:
        """The lower and the upper limit; one that is not given is infinite."""
        return (
            -math.inf if self.lower_limit is None else self.lower_limit,
            math.inf if self.upper_limit is None else self.upper_limit,
        )

    @property
    def log_limits(self) -> tuple[float, float]:
        """The limits of the logarithms."""
        lower, upper = (math.log(x) if x > 0 else -math.inf for x in self.limits)
        return lower, upper

    @property
    def scaled_limits(self) -> tuple[float, float]:
        """The limits on the scale on which the values are normal."""
        return self.log_limits if self.is_lognormal else self.limits

    @property
    def year(self) -> float:
        """One year in the unit of age."""
        return _UNITS_IN_A_YEAR[self.time_unit]

    @property
    def horizon_years(self) -> float:
        """The horizon in force, in years."""
        return _DEFAULT_HORIZON_YEARS if self.horizon is None else self.horizon / self.year


def _refuse(setting: str, message: Text, remedy: Text) -> NoReturn:
    raise InputError(Problem(message, remedy, setting=setting))
