"""The codes, actions and cautions of an evaluation, as the panel beside the forms shows them."""

from collections.abc import Sequence
from typing import NamedTuple

from ..compose.changes import changes_in_brief
from ..compose.subjects import by_code, evidence_of
from ..kit.phrases import stock_names
from ..run.evaluation import Evaluation, Item, Ruling
from ..run.policy import Code, worded
from ..wording.text import Phrase, Text
from ..wording.translator import Translator

_MOST_NAMES, _MOST_LINES = 8, 30


class CodeGroup(NamedTuple):
    """The stock of one item that has one code."""

    letter: str | None
    meaning: str
    colour: str
    stock: str
    actions: Sequence[tuple[str, str]]
    """Which stock, and what to do."""
    reasons: Sequence[tuple[str, str]]


class Summary(NamedTuple):
    """All that the panel shows, in the page's language."""

    items: Sequence[tuple[str, Sequence[CodeGroup]]]
    cautions: Sequence[tuple[str, Sequence[str]]]
    is_draft: bool
    changes: Sequence[str]
    """Against the register or the previous report, with the cautions about that."""


def summary_of(evaluation: Evaluation) -> Summary:
    """The evaluation as plain text, which can pass from the working process to the page."""
    items = [
        (item.name, [_group(item, code, rulings, evaluation.say) for code, rulings in by_code(item.rulings)])
        for item in evaluation.items
    ]
    cautions = [(a.title, [a.say(c.text) for c in a.cautions]) for a in evaluation.analyses if a.cautions]
    found = evaluation.changes
    changes = [changes_in_brief(found), *(caution.text for caution in found.cautions)] if found else []
    return Summary(items, cautions, evaluation.report.is_draft, [*map(evaluation.say, changes)])


def _group(item: Item, code: Code | None, rulings: Sequence[Ruling], say: Translator) -> CodeGroup:
    def names(some: Sequence[Ruling]) -> str:
        return say(stock_names(evidence_of(some), _MOST_NAMES))

    by_action: dict[str, list[Ruling]] = {}
    for ruling in rulings:
        by_action.setdefault(_action(ruling), []).append(ruling)
    actions = [(names(some) if len(by_action) > 1 else "", text) for text, some in by_action.items() if text]
    reasons = [(names([r]), r.source.say(r.recommendation.evidence.reason)) for r in rulings[:_MOST_LINES]]
    for lines, total in ((actions, len(actions)), (reasons, len(rulings))):
        if total > _MOST_LINES:
            lines[_MOST_LINES:] = [("", say(Text("… and {n:,} more.", n=total - _MOST_LINES)))]
    return CodeGroup(
        code.letter if code else None,
        worded(code.meaning, say.language) if code else say(Text("No recommendation")),
        item.look(code).colour,
        names(rulings),
        actions,
        reasons,
    )


def _action(ruling: Ruling) -> str:
    order = ruling.order
    parts: list[Phrase | None] = [order.what, order.action.detail]
    if order.override:
        parts.insert(0, Text("The approver assigns {code} instead.", code=order.override.code))
    if order.by and not order.needs_action:
        parts.append(Text("(Next test: {year})", year=order.by))
    elif order.by:
        parts.append(Text("(Due by the end of {year})", year=order.by))
    elif order.due:
        parts.append(Text("(Due: {when})", when=order.due))
    return " ".join(ruling.source.say(part) for part in parts if part)
