"""Writes several files all or none, and never over an input."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ..model.errors import InputError, Problem
from ..wording.text import Text
from .file_names import readable
from .interruptions import stop_if_interrupted


def refuse_overwriting(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raises an input error if an output is one of the inputs."""
    existing = [path for path in inputs if path.exists()]
    for output in outputs:
        if output.exists() and any(output.samefile(path) for path in existing):
            message = Text("This is one of the inputs, and would be lost.")
            raise InputError(Problem(message, Text("Choose another name for the output."), str(output)))


def refuse_existing(paths: Iterable[Path]) -> None:
    """Raises an input error that names each of these files that exists."""
    message, remedy = Text("This file exists, and would be lost."), Text("Name a new or empty folder.")
    if existing := [Problem(message, remedy, str(path)) for path in paths if path.exists()]:
        raise InputError(*existing)


def write_atomically(contents: Mapping[Path, bytes]) -> None:
    """Every file is written beside its place first, and if one cannot take its place, the others are put back."""
    stop_if_interrupted()
    staged: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            with _naming(path):
                path.parent.mkdir(parents=True, exist_ok=True)
                if path.exists():
                    path.open("ab").close()  # renaming alone would replace a read-only file
                staged[path] = path.with_name(f".{os.urandom(6).hex()}.part")
                with staged[path].open("xb") as stream:
                    stream.write(content)
                    stream.flush()
                    os.fsync(stream.fileno())
        _swap_in(staged)
    finally:
        _remove(staged.values())


def _swap_in(staged: Mapping[Path, Path]) -> None:
    """Windows will not rename a file that a viewer has open, and only trying tells."""
    # Nothing can fail after the last, so it is replaced in one step.
    earlier = {path: staged[path].with_suffix(".earlier") for path in list(staged)[:-1]}
    try:
        for path, new in staged.items():
            with _naming(path):
                if path in earlier and os.path.lexists(path):
                    path.replace(earlier[path])
                new.replace(path)
    except BaseException as error:
        if any(new.exists() for new in staged.values()):  # Ctrl-C may come just after the last
            stuck = [p for path in reversed(earlier) if (p := _put_back(path, staged[path], earlier[path]))]
            if stuck:
                raise InputError(*(error.problems if isinstance(error, InputError) else ()), *stuck) from None
        _remove(earlier.values())
        raise
    _remove(earlier.values())


def _put_back(path: Path, new: Path, earlier: Path) -> Problem | None:
    """Returns what the user must be told if it cannot be done."""
    had_earlier = os.path.lexists(earlier)
    try:
        if had_earlier:
            earlier.replace(path)
        elif not new.exists():
            path.unlink()
    except OSError as error:
        message = Text(
            "The failed run's change to this file cannot be undone ({cause}).", cause=error.strerror
        )
        remedy = Text("The earlier file is kept beside it as {name}.", name=earlier.name)
        return Problem(message, remedy if had_earlier else Text("Delete it."), readable(str(path)))
    return None


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Report a failure inside as one to write this file."""
    try:
        yield
    except OSError as error:
        if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113 (this never raises)
            message = Text("The file cannot be written: it is open in another program, or read-only.")
            remedy = Text("Close it and run the command again, or choose another name.")
        else:
            message = Text("The file cannot be written ({cause}).", cause=error.strerror)
            remedy = Text("Close any program that has it open, or choose another place.")
        raise InputError(Problem(message, remedy, readable(str(path)))) from error
