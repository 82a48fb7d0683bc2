"""HWPX: the report as a Hangul document (OWPML, KS X 6101), built on python-hwpx's blank one."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...compose.elements import Document
from ...errors import InputError, Problem
from ...wording.text import Text
from ..editable import copy_notice, packed, unpacked
from ..flow import pages
from ..flow.markup import joined, tag
from ..flow.model import Block, Table
from .markup import replace_element
from .section import Section

_SECTION, _HEADER, _PACKAGE = "Contents/section0.xml", "Contents/header.xml", "Contents/content.hpf"
_MOST_ROWS_ESTIMATED = 1500  # the estimate is slow


class _Draft(NamedTuple):
    content: bytes
    positions: Mapping[str, int]


def render_hwpx(document: Document) -> bytes:
    try:
        from hwpx.templates import blank_document_bytes
    except ImportError as error:
        message = Text("HWPX output needs the extra {extra}, which is not installed.", extra="hwpx")
        remedy = Text("Install it with: {command}", command='pip install "asrp-report[hwpx]"')
        raise InputError(Problem(message, remedy), language=document.language) from error
    blank, blocks = unpacked(blank_document_bytes()), pages.blocks(document)
    draft = _write(document, blank, blocks, {})
    rows = sum(len(block.strips) for block in blocks if isinstance(block, Table))
    estimate = _estimate_pages(draft) if document.contents and rows <= _MOST_ROWS_ESTIMATED else {}
    return _write(document, blank, blocks, estimate).content if estimate else draft.content


def _estimate_pages(draft: _Draft) -> dict[str, int]:
    """For the contents to show until Hancom Office counts for itself; empty if python-hwpx cannot tell."""
    from hwpx.layout.pages import estimate_pages

    lines = estimate_pages(draft.content).lines
    return {anchor: lines[at][0].page + 1 for anchor, at in draft.positions.items()} if lines else {}


def _write(
    document: Document, blank: Mapping[str, bytes], blocks: Sequence[Block], heading_pages: Mapping[str, int]
) -> _Draft:
    section = Section(document.language, heading_pages)
    body = section.xml(blank[_SECTION].decode(), blocks, pages.header(document), pages.footer(document))
    images = {f"BinData/{item}.png": image for image, item in section.images.items()}
    preview = filter(None, [document.marking, document.title, document.header, copy_notice(document)])
    members = {
        **blank,
        _SECTION: body.encode(),
        _HEADER: section.shapes.header_xml(blank[_HEADER].decode()).encode(),
        _PACKAGE: _package(blank[_PACKAGE].decode(), document, section.images).encode(),
        "Preview/PrvText.txt": "\r\n".join(preview).encode(),
        **images,
    }
    return _Draft(packed(members), section.positions)


def _package(blank: str, document: Document, images: Mapping[bytes, str]) -> str:
    moment = f"{document.date}T00:00:00Z"
    properties = {
        "creator": document.organisation,
        "subject": document.abstract,
        "description": copy_notice(document),
        "lastsaveby": "asrp-report",
        "CreatedDate": moment,
        "ModifiedDate": moment,
        "date": str(document.date),
        "keyword": ", ".join(document.keywords),
    }
    metadata = tag(
        "opf:metadata",
        {},
        tag("opf:title", {}, document.title),
        tag("opf:language", {}, document.language),
        *(tag("opf:meta", {"name": name, "content": "text"}, text) for name, text in properties.items()),
    )
    items = (
        tag(
            "opf:item", {"id": item, "href": f"BinData/{item}.png", "media-type": "image/png", "isEmbeded": 1}
        )
        for item in images.values()
    )
    listed = blank.replace("</opf:manifest>", f"{joined(*items)}</opf:manifest>")
    return replace_element(listed, "opf:metadata", metadata)
