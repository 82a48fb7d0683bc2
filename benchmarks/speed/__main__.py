"""Prints the tables of docs/performance.md."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import click
import pypdfium2
import tomli_w

import asrp_report
from asrp_report.compose.assemble import compose

from . import stockpiles
from .peers import write_peers
from .timing import Command, compare, run

EXAMPLES = Path(__file__).parents[2] / "examples"
SPECS = {"en": EXAMPLES / "fuse" / "report.toml", "ko": EXAMPLES / "fuse" / "report.ko.toml"}
BATCH_SIZE = 40
SCALES = (
    (stockpiles.fuse, 1_000, "lots"),
    (stockpiles.propellant, 1_000, "lots"),
    (stockpiles.inspection, 1_000, "lots"),
    (stockpiles.measured, 1_000, "lots of 10 readings"),
    (stockpiles.rifle, 100_000, "records"),
)


def ours(*arguments: str | Path) -> Command:
    return [Path(sys.executable).with_name("asrp-report"), *arguments]


def _row(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def _head(*cells: str) -> str:
    return f"\n{_row(*cells)}\n{_row(*['---'] * len(cells))}"


def against_peers(scratch: Path, repeats: int) -> Iterator[str]:
    yield _head("Fuse example to PDF", "Pages", "Seconds", "Peak MB, all processes", "Time ÷ R Markdown")
    baseline = {}
    for language, spec in SPECS.items():
        folder = scratch / language
        peers = write_peers(compose(asrp_report.evaluate(spec)._evaluation), folder)
        costs = compare({"asrp-report": ours("build", spec, "-o", "ours.pdf"), **peers}, folder, repeats)
        baseline[language] = costs["R Markdown"].seconds
        for (name, cost), file in zip(costs.items(), ("ours.pdf", "r.pdf", "typst.pdf"), strict=True):
            pages, ratio = len(pypdfium2.PdfDocument(folder / file)), cost.seconds / baseline[language]
            yield _row(
                f"{name}, {language}", pages, f"{cost.seconds:.2f}", f"{cost.megabytes:.0f}", f"{ratio:.2f}"
            )
    specs = [
        shutil.copytree(SPECS["en"].parent, scratch / f"item{n}") / "report.toml" for n in range(BATCH_SIZE)
    ]
    cost = run(ours("batch", *specs, "-o", "batch"), scratch)
    each = cost.seconds / BATCH_SIZE
    label = f"asrp-report, en, each of a batch of {BATCH_SIZE}"
    yield _row(label, "", f"{each:.2f}", f"{cost.megabytes:.0f}", f"{each / baseline['en']:.2f}")


def start_up(scratch: Path, repeats: int) -> Iterator[str]:
    yield _head("Command", "Seconds", "Time ÷ JSON run")
    commands = {"JSON run": ours("build", SPECS["en"], "-o", "x.json"), "`--help`": ours("--help")}
    costs = compare(commands | {"`plugins`": ours("plugins")}, scratch, 2 * repeats + 1)
    for name, cost in costs.items():
        yield _row(name, f"{cost.seconds:.3f}", f"{cost.seconds / costs['JSON run'].seconds:.2f}")


def at_scale(scratch: Path, repeats: int) -> Iterator[str]:
    yield _head(
        "To PDF",
        "Seconds",
        "Peak MB, all processes",
        "Time, memory ÷ a tenth of the input",
        "Time ÷ its example",
    )
    for make, small, unit in SCALES:
        commands = {"example": ours("build", EXAMPLES / make.__name__ / "report.toml", "-o", "x.pdf")}
        for size in (small, 10 * small):
            folder = scratch / f"{make.__name__}-{size}"
            folder.mkdir()
            (folder / "report.toml").write_text(tomli_w.dumps({"analysis": [make(size, folder)]}))
            commands[str(size)] = ours("build", folder / "report.toml", "-o", folder / "out.pdf")
        example, tenth, full = compare(commands, scratch, min(repeats, 3), warm_up=False).values()
        growth = f"{full.seconds / tenth.seconds:.1f}, {full.megabytes / tenth.megabytes:.1f}"
        label = f"{make.__name__}, {10 * small:,} {unit}"
        yield _row(
            label,
            f"{full.seconds:.1f}",
            f"{full.megabytes:.0f}",
            growth,
            f"{full.seconds / example.seconds:.1f}",
        )


PARTS = {"peers": against_peers, "start-up": start_up, "scale": at_scale}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--repeats", default=5, show_default=True, help="Timed runs of each command.")
@click.option("--keep", type=click.Path(path_type=Path), help="A new folder to leave the documents in.")
def main(parts: tuple[str, ...], repeats: int, keep: Path | None) -> None:
    if "peers" in (parts or PARTS) and not (shutil.which("Rscript") and shutil.which("pandoc")):
        raise click.ClickException("The peers need: apt-get install r-cran-rmarkdown r-cran-svglite pandoc")
    with tempfile.TemporaryDirectory() as temporary:
        scratch = keep.absolute() if keep else Path(temporary)
        scratch.mkdir(parents=True, exist_ok=True)
        for name in parts or PARTS:
            for line in PARTS[name](scratch, repeats):
                click.echo(line)


if __name__ == "__main__":
    main()
