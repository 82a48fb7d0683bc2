"""The settings, and what follows from them alone."""

from decimal import Decimal
from itertools import pairwise
from typing import Literal, NoReturn, Self

from pydantic import Field, field_validator, model_validator

from asrp_report import InputError, Problem, Settings, Text
from asrp_report.kit import Confidence

DEFAULT_HORIZON_YEARS = 3
_MOST_VELOCITY_LOST = 0.25
"""As a share of a new lot's. The study's limit is 1.6% below it; a stabilizer's is 50% or more."""
_UNITS_IN_A_YEAR = {"years": 1.0, "months": 12.0, "weeks": 365.25 / 7, "days": 365.25, "hours": 8766.0}
_SPELLINGS = {
    "years": "year yr yrs y 년 연",
    "months": "month mo 개월 월",
    "weeks": "week wk 주",
    "days": "day d 일",
    "hours": "hour hr hrs h 시간",
}


class PropellantSettings(Settings):
    """What was measured, its limits, and how sure the bounds must be."""

    characteristic: Literal["velocity", "stabilizer", "other"] = Field(
        "velocity",
        description="What was measured. A sheet that names stabilizer is judged as stabilizer, a safety matter.",
    )
    safety: bool | None = Field(
        None, description="Whether one reading at the limit suspends the lot. Always so for stabilizer."
    )
    reference: float | None = Field(None, description="The value of a new lot, from which loss is counted.")
    max_sd: float | None = Field(
        None, gt=0, description="The greatest standard deviation that the specification allows in a lot."
    )
    limit: float | None = Field(
        None, description="The value at which life ends. For velocity, reference − 6 max_sd by default."
    )
    unit: str | None = Field(None, description="The unit of the values. For velocity, m/s by default.")
    time_unit: str = Field(
        "years",
        min_length=1,
        description="The unit of age: years, months, weeks, days, hours or another unit.",
    )
    confidence: Confidence = Field(
        0.90, gt=0.5, le=0.9999, description="The confidence of each one-sided bound."
    )
    horizon: float | None = Field(
        None, ge=0, description="How far ahead life must last, in the unit of age. Three years by default."
    )
    longest_interval: int = Field(5, ge=1, le=100, description="The most years between two tests of a lot.")
    gamma_exponent: float | None = Field(
        None, ge=0.1, le=10, description="Fixes the exponent b. By default it is 1 unless the data rejects 1."
    )
    gamma_c: float | None = Field(
        None, ge=1e-100, le=1e100, description="The shape coefficient c of a published gamma process."
    )
    gamma_beta: float | None = Field(
        None, ge=1e-100, le=1e100, description="The rate β of a published gamma process."
    )
    grade_curve: tuple[tuple[float, float], ...] | None = Field(
        None, description="The grade limits, as [offset from reference, standard deviation] points."
    )

    @field_validator("time_unit")
    @classmethod
    def _standard_spelling(cls, unit: str) -> str:
        word = unit.strip().lower()
        return next((name for name, others in _SPELLINGS.items() if word in (name, *others.split())), unit)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.reference is not None and self.life_limit == self.reference:
            message = Text("The limit equals the reference, so a new lot would have no life.")
            _refuse("limit", message, Text("Give the value at which life ends."))
        if self.reference is None and self.characteristic == "other" and self.limit is not None:
            message = Text("Without a reference, it is not known on which side of the limit a good lot lies.")
            _refuse("reference", message, Text("Give the value of a new lot."))
        if self.characteristic == "stabilizer" and self.safety is False:
            _refuse("safety", Text("Stabilizer is always a matter of safety."), Text("Remove this setting."))
        self._check_published_model()
        self._check_grade_curve()
        return self

    def _check_published_model(self) -> None:
        if (self.gamma_c is None) != (self.gamma_beta is None):
            missing = "gamma_c" if self.gamma_c is None else "gamma_beta"
            message = Text("A published model needs both gamma_c and gamma_beta.")
            _refuse(missing, message, Text("Give both, or neither."))
        if self.gamma_c is not None and self.allowance is None:
            message = Text("A published model needs a reference and a limit.")
            _refuse("reference" if self.reference is None else "limit", message, Text("Add this setting."))

    def _check_grade_curve(self) -> None:
        if self.grade_curve is None:
            return
        if self.reference is None:
            _refuse("reference", Text("A grade curve needs a reference."), Text("Add this setting."))
        offsets = [offset for offset, _ in self.grade_curve]
        rises = len(set(offsets)) > 1 and all(a <= b for a, b in pairwise(offsets)) and offsets[-1] > 0
        if not rises or any(sd < 0 for _, sd in self.grade_curve):
            message = Text(
                "A grade curve needs two or more points, with rising offsets and no negative deviation."
            )
            _refuse("grade_curve", message, Text("Write it like [[0, 1.5], [3, 1.2], [4.5, 0]]."))

    @property
    def is_safety(self) -> bool:
        return self.characteristic == "stabilizer" or bool(self.safety)

    @property
    def joins_days(self) -> bool:
        """Whether a test may span days. Safety is never averaged, and in a short unit of age each day counts."""
        return not self.is_safety and self.time_unit in ("years", "months")

    def could_be_velocity(self, usual: float | None = None) -> bool:
        """Whether the limit is near enough to the reference, or without one to the `usual` value."""
        start = usual if self.reference is None else self.reference
        return (
            start is None or self.limit is None or abs(start - self.limit) <= _MOST_VELOCITY_LOST * abs(start)
        )

    @property
    def value_unit(self) -> str | None:
        return self.unit or (
            "m/s" if self.characteristic == "velocity" and self.could_be_velocity() else None
        )

    @property
    def life_limit(self) -> float | None:
        if self.limit is not None or self.characteristic != "velocity":
            return self.limit
        return self.sigma_line(6)

    @property
    def direction(self) -> int:
        """+1 where the value rises towards its limit, −1 where it falls."""
        rises = self.reference is not None and self.limit is not None and self.limit > self.reference
        return 1 if rises else -1

    @property
    def allowance(self) -> float | None:
        """The loss at which life ends."""
        limit = self.life_limit
        return None if limit is None or self.reference is None else abs(self.reference - limit)

    def sigma_line(self, multiple: int) -> float | None:
        """The value `multiple` times max_sd from the reference, in decimal so that it is as one would type it."""
        if self.reference is None or self.max_sd is None:
            return None
        return float(Decimal(repr(self.reference)) + self.direction * multiple * Decimal(repr(self.max_sd)))

    @property
    def year(self) -> float | None:
        """A year in the unit of age; `None` for a unit that is not one of the calendar."""
        return _UNITS_IN_A_YEAR.get(self.time_unit)

    def in_years(self, time: float | None) -> float | None:
        return None if time is None or self.year is None else time / self.year

    @property
    def look_ahead(self) -> float | None:
        """The horizon in force, in the unit of age."""
        if self.horizon is not None:
            return self.horizon
        return None if self.year is None else DEFAULT_HORIZON_YEARS * self.year

    @property
    def grade_points(self) -> tuple[tuple[float, float], ...] | None:
        if self.grade_curve is not None or self.max_sd is None or self.reference is None:
            return self.grade_curve
        return ((0.0, self.max_sd), (3 * self.max_sd, self.max_sd))

    @property
    def grade_range(self) -> tuple[float, float] | None:
        """The least and the greatest mean that can be inside the grade limits."""
        if self.grade_points is None or self.reference is None:
            return None
        first, last = self.grade_points[0][0], self.grade_points[-1][0]
        return round(self.reference + (first if first < 0 else -last), 12), round(self.reference + last, 12)

    @property
    def grade_line(self) -> float | None:
        """The end of that range on the side of the limit."""
        return self.grade_range and self.grade_range[self.direction > 0]


def _refuse(setting: str, message: Text, remedy: Text) -> NoReturn:
    raise InputError(Problem(message, remedy, setting=setting))
