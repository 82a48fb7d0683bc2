"""What must be said where several analyses of a report cover one item."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..kit.phrases import lot_names, stock_names
from ..model.findings import Caution
from ..wording.text import Text
from .evaluation import Analysis
from .overrides import override_in_force
from .policy import Policy


def with_shared_items(analyses: Sequence[Analysis], policy: Policy) -> list[Analysis]:
    """Numbers the analyses that share a title, and adds the cautions of those that share an item."""
    titles, result = Counter(a.title for a in analyses), []
    for index, analysis in enumerate(analyses, 1):
        group = [other for other in analyses if other.item_key == analysis.item_key]
        title = f"{analysis.title} ({index})" if titles[analysis.title] > 1 else analysis.title
        cautions = [*analysis.cautions, *(_cautions(analysis, group, policy) if group[1:] else ())]
        result.append(replace(analysis, title=title, cautions=cautions))
    return result


def _cautions(analysis: Analysis, group: Sequence[Analysis], policy: Policy) -> Iterator[Caution]:
    if analysis is group[0] and not (analysis.header.item or analysis.header.stock_number):
        text = Text(
            "No item is named, so lots of the same name in the other analyses of this kind count as the same."
        )
        yield Caution("item_assumed", text, Text("If they are different items, give each analysis its item."))
    # A lot that passes the other analyses seems sound, though this one never saw it.
    own = {e.subject for e in analysis.findings.evidence if e.kind == "lot" and e.verdict != "none"}
    others = [
        e for other in group if other is not analysis for e in other.findings.evidence if e.kind == "lot"
    ]
    failed = {e.subject for e in others if e.verdict in ("missed", "open")}
    if own and (unseen := {e.subject for e in others if e.verdict == "met"} - failed - own):
        text = Text("This analysis has no result for {lots}.", lots=lot_names(unseen))
        yield Caution("lots_not_covered", text, Text("Their codes rest on the item's other analyses alone."))
    outranked = []
    for found in analysis.recommendations:
        if override := found.override:
            subject = found.evidence.kind, found.evidence.subject
            opinions = [
                r
                for a in group
                for r in a.recommendations
                if (r.evidence.kind, r.evidence.subject) == subject
            ]
            in_force = override_in_force(opinions, policy)
            outranked += [] if in_force and in_force.code == override.code else [found.evidence]
    if outranked:
        text = Text(
            "An override has no effect, since the stock has a more severe code from another analysis: {stock}.",
            stock=stock_names(outranked),
        )
        yield Caution("override_outranked", text, Text("To change that code, override it in that analysis."))
