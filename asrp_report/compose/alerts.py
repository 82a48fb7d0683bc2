"""The boxes on the decision sheet: matters of safety, and codes that the approver overrides."""

from collections.abc import Iterator, Sequence

from ..kit.phrases import sentences, stock_names
from ..run.evaluation import Evaluation, Ruling
from ..wording.text import Brief, Text
from .blocks import Callout
from .subjects import code_name, evidence_of, grouped


def alerts(evaluation: Evaluation, most: int) -> list[Callout]:
    """Each box gives the reasons of at most `most` subjects, and names the rest."""
    return [*_safety(evaluation, most), *_overrides(evaluation, most)]


def _safety(evaluation: Evaluation, most: int) -> Iterator[Callout]:
    for item in evaluation.items:
        unsafe = (ruling for ruling in item.rulings if _danger(ruling))
        for what, rulings in grouped(unsafe, lambda ruling: _what_now(ruling, evaluation)).items():
            head = Text("**Safety. {what}**", what=what)
            if len(evaluation.items) > 1:
                head = Text("**Safety ({item}). {what}**", item=item.name, what=what)
            yield Callout(sentences(head, *map(_danger, rulings[:most]), _also(rulings[most:])), "alert")


def _danger(ruling: Ruling) -> Text | None:
    """What was measured, by the first analysis that finds this stock unsafe."""
    for analysis, found in ruling.opinions:
        if found.evidence.safety or found.evidence.critical_defect:
            reason = analysis.say(Brief(found.evidence.reason))
            return Text("{stock}: {reason}", stock=stock_names([found.evidence]), reason=reason)
    return None


def _what_now(ruling: Ruling, evaluation: Evaluation) -> str:
    code = code_name(ruling.order.code, evaluation.report.language)
    return ruling.order.what or evaluation.say(Text("{code}.", code=code))


def _overrides(evaluation: Evaluation, most: int) -> Iterator[Callout]:
    overridden = [(i, r, r.order.override) for i in evaluation.items for r in i.rulings if r.order.override]
    parts = []
    for item, ruling, override in overridden[:most]:
        stock = stock_names(evidence_of([ruling]))
        parts.append(
            Text(
                "{stock}: {assigned} in place of the recommended {code}. {evidence} Reason: {reason}",
                stock=Text("{item}, {stock}", item=item.name, stock=stock)
                if len(evaluation.items) > 1
                else stock,
                assigned=Text("**{name}**", name=override.code),
                code=code_name(ruling.recommendation.code, evaluation.report.language),
                evidence=ruling.source.say(Brief(ruling.recommendation.evidence.reason)),
                reason=override.reason,
            )
        )
    if parts:
        rest = _also([ruling for _, ruling, _ in overridden[most:]])
        yield Callout(sentences(Text("**Override to approve.**"), *parts, rest))


def _also(rulings: Sequence[Ruling]) -> Text | None:
    return Text("Also: {stock}.", stock=stock_names(evidence_of(rulings))) if rulings else None
