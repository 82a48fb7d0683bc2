from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import InputError
from ..wording.text import Say, Text
from .console import echo
from .options import FILE, FOLDER, registry

if TYPE_CHECKING:
    from ..record.container import Container
    from ..record.verdict import Verification

_MARKS = {"intact": "ok", "reworded": "~~", "unverifiable": "??", "different": "!=", "altered": "!!"}


@click.command("verify")
@click.argument("pdf", type=FILE)
@click.option("--extract", "folder", type=FOLDER, help="Also write the attached sources into this folder.")
@click.option(
    "--data",
    multiple=True,
    type=click.Path(exists=True, path_type=Path),
    help="A file or folder with data, or a superseded report, that the PDF does not carry. May be repeated.",
)
@click.option(
    "--style",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The house-style folder that the report was made with.",
)
@click.option(
    "--trust",
    "trusted",
    multiple=True,
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Require a signature that leads to this certificate (PEM or DER). May be repeated.",
)
@click.option(
    "--language", type=click.Choice(["en", "ko"]), help="The language of messages; the report's by default."
)
def command(
    pdf: Path,
    folder: Path | None,
    data: tuple[Path, ...],
    style: Path | None,
    trusted: tuple[Path, ...],
    language: str | None,
) -> None:
    """Check that a report's PDF is what its sources give.

    Recomputes the report from its attachments, and compares every number, code and page. Exits with 0
    if it is intact, and with 1 if it is altered, is computed or printed differently by this version,
    or cannot be verified.

    \b
    Examples:
      asrp-report verify report.pdf
      asrp-report verify report.pdf --extract sources
      asrp-report verify signed.pdf --trust agency-root.pem
    """
    from ..record.container import Container
    from ..record.verify import verify
    from ..spec.sources import read_file
    from ..wording.translator import Translator

    try:
        container = Container(read_file(pdf, str(pdf)), str(pdf))
        language = language or container.language
        outcome = verify(container, registry(), language=language, style=style, data=data, trusted=trusted)
        _print(outcome, pdf, say := Translator(language))
        if folder:
            _extract(container, folder, say)
    except InputError as error:
        error.language = language or "en"
        raise
    click.get_current_context().exit(0 if outcome.verdict == "intact" else 1)


def one_line(text: str) -> str:
    """Text from a PDF must not be able to forge a line of the output."""
    return " ".join(text.splitlines())


def _print(outcome: "Verification", pdf: Path, say: Say) -> None:
    from ..record.verdict import VERDICTS

    echo(f"{pdf}: {say(VERDICTS[outcome.verdict])}")
    for check in outcome.checks:
        echo(f"  {_MARKS[check.status]}  {one_line(say(check.text))}")
        for detail in check.details:
            echo(f"        {one_line(say(detail))}")
    for note in outcome.notes:
        echo(one_line(say(note)))


def _extract(container: "Container", folder: Path, say: Say) -> None:
    from ..record.container import require_record
    from ..record.extract import extract

    record = require_record(container, Text("There is nothing to extract."))
    extraction, in_force = extract(record, folder), record.manifest.in_force
    for path in extraction.written:
        echo(say(Text("Wrote {path}", path=str(path))))
    for source, path in extraction.absent:
        echo(
            say(
                Text(
                    "Not in the PDF: put the file with the SHA-256 {digest} at {path}.",
                    digest=source.sha256,
                    path=str(path),
                )
            )
        )
    if extraction.spec:
        options = [f"--date {in_force.date}", f"--language {in_force.language}"]
        options += ["--full-tables"] * in_force.full_tables + ["--style FOLDER"] * bool(record.manifest.style)
        # The names come from the PDF, and this line may be pasted into a shell.
        spec = extraction.spec
        is_plain = all(c.isalnum() or c in "._-/ " for c in spec.relative_to(folder).as_posix())
        line = " ".join(
            ["asrp-report build", f'"{spec}"' if is_plain else "SPEC", *options, "-o rebuilt.pdf"]
        )
        echo(say(Text("To build the report again: {command}", command=line)))
