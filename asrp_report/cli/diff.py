"""`asrp-report diff`: what changed between two reports."""

from pathlib import Path

import click

from ..model.errors import in_language
from .console import echo
from .options import FILE
from .verify import one_line, print_lines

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
    from ..audit.comparison import compare_reports
    from ..record.results import read_issue
    from ..spec.sources import read_file
    from ..wording.translator import Translator

    with in_language(language):
        comparison = compare_reports(
            *(read_issue(read_file(path, str(path)), str(path)) for path in (old, new))
        )
    say = Translator(language or comparison.language)
    for warning in comparison.warnings:
        echo(say(warning), err=True)
    if comparison.reassurance:
        echo(say(comparison.reassurance))
    for title, lines, may_be_cut in comparison.lists:
        echo(f"{one_line(say(title))} ({len(lines):,})")
        print_lines(lines, _MOST_LINES if may_be_cut and not in_full else None, 2, say)
