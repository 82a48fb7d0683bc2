"""Who, what and when: the cover and the particulars that ISO/IEC 17025 7.8 asks of a report."""

from ..kit.phrases import stock_names
from ..run.evaluation import Evaluation
from ..run.policy import worded
from ..spec.keys import Approver
from ..wording.text import Phrase, Ref, Text
from .blocks import Form
from .elements import Cover, Signature
from .resolver import Resolver
from .subjects import evidence_of

_ROLES = {"prepared": Text("Prepared"), "reviewed": Text("Reviewed"), "approved": Text("Approved")}


def report_title(evaluation: Evaluation) -> Phrase:
    """The spec's title, or else that of the only analysis."""
    if evaluation.report.title:
        return evaluation.report.title
    return evaluation.analyses[0].title if len(evaluation.analyses) == 1 else Text("Stockpile evaluation")


def running_header(evaluation: Evaluation) -> Phrase:
    """The number, DRAFT where the report is one, and the date."""
    report = evaluation.report
    parts = [report.number, Text("DRAFT") if report.is_draft else None, evaluation.date]
    return Text("{parts:  ·  }", parts=[part for part in parts if part])


def _item_names(evaluation: Evaluation) -> object:
    named = [item.name for item in evaluation.items if item.analyses[0].header.item]
    return evaluation.report.item or (Text("{parts:; }", parts=named) if named else None)


def _stock_numbers(evaluation: Evaluation) -> object:
    headers = [item.analyses[0].header for item in evaluation.items]
    numbers = [
        f"{h.stock_number} ({h.item})" if h.item else h.stock_number for h in headers if h.stock_number
    ]
    return "\n".join(filter(None, [evaluation.report.stock_number, *numbers])) or None


def cover(evaluation: Evaluation, resolver: Resolver) -> Cover:
    """Without named approvers, the approval block has the three usual roles."""
    report, text = evaluation.report, resolver.text
    rows = [
        (Text("Report number"), report.number or Text("Not assigned")),
        (Text("Date of issue"), evaluation.date),
        (Text("Issued by"), report.organisation),
        (Text("Customer"), report.customer),
        (Text("Stock number"), report.stock_number),
    ]
    approvers = report.approvers or [Approver(role=role) for role in _ROLES]
    draft = Text("DRAFT: not valid until it has a report number and named approvers.")
    return Cover(
        kicker=text(Text("Ammunition Stockpile Reliability Program: evaluation report")),
        subtitle=text(_item_names(evaluation)),
        fields=resolver.form(Form(rows)),
        approval_title=text(Text("Approval")),
        approval_headers=[
            text(header)
            for header in (Text("Role"), Text("Position"), Text("Name"), Text("Signature"), Text("Date"))
        ],
        signatures=[
            Signature(text(_ROLES.get(a.role.lower(), a.role)), text(a.position), text(a.name), text(a.date))
            for a in approvers
        ],
        distribution=text(report.distribution),
        draft_note=text(draft) if report.is_draft else "",
        logo=evaluation.logo.content if evaluation.logo else None,
    )


def particulars(evaluation: Evaluation) -> Form:
    """What the spec says about the item and its tests, and a list of what it does not say."""
    report = evaluation.report
    items = [item for item in evaluation.items if item.rulings]
    covered: list[object] = [stock_names(evidence_of(item.rulings), 8) for item in items]
    if len(evaluation.items) > 1:
        covered = [Text("{title}: {text}", title=i.name, text=c) for i, c in zip(items, covered, strict=True)]
    authoriser = next((a for a in reversed(report.approvers) if a.role.lower() == "approved"), None)
    authoriser = authoriser or next(reversed(report.approvers), None)
    policy = worded(evaluation.policy.name, report.language)
    asked_for = [
        (Text("Issued by"), "\n".join(filter(None, [report.organisation, report.address])) or None),
        (Text("Customer"), report.customer),
        (Text("Item"), _item_names(evaluation)),
        (Text("Stock number"), _stock_numbers(evaluation)),
        (Text("Received"), report.received),
        (Text("Test period"), report.test_period),
        (Text("Test site"), report.test_site),
        (Text("Test method"), report.test_method),
        (Text("Sampling"), report.sampling),
        (Text("Deviations from the method"), report.deviations),
        (Text("Approver"), authoriser and _person(authoriser)),
    ]
    missing = [label for label, value in asked_for if value is None]
    return Form(
        [
            *asked_for,
            (Text("Stock evaluated"), Text("{parts:\n}", parts=covered) if covered else None),
            (Text("Policy for codes"), Text("{name} ({where})", name=policy, where=Ref("@policy"))),
            (Text("Abstract"), report.abstract),
            (Text("Keywords"), ", ".join(report.keywords) or None),
            (Text("Information not supplied"), Text("{parts:; }", parts=missing) if missing else None),
        ]
    )


def _person(approver: Approver) -> Phrase:
    return ", ".join(filter(None, [approver.name, approver.position])) or Text("See the approval block")
