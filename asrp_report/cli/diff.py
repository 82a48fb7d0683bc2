from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..wording.text import Phrase, Say, Text
from .console import echo
from .options import FILE
from .verify import one_line

if TYPE_CHECKING:
    from ..record.container import Container

_MOST_LINES = 30


@click.command("diff")
@click.argument("old", type=FILE)
@click.argument("new", type=FILE)
@click.option(
    "--all",
    "in_full",
    is_flag=True,
    help=f"List every change, not just {_MOST_LINES} of a kind. Codes are never cut.",
)
@click.option(
    "--language", type=click.Choice(["en", "ko"]), help="The language of messages; NEW's by default."
)
def command(old: Path, new: Path, in_full: bool, language: str | None) -> None:
    """List what changed between two reports, codes first.

    OLD and NEW are each a report's PDF or its JSON. Wording and language are not compared.

    \b
    Examples:
      asrp-report diff 2024.pdf 2025.pdf
      asrp-report diff issued.pdf draft.json --all
    """
    from ..record.change_wording import CODES, GROUPS, change_line
    from ..record.changes import changes_between
    from ..record.results import read_issue
    from ..spec.sources import read_file
    from ..wording.translator import Translator

    try:
        before, after = (read_issue(read_file(path, str(path)), str(path)) for path in (old, new))
    except InputError as error:
        error.language = language or "en"
        raise
    say = Translator(language or ("ko" if after.result.report.language == "ko" else "en"))
    for container in filter(None, (before.container, after.container)):
        _warn_if_altered(container, say)
    changes = changes_between(before.result, after.result)
    if not any(change.kind in CODES.kinds for change in changes):
        echo(say(Text("The codes are the same.") if changes else Text("No differences.")))
    for group in GROUPS:
        lines = [change_line(change) for change in changes if change.kind in group.kinds]
        _print(group.title, lines, in_full or group is CODES, say)
    if before.record and after.record:
        from ..record.rows import changed_rows

        for name, rows in changed_rows(before.record, after.record):
            lines = [
                Text(
                    "{sign} {sheet}row {row}: {text}",
                    sign=sign,
                    sheet=f"{r.sheet}, " if r.sheet else "",
                    row=r.number,
                    text=r.text,
                )
                for sign, r in rows
            ]
            _print(Text("Changed rows of {name}", name=name), lines, in_full, say)


def _warn_if_altered(container: "Container", say: Say) -> None:
    from ..record.integrity import examine
    from ..record.verdict import Verification

    examine(container, outcome := Verification())
    if outcome.verdict == "altered":
        warning = Text(
            "Warning: {name} was altered, and only its attached results are compared. Run verify on it.",
            name=container.name,
        )
        echo(say(warning), err=True)


def _print(title: Phrase, lines: Sequence[Phrase], in_full: bool, say: Say) -> None:
    shown = lines if in_full else lines[:_MOST_LINES]
    if lines:
        echo(f"{one_line(say(title))} ({len(lines):,})")
    for line in shown:
        echo(f"  {one_line(say(line))}")
    if len(lines) > len(shown):
        echo("  " + say(Text("… and {n:,} more; --all lists them.", n=len(lines) - len(shown))))
