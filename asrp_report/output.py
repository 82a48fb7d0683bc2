"""Writes a report in the formats that the file names ask for: all of them or none, and never over an input."""

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from .errors import InputError, Problem, in_language
from .wording.text import Text

if TYPE_CHECKING:
    from .compose.elements import Document
    from .evaluation import Evaluation
    from .pipeline import Progress

FORMATS = ("pdf", "html", "json", "docx", "hwpx", "xlsx")


def format_of(path: Path, formats: Sequence[str] = FORMATS) -> str:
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
    with in_language(evaluation.report.language):
        write_atomically(render_outputs(evaluation, paths, progress))


def render_outputs(
    evaluation: "Evaluation", paths: Sequence[Path], progress: "Progress" = lambda step: None
) -> dict[Path, bytes]:
    @cache
    def document() -> "Document":
        from .compose.assemble import compose

        return compose(evaluation)

    formats = {path: format_of(path) for path in paths}
    refuse_overwriting(paths, (file.path for file in evaluation.files if file.path))
    contents = {}
    for path, name in formats.items():
        progress(evaluation.say(Text("Writing: {file}", file=path.name)))
        if name == "json":
            contents[path] = evaluation.result_json
        elif name == "pdf":
            from .record.archive import archival_pdf

            contents[path] = archival_pdf(evaluation, document())
        else:
            contents[path] = render_document(document(), name)
    return contents


def render_document(document: "Document", name: str) -> bytes:
    """Any format but JSON. A PDF made here carries no sources."""
    from importlib import import_module

    content: bytes = getattr(import_module(f"{__package__}.render.{name}"), f"render_{name}")(document)
    return content


def refuse_overwriting(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    existing = [path for path in inputs if path.exists()]
    for output in outputs:
        if output.exists() and any(output.samefile(path) for path in existing):
            message = Text("This is one of the inputs, and would be lost.")
            raise InputError(Problem(message, Text("Choose another name for the output."), str(output)))


def refuse_existing(paths: Iterable[Path]) -> None:
    message, remedy = Text("This file exists, and would be lost."), Text("Name a new or empty folder.")
    if existing := [Problem(message, remedy, str(path)) for path in paths if path.exists()]:
        raise InputError(*existing)


def write_atomically(contents: Mapping[Path, bytes]) -> None:
    """Every file is written beside its place first, so that a failure keeps the earlier ones."""
    staged: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists():
                path.open("ab").close()  # fails now, not half-way, if a viewer has locked it
            staged[path] = path.with_name(f".{os.urandom(6).hex()}.part")
            with staged[path].open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
        for path, temporary in staged.items():
            temporary.replace(path)
    except OSError as error:
        message = Text("The file cannot be written ({cause}).", cause=error.strerror)
        remedy = Text("Close any program that has it open, or choose another place.")
        raise InputError(Problem(message, remedy, str(path))) from error
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)
