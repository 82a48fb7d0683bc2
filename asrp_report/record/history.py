"""What a report keeps of the one that it supersedes. The old PDF itself would bring its data, and its own forebears."""

from collections import Counter

from ..evaluation import Evaluation
from ..result import result_of
from ..spec.sources import SourceFile
from .manifest import Amendment, Change, ChangeKind, Reproduction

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
    if isinstance(evaluation, Reproduction):
        return evaluation.record.amendment
    return amendment_from(evaluation.superseded, evaluation) if evaluation.superseded else None


def amendment_from(superseded: SourceFile, evaluation: Evaluation) -> Amendment:
    from .changes import changes_between
    from .results import Result, read_issue

    old = read_issue(superseded.content, superseded.name).result
    printed: list[Change] = []
    counts: Counter[ChangeKind] = Counter()
    for change in changes_between(old, Result.model_validate(result_of(evaluation))):
        if change.kind == "setting" and change.key in _IMPLIED:
            continue
        if change.kind == "setting" and change.key in _PROSE:
            change = change.model_copy(update={"old": change.old and "…"})
        counts[change.kind] += 1
        if counts[change.kind] <= _MOST_PRINTED[change.kind]:
            printed.append(change)
    left_out = {kind: counts[kind] - most for kind, most in _MOST_PRINTED.items() if counts[kind] > most}
    return Amendment(number=old.report.number, date=old.report.date, changes=printed, left_out=left_out)
