"""What this release would recommend in place of a report's codes, and why."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..record.change_wording import change_line
from ..record.manifest import Change
from ..record.pairing import analysis_pairs
from ..record.results import Recommended, Result
from ..wording.text import Text
from .outcome import Verification


def explained(changes: Sequence[Change], recorded: Result, fresh: Result) -> list[Text]:
    """Each changed code, and after those that share them, the evidence and the rule on either side."""

    def grounds(change: Change) -> Iterator[Text]:
        if was := _behind(change, change.old, recorded):
            yield Text("In the report: {reason} (rule {rule})", reason=was.reason, rule=was.rule)
        if now := _behind(change, change.new, fresh):
            yield Text("In this release: {reason} (rule {rule})", reason=now.reason, rule=now.rule)

    lines: list[Text] = []
    for reasons, group in groupby(changes, lambda change: list(grounds(change))):
        lines += [*map(change_line, group), *(Text("    {reason}", reason=reason) for reason in reasons)]
    return lines


def _behind(change: Change, shown: str | None, result: Result) -> Recommended | None:
    """The recommendation that gave the code which a change shows as `shown`."""
    if shown is None or change.kind != "code":
        return None
    of_item = {index for item in result.items if item.name == change.scope for index in item.analyses}
    in_scope = [a for index, a in enumerate(result.analyses) if index in of_item or a.title == change.scope]
    for analysis in in_scope or result.analyses:
        for one in analysis.recommendations:
            is_subject = (one.kind, one.subject) == (change.subject_kind, change.key)
            if is_subject and f"{shown} ".startswith(f"{one.code or ''} "):
                return one
    return None


def note_other_advice(recorded: Result, fresh: Result, outcome: Verification) -> None:
    """Notes the next tests that this release would move, and the cautions that it would add."""
    years, cautions = [], []
    for i, j in analysis_pairs(recorded, fresh):
        if i is None or j is None:
            continue
        old, new = recorded.analyses[i], fresh.analyses[j]
        due = {(one.kind, one.subject): one.next_test for one in old.recommendations}
        for one in new.recommendations:
            if one.next_test and (was := due.get((one.kind, one.subject))) not in (None, one.next_test):
                subject = {"scope": new.title, "key": one.subject, "subject_kind": one.kind}
                years.append(Change(kind="code", old=str(was), new=str(one.next_test), **subject))
        known = {caution.id for caution in old.cautions}
        cautions += [caution.text for caution in new.cautions if caution.id not in known]
    if years:
        text = Text("It sets other years for the next test (report → this release).")
        outcome.add("advice", "noted", text, [*map(change_line, years)])
    if cautions:
        outcome.add("advice", "noted", Text("This release would add these cautions."), cautions)
