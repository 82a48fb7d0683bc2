"""`asrp-report validate`: the published tables, recomputed here."""

import sys
from pathlib import Path

import click

from .console import echo
from .options import date_option, given, language_option, output_option, registry


@click.command("validate")
@output_option
@language_option
@date_option
@click.option("--organisation", help="Who validates the installation.")
def command(outputs: tuple[Path, ...], **options: object) -> None:
    """Recompute the published tables on this installation.

    Exits 1 if a value differs without a known reason, or a plugin cannot be checked.

    \b
    Example:
      asrp-report validate -o validation.pdf
    """
    from ..model.errors import in_language
    from ..model.settings import parse_settings
    from ..render.outputs import format_of, render_document
    from ..run.result import to_json
    from ..spec.keys import ReportSettings
    from ..system.safe_writing import write_atomically
    from ..validation.report import validate, validation_document, validation_result
    from ..wording.text import Text
    from ..wording.translator import Translator

    report = parse_settings(ReportSettings, given(**options), None)
    with in_language(report.language):
        formats = {path: format_of(path) for path in outputs}
        validation = validate(registry(), report.language)
        result, document = validation_result(validation), validation_document(validation, report)
        write_atomically(
            {
                path: to_json(result) if name == "json" else render_document(document, name)
                for path, name in formats.items()
            }
        )
    say = Translator(report.language)
    for fault in validation.faults:
        echo(fault, err=True)
    for value in result["values"]:
        if value["outcome"] == "differs":
            echo("{plugin}, {table}, {label}: {published} ≠ {ours}".format(**value), err=True)
    echo(say(validation.finding()))
    for path in outputs:
        echo(say(Text("Wrote {path}", path=str(path))))
    sys.exit(0 if validation.passed else 1)
