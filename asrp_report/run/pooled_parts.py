"""Counts that were added up over conditions. They refuse the data only where the sum hides a miss."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ..kit.phrases import stock_names
from ..model.errors import Problem
from ..model.findings import Evidence
from ..wording.text import Text
from .doubtful_dates import Trial

if TYPE_CHECKING:
    from ..inputs.account import Reading


def pooling_problems(reading: "Reading", evidence: Sequence[Evidence], trial: Trial) -> Iterator[Problem]:
    """A question for each part that, analysed alone, fails stock that passes on the sum."""
    passing = {(e.kind, e.subject) for e in evidence if e.verdict == "met"}
    for problem, alone in reading.if_apart if passing else ():
        if hidden := [e for e in trial(alone) if e.verdict == "missed" and (e.kind, e.subject) in passing]:
            message = Text(
                "{pooled} Stock that passes on their sum fails on one of them alone: {names}. "
                "To which does the requirement apply?",
                pooled=problem.message,
                names=stock_names(hidden),
            )
            yield replace(problem, message=message)
