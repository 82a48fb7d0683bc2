"""`asrp-report check`: how a spec and its data are read, with nothing written."""

from pathlib import Path

import click

from .console import echo
from .options import FILE, given, language_option


@click.command("check")
@click.argument("spec", type=FILE)
@language_option
def command(spec: Path, language: str | None) -> None:
    """Show how the data is read, and list every problem.

    \b
    Example:
      asrp-report check report.toml --language ko
    """
    from ..compose.assemble import compose
    from ..model.errors import in_language
    from ..run.reading import Refusal
    from ..spec.sources import Sources
    from ..wording.text import Text
    from .reading import print_roles, print_table
    from .running import print_outcome, run

    try:
        evaluation = run(spec.name, Sources(spec.parent), given(language=language), ())
    except Refusal as refusal:
        for reading, say in refusal.readings:
            print_roles(reading.log.file, reading.sheets, say)
        raise
    with in_language(evaluation.report.language):
        compose(evaluation)
    for analysis in evaluation.analyses:
        for table in analysis.tables.values():
            print_table(table, analysis.say)
    if evaluation.changes and evaluation.changes.register:
        print_table(evaluation.changes.register, evaluation.say)
    print_outcome(evaluation, ())
    echo(evaluation.say(Text("No problems were found.")))
