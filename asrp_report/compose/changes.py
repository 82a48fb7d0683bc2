"""The changes of code, as the decision sheet tells them."""

from collections.abc import Sequence

from ..kit.phrases import sentences
from ..run.stock.changes import CHANGED, Changes, Direction, Entry, OldCode, count_subjects
from ..wording.text import Text

_MOST_OLD_CODES = 4
_DIRECTIONS: dict[Direction, Text] = {
    "stricter": Text("{n:,} to a more severe code"),
    "milder": Text("{n:,} to a milder code"),
    "not_comparable": Text("{n:,} from a code outside this policy"),
}
CHECK_OLD_CODE = Text("Check first why the old code was given.")
"""For a milder code: the old one may have had a reason that no test sees, such as an accident."""


def changes_in_brief(changes: Changes) -> Text:
    """How many codes change, and in which direction."""
    entries = changes.counted()
    if changes.register is None:
        entries = [entry for entry in entries if entry.new]
    total, changed = count_subjects(entries), count_subjects(changes.counted(*CHANGED))
    first = count_subjects(changes.counted("first"))
    if changes.register and not any(entry.old for entry in entries):
        head = Text(
            "**This report codes {n:,} of the {total:,} registered {total:lot|lots}.**", n=first, total=total
        )
        return sentences(head, Text("Their present codes are not known."))
    counts = [
        Text(wording.template, n=n)
        for direction, wording in _DIRECTIONS.items()
        if (n := count_subjects(changes.counted(direction)))
    ]
    if changes.register and changed:
        head = Text(
            "**{n:,} of the {total:,} registered {total:lot|lots} {n:changes|change} code:** {counts:, }."
        )
    elif changes.register:
        head = Text("**No registered lot changes code.**")
    elif changed:
        head = Text(
            "**{n:,} of the {total:,} {total:code|codes} {n:changes|change} since the previous report:** {counts:, }."
        )
    else:
        head = Text("**No code changes since the previous report.**")
    unknown = Text("For {n:,}, no old code is known.", n=first) if first else None
    return sentences(Text(head.template, n=changed, total=total, counts=counts), unknown)


def with_old_codes(code: Text, entries: Sequence[Entry]) -> Text:
    """The code with the old ones before it: "A, D → H Dispose (1 unchanged)"."""
    if entries and all(entry.direction == "same" for entry in entries):
        return Text("{code} (no\u00a0change)", code=code)
    if not any(entry.direction in CHANGED for entry in entries):
        return code
    letters = sorted({_old_letter(entry.old) for entry in entries if entry.direction != "same"})
    shown = letters if len(letters) <= _MOST_OLD_CODES else [*letters[: _MOST_OLD_CODES - 1], "…"]
    changed = Text("{old:, }\u00a0→\u00a0{code}", old=shown, code=code)
    unchanged = count_subjects(entries) - count_subjects(e for e in entries if e.direction != "same")
    return Text("{code} ({n:,}\u00a0unchanged)", code=changed, n=unchanged) if unchanged else changed


def _old_letter(old: OldCode | None) -> str:
    """A question mark tells a letter of another scheme from the policy's own."""
    if old is None:
        return "–"
    return old.letter if old.code else f"{old.letter}?"
