"""Reasons to trust a pass less."""

from collections.abc import Iterator

from asrp_report import Caution, Text, percent
from asrp_report.kit import lot_names

from .model.assessment import Assessment


def cautions_of(found: Assessment, confidence: float) -> Iterator[Caution]:
    """There are none without lots."""
    not_failed = [lot for lot in found.lots if lot.outcome not in ("critical", "rejected")]
    if names := [lot.name for lot in not_failed if any(one.outcome == "rejected" for one in lot.inspections)]:
        text = Text(
            "An earlier inspection rejected {lots}, which the latest does not.", lots=lot_names(names)
        )
        detail = Text(
            "Repeated sampling passes a bad lot in the end. Check that it was repaired or sorted in between."
        )
        yield Caution("rejected_before", text, detail)
    if found.lots:
        rate, risk = percent(found.limiting_rate), percent(round(1 - confidence, 10), None)
        detail = Text(
            "A lot with {rate} major defectives can still pass {risk} of the time.", rate=rate, risk=risk
        )
        text = Text("Acceptance is no proof of a low defect rate.")
        yield Caution("acceptance_is_no_proof", text, detail, decisive=False)
