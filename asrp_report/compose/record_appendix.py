"""The appendix that ties the report to its sources and its software."""

from ..record.file_names import ROLES
from ..record.manifest import MANIFEST, RESULT, Source, sha256
from ..run.archiving import Reproduction, sources_of
from ..run.evaluation import Evaluation
from ..run.result import result_json
from ..run.software import software_of
from ..wording.text import Phrase, Ref, Text
from .blocks import Form, FrameBlock, FrameTable


def record_appendix(evaluation: Evaluation) -> list[FrameBlock]:
    """The hashes of the sources and the result, the versions of the software, and how to verify them."""
    if isinstance(evaluation, Reproduction):
        software, result = evaluation.record.software, evaluation.record.made.get(RESULT, "")
    else:
        software, result = software_of(evaluation), sha256(result_json(evaluation))
    has_attachments = evaluation.report.archive == "pdf/a-3"
    rows = [[source.name, _role(source, has_attachments), source.sha256] for source in sources_of(evaluation)]
    rows.append([RESULT, ROLES["result"], result])
    headers: list[Phrase] = [Text("File"), Text("Content"), "SHA-256"]
    return [
        _introduction(evaluation),
        FrameTable("@files", Text("Files and their hashes"), headers, rows, uncut=True, role="record"),
        Form([(Text("Software"), _versions(software)), (Text("Verification"), _how_to_verify(evaluation))]),
    ]


def _role(source: Source, has_attachments: bool) -> Text:
    if has_attachments and not source.attached:
        return Text("{role} (not attached)", role=ROLES[source.role])
    return ROLES[source.role]


def _versions(software: dict[str, str]) -> str:
    return ", ".join(f"{name} {version}".replace(" ", "\u00a0") for name, version in software.items())


def _introduction(evaluation: Evaluation) -> Text:
    listed = Text(
        "{table} identifies the files that this report was made from, and its results.", table=Ref("@files")
    )
    if evaluation.report.archive == "pdf/a-3":
        # `verify` looks for the manifest's name on the pages, to know that a record belongs to them.
        kept = Text(
            "The PDF edition (PDF/A-3b) carries them as attachments, listed in {name}.", name=MANIFEST
        )
    else:
        kept = Text("The PDF edition (PDF/A-1b) has no attachments: keep these files with it.")
    return Text("{parts: }", parts=[listed, kept])


def _how_to_verify(evaluation: Evaluation) -> Text:
    if evaluation.report.archive != "pdf/a-3":
        return Text(
            "Compare each file's SHA-256 with the table, build the report again from them, and compare."
        )
    steps = [
        Text(
            "**asrp-report verify FILE.pdf** recomputes the report and compares every number, code and page."
        ),
        *([] if evaluation.report.include_data else [Text("Supply the data files with --data FOLDER.")]),
        Text("Only a digital signature shows who issued the file."),
    ]
    return Text("{parts: }", parts=steps)
