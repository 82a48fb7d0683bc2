"""Makes the archival file of the pages: attaches the sources, or takes out what PDF/A-1 forbids."""

import io
import re
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import NamedTuple

import pikepdf

from ...record.container import Container
from ...record.file_names import ROLES
from ...record.manifest import MANIFEST, RESULT, TABLES, InForce, Manifest, sha256
from ...record.page_digests import page_digests
from ...run.amendment import amendment_of
from ...run.archiving import sources_of
from ...run.evaluation import Evaluation
from ...run.result import result_json, to_json
from ...run.software import software_of, style_digest
from ...wording.text import Phrase, Text
from .contents import typesetting

# A table of our own: `mimetypes` answers differently from one machine to the next.
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".jpeg": "image/jpeg",
    ".jpg": "image/jpeg",
    ".json": "application/json",
    ".ods": "application/vnd.oasis.opendocument.spreadsheet",
    ".png": "image/png",
    ".toml": "application/toml",
    ".tsv": "text/tab-separated-values",
    ".txt": "text/plain",
    ".xls": "application/vnd.ms-excel",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


class _Attachment(NamedTuple):
    name: str
    content: bytes
    relationship: str
    description: Phrase


def bind(evaluation: Evaluation, pages: bytes, full_tables: Callable[[], bytes | None]) -> bytes:
    """The finished file, made of the rendered pages."""
    container = Container(pages, "")
    if evaluation.report.archive == "pdf/a-1b":
        from .transparency import drop_transparency

        drop_transparency(container.pdf)
        _repeat_namespaces(container.pdf)
    else:
        for attachment in _attachments(evaluation, full_tables(), page_digests(container)):
            _attach(container.pdf, attachment, evaluation)
    with container.pdf as pdf:
        _drop_empty_resources(pdf)
        stream = io.BytesIO()
        # WeasyPrint's one long object stream takes pyHanko quadratic time to check a second signature.
        streams = pikepdf.ObjectStreamMode
        mode = streams.generate if evaluation.report.archive == "pdf/a-3" else streams.disable
        pdf.save(stream, deterministic_id=True, fix_metadata_version=False, object_stream_mode=mode)
    return stream.getvalue()


def _attachments(evaluation: Evaluation, tables: bytes | None, pages: list[str]) -> list[_Attachment]:
    report, sources = evaluation.report, sources_of(evaluation)
    given = [
        _Attachment(source.name, file.content, "/Source", ROLES[source.role])
        for source, file in zip(sources, evaluation.files, strict=True)
        if source.attached
    ]
    made = [_Attachment(RESULT, result_json(evaluation), "/Data", ROLES["result"])]
    if tables:
        made.append(_Attachment(TABLES, tables, "/Supplement", Text("Every row of every table")))
    manifest = Manifest(
        in_force=InForce(language=report.language, date=evaluation.date, full_tables=report.full_tables),
        software=software_of(evaluation),
        typesetting=typesetting(),
        style=style_digest(evaluation.style),
        sources=sources,
        made={attachment.name: sha256(attachment.content) for attachment in made},
        amendment=amendment_of(evaluation),
        pages=pages,
    )
    record = to_json(manifest.model_dump(mode="json"))
    return [*given, *made, _Attachment(MANIFEST, record, "/Supplement", Text("Record for verification"))]


def _attach(pdf: pikepdf.Pdf, attachment: _Attachment, evaluation: Evaluation) -> None:
    date = f"D:{evaluation.date.isoformat().replace('-', '')}000000Z"
    spec = pikepdf.AttachedFileSpec(
        pdf,
        attachment.content,
        description=evaluation.say(attachment.description),
        filename=attachment.name,
        mime_type=_MEDIA_TYPES.get(PurePosixPath(attachment.name).suffix.lower(), "application/octet-stream"),
        creation_date=date,
        mod_date=date,
    )
    spec.obj["/AFRelationship"] = pikepdf.Name(attachment.relationship)
    pdf.attachments[attachment.name] = spec
    others = [other for other in pdf.Root.get("/AF", pikepdf.Array()) if other.objgen != spec.obj.objgen]
    pdf.Root["/AF"] = pikepdf.Array([*others, spec.obj])


def _repeat_namespaces(pdf: pikepdf.Pdf) -> None:
    """WeasyPrint declares them once for all the metadata, and PDFBox Preflight looks only on each description."""
    packet = pdf.Root.Metadata.read_bytes()
    if root := re.search(rb"<rdf:RDF( [^>]*)>", packet):
        pdf.Root.Metadata.write(packet.replace(b"<rdf:Description", b"<rdf:Description" + root[1]))


def _drop_empty_resources(pdf: pikepdf.Pdf) -> None:
    """WeasyPrint declares patterns and shadings where it has none, which validators then cannot pass."""
    holders = [page.obj.get("/Resources") for page in pdf.pages]
    while holders:
        resources = holders.pop()
        if resources is None or not ("/Pattern" in resources and "/Shading" in resources):
            continue
        for kind in ("/XObject", "/Pattern"):
            holders += [member.get("/Resources") for _, member in resources.get(kind, {}).items()]
        for kind in ("/Pattern", "/Shading"):
            if not len(resources[kind]):
                del resources[kind]
