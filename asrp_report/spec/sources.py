"""The files that a report is made from. Each is read once, and kept so that it can be archived."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Literal

from ..model.errors import InputError, Problem
from ..system.file_names import readable, spellings, storable
from ..wording.text import Text

LARGEST_FILE = 200 * 2**20
Role = Literal["spec", "data", "policy", "logo", "superseded", "previous"]


@dataclass(frozen=True)
class SourceFile:
    """A file that was read, with its bytes."""

    reference: str
    """The path as the spec gives it, relative to the spec's folder."""
    role: Role
    content: bytes = field(repr=False)
    path: Path | None = None

    @property
    def name(self) -> str:
        return PureWindowsPath(self.reference).name

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


class Sources:
    """Finds files in `stored` first, then under `folder`; with no folder, the disk is never touched."""

    def __init__(self, folder: Path | None, stored: Mapping[str, bytes | Path] | None = None) -> None:
        self.folder = folder
        self._stored = stored or {}
        self.files: dict[str, SourceFile] = {}

    def read(self, reference: str, role: Role) -> SourceFile:
        if reference not in self.files:
            self.files[reference] = self.peek(reference, role)
        return self.files[reference]

    def peek(self, reference: str, role: Role) -> SourceFile:
        """Reads a file without making it one of the report's sources."""
        found = self._stored[reference] if reference in self._stored else self.locate(reference)
        if not isinstance(found, Path):
            return SourceFile(reference, role, found)
        name, path = readable(reference), storable(found)
        return SourceFile(name, role, read_file(path, name), path)

    def has(self, reference: str) -> bool:
        with suppress(OSError):
            return reference in self._stored or (self.folder is not None and self.locate(reference).exists())
        return False

    def locate(self, reference: str) -> Path:
        if self.folder is None:
            raise InputError(Problem(Text("This file is not among the stored sources."), file=reference))
        if not readable(reference).replace("\u3000", " ").replace("\u00a0", " ").isprintable():
            remedy = Text("In double quotes a backslash is an escape: use single quotes or forward slashes.")
            raise InputError(Problem(Text("The path holds a control character."), remedy, value=reference))
        with suppress(OSError):
            for spelling in spellings(reference):
                if (self.folder / spelling).exists():
                    return self.folder / spelling
        return storable(self.folder / reference.replace("\\", "/"))


def read_file(path: Path, shown_as: str) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(LARGEST_FILE + 1) if path.stat().st_size <= LARGEST_FILE else None
    except FileNotFoundError:
        remedy = Text("Check the name; it was looked for at {path}.", path=readable(str(path.absolute())))
        raise InputError(Problem(Text("There is no such file."), remedy, shown_as)) from None
    except OSError as error:
        message = Text("The file cannot be read ({cause}).", cause=error.strerror)
        remedy = Text("Name a file that you may read, and close any program that locks it.")
        raise InputError(Problem(message, remedy, shown_as)) from None
    if content is None or len(content) > LARGEST_FILE:
        message = Text("The file is larger than {limit} MB.", limit=LARGEST_FILE // 2**20)
        raise InputError(Problem(message, Text("Split it, or sum its rows first."), shown_as))
    return content
