"""The checks that need no recomputing: does the PDF agree with its own record?"""

import json
import re
from typing import Any, NamedTuple

import pikepdf
import pypdfium2

from ..record.container import MALFORMED, Container, LaterFormatError, Record, TooLargeError
from ..record.manifest import MANIFEST, RESULT, RESULT_FORMAT, Manifest
from ..record.page_digests import annotations, page_digests, signature_fields
from ..record.results import Result
from ..wording.text import Text
from .outcome import Verification, page_list
from .page_text import PageText, joined, squeezed

_ACTIVE_KEYS = ("/AA", "/OCProperties", "/Collection")


class Issued(NamedTuple):
    """All that a PDF says of itself."""

    container: Container
    record: Record
    fields: dict[str, Any]
    """The attached result, whole."""
    result: Result
    text: PageText


def examine(container: Container, outcome: Verification) -> Issued | None:
    """Adds the checks to `outcome`. Returns what was read, if the PDF is sound enough to go on."""
    try:
        if record := container.record:
            _check_attachments(container, record, outcome)
            _check_pages(container, record.manifest, outcome)
            _check_additions(container, outcome)
            return _read(container, record, outcome)
        if MANIFEST in PageText(container).squeezed:
            cause = Text("Printing to PDF does this, as does exporting an editable copy.")
            text = Text("The record that the pages call attached was removed.")
            outcome.add("record", "altered", text, [cause])
        else:
            cause = Text("It is a PDF/A-1b edition, a scan, or not an evaluation report of asrp-report.")
            text = Text("The PDF carries no record of its sources and results.")
            outcome.add("record", "unverifiable", text, [cause])
    except LaterFormatError:
        text = Text("A later release of asrp-report made this report.")
        outcome.add("record", "unsupported", text, [Text("Upgrade asrp-report.")])
    except TooLargeError:
        outcome.add("record", "unverifiable", Text("The PDF unpacks to more than a report may hold."))
    except MALFORMED:
        outcome.add("record", "altered", Text("The PDF's record is damaged."))
    return None


def _read(container: Container, record: Record, outcome: Verification) -> Issued | None:
    text = PageText(container)
    if unprinted := _unprinted(record.manifest, text):
        message = Text("The record names hashes or versions that the pages do not.")
        outcome.add("record", "altered", message, unprinted)
    try:
        fields = json.loads(record.attachments[RESULT])
        if fields["format"] > RESULT_FORMAT:
            raise LaterFormatError
        result = Result.model_validate(fields)
    except MALFORMED:  # whether they were changed is for the hashes to say
        outcome.add("record", "unsupported", Text("The attached results cannot be read."))
        return None
    if conflicts := _conflicts(record.manifest, result):
        message = Text("The record and the attached results contradict each other.")
        outcome.add("record", "altered", message, conflicts)
    return Issued(container, record, fields, result, text)


def _check_attachments(container: Container, record: Record, outcome: Verification) -> None:
    recorded, found = record.manifest.digests, record.attachments
    faults = []
    for name in sorted({*recorded, *found, *container.conflicts, RESULT}):
        if name in (*recorded, RESULT) and name not in found:
            faults.append(Text("{name} was removed.", name=name))
        elif name not in (*recorded, MANIFEST):
            faults.append(Text("{name} was added.", name=name))
        elif name in container.conflicts or not record.holds(name):
            faults.append(Text("{name} was changed.", name=name))
    if faults:
        outcome.add("record", "altered", Text("The attachments are not those recorded."), faults)
    else:
        outcome.add("record", "intact", Text("Every attachment has its recorded SHA-256."))


def _check_pages(container: Container, manifest: Manifest, outcome: Verification) -> None:
    was, now = len(manifest.pages), len(container.pdf.pages)
    if was != now:
        outcome.add("record", "altered", Text("The report had {was} pages and has {now}.", was=was, now=now))
    elif changed := [n + 1 for n, found in enumerate(page_digests(container)) if found != manifest.pages[n]]:
        text = Text("Edited since the report was made: p. {pages}.", pages=page_list(changed))
        outcome.add("record", "altered", text)
    else:
        outcome.add("record", "intact", Text("All {n} pages have their recorded content.", n=now))


def _check_additions(container: Container, outcome: Verification) -> None:
    """Looks for whatever can change what a viewer shows, though the pages themselves are unchanged."""
    pdf = container.pdf
    overlaid, stamped, covered = (set[int]() for _ in range(3))
    for number, page in enumerate(pdf.pages, 1):
        for annotation, is_signature in annotations(pdf, page.obj):
            if not is_signature:
                overlaid |= set() if _is_plain_link(annotation) else {number}
            elif (box := pikepdf.Rectangle(annotation.Rect)).width and box.height:
                (covered if _covers_text(container, number, box) else stamped).add(number)
    if overlaid:
        text = Text("An annotation was laid over p. {pages}.", pages=page_list(overlaid))
        outcome.add("record", "altered", text)
    if covered:
        text = Text(
            "A signature's stamp covers text on p. {pages}: look at what it hides.", pages=page_list(covered)
        )
        outcome.add("signature", "unverifiable", text)
    if stamped:
        text = Text(
            "A signature's stamp on p. {pages} covers no text. What it shows is no part of the report.",
            pages=page_list(stamped),
        )
        outcome.add("signature", "noted", text)
    if _has_active_content(pdf):
        text = Text("A script, form or layer was added, which can change what a viewer shows.")
        outcome.add("record", "altered", text)


def _covers_text(container: Container, page: int, box: pikepdf.Rectangle) -> bool:
    with pypdfium2.PdfDocument(container.content) as document:
        text = document[page - 1].get_textpage()
        return bool(text.get_text_bounded(box.llx, box.lly, box.urx, box.ury).strip())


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


def _conflicts(manifest: Manifest, result: Result) -> list[str]:
    """The manifest and the result were written together, and state some facts twice."""
    stated: dict[str, tuple[object, object]] = {
        "asrp-report": (manifest.software.get("asrp-report"), result.software.get("version")),
        "date": (manifest.in_force.date, result.report.date),
        "language": (manifest.in_force.language, result.report.language),
    }
    for analysis in result.analyses:
        recorded = manifest.software.get(name := f"plugin {analysis.plugin}")
        stated[name] = recorded, analysis.plugin_version or recorded or "?"
    files = {(s.role, s.sha256) for s in manifest.sources} ^ {(f.role, f.sha256) for f in result.files}
    return [
        *(f"{name}: {a or '–'} ≠ {b or '–'}" for name, (a, b) in stated.items() if a != b),
        *(f"{role}: {digest}" for role, digest in sorted(files)),
    ]


def _unprinted(manifest: Manifest, text: PageText) -> list[str]:
    """The manifest's hashes and versions that the pages lack, as they would if the manifest alone was edited.

    A house style may leave out the hashes or the versions, so each list counts only if some of it is printed.
    """
    if MANIFEST not in text.squeezed:
        return []
    digests = {source.name: source.sha256 for source in manifest.sources}
    digests[RESULT] = manifest.made.get(RESULT, "–")
    # Either end will do, since a page may break inside.
    hashes = {
        f"{name} {d}": d[:12] in text.squeezed or d[-12:] in text.squeezed for name, d in digests.items()
    }
    printed, versions = joined(text.tokens), {}
    for name, version in manifest.software.items():
        however_broken = " ?".join(map(re.escape, squeezed(name + version)))
        versions[f"{name} {version}"] = bool(re.search(however_broken + r"(?!\.?[0-9A-Za-z])", printed))
    printed_lists = (entries for entries in (hashes, versions) if sum(entries.values()) > 1)
    return [entry for entries in printed_lists for entry, is_printed in entries.items() if not is_printed]
