"""The outcome of verifying a PDF: the checks that were made, and the verdict that follows from them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..wording.numbers import spans
from ..wording.text import Phrase, Text

Topic = Literal["record", "signature", "pages", "printed", "results", "codes", "advice"]
Status = Literal[
    "intact",
    "noted",  # worth knowing, and no fault
    "unconfirmed",  # a person should check it; it changes no verdict
    "reworded",  # this software words or draws it otherwise
    "unsupported",  # this software cannot make the check
    "unverifiable",  # the check lacks something that no software could supply
    "different",  # this software computes it otherwise
    "misprinted",  # a page shows a number that the results do not explain
    "altered",  # proven
]
Verdict = Literal["intact", "record", "reworded", "unverifiable", "different", "misprinted", "altered"]

VERDICTS: dict[Verdict, Text] = {
    "intact": Text("INTACT"),
    "record": Text("RECORD INTACT, NOTHING RECOMPUTED"),
    "altered": Text("ALTERED"),
    "misprinted": Text("PRINTED NUMBERS DIFFER"),
    "different": Text("COMPUTED DIFFERENTLY BY THIS VERSION"),
    "reworded": Text("SAME RESULTS, PRINTED DIFFERENTLY BY THIS VERSION"),
    "unverifiable": Text("CANNOT BE VERIFIED"),
}
_GRAVEST_FIRST: dict[Status, Verdict] = {
    "altered": "altered",
    "misprinted": "misprinted",
    "different": "different",
    "unverifiable": "unverifiable",
    "unsupported": "unverifiable",
    "reworded": "reworded",
}
_DESPITE_A_SIGNATURE: set[Status] = {"altered", "unverifiable"}


@dataclass(frozen=True)
class Check:
    """One thing that was checked, and what was found."""

    topic: Topic
    status: Status
    text: Phrase
    details: Sequence[Phrase] = ()
    """All of them, the most important first. Whoever shows them may cut the list, unless it is of codes."""
    is_minor: bool = False
    """The details are only for a reader who asks for all of them."""


@dataclass
class Verification:
    """All the checks of one PDF."""

    language: str = "en"
    checks: list[Check] = field(default_factory=list)
    notes: list[Phrase] = field(default_factory=list)
    """What the checks do not show."""
    is_vouched_for: bool = False
    """A trusted signature covers the report, so what this software makes of it cannot fail it."""
    is_record_only: bool = False
    other_release: str | None = None
    """The release that made the report, if it is not this one. Other numbers and pages are then to be expected."""

    def add(
        self, topic: Topic, status: Status, text: Phrase, details: Sequence[Phrase] = (), minor: bool = False
    ) -> None:
        self.checks.append(Check(topic, status, text, details, minor))

    def statuses(self, *topics: Topic) -> set[Status]:
        """Of the checks on these topics, or of all."""
        return {check.status for check in self.checks if not topics or check.topic in topics}

    @property
    def verdict(self) -> Verdict:
        found = self.statuses() or {"unverifiable"}
        if self.is_vouched_for:
            found &= _DESPITE_A_SIGNATURE
        passed: Verdict = "record" if self.is_record_only else "intact"
        return next((verdict for status, verdict in _GRAVEST_FIRST.items() if status in found), passed)

    @property
    def has_passed(self) -> bool:
        return self.verdict in ("intact", "record")


def page_list(numbers: Iterable[int]) -> str:
    """Page numbers in brief: "2, 5–7"."""
    return ", ".join(spans(numbers))
