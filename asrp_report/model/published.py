"""Published results that a plugin recomputes as evidence for its own correctness."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from ..wording.text import Phrase


@dataclass(frozen=True)
class PublishedValue:
    """One printed number beside ours, in the printed unit (94.5, not 0.945, for a percentage).

    They agree when ours rounds to the printed digits. Where the source is known to be wrong, give the
    independently derived value as `corrected` and say why in `reason`; ours must then round to that.
    """

    label: Phrase
    printed: str
    ours: float | None
    corrected: str | None = None
    reason: Phrase | None = None

    @property
    def outcome(self) -> Literal["agrees", "explained", "differs"]:
        """Whether ours agrees, differs for the recorded reason, or differs without one."""
        if self.corrected is not None:
            return "explained" if self.reason and _rounds_to(self.ours, self.corrected) else "differs"
        return "agrees" if _rounds_to(self.ours, self.printed) else "differs"


@dataclass(frozen=True)
class PublishedTable:
    """A table, or a passage with figures, of the publication cited in `source`."""

    source: Phrase
    title: Phrase
    values: Sequence[PublishedValue]
    note: Phrase | None = None


def _rounds_to(value: float | None, printed: str) -> bool:
    if value is None or not math.isfinite(value):
        return False
    target = Decimal(printed.replace(",", ""))
    half_unit = Decimal("0.5000001").scaleb(int(target.as_tuple().exponent))
    return abs(Decimal(float(value)) - target) <= half_unit
