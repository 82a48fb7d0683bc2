"""What the user may set."""

from typing import Annotated

from pydantic import Field, StringConstraints

from asrp_report import Settings
from asrp_report.kit import Confidence


class RifleSettings(Settings):
    """The requirement, the confidence, and how the data counts usage and failures."""

    required_mrbf: float | None = Field(
        None, gt=0, description="The least acceptable MRBF, in the unit of usage."
    )
    confidence: Confidence = Field(0.95, description="The two-sided confidence level of every interval.")
    periodic_parts: tuple[str, ...] = Field(
        (), description="Parts replaced on a schedule, whose replacement is no failure."
    )
    failure_definition: str | None = Field(None, description="What the data counts as a failure.")
    top: int = Field(10, ge=1, description="How many parts to list, most failures first.")
    usage_unit: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)] = Field(
        "rounds", description="The unit in which the data gives usage."
    )
    next_rounds: float | None = Field(
        None, gt=0, le=1e15, description="The usage planned for the next period, for the forecast."
    )
    longest_interval: float = Field(
        5, gt=0, le=100, description="Years from the end of the data until the next evaluation is due."
    )
