"""The checks that need no recomputing: does the PDF agree with its own record?"""

import re
from collections.abc import Iterator
from typing import Any

import pikepdf

from ..wording.text import Phrase, Text
from .container import MALFORMED, Container, LaterFormatError, Record, TooLargeError
from .manifest import MANIFEST, RESULT
from .pages import covers_text, page_texts, squeezed
from .seal import annotations, page_digests, signature_fields
from .verdict import Check, Verification, first_few, page_list

_ACTIVE_KEYS = ("/AA", "/OCProperties", "/Collection")


def examine(container: Container, outcome: Verification) -> Record | None:
    """Adds the checks to `outcome`. Returns the record, if the PDF is sound enough to go on."""
    try:
        if record := container.record:
            outcome.checks += [
                _attachments(container, record),
                _seal(container, record),
                *_additions(container),
            ]
            return record
        check = _without_record(container)
    except LaterFormatError:
        remedy = Text("Upgrade asrp-report.")
        check = Check("unverifiable", Text("A later release of asrp-report made this report."), [remedy])
    except TooLargeError:
        check = Check("unverifiable", Text("The PDF unpacks to more than a report may hold."))
    except MALFORMED:
        check = Check("altered", Text("The PDF's record is damaged."))
    outcome.checks.append(check)
    return None


def _without_record(container: Container) -> Check:
    if MANIFEST in _printed(container):
        cause = Text("Printing to PDF does this, as does exporting an editable copy.")
        return Check("altered", Text("The record that the pages call attached was removed."), [cause])
    cause = Text("It is a PDF/A-1b edition, a scan, or not an evaluation report of asrp-report.")
    return Check("unverifiable", Text("The PDF carries no record of its sources and results."), [cause])


def _printed(container: Container) -> str:
    return squeezed("".join(page_texts(container.content)))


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
    pdf = container.pdf
    overlaid, stamped, covered = (set[int]() for _ in range(3))
    for number, page in enumerate(pdf.pages, 1):
        for annotation, is_signature in annotations(pdf, page.obj):
            if not is_signature:
                overlaid |= set() if _is_plain_link(annotation) else {number}
                continue
            box = pikepdf.Rectangle(annotation.Rect)
            if box.width and box.height:
                is_hiding = covers_text(container.content, number, (box.llx, box.lly, box.urx, box.ury))
                (covered if is_hiding else stamped).add(number)
    if overlaid:
        yield Check("altered", Text("An annotation was laid over p. {pages}.", pages=page_list(overlaid)))
    if covered:
        text = Text(
            "A signature's stamp covers text on p. {pages}: look at what it hides.", pages=page_list(covered)
        )
        yield Check("unverifiable", text)
    if stamped:
        text = Text(
            "A signature's stamp on p. {pages} covers no text. What it shows is no part of the report.",
            pages=page_list(stamped),
        )
        yield Check("intact", text)
    if _has_active_content(pdf):
        yield Check(
            "altered", Text("A script, form or layer was added, which can change what a viewer shows.")
        )


def _has_active_content(pdf: pikepdf.Pdf) -> bool:
    root: Any = pdf.Root
    form = root.get("/AcroForm", {})
    return (
        "/XFA" in form
        or len(form.get("/Fields", [])) > len(signature_fields(pdf))
        or "/JavaScript" in root.get("/Names", {})
        # An array only names the page to open at, which viewers store on saving.
        or isinstance(root.get("/OpenAction"), pikepdf.Dictionary)
        or any(key in root for key in _ACTIVE_KEYS)
    )


def _is_plain_link(annotation: Any) -> bool:
    is_invisible = "/AP" not in annotation and annotation.get("/BS", {}).get("/W") == 0
    is_inert = "/AA" not in annotation and annotation.get("/A", {}).get("/S", "/URI") == "/URI"
    return bool(annotation.get("/Subtype") == "/Link" and is_invisible and is_inert)


def printed_record(container: Container, record: Record) -> Iterator[Check]:
    """Editing the manifest must not excuse a changed attachment, or pass for another version."""
    manifest, printed = record.manifest, _printed(container)
    if MANIFEST not in printed:
        return  # a house style may leave the appendix out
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
