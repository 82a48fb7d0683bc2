"""What `build`, `check` and the one-shot commands do: evaluate, write, and print the outcome."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..model.errors import in_language
from ..render.outputs import format_of, write_outputs
from ..spec.sources import Sources
from ..system.file_names import readable
from ..system.workers import second_process
from ..wording.text import Text
from .console import echo, status_line
from .failures import set_language
from .options import registry

if TYPE_CHECKING:
    from ..run.evaluation import Evaluation

_PREPARE_LAYOUT = "asrp_report.render.pdf.warm_up:warm_up"


def run(
    reference: str, sources: Sources, overrides: Mapping[str, object], outputs: Sequence[Path]
) -> "Evaluation":
    """Evaluates a spec and writes its outputs, showing the progress."""
    with in_language(str(overrides.get("language", "en"))):
        formats = [format_of(output) for output in outputs]
    with second_process(_PREPARE_LAYOUT) if "pdf" in formats else nullcontext():
        # Imported only now, so that both processes load their libraries at once.
        from ..run.pipeline import run_spec
        from ..spec.loader import load_spec

        with in_language(str(overrides.get("language", "en"))):
            report = {**load_spec(reference, sources).report, **overrides}
        set_language(click.get_current_context(), report.get("language"))
        for fault in registry().faults:
            echo(f"Warning: {fault}", err=True)
        with status_line() as progress:
            evaluation = run_spec(reference, sources, registry(), overrides, progress)
            write_outputs(evaluation, outputs, progress)
    return evaluation


def print_outcome(evaluation: "Evaluation", outputs: Sequence[Path]) -> None:
    from ..compose.changes import changes_in_brief
    from ..compose.subjects import by_code, code_name, evidence_of
    from ..kit.phrases import stock_names
    from ..run.wording_check import wording_warnings

    say = evaluation.say
    for item in evaluation.items:
        if item.rulings:
            echo(say(Text("Recommended codes: {item}", item=item.name)))
        for code, rulings in by_code(item.rulings):
            echo(f"  {say(code_name(code, say.language))}: {say(stock_names(evidence_of(rulings), 8))}")
    if evaluation.changes:
        echo(say(changes_in_brief(evaluation.changes)))
        for caution in evaluation.changes.cautions:
            echo(f"  - {say(caution.text)}")
    for analysis in evaluation.analyses:
        if analysis.cautions:
            echo(say(Text("Cautions: {title}", title=analysis.title)))
        for caution in analysis.cautions:
            echo(f"  - {analysis.say(caution.text)}")
    for warning in wording_warnings(evaluation, registry().plugins.values()):
        echo(say(Text("Warning: {text}", text=warning)), err=True)
    for output in outputs:
        echo(say(Text("Wrote {path}", path=readable(str(output)))))
