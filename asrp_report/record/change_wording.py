"""Changes in words, for the amendment page and the console alike."""

from collections.abc import Sequence
from typing import NamedTuple

from ..wording.text import Phrase, Text
from .manifest import Change, ChangeKind


class Group(NamedTuple):
    """The kinds of change that are listed under one title."""

    title: Text
    kinds: Sequence[ChangeKind]


CODES = Group(Text("Changed codes"), ("code", "override"))
ANALYSES = Group(Text("Changed analyses"), ("analysis",))
NUMBERS = Group(Text("Changed numbers"), ("number",))
INPUTS = Group(Text("Changed settings and inputs"), ("setting", "input"))
GROUPS = (CODES, ANALYSES, NUMBERS, INPUTS)


def what_changed(change: Change) -> Phrase:
    if change.kind == "analysis":
        return Text("Place in the report")
    if change.kind not in CODES.kinds:
        return change.key
    subjects = {"item": Text("The whole item"), "year": Text("Made in {years:, }", years=[change.key])}
    subject = subjects.get(
        change.subject_kind or "", Text("{n:Lot|Lots} {names:, }", n=1, names=[change.key])
    )
    return Text("{subject}, approver's override", subject=subject) if change.kind == "override" else subject


def before_and_after(change: Change) -> list[Phrase]:
    empty = Text("No recommendation") if change.kind == "code" else '""'
    return [Text("(none)") if value is None else value or empty for value in (change.old, change.new)]


def change_line(change: Change) -> Text:
    old, new = before_and_after(change)
    place = Text("{parts: · }", parts=[part for part in (change.scope, what_changed(change)) if part])
    return Text("{place}: {old} → {new}", place=place, old=old, new=new)
