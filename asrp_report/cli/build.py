"""`asrp-report build`: the report that a spec describes."""

from pathlib import Path

import click

from .options import (
    FILE,
    date_option,
    full_tables_option,
    given,
    language_option,
    output_option,
    style_option,
)


@click.command("build")
@click.argument("spec", type=FILE)
@output_option
@language_option
@date_option
@style_option
@full_tables_option
def command(spec: Path, outputs: tuple[Path, ...], **options: object) -> None:
    """Make the report that a spec describes.

    Without -o, the PDF is written beside the spec.

    \b
    Examples:
      asrp-report build report.toml -o report.pdf -o report.json
      asrp-report build report.toml -o 보고서.pdf --language ko
    """
    from ..spec.sources import Sources
    from .running import print_outcome, run

    outputs = outputs or (spec.with_suffix(".pdf"),)
    print_outcome(run(spec.name, Sources(spec.parent), given(**options), outputs), outputs)
