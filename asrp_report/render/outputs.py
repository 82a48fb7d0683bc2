"""Writes a report in the formats that the file names ask for: each made in full before any is saved."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from ..model.errors import InputError, Problem, in_language
from ..system.file_names import readable, storable
from ..system.safe_writing import refuse_overwriting, write_atomically
from ..wording.text import Text

if TYPE_CHECKING:
    from ..compose.elements import Document
    from ..run.evaluation import Evaluation
    from ..run.pipeline import Progress

FORMATS = ("pdf", "html", "json", "docx", "hwpx", "xlsx")


def format_of(path: Path, formats: Sequence[str] = FORMATS) -> str:
    """The format that a file's extension names. Any other is an input error."""
    extension = path.suffix.lower().removeprefix(".")
    if extension not in formats:
        remedy = Text("End the name in one of: {extensions:, }.", extensions=[f".{name}" for name in formats])
        raise InputError(Problem(Text("This is not a format that can be written."), remedy, str(path)))
    if path.is_dir():
        raise InputError(Problem(Text("This is a folder."), Text("Name a file."), str(path)))
    return extension


def write_outputs(
    evaluation: "Evaluation", paths: Sequence[Path], progress: "Progress" = lambda step: None
) -> None:
    """Writes all of the files, or none."""
    with in_language(evaluation.report.language):
        write_atomically(render_outputs(evaluation, [storable(path) for path in paths], progress))


def render_outputs(
    evaluation: "Evaluation", paths: Sequence[Path], progress: "Progress" = lambda step: None
) -> dict[Path, bytes]:
    """The content of each file. Nothing is written."""

    @cache
    def document() -> "Document":
        from ..compose.assemble import compose

        if "pdf" not in formats.values():
            return compose(evaluation)
        from .pdf import typeset_ahead

        return compose(evaluation, typeset_ahead)

    formats = {path: format_of(path) for path in paths}
    refuse_overwriting(paths, (file.path for file in evaluation.files if file.path))
    contents = {}
    for path, name in formats.items():
        progress(evaluation.say(Text("Writing: {file}", file=readable(path.name))))
        if name == "json":
            from ..run.result import result_json

            contents[path] = result_json(evaluation)
        elif name == "pdf":
            from .archive import archival_pdf

            contents[path] = archival_pdf(evaluation, document())
        else:
            contents[path] = render_document(document(), name)
    return contents


def render_document(document: "Document", name: str) -> bytes:
    """Any format but JSON. A PDF made here carries no sources."""
    from importlib import import_module

    content: bytes = getattr(import_module(f"{__package__}.{name}"), f"render_{name}")(document)
    return content
