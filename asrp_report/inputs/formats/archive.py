"""The XML parts of a zipped workbook, read in bounded memory."""

import io
import zipfile
from collections.abc import Callable
from xml.etree.ElementTree import Element
from xml.parsers import expat

from defusedxml.ElementTree import fromstring

from .. import limits
from . import damaged, protected

_CHUNK = 2**18
_LONGEST_TAG = 2**22
_DEEPEST = 200
_LARGEST_TREE = 32 * 2**20
Attributes = dict[str, str]


class _LocalNames(dict[str, str]):
    def __missing__(self, name: str) -> str:
        if len(self) > 10_000:
            raise damaged()
        self[name] = local = name.rpartition(":")[2]
        return local


class Archive:
    def __init__(self, content: bytes) -> None:
        if content.count(b"PK\x01\x02") > 100 * limits.SHEETS:
            raise limits.too_many_sheets()
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        # zipfile unpacks no more than the size that a part declares, so the declared sizes can be trusted.
        if sum(part.file_size for part in self._parts.values()) > limits.UNPACKED_BYTES:
            raise limits.too_large_unpacked(limits.UNPACKED_BYTES)
        for part in self._parts.values():
            if part.flag_bits & 1:
                raise protected()
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise damaged()

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def tree(self, name: str) -> Element:
        """A small part, whole."""
        part = self._parts[name.lower()]
        if part.file_size > _LARGEST_TREE:
            raise limits.too_large_unpacked(_LARGEST_TREE)
        with self._zip.open(part) as stream:
            root: Element = fromstring(stream.read(_LARGEST_TREE), forbid_dtd=True)
        return root

    def scan(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None],
        text: Callable[[str], None],
    ) -> None:
        """Stream a part of any size. Tags arrive without their prefix, attributes as written."""
        local, depth = _LocalNames(), 0

        def on_start(tag: str, attributes: Attributes) -> None:
            nonlocal depth
            depth += 1
            start(local[tag], attributes)

        def on_end(tag: str) -> None:
            nonlocal depth
            depth -= 1
            end(local[tag])

        def on_doctype(*_: object) -> None:
            raise damaged()  # no workbook has one, and entities can be declared nowhere else

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = text, on_doctype
        with self._zip.open(self._parts[name.lower()]) as stream:
            while chunk := stream.read(_CHUNK):
                parser.Parse(chunk, False)
                if depth > _DEEPEST or stream.tell() - parser.CurrentByteIndex > _LONGEST_TAG:
                    raise damaged()
        parser.Parse(b"", True)
