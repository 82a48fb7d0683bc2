"""`asrp-report batch`: many reports at once, and their overview."""

import sys
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..model.errors import InputError, in_language
from ..render.outputs import FORMATS, render_document
from ..system.file_names import readable
from ..system.safe_writing import refuse_overwriting, write_atomically
from ..wording.text import Text
from .console import echo
from .failures import Interrupted
from .options import FOLDER, date_option, given, language_option, registry, style_option

if TYPE_CHECKING:
    from ..batch.jobs import Job, Outcome


@click.command("batch")
@click.argument("specs", metavar="SPEC...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("-o", "--output", "folder", required=True, type=FOLDER, help="The folder to write into.")
@click.option(
    "--format",
    "formats",
    multiple=True,
    type=click.Choice(FORMATS),
    default=("pdf", "json"),
    show_default=True,
    help="A format to write each report in. May be repeated.",
)
@click.option(
    "-j", "--jobs", "workers", type=click.IntRange(1), help="Reports built at once. [default: all cores]"
)
@language_option
@date_option
@style_option
def command(
    specs: tuple[Path, ...], folder: Path, formats: tuple[str, ...], workers: int | None, **options: Any
) -> None:
    """Build many reports, and an overview of their stock.

    A bad spec does not stop the others; the failures are listed at the end. Each report is named after
    its spec, or after its folder if the spec is a report.toml.

    \b
    Example:
      asrp-report batch 2030/*/report.toml -o issued
    """
    from ..batch.jobs import Job, output_names
    from ..wording.translator import Translator

    distinct = list({spec.resolve(): spec for spec in specs}.values())
    overrides, plugins_dirs = given(**options), registry().folders
    jobs = [
        Job(spec, readable(name), [folder / f"{name}.{f}" for f in formats], overrides, plugins_dirs)
        for spec, name in zip(distinct, output_names(distinct), strict=True)
    ]
    try:
        outcomes = _build_all(jobs, workers)
        failed = [outcome for outcome in outcomes if outcome.error is not None]
        languages = [outcome.result["report"]["language"] for outcome in outcomes if outcome.error is None]
        say = Translator(options["language"] or max(languages, key=languages.count, default="en"))
        for outcome in failed:
            echo(say(Text("Failed: {spec}", spec=readable(str(outcome.job.spec)))), err=True)
            echo("  " + str(outcome.error).replace("\n", "\n  "), err=True)
        counts = {"n": len(languages), "total": len(jobs), "folder": readable(str(folder))}
        echo(say(Text("{n} of {total} reports were written to {folder}.", **counts)))
        overview = _write_overview(outcomes, folder, say.language, options["date"]) if languages else []
    except KeyboardInterrupt:
        raise Interrupted(
            Text("The reports written so far are whole. The overview was not written.")
        ) from None
    for path in overview:
        echo(say(Text("Wrote {path}", path=readable(str(path)))))
    if failed:
        sys.exit(2 if all(outcome.is_bad_input for outcome in failed) else 1)


def _build_all(jobs: Sequence["Job"], workers: int | None) -> list["Outcome"]:
    from ..batch.workers import run_jobs
    from ..system.workers import usable_cores

    outcomes = {}
    with (
        closing(run_jobs(jobs, workers or usable_cores())) as results,
        click.progressbar(
            results, len(jobs), file=sys.stderr, show_pos=True, hidden=not sys.stderr.isatty()
        ) as bar,
    ):
        for outcome in bar:
            try:
                with in_language(outcome.result.get("report", {}).get("language")):
                    write_atomically(outcome.contents)
            except InputError as error:
                outcome = replace(outcome, error=str(error), is_bad_input=True)
            outcomes[outcome.job.name] = replace(outcome, contents={})
    return [outcomes[job.name] for job in jobs]


def _write_overview(
    outcomes: Sequence["Outcome"], folder: Path, language: str, date: str | None
) -> list[Path]:
    from ..batch.jobs import OVERVIEW
    from ..batch.overview import overview_document

    paths = [folder / f"{OVERVIEW}.{extension}" for extension in ("pdf", "xlsx")]
    with in_language(language):
        refuse_overwriting(paths, (path for outcome in outcomes for path in outcome.inputs))
        document = overview_document(outcomes, language, date)
        write_atomically({path: render_document(document, path.suffix[1:]) for path in paths})
    return paths
