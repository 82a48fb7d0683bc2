"""The reports of a batch: what each is called, and building one in a worker."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from ..model.errors import InputError, PluginError, in_language
from ..record.file_names import claim_name
from ..run.registry import Registry
from ..system.interruptions import OUT_OF_MEMORY, is_out_of_memory
from ..wording.translator import Translator

OVERVIEW = "overview"


@dataclass(frozen=True)
class Job:
    """One report of a batch."""

    spec: Path
    name: str
    outputs: Sequence[Path]
    overrides: Mapping[str, object]
    plugins_dirs: tuple[Path, ...]


@dataclass(frozen=True)
class Outcome:
    """The files to write and the result without its numbers; or why there are none."""

    job: Job
    contents: Mapping[Path, bytes] = field(default_factory=dict)
    result: Mapping[str, Any] = field(default_factory=dict)
    inputs: Sequence[Path] = ()
    error: str | None = None
    is_bad_input: bool = False


def output_names(specs: Sequence[Path]) -> list[str]:
    """A spec's own name, or its folder's for a `report.toml`; distinct even where case is ignored."""

    def in_folder(spec: Path) -> str:
        folder, stem = spec.absolute().parent.name, spec.stem
        return folder + stem.removeprefix("report") if stem.startswith("report") else f"{folder}-{stem}"

    stems = Counter(spec.stem.casefold() for spec in specs)
    names, taken = [], {f"{OVERVIEW}.pdf"}
    for spec in specs:
        is_generic = spec.stem.partition(".")[0].partition("-")[0] == "report" and not spec.stem[-1].isdigit()
        name = in_folder(spec) if is_generic or stems[spec.stem.casefold()] > 1 else spec.stem
        names.append(claim_name(f"{name}.pdf", taken).removesuffix(".pdf"))
    return names


_registry = cache(Registry)


def build_job(job: Job) -> Outcome:
    """Writes nothing: a worker may be stopped at any moment."""
    from ..render.outputs import render_outputs
    from ..run.pipeline import run_spec
    from ..run.result import result_of
    from ..spec.sources import Sources

    try:
        evaluation = run_spec(
            job.spec.name, Sources(job.spec.parent), _registry(job.plugins_dirs), job.overrides
        )
        with in_language(evaluation.report.language):
            contents = render_outputs(evaluation, job.outputs)
        result = result_of(evaluation)
    except Exception as error:
        if is_out_of_memory(error):
            return Outcome(job, error=Translator(str(job.overrides.get("language", "en")))(OUT_OF_MEMORY))
        if isinstance(error, InputError | PluginError):
            return Outcome(job, error=str(error), is_bad_input=isinstance(error, InputError))
        return Outcome(job, error=f"unexpected {type(error).__name__}: {error}")
    for analysis in result["analyses"]:
        del analysis["values"]
    return Outcome(job, contents, result, [file.path for file in evaluation.files if file.path])
