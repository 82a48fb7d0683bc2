"""`asrp-report verify`: whether a PDF is as it was issued."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..model.errors import InputError, in_language
from ..wording.text import Phrase, Say, Text
from .console import echo
from .options import FILE, FOLDER, registry

if TYPE_CHECKING:
    from ..audit.outcome import Check, Verification
    from ..record.container import Container

_MARKS = {"intact": "ok", "reworded": "~~", "unverifiable": "??", "different": "!=", "altered": "!!"}
_MARKS |= {"noted": "--", "unconfirmed": "--", "unsupported": "??", "misprinted": "!!"}
_MOST_DETAILS = 10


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
    "--record-only", is_flag=True, help="Only check the file against its own record and signatures."
)
@click.option(
    "--all", "in_full", is_flag=True, help=f"List every difference, not just {_MOST_DETAILS} of a kind."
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
    record_only: bool,
    in_full: bool,
    language: str | None,
) -> None:
    """Check a report's PDF against its record and its data.

    Answers three questions: is the file as it was issued, do its numbers follow from its data, and
    would this release recommend anything else? Exits with 0 if the report is intact or has a trusted
    signature, and with 1 if it is altered, is computed or printed differently by this version, or
    cannot be verified.

    \b
    Examples:
      asrp-report verify report.pdf
      asrp-report verify report.pdf --extract sources
      asrp-report verify signed.pdf --trust agency-root.pem
      asrp-report verify archived.pdf --record-only
    """
    from ..audit.verify import verify
    from ..record.container import Container
    from ..spec.sources import read_file
    from ..wording.translator import Translator

    if record_only and (data or style):
        raise click.UsageError("--record-only recomputes nothing, so it takes neither --data nor --style.")
    with in_language(language):
        container = Container(read_file(pdf, str(pdf)), str(pdf))
    say = Translator(language or container.language)
    with in_language(say.language):
        outcome = verify(
            container,
            None if record_only else registry(),
            language=say.language,
            style=style,
            data=_contents(data),
            trusted={str(path): read_file(path, str(path)) for path in trusted},
        )
        _print(outcome, pdf, in_full, say)
        if folder:
            _extract(container, folder, say)
    click.get_current_context().exit(0 if outcome.has_passed else 1)


def _contents(places: Sequence[Path]) -> Iterator[bytes]:
    from ..spec.sources import read_file

    for file in (file for place in places for file in (place.rglob("*") if place.is_dir() else [place])):
        with suppress(InputError, OSError):  # a folder may hold files that are locked or too large
            if file.is_file():
                yield read_file(file, str(file))


def one_line(text: str) -> str:
    """Text from a PDF must not be able to forge a line of the output."""
    return " ".join(text.splitlines())


def print_lines(lines: Sequence[Phrase], most: int | None, indent: int, say: Say) -> None:
    shown = list(lines[:most])
    if len(lines) > len(shown):
        shown.append(Text("… and {n:,} more; --all lists them.", n=len(lines) - len(shown)))
    for line in shown:
        echo(" " * indent + one_line(say(line)))


def _print(outcome: "Verification", pdf: Path, in_full: bool, say: Say) -> None:
    from ..audit.answers import alarms, answers, in_short
    from ..audit.outcome import VERDICTS

    def print_checks(checks: Sequence["Check"]) -> None:
        for check in checks:
            echo(f"  {_MARKS[check.status]}  {one_line(say(check.text))}")
            if in_full or not check.is_minor:
                most = None if in_full or check.topic == "codes" else _MOST_DETAILS
                print_lines(check.details, most, 8, say)

    echo(f"{pdf}: {say(VERDICTS[outcome.verdict])}")
    print_checks(alarms(outcome))
    print_lines(list(in_short(outcome)), None, 0, say)
    for number, answer in enumerate(answers(outcome), 1):
        echo(f"\n{number}. {say(answer.question)} {say(answer.reply)}")
        print_checks(answer.checks)
    echo()
    print_lines(outcome.notes, None, 0, say)
    if not in_full and any(check.is_minor for check in outcome.checks):
        echo(say(Text("--all lists every detail.")))


def _extract(container: "Container", folder: Path, say: Say) -> None:
    from ..audit.extract import extract
    from ..record.container import require_record

    record = require_record(container, Text("There is nothing to extract."))
    extraction, in_force = extract(record, folder), record.manifest.in_force
    for path in extraction.written:
        echo(say(Text("Wrote {path}", path=str(path))))
    for source, path in extraction.absent:
        text = Text(
            "Not in the PDF: put the file with the SHA-256 {digest} at {path}.",
            digest=source.sha256,
            path=str(path),
        )
        echo(say(text))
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
