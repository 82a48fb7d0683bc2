"""The policy in force, as the report prints it."""

from collections.abc import Sequence

from ..kit.phrases import stock_names
from ..model.findings import Evidence
from ..run.evaluation import Evaluation
from ..run.policy import Rule, worded
from ..wording.text import Text
from .blocks import FrameBlock, FrameTable
from .subjects import code_name, evidence_of, grouped


def policy_appendix(evaluation: Evaluation) -> list[FrameBlock]:
    """Its name and codes, and each rule with the stock that it was applied to."""
    policy, language = evaluation.policy, evaluation.report.language
    sentences = [
        Text("The policy in force is “{name}”.", name=worded(policy.name, language)),
        *([worded(policy.note, language)] if policy.note else []),
        Text(
            "The first rule that holds applies. From the least severe to the most, the codes are {letters:; }.",
            letters=[code_name(code, language) for code in policy.code],
        ),
    ]
    fired = (r.rule for analysis in evaluation.analyses for r in analysis.recommendations)
    if any(rule not in policy.rule for rule in {rule.id: rule for rule in fired}.values()):
        sentences.append(
            Text(
                "The policy has no rule for evidence that has expired. Such stock takes the policy's code for "
                "undecided or unsafe stock, and never a code that is given for a requirement met."
            )
        )
    rulings = (ruling for item in evaluation.items for ruling in item.rulings)
    applied = grouped(rulings, lambda ruling: ruling.recommendation.rule.id)
    rows = [
        [
            f"{order}.\u00a0{rule.id}",
            worded(rule.text, language),
            _conditions(rule),
            rule.code,
            _applied_to(evidence_of(applied.get(rule.id, [])), evaluation),
        ]
        for order, rule in enumerate(policy.rule, 1)
    ]
    headers = [Text("Rule"), Text("In words"), Text("Condition"), Text("Code"), Text("Applied to")]
    table = FrameTable("@rules", Text("Rules for condition codes"), headers, rows, uncut=True, role="record")
    return [Text("{parts: }", parts=sentences), table]


def _applied_to(evidence: Sequence[Evidence], evaluation: Evaluation) -> object:
    if evidence and len(evaluation.items) > 1:
        return Text("{n:,}\u00a0{n:case|cases}", n=len(evidence))
    return stock_names(evidence, 2) if evidence else None


def _conditions(rule: Rule) -> str | Text:
    facts = rule.when.model_dump(exclude_unset=True)
    return ", ".join(f"{name}\u00a0=\u00a0{str(value).lower()}" for name, value in facts.items()) or Text(
        "always"
    )
