"""One measured rate, and whether it meets its target."""

import math
from dataclasses import dataclass
from typing import Literal

COVERAGE_SLACK = 0.03


@dataclass(frozen=True)
class Measurement:
    scenario: str
    quantity: str
    """Such as "item lower bound", "false A" or "false H"."""
    kind: Literal["coverage", "error"]
    rate: float
    nominal: float
    """The confidence for a coverage; the greatest rate allowed for an error."""
    runs: int
    """Independent simulated data sets; 0 where the rate is computed exactly."""
    note: str = ""
    """Where the target is missed: what the report says about it."""

    @property
    def standard_error(self) -> float:
        return math.sqrt(self.nominal * (1 - self.nominal) / self.runs) if self.runs else 0.0

    def meets_target(self, standard_errors: float = 0.0) -> bool:
        allowance = standard_errors * self.standard_error + 1e-12
        if self.kind == "coverage":
            return self.rate >= self.nominal - COVERAGE_SLACK - allowance
        return self.rate <= self.nominal + allowance
