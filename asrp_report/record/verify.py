"""Decides whether a PDF is the report that its sources give."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..registry import Registry
from ..wording.text import Text
from .container import Container
from .integrity import examine, printed_record
from .recompute import Recomputation
from .signatures import check_signatures, trusted_certificates
from .verdict import Verification


def verify(
    container: Container,
    registry: Registry,
    *,
    language: str,
    style: Path | None = None,
    data: Sequence[Path] = (),
    trusted: Sequence[Path] = (),
) -> Verification:
    roots, outcome = trusted_certificates(trusted), Verification(language)
    if record := examine(container, outcome):
        recomputation = Recomputation(container, record, registry, outcome)
        recomputation.run(style, data)
        if not recomputation.are_pages_confirmed:
            outcome.checks += printed_record(container, record)
    check_signatures(container, roots, outcome)
    outcome.notes += _limits(outcome)
    return outcome


def _limits(outcome: Verification) -> Iterator[Text]:
    if outcome.verdict == "altered":
        yield Text("Do not rely on this copy. Get the report as it was issued.")
    elif outcome.is_vouched_for:
        if any(check.status == "reworded" for check in outcome.checks):
            yield Text("This version prints the report differently; the signature vouches for its pages.")
        yield Text("Revocation was not checked, and the time of signing is the signer's own word.")
    else:
        if outcome.verdict in ("different", "reworded"):
            yield Text(
                "The software may explain the differences, but so may a forgery: verify with the recorded versions."
            )
        yield Text(
            "Without a trusted signature, nothing shows who issued this file, or that it was not built anew "
            "from other data. Have it signed, and name the signer's certificate with --trust."
        )
