"""Opens a PDF from anywhere, and unpacks no more of it than a report could hold."""

import io
import json
import zlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pikepdf

from ..model.errors import InputError, Problem
from ..wording.catalogue import LANGUAGES
from ..wording.text import Text
from .manifest import FORMAT, MANIFEST, Manifest, sha256

LARGEST_UNPACKED = 512 * 2**20
MOST_ATTACHMENTS = 2000
MALFORMED = (pikepdf.PdfError, zlib.error, ValueError, TypeError, AttributeError, LookupError, RuntimeError)
"""What reading a damaged PDF's objects may raise."""


class LaterFormatError(Exception):
    """The manifest is of a format that this release does not know."""


class TooLargeError(Exception):
    """The PDF unpacks to more than `LARGEST_UNPACKED`."""


@dataclass(frozen=True)
class Record:
    """A PDF's manifest and its other attachments."""

    manifest: Manifest
    manifest_bytes: bytes
    attachments: dict[str, bytes]

    def holds(self, name: str) -> bool:
        """Whether this attachment is there, as recorded."""
        return name in self.attachments and sha256(self.attachments[name]) == self.manifest.digests.get(name)


class Container:
    """An opened PDF. Raises `InputError` if the bytes are none."""

    def __init__(self, content: bytes, name: str) -> None:
        self.content, self.name = content, name
        self._room = LARGEST_UNPACKED
        if not is_pdf(content):
            raise InputError(Problem(Text("This is not a PDF."), Text("Name a report's PDF."), name))
        remedy = Text("Get another copy of the report as it was issued.")
        try:
            self.pdf = pikepdf.open(io.BytesIO(content))
        except pikepdf.PasswordError:
            raise InputError(Problem(Text("The PDF is encrypted."), remedy, name)) from None
        except MALFORMED:
            raise InputError(Problem(Text("The PDF is damaged or incomplete."), remedy, name)) from None
        self.conflicts: set[str] = set()
        """Names under which different readers would find different attachments."""

    @property
    def language(self) -> str:
        declared = str(self.pdf.Root.get("/Lang", ""))
        return declared if declared in LANGUAGES else "en"

    def unpack(self, stream: pikepdf.Object) -> bytes:
        """Inflated if that is its one filter, and otherwise as stored."""
        content = stream.read_raw_bytes()
        if is_deflated(stream):
            content = zlib.decompressobj().decompress(content, self._room + 1)
        if len(content) > self._room:
            raise TooLargeError
        self._room -= len(content)
        return content

    @cached_property
    def record(self) -> Record | None:
        """`None` without a manifest. Raises one of `MALFORMED` for a damaged one."""
        attachments = self._attachments()
        if MANIFEST not in attachments:
            return None
        fields = json.loads(content := attachments.pop(MANIFEST))
        if fields["format"] > FORMAT:
            raise LaterFormatError
        return Record(Manifest.model_validate(fields), content, attachments)

    def _attachments(self) -> dict[str, bytes]:
        root: Any = self.pdf.Root
        tree = root.get("/Names", {}).get("/EmbeddedFiles")
        listed = [] if tree is None else [spec for _, spec in pikepdf.NameTree(tree).items()]
        associated = list(root.get("/AF", []))
        if len(listed) + len(associated) > 2 * MOST_ATTACHMENTS:
            raise TooLargeError
        found: dict[str, bytes] = {}
        unpacked: dict[tuple[int, int], bytes] = {}
        for index, spec in enumerate([*listed, *associated]):
            if spec is None:
                continue
            name = str(spec.get("/UF", spec.get("/F", "")))
            if index >= len(listed) and name not in found:
                self.conflicts.add(name)
                continue
            for _, stream in spec.get("/EF", {}).items():
                if stream.objgen not in unpacked:
                    unpacked[stream.objgen] = self.unpack(stream)
                if found.setdefault(name, unpacked[stream.objgen]) != unpacked[stream.objgen]:
                    self.conflicts.add(name)
        return found


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024] and not content.lstrip().startswith(b"{")


def is_deflated(stream: pikepdf.Object) -> bool:
    filters = stream.get("/Filter")
    return (list(filters) if isinstance(filters, pikepdf.Array) else [filters]) == [pikepdf.Name.FlateDecode]


def require_record(container: Container, remedy: Text) -> Record:
    """For the commands that can do nothing without one."""
    try:
        if record := container.record:
            return record
        message = Text("The PDF carries no record of its sources and results.")
    except LaterFormatError:
        message, remedy = (
            Text("A later release of asrp-report made this report."),
            Text("Upgrade asrp-report."),
        )
    except (TooLargeError, *MALFORMED):
        message = Text("The PDF's record is damaged.")
        remedy = Text("Get another copy of the report as it was issued.")
    raise InputError(Problem(message, remedy, container.name))
