"""The page that says what changed since the report that this one supersedes."""

from collections.abc import Sequence

from ..record.change_wording import CODES, GROUPS, NUMBERS, Group, before_and_after, what_changed
from ..record.manifest import Amendment
from ..run.amendment import amendment_of
from ..run.evaluation import Evaluation
from ..wording.text import Text
from .blocks import Band, Callout, Form, FrameBlock, FrameTable, Part
from .subjects import grouped


def amendment_parts(evaluation: Evaluation) -> list[Part]:
    """The page, or nothing where the report supersedes no other."""
    amendment = amendment_of(evaluation)
    if amendment is None or evaluation.superseded is None:
        return []
    particulars = [
        (Text("Superseded report"), amendment.number or Text("Not assigned")),
        (Text("Its date of issue"), amendment.date),
        (Text("Its file"), evaluation.superseded.name),
        (Text("Its SHA-256"), evaluation.superseded.sha256),
        (Text("Reason for the amendment"), evaluation.report.amendment_reason or Text("Not stated")),
    ]
    lead = Text("**This report replaces the one below in full.** {codes}", codes=_codes_in_brief(amendment))
    blocks: list[FrameBlock] = [Callout(lead, "lead"), Form(particulars)]
    blocks += [
        Part(group.title, table) for group in GROUPS if (table := _changes(amendment, group, evaluation))
    ]
    return [Part(Text("Amendment"), blocks, "@amendment", numbering="none", new_page=True)]


def _codes_in_brief(amendment: Amendment) -> Text:
    if not any(change.kind in CODES.kinds for change in amendment.changes):
        return Text("No code has changed.")
    count = sum(change.kind in CODES.kinds for change in amendment.changes) + _left_out(amendment, CODES)
    return Text("There {n:is|are} {n:,} {n:change|changes} of code.", n=count)


def _left_out(amendment: Amendment, group: Group) -> int:
    return sum(amendment.left_out.get(kind, 0) for kind in group.kinds)


def _changes(amendment: Amendment, group: Group, evaluation: Evaluation) -> list[FrameBlock]:
    by_scope = grouped((c for c in amendment.changes if c.kind in group.kinds), lambda change: change.scope)
    if not by_scope:
        return []
    needs_bands = (
        len(evaluation.analyses) > 1 or group.kinds == ("analysis",) or len(by_scope.keys() - {""}) > 1
    )
    rows: list[Sequence[object] | Band] = []
    for scope, changes in by_scope.items():
        rows += [Band(scope or Text("The report as a whole"))] if needs_bands else []
        rows += [[what_changed(change), *before_and_after(change)] for change in changes]
    more = _left_out(amendment, group)
    notes = [Text("The names are those of result.json; probabilities are fractions.")] * (group is NUMBERS)
    if more:
        notes.append(
            Text("{n:,} more {n:is|are} not printed; asrp-report diff --all lists every change.", n=more)
        )
    note = Text("{parts: }", parts=notes) if notes else None
    headers = [Text("What changed"), Text("Before"), Text("Now")]
    return [FrameTable("", "", headers, rows, note=note, uncut=True, role="record")]
