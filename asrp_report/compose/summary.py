"""The approver's page: the finding, the codes with the stock that they cover, the cautions."""

import math
import unicodedata
from collections.abc import Mapping, Sequence

from ..document import Bullets, Chapter
from ..evaluation import Analysis, Evaluation, Item
from ..wording.numbers import percent
from ..wording.text import Ref, Text
from ..wording.translator import Run
from .blocks import Band, Callout, FrameBlock, FrameTable, Part, Scope
from .subjects import by_code, code_name, evidence_of, stock_of, subject_names

_LINES_ON_A_PAGE = 45
_COLUMNS_ON_A_LINE = 100
_FEWEST_CAUTIONS = 3


def summary_part(evaluation: Evaluation, chapters: Mapping[Analysis, Chapter]) -> Part:
    """One page for one or two analyses. For more, the first page has the codes, and the findings follow."""
    alerts, tables = _alerts(evaluation), _codes(evaluation)
    closing = Text(
        "The codes are recommendations; an authorised person assigns them. The evidence for each is in {where}.",
        where=Ref("@recommendations"),
    )
    codes = Part(Text("Recommended condition codes"), [*tables, closing] if tables else [])
    room = _LINES_ON_A_PAGE - 2 * len(alerts) - sum(1.7 * len(t.rows) + 3 for t in tables) - 4
    blocks: list[FrameBlock]
    if len(chapters) == 1:
        [(analysis, chapter)] = chapters.items()
        blocks = [Scope(analysis, [*_lead(chapter.summary[:1]), *chapter.summary[1:]]), *alerts, codes]
        room -= sum(_lines(analysis, paragraph) + 0.5 for paragraph in chapter.summary) + 2
    else:
        firsts = {analysis: chapter.summary[0] for analysis, chapter in chapters.items() if chapter.summary}
        findings: list[FrameBlock] = [Scope(a, [Part(a.title, [first])]) for a, first in firsts.items()]
        room -= sum(_lines(analysis, first) + 2 for analysis, first in firsts.items())
        blocks = [*findings, *alerts, codes]
        if len(chapters) > 2 or room < _FEWEST_CAUTIONS + 1:
            blocks = [*_lead([_overall(evaluation)]), *alerts, codes, Part(Text("Findings"), findings)]
            room += _LINES_ON_A_PAGE
    return Part(
        Text("Summary"), [*blocks, Part(Text("Cautions"), _cautions(evaluation, room))], numbering="none"
    )


def _overall(evaluation: Evaluation) -> Text:
    items, policy = evaluation.items, evaluation.policy
    scope = Text(
        "This report covers {items} {items:item|items} in {analyses} analyses.",
        items=len(items),
        analyses=len(evaluation.analyses),
    )
    codes = [(item.name, ruling.recommendation.code) for item in items for ruling in item.rulings]
    if not (calls := [(name, code) for name, code in codes if code and code.needs_action]):
        return Text("{parts: }", parts=[scope, Text("**No recommended code calls for action.**")])
    worst = max((code for _, code in calls), key=policy.severity)
    finding = Text(
        "**Action is recommended on stock of {n} {n:item|items}.** The most severe code is {code} ({names:; }).",
        n=len({name for name, _ in calls}),
        code=code_name(worst, evaluation.report.language),
        names=list(dict.fromkeys(name for name, code in calls if code is worst)),
    )
    return Text("{parts: }", parts=[scope, finding])


def _lead(paragraphs: Sequence[object]) -> list[FrameBlock]:
    return [Callout(paragraph, "lead") for paragraph in paragraphs]


def _lines(analysis: Analysis, value: object) -> int:
    text = "".join(run.text for run in analysis.say.runs(value, lambda ref: Run("Table 00")))
    columns = sum(2.1 if unicodedata.east_asian_width(c) == "W" else 1 for c in text)
    return math.ceil(columns / _COLUMNS_ON_A_LINE)


def _alerts(evaluation: Evaluation) -> list[FrameBlock]:
    alerts: list[FrameBlock] = []
    for item in evaluation.items:
        opinions = [r for ruling in item.rulings for _, r in ruling.opinions]
        unsafe = [r.evidence for r in opinions if r.evidence.safety or r.evidence.critical_defect]
        overridden = [r.evidence for r in opinions if r.override]
        for evidence, template in (
            (unsafe, Text("**Safety matter** ({item}): {subjects}.")),
            (overridden, Text("**The approver overrides the recommended code** ({item}): {subjects}.")),
        ):
            if evidence:
                distinct = list({(e.kind, e.subject): e for e in evidence}.values())
                text = Text(template.template, item=item.name, subjects=subject_names(distinct, 6))
                alerts.append(Callout(text, "alert"))
    return alerts


def _codes(evaluation: Evaluation) -> list[FrameTable]:
    items = [item for item in evaluation.items if item.rulings]
    if not items:
        return []
    headers = [Text("Code"), Text("Applies to"), Text("Lots"), Text("Quantity"), Text("Share")]
    groups = [(item.name, _code_rows(item, evaluation.report.language)) for item in items]
    kept = [i for i in range(len(headers)) if any(row[i] is not None for _, rows in groups for row in rows)]
    table: list[Sequence[object] | Band] = []
    for name, rows in groups:
        table += [Band(name)] if len(evaluation.items) > 1 else []
        table += [[row[i] for i in kept] for row in rows]
    return [FrameTable("@stock", "", [headers[i] for i in kept], table, uncut=True, role="codes")]


def _code_rows(item: Item, language: str) -> list[list[object]]:
    all_lots, all_units = stock_of(item.rulings)
    rows: list[list[object]] = []
    for code, rulings in by_code(item.rulings):
        lots, units = stock_of(rulings)
        # A share is given only in a measure that is known for all the stock.
        if all_units and all(r.quantity is not None or not r.lots for r in item.rulings):
            share = None if units is None else percent(units / all_units, 0)
        elif all_lots and all(r.lots is not None for r in item.rulings):
            share = percent((lots or 0) / all_lots, 0)
        else:
            share = None
        rows.append([code_name(code, language), subject_names(evidence_of(rulings), 5), lots, units, share])
    return rows


def _cautions(evaluation: Evaluation, room: float) -> list[FrameBlock]:
    cautions = [(analysis, caution) for analysis in evaluation.analyses for caution in analysis.cautions]
    if not cautions:
        return [
            Text("The checks raised no caution. The general limits are in {where}.", where=Ref("@limits"))
        ]
    shown: dict[Analysis, list[str]] = {}
    more: list[Text] = []
    # Each analysis's first caution comes before any one's second.
    for count, (analysis, caution) in enumerate(sorted(cautions, key=lambda c: c[0].cautions.index(c[1]))):
        text = analysis.say(caution.text)
        room -= _lines(analysis, text) + 0.2
        if room < 0 and count >= _FEWEST_CAUTIONS:
            rest = len(cautions) - count
            more = [
                Text("**{n} more {n:caution is|cautions are} in {where}.**", n=rest, where=Ref("@limits"))
            ]
            break
        shown.setdefault(analysis, []).append(text)
    if len(evaluation.analyses) == 1:
        return [Bullets([*shown[evaluation.analyses[0]], *more])]
    grouped = [Text("**{title}.** {texts: }", title=a.title, texts=texts) for a, texts in shown.items()]
    return [Bullets([*grouped, *more])]
