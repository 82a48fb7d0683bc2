"""Decides whether a PDF is as it was issued, whether its numbers follow from its data, and whether its codes hold."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from ..record.container import Container
from ..run.registry import Registry
from ..system.version import __version__
from .answers import limits
from .integrity import examine
from .outcome import Verification
from .signatures import check_signatures, trusted_certificates
from .unconfirmed_pages import ask_to_compare, check_repeated_sentences


def verify(
    container: Container,
    registry: Registry | None,
    *,
    language: str | None = None,
    style: Path | None = None,
    data: Iterable[bytes] = (),
    trusted: Mapping[str, bytes] | None = None,
) -> Verification:
    """Checks a report's PDF. Plugins and the house style come from the caller, never from the PDF.

    Without a `registry` nothing is recomputed: the PDF need only agree with its own record and signatures.
    `data` are files among which to look for those that the PDF does not carry. `trusted` are certificates
    by file name; with any, a signature that leads to one of them is required.
    """
    roots = trusted_certificates(trusted or {})
    outcome = Verification(language or container.language, is_record_only=registry is None)
    issued, fresh = examine(container, outcome), None
    if not (issued or registry):  # a trusted signature will do in place of a record
        outcome.checks = [
            replace(c, status="unsupported") if c.status == "unverifiable" else c for c in outcome.checks
        ]
    check_signatures(container, roots, outcome)
    if issued and registry:
        from .recompute import Recomputation  # loads all that builds a report

        if (release := issued.result.software.get("version")) != __version__:
            outcome.other_release = release
        fresh = Recomputation(issued, registry, outcome).run(style, data)
    if issued and "intact" not in outcome.statuses("pages"):
        check_repeated_sentences(issued, outcome)
        if registry and not outcome.is_vouched_for:
            ask_to_compare(issued, fresh, outcome)
    outcome.notes += limits(outcome)
    return outcome
