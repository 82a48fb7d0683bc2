"""HWPX: the report as a Hangul document (OWPML, KS X 6101), written with python-hwpx."""

from typing import Any

from lxml import etree

from ...compose.elements import Document
from ...model.errors import InputError, Problem
from ...wording.text import Text
from ..editable import copy_notice, packed

_PACKAGE = "Contents/content.hpf"


def render_hwpx(document: Document) -> bytes:
    """Needs the extra `hwpx`."""
    try:
        from hwpx import HwpxDocument
        from hwpx.oxml.namespaces import HWPML_COMPAT_ROOT_NAMESPACES
    except ImportError as error:
        message = Text("HWPX output needs the extra {extra}, which is not installed.", extra="hwpx")
        remedy = Text("Install it with: {command}", command='pip install "asrp-report[hwpx]"')
        raise InputError(Problem(message, remedy), language=document.language) from error
    from .section import Section

    hwpx = HwpxDocument.new()
    Section(hwpx, document).lay_out()
    preview = filter(None, [document.marking, document.title, document.header, copy_notice(document)])
    # The library's own saving checks the whole file three times, and drops the stored lines that it doubts.
    members = {name: hwpx.package.read(name) for name in ("mimetype", *hwpx.package.part_names())}
    trees = {part.part_name: part.element for part in (*hwpx.oxml.headers, *hwpx.oxml.sections)}
    trees[_PACKAGE] = _with_properties(etree.fromstring(members[_PACKAGE]), document)
    for name, tree in trees.items():
        root = etree.Element(
            tree.tag, tree.attrib, HWPML_COMPAT_ROOT_NAMESPACES
        )  # Hancom Office needs them all
        root.extend(tree)
        members[name] = etree.tostring(root, encoding="UTF-8", xml_declaration=True, standalone=True)
    return packed(members | {"Preview/PrvText.txt": "\r\n".join(preview).encode()})


def _with_properties(package: Any, document: Document) -> Any:
    moment = f"{document.date}T00:00:00Z"
    properties = {
        "title": document.title,
        "language": document.language,
        "creator": document.organisation,
        "subject": document.abstract,
        "description": copy_notice(document),
        "lastsaveby": "asrp-report",
        "CreatedDate": moment,
        "ModifiedDate": moment,
        "date": str(document.date),
        "keyword": ", ".join(document.keywords),
    }
    for element in package.find("{*}metadata"):
        element.text = properties[element.get("name") or etree.QName(element).localname]
    return package
