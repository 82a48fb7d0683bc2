"""An evaluation's sources as its PDF lists them, and an evaluation that was run again from such a PDF."""

from dataclasses import dataclass

from ..record.file_names import claim_name, safe_name
from ..record.manifest import MANIFEST, RESULT, TABLES, Manifest, Source
from .evaluation import Evaluation


@dataclass(frozen=True, kw_only=True, eq=False)
class Reproduction(Evaluation):
    """An evaluation run again from a PDF. Its pages must name the software and hashes of that PDF."""

    record: Manifest


def sources_of(evaluation: Evaluation) -> list[Source]:
    """The manifest's entry for each file of the evaluation."""
    if isinstance(evaluation, Reproduction):
        return evaluation.record.sources
    report, taken = evaluation.report, {MANIFEST, RESULT, TABLES}
    withheld = ("superseded",) if report.include_data else ("superseded", "data")
    return [
        Source(
            reference=file.reference,
            role=file.role,
            sha256=file.sha256,
            name=claim_name(safe_name(file.name), taken),
            attached=report.archive == "pdf/a-3" and file.role not in withheld,
        )
        for file in evaluation.files
    ]
