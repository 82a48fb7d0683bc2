"""The table of codes: each with its evidence, its source and any override."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..kit.phrases import sentences, stock_names
from ..run.evaluation import Evaluation, Item, Ruling
from ..wording.text import Phrase, Ref, Text
from .blocks import Band, CodedRow, FrameBlock, FrameTable, TableRow, stacked
from .conclusion import whole_tenths
from .resolver import LONGEST_WHOLE_TABLE
from .subjects import by_code, code_name, evidence_of, grouped, stock_of

_MOST_ROWS_OF_AN_ITEM = 150
_MOST_SUBJECTS_IN_A_ROW = 12


def recommendation_blocks(evaluation: Evaluation) -> list[FrameBlock]:
    """The table with its introduction."""
    items = [item for item in evaluation.items if item.rulings]
    if not items:
        return [Text("This report makes no recommendation of a condition code.")]
    introduction = [
        Text(
            "{table} gives the evidence for each code, the most severe first. The codes follow the policy in "
            "{policy}. They are recommendations: the approver assigns them.",
            table=Ref("@codes"),
            policy=Ref("@policy"),
        )
    ]
    if any(len(item.analyses) > 1 for item in items):
        introduction.append(
            Text(
                "Where several analyses cover one lot, the most severe code governs. The others are named "
                "only if they call for action too."
            )
        )
    if any(ruling.conclusion.life_left for item in items for ruling in item.rulings):
        introduction.append(
            Text(
                "The life left allows for the time since the test, in whole years if only the test's year is known."
            )
        )
    return [sentences(*introduction), _CodeTable(evaluation, items).table()]


class _CodeTable:
    def __init__(self, evaluation: Evaluation, items: Sequence[Item]) -> None:
        self._evaluation, self._items, self._language = evaluation, items, evaluation.report.language
        self._headers = [Text("Applies to"), Text("Code"), Text("Evidence")]
        self._headers += [Text("Next test")] * any(r.next_test for item in items for r in item.rulings)
        self._left_out = 0

    def table(self) -> FrameTable:
        printed = list(self._banded(self._digest))
        omitted = Text(
            "{n:,} {n:recommendation is|recommendations are} counted but not listed.", n=self._left_out
        )
        return FrameTable(
            "@codes",
            Text("Recommended condition codes"),
            self._headers,
            printed,
            role="codes",
            every_row=lambda: self._banded(
                lambda item: (self._row(item, [ruling]) for ruling in item.rulings)
            ),
            omitted=omitted if self._left_out else None,
        )

    def _banded(self, rows_of: Callable[[Item], Iterable[TableRow]]) -> Iterator[TableRow]:
        for item in self._items:
            if len(self._evaluation.items) > 1:
                yield Band(item.name)
            yield from rows_of(item)

    def _digest(self, item: Item) -> Iterator[TableRow]:
        """Subjects with the same evidence share a row; in a long list, only what needs action is listed."""
        is_long = len(item.rulings) > LONGEST_WHOLE_TABLE and not self._evaluation.report.full_tables
        room = _MOST_ROWS_OF_AN_ITEM

        def evidence(ruling: Ruling) -> tuple[str, ...]:
            return ruling.subject[0], *map(self._evaluation.say, self._row(item, [ruling])[1:])

        for code, rulings in by_code(item.rulings):
            rulings.sort(key=lambda ruling: not _is_overridden(ruling))
            listed = len(rulings)
            if is_long:
                allowed = max(room, 5) if code is None or code.needs_action else 0
                listed = min(listed, max(allowed, sum(map(_is_overridden, rulings))))
                room -= listed
            for alike in grouped(rulings[:listed], evidence).values():
                for start in range(0, len(alike), _MOST_SUBJECTS_IN_A_ROW):
                    yield self._row(item, alike[start : start + _MOST_SUBJECTS_IN_A_ROW])
            if rest := rulings[listed:]:
                self._left_out += len(rest)
                note = Text("{n:,} not listed one by one; see the note below.", n=len(rest))
                cells = [stock_names(evidence_of(rest), 2), code_name(code, self._language), note, None]
                yield cells[: len(self._headers)]

    def _row(self, item: Item, rulings: Sequence[Ruling]) -> CodedRow:
        first, policy = rulings[0], self._evaluation.policy
        codes, reasons = [code_name(first.recommendation.code, self._language)], list(_reasons(item, first))
        if ordered := first.order.override:
            codes.append(Text("Override: {code}", code=code_name(first.order.code, self._language)))
        for override in (opinion.override for _, opinion in first.opinions if opinion.override):
            by = override.by or Text("the approver")
            reasons.append(Text("**Override by {who}:** {reason}", who=by, reason=override.reason))
        year = first.next_test
        if ordered and ordered.code == policy.code_for_a_test:
            year = ordered.year or year
        stock = stacked(stock_names(evidence_of(rulings), 10 * _MOST_SUBJECTS_IN_A_ROW), _amounts(rulings))
        evidence = reasons[0] if len(reasons) == 1 else sentences(*reasons)
        cells = [stock, stacked(*codes), evidence, year and str(year)]
        return CodedRow(cells[: len(self._headers)], first.conclusion.look.colour)


def _is_overridden(ruling: Ruling) -> bool:
    """Also where the override has no effect, because another analysis gives a more severe code."""
    return any(opinion.override for _, opinion in ruling.opinions)


def _reasons(item: Item, ruling: Ruling) -> Iterator[Phrase]:
    """The governing analysis's reason, what the others call for, and the life left."""
    evidence, title = ruling.recommendation.evidence, ruling.source.title
    reason = ruling.source.say(evidence.reason)
    if evidence.safety:
        yield Text("**Safety matter.**")
    if len(item.analyses) > 1 and ruling.order.needs_action and title.lower() not in reason.lower():
        yield Text("**{title}.**", title=title)
    yield reason
    for analysis, other in ruling.others:
        if other.code and other.code.needs_action:
            yield Text("{title} alone gives {code}.", title=analysis.title, code=item.look(other.code).label)
    if (life := ruling.conclusion.life_left) and math.isfinite(life):
        if (source := ruling.conclusion.life_source) != title:
            yield Text("**Life left: {n} {n:year|years}** ({source}).", n=whole_tenths(life), source=source)
        else:
            yield Text("**Life left: {n} {n:year|years}.**", n=whole_tenths(life))


def _amounts(rulings: Sequence[Ruling]) -> Text | None:
    lots, units = stock_of(rulings)
    amounts = []
    if lots.known and lots.is_whole and rulings[0].subject[0] != "lot":
        amounts.append(Text("{n:,} {n:lot|lots}", n=lots.known))
    if units.known and units.is_whole:
        amounts.append(Text("quantity {n:,}", n=units.known))
    return Text("({parts:, })", parts=amounts) if amounts else None
