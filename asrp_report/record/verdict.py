"""The outcome of verifying a PDF."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..wording.numbers import spans
from ..wording.text import Phrase, Text

Status = Literal["intact", "reworded", "unverifiable", "different", "altered"]
_GRAVEST_FIRST: tuple[Status, ...] = ("altered", "different", "unverifiable", "reworded")
_MOST_DETAILS = 10

VERDICTS: dict[Status, Text] = {
    "intact": Text("INTACT"),
    "altered": Text("ALTERED"),
    "different": Text("COMPUTED DIFFERENTLY BY THIS VERSION"),
    "reworded": Text("SAME RESULTS, PRINTED DIFFERENTLY BY THIS VERSION"),
    "unverifiable": Text("CANNOT BE VERIFIED"),
}


@dataclass(frozen=True)
class Check:
    status: Status
    text: Phrase
    details: Sequence[Phrase] = ()


@dataclass
class Verification:
    language: str = "en"
    checks: list[Check] = field(default_factory=list)
    notes: list[Phrase] = field(default_factory=list)
    """What the checks do not show."""
    is_vouched_for: bool = False
    """A trusted signature covers the report, which answers for pages that this version prints otherwise."""

    @property
    def verdict(self) -> Status:
        found = {check.status for check in self.checks} or {"unverifiable"}
        if self.is_vouched_for:
            found.discard("reworded")
        return next((status for status in _GRAVEST_FIRST if status in found), "intact")


def first_few(details: Sequence[Phrase]) -> list[Phrase]:
    more = len(details) - _MOST_DETAILS
    return [*details[:_MOST_DETAILS], *([Text("… and {n:,} more.", n=more)] if more > 0 else [])]


def page_list(numbers: Iterable[int]) -> str:
    return ", ".join(spans(numbers))
