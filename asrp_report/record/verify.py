"""Decides whether a PDF is the report that its sources give."""

from collections.abc import Sequence
from pathlib import Path

from ..registry import Registry
from ..wording.text import Text
from .container import MALFORMED, Container, LaterFormatError, Record, TooLargeError
from .integrity import integrity_checks, mentions_record
from .recompute import Recomputation
from .signatures import check_signatures
from .verdict import Check, Verification


def verify(
    container: Container,
    registry: Registry,
    *,
    language: str | None = None,
    style: Path | None = None,
    data: Sequence[Path] = (),
    trusted: Sequence[Path] = (),
) -> Verification:
    outcome = Verification(language or container.language)
    record = _examine(container, outcome)
    if record:
        Recomputation(container, record, registry, outcome).run(style, data)
    check_signatures(container, trusted, outcome)
    return outcome


def _examine(container: Container, outcome: Verification) -> Record | None:
    """Returns the record, if the PDF is sound enough to go on."""
    try:
        if record := container.record:
            outcome.checks += integrity_checks(container, record)
            return record
        if mentions_record(container):
            check = Check("altered", Text("The record that the pages call attached was removed."))
        else:
            reasons = Text("It is a PDF/A-1b edition, a reprint, or not a report of asrp-report.")
            check = Check(
                "unverifiable", Text("The PDF carries no record of its sources and results."), [reasons]
            )
    except LaterFormatError:
        remedy = Text("Upgrade asrp-report.")
        check = Check("unverifiable", Text("A later release of asrp-report made this report."), [remedy])
    except TooLargeError:
        check = Check("unverifiable", Text("The PDF unpacks to more than a report may hold."))
    except MALFORMED:
        check = Check("altered", Text("The PDF's record is damaged."))
    outcome.checks.append(check)
    return None
