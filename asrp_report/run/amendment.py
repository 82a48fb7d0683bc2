"""What a report keeps of the one that it supersedes. The old PDF is not attached, since it carries its data."""

from collections import Counter
from typing import TYPE_CHECKING

from ..record.manifest import Amendment, Change, ChangeKind
from ..spec.sources import SourceFile
from .archiving import Reproduction
from .evaluation import Evaluation
from .result import result_of

if TYPE_CHECKING:
    from ..record.results import Result

_MOST_PRINTED: dict[ChangeKind, int] = {
    "code": 40,
    "override": 10,
    "analysis": 10,
    "number": 12,
    "setting": 10,
    "input": 8,
}
# Already on the amendment page or the cover.
_IMPLIED = ("report.number", "report.date", "report.amendment_reason", "report.draft")
# Text that was struck out of a report should not come back in the list of changes.
_PROSE = ("report.abstract", "report.background", "report.conclusions")


def amendment_of(evaluation: Evaluation) -> Amendment | None:
    """What the amendment page prints, or `None` if the report supersedes no other."""
    if isinstance(evaluation, Reproduction):
        return evaluation.record.amendment
    if evaluation.superseded is None:
        return None
    from ..record.results import Result

    return amendment_from(evaluation.superseded, Result.model_validate(result_of(evaluation)))


def amendment_from(superseded: SourceFile, new: "Result") -> Amendment:
    from ..record.changes import changes_between
    from ..record.results import read_issue

    old = read_issue(superseded.content, superseded.name).result
    printed: list[Change] = []
    counts: Counter[ChangeKind] = Counter()
    for change in changes_between(old, new):
        if change.kind == "setting" and change.key in _IMPLIED:
            continue
        if change.kind == "setting" and change.key in _PROSE:
            change = change.model_copy(update={"old": change.old and "…"})
        counts[change.kind] += 1
        if counts[change.kind] <= _MOST_PRINTED[change.kind]:
            printed.append(change)
    left_out = {kind: counts[kind] - most for kind, most in _MOST_PRINTED.items() if counts[kind] > most}
    return Amendment(number=old.report.number, date=old.report.date, changes=printed, left_out=left_out)
