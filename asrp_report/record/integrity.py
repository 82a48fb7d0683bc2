"""The checks that need no recomputing: does the PDF agree with its own record?"""

import re
from collections.abc import Iterator
from typing import Any

from ..wording.text import Phrase, Text
from .container import Container, Record
from .manifest import MANIFEST, RESULT
from .pages import covers_text, page_texts, squeezed
from .seal import annotations, page_digests, signature_fields
from .verdict import Check, first_few, page_list

_ACTIVE_KEYS = ("/OpenAction", "/AA", "/OCProperties", "/Collection")


def integrity_checks(container: Container, record: Record) -> Iterator[Check]:
    yield _attachments(container, record)
    yield _seal(container, record)
    yield from _additions(container)
    yield from _printed_record(container, record)


def mentions_record(container: Container) -> bool:
    """Whether the pages say that a manifest is attached."""
    return any(MANIFEST in squeezed(text) for text in page_texts(container.content))


def _attachments(container: Container, record: Record) -> Check:
    recorded, found = record.manifest.digests, record.attachments
    faults: list[Phrase] = []
    for name in sorted({*recorded, *found, *container.conflicts, RESULT}):
        if name in (*recorded, RESULT) and name not in found:
            faults.append(Text("{name} was removed.", name=name))
        elif name not in (*recorded, MANIFEST):
            faults.append(Text("{name} was added.", name=name))
        elif name in container.conflicts or not record.holds(name):
            faults.append(Text("{name} was changed.", name=name))
    if faults:
        return Check("altered", Text("The attachments are not those recorded."), first_few(faults))
    return Check("intact", Text("Every attachment has its recorded SHA-256."))


def _seal(container: Container, record: Record) -> Check:
    recorded, count = record.manifest.pages, len(container.pdf.pages)
    if count != len(recorded):
        return Check(
            "altered", Text("The report had {was} pages and has {now}.", was=len(recorded), now=count)
        )
    found = page_digests(container)
    if changed := [n for n, (a, b) in enumerate(zip(recorded, found, strict=True), 1) if a != b]:
        return Check(
            "altered", Text("Edited since the report was made: p. {pages}.", pages=page_list(changed))
        )
    return Check("intact", Text("All {n} pages have their recorded content.", n=count))


def _additions(container: Container) -> Iterator[Check]:
    pdf, overlaid, stamped = container.pdf, set(), set()
    for number, page in enumerate(pdf.pages, 1):
        for annotation, is_signature in annotations(pdf, page.obj):
            if not (is_signature or _is_plain_link(annotation)):
                overlaid.add(number)
            elif is_signature and covers_text(container.content, number, [float(x) for x in annotation.Rect]):
                stamped.add(number)
    if overlaid:
        yield Check("altered", Text("An annotation was laid over p. {pages}.", pages=page_list(overlaid)))
    if stamped:
        text = Text(
            "A signature's stamp covers text on p. {pages}: look at what it hides.", pages=page_list(stamped)
        )
        yield Check("unverifiable", text)
    root: Any = pdf.Root
    form = root.get("/AcroForm", {})
    has_form = "/XFA" in form or len(form.get("/Fields", [])) > len(signature_fields(pdf))
    if has_form or "/JavaScript" in root.get("/Names", {}) or any(key in root for key in _ACTIVE_KEYS):
        yield Check(
            "altered", Text("A script, form or layer was added, which can change what a viewer shows.")
        )


def _is_plain_link(annotation: Any) -> bool:
    is_invisible = "/AP" not in annotation and annotation.get("/BS", {}).get("/W") == 0
    is_inert = "/AA" not in annotation and annotation.get("/A", {}).get("/S", "/URI") == "/URI"
    return bool(annotation.get("/Subtype") == "/Link" and is_invisible and is_inert)


def _printed_record(container: Container, record: Record) -> Iterator[Check]:
    """Editing the manifest must not excuse a changed attachment, or pass for another version."""
    manifest = record.manifest
    printed = squeezed("".join(page_texts(container.content)))
    if MANIFEST not in printed:
        return  # a house style may leave the appendix out; the fresh rendering then decides
    digests = {source.name: source.sha256 for source in manifest.sources} | {
        RESULT: manifest.made.get(RESULT, "")
    }
    unprinted: list[Phrase] = [
        f"{name} {digest}" for name, digest in digests.items() if digest not in printed
    ]
    last = next(reversed(manifest.software), None)
    unprinted += [
        f"{name} {version}"
        for name, version in manifest.software.items()
        if not re.search(
            re.escape(squeezed(name + version)) + (r"(?![.\d])" if name == last else ","), printed
        )
    ]
    if unprinted:
        yield Check(
            "altered",
            Text("The record names hashes or versions that the pages do not."),
            first_few(unprinted),
        )
