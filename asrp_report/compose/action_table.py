"""The table of who does what, to which stock, by when."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from ..kit.phrases import natural_order, sentences, stock_names
from ..run.actions import Order
from ..run.evaluation import Evaluation, Item, Ruling
from ..run.stock.cautions import named
from ..run.stock.changes import Entry, Subject
from ..wording.numbers import number, percent, span
from ..wording.text import Brief, Phrase, Ref, Text
from .blocks import CodedRow, FrameTable, stacked, without_empty_columns
from .changes import CHECK_OLD_CODE, with_old_codes
from .subjects import code_name, evidence_of, grouped, share_basis, stock_of

_LONGEST_REASON = 220
_MOST_LOTS_OF_A_YEAR = 3


@dataclass(frozen=True, eq=False)
class Line:
    """Subjects of one item that share a row."""

    item: Item
    rulings: Sequence[Ruling]
    entries: Sequence[Entry]
    """Their stock in the register or the previous report."""

    @property
    def order(self) -> Order:
        return self.rulings[0].order

    @property
    def milder(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.direction == "milder"]

    @property
    def asks_approval(self) -> bool:
        """Sound stock does so too where its code gets milder, or where a plugin orders something for it."""
        order = self.order
        return order.needs_action or bool(
            self.milder or order.override or order.action.detail or order.action.rounds
        )


def lines_of(evaluation: Evaluation) -> list[Line]:
    """A line for each distinct action, the most severe of each item first."""
    held: dict[tuple[int | None, Subject | None], list[Entry]] = grouped(
        evaluation.changes.entries if evaluation.changes else (), lambda e: (e.item_index, e.basis)
    )
    alone = (
        Line(item, [ruling], held.get((index, ruling.subject), ()))
        for index, item in enumerate(evaluation.items)
        for ruling in item.rulings
    )

    def action(line: Line) -> Hashable:
        deadline = line.order.needs_action and line.order.by
        return _kind(line), line.asks_approval and (_detail(line.rulings[0]), deadline)

    return _joined(alone, action)


def merged(lines: Iterable[Line]) -> list[Line]:
    """Lines that differ only in the plugin's particulars, or in their year, become one."""
    return _joined(lines, _kind)


def _kind(line: Line) -> Hashable:
    order = line.order
    codes = line.rulings[0].recommendation.rule.code, order.override and order.override.code
    return id(line.item), codes, order.what, order.is_overdue, line.asks_approval, bool(line.milder)


def _joined(lines: Iterable[Line], key: Callable[[Line], Hashable]) -> list[Line]:
    return [
        Line(own[0].item, [r for one in own for r in one.rulings], [e for one in own for e in one.entries])
        if len(own) > 1
        else own[0]
        for own in grouped(lines, key).values()
    ]


def _detail(ruling: Ruling) -> str:
    """The plugin's particulars. One that gives no action says in its reason what would decide an open verdict."""
    evidence, say = ruling.recommendation.evidence, ruling.source.say
    if detail := ruling.order.action.detail:
        return say(detail)
    if evidence.verdict in ("open", "none") and not (
        evidence.action or evidence.expired or ruling.order.override
    ):
        return reason if len(reason := say(evidence.reason)) <= _LONGEST_REASON else ""
    return ""


class ActionTables:
    """Makes tables of lines. A line may hold thousands of lots and be tried on several sheets, so it is worded once."""

    def __init__(self, evaluation: Evaluation, is_brief: bool) -> None:
        """The brief table is the decision sheet's, and has no number."""
        self._evaluation, self._is_brief = evaluation, is_brief
        self._bases = {id(item): share_basis(item) for item in evaluation.items}
        self._cells = cache(self._worded)

    def _worded(self, line: Line) -> tuple[object, ...]:
        quantity = _quantity(line.rulings, self._bases[id(line.item)])
        code = _code(line, self._evaluation.report.language)
        return _stock(line), quantity, code, _what(line, self._is_brief), *_when_and_who(line)

    def table(self, lines: Sequence[Line]) -> FrameTable:
        has_codes = any(line.order.code or line.rulings[0].recommendation.code for line in lines)
        rows, has_when, has_who = [], False, False
        for index, line in enumerate(lines):
            stock, quantity, code, what, when, who = self._cells(line)
            if len(self._evaluation.items) > 1 and (index == 0 or lines[index - 1].item is not line.item):
                stock = stacked(Text("**{name}**", name=line.item.name), stock)
            timing = stacked(when, Text("({who})", who=who)) if when and who else when or who
            cells = [stock, quantity, code if has_codes else None, what, timing]
            rows.append(CodedRow(cells, line.item.look(line.order.code).colour))
            has_when, has_who = has_when or bool(when), has_who or bool(who)
        last = Text("Responsible") if not has_when else Text("When (who)") if has_who else Text("By when")
        headers = [Text("Stock"), Text("Quantity"), Text("Code"), Text("What to do"), last]
        id_, caption = ("", "") if self._is_brief else ("@actions", Text("Actions"))
        return without_empty_columns(FrameTable(id_, caption, headers, rows, role="codes"))


def _stock(line: Line) -> Text:
    """A depot knows its stock by lot, so a year's few registered lots are named."""
    names = stock_names(evidence_of(line.rulings), 4 if line.asks_approval else 3)
    lots = {entry.subject[1] for entry in line.entries if entry.is_registered}
    is_by_year = all(ruling.subject[0] == "year" for ruling in line.rulings)
    if is_by_year and line.asks_approval and 0 < len(lots) <= _MOST_LOTS_OF_A_YEAR:
        return Text("{stock} ({lots:, })", stock=names, lots=sorted(lots, key=natural_order))
    return names


def _quantity(rulings: Sequence[Ruling], basis: tuple[int, int] | None) -> Text | None:
    """In the measure that is known for the whole item, with its share of that."""
    lots, units = stock_of(rulings)
    if not (units.known or lots.known):
        return None
    measure, total = basis or (1, None)
    amount = units if units.known and (measure == 1 or not lots.known) else lots
    count = number(amount.known, 0) if amount.is_whole else amount.shown
    shown = Text("{count}", count=count)
    if amount is lots:
        shown = Text("{count} {n:lot|lots}", count=count, n=lots.known)
    if total and (part := (lots, units)[measure].known or 0) != total:
        return Text("{amount} ({share})", amount=shown, share=percent(part / total, 0))
    return shown


def _code(line: Line, language: str) -> Text:
    name, recommended = code_name(line.order.code, language), line.rulings[0].recommendation.code
    code = with_old_codes(name, line.entries)
    if line.order.override and code != name and recommended:
        return Text("{code} (overrides {letter})", code=code, letter=recommended.letter)
    if line.order.override:
        return Text("{code}\nOverride: {assigned}", code=code_name(recommended, language), assigned=code)
    if (
        line.order.code
        and not line.order.what
        and all(r.order.action.no_test_can_decide for r in line.rulings)
    ):
        return Text("{code} (no test can decide)", code=code)
    return code


def _when_and_who(line: Line) -> tuple[Phrase | None, str | None]:
    order = line.order
    if line.milder and not order.needs_action:
        return Text("Before the change"), order.responsible
    when = when_to_act([ruling.order for ruling in line.rulings])
    return when, order.responsible if order.needs_action else order.tester if when else None


def when_to_act(orders: Sequence[Order]) -> Phrase | None:
    """The policy's words for the deadline, or else the years by which to act."""
    years = {order.by for order in orders if order.by}
    if not years or any(order.due for order in orders):
        return next((order.due for order in orders if order.due), None)
    shown = span(min(years), max(years))
    if not orders[0].needs_action:
        return Text("Next test {year}", year=shown)
    return Text("By the end of {year}", year=shown) if len(years) == 1 else Text("Due {years}", years=shown)


def _what(line: Line, is_brief: bool) -> Text | None:
    parts = [*_check_if_milder(line), *_orders(line, is_brief), *_dates_ahead(line), *_in_all(line)]
    return sentences(*parts) if any(parts) else None


def _check_if_milder(line: Line) -> Iterator[Text]:
    if 0 < len(line.milder) < len(line.entries):
        stock = named(line.milder, with_items=False)
        yield Text("**Milder: {stock}.** {check}", stock=stock, check=Brief(CHECK_OLD_CODE))
    elif line.milder:
        yield Text("**Milder.** {check}", check=Brief(CHECK_OLD_CODE))


def _orders(line: Line, is_brief: bool) -> list[Phrase | None]:
    """The policy's words, then the plugin's. Where those differ within a row, the reader is told where they are."""
    first, what = line.rulings[0], line.order.what
    detail = first.order.action.detail or first.recommendation.evidence.reason
    own = first.source.say(Brief(detail) if is_brief else detail) if _detail(first) else None
    if len({_detail(ruling) for ruling in line.rulings}) == 1:
        return [what, own]
    example = own and Text("{stock}: {reason}", stock=stock_names(evidence_of([first])), reason=own)
    return [what or example, Text("Details: {table}.", table=Ref("@actions")) if line.asks_approval else None]


def _dates_ahead(line: Line) -> Iterator[Text]:
    """The next test and the end of life of stock whose deadline is for something else."""
    if not (line.order.needs_action or line.milder):
        return
    if years := [year for ruling in line.rulings if (year := ruling.order.next_test)]:
        test, tester = Text("Next test {year}", year=span(min(years), max(years))), line.order.tester
        yield Text("{test} ({who}).", test=test, who=tester) if tester else Text("{test}.", test=test)
    limited = (
        r for r in line.rulings if r.conclusion.life_left and r.conclusion.life_source != r.source.title
    )
    if ends := [ruling.order.life_ends for ruling in limited if ruling.order.life_ends]:
        yield Text("Life ends {years}.", years=span(min(ends), max(ends)))


def _in_all(line: Line) -> Iterator[Text]:
    """The order for a lone subject may have just named its rounds."""
    needs, rounds = list(needs_of(line.rulings)), line.order.action.rounds
    if (
        len(line.rulings) == 1
        and rounds
        and re.search(rf"(?<![\d,.]){rounds:,}(?!\d)", _detail(line.rulings[0]))
    ):
        yield from [Text("Cost: {costs:, }.", costs=needs[1:])] if needs[1:] else []
    elif needs:
        yield Text("In all: {needs:, }.", needs=needs)


def needs_of(rulings: Sequence[Ruling]) -> Iterator[Text]:
    """The rounds to be tested and their cost; a sum to which some action gives no figure is a least value."""
    tests = [ruling for ruling in rulings if ruling.order.action.rounds or ruling.order.action.cost]
    if rounds := sum(ruling.order.action.rounds or 0 for ruling in tests):
        yield Text("{n:,} {n:round|rounds}", n=rounds)
    priced = [ruling for ruling in tests if ruling.order.action.cost]
    for unit, own in grouped(priced, lambda r: r.source.say(r.order.action.cost_unit or "")).items():
        cost = sum(ruling.order.action.cost or 0 for ruling in own)
        gap = "" if "가" <= unit[:1] <= "힣" else " "  # a Korean unit joins its number
        amount = Text("{amount}{gap}{unit}", amount=number(float(f"{cost:.12g}")), gap=gap, unit=unit)
        yield amount if len(priced) == len(tests) else Text("≥\u00a0{amount}", amount=amount)


def actions_for_export(evaluation: Evaluation) -> FrameTable:
    """A row for every subject, with each figure in a cell of its own."""
    headers = [
        Text("Item"), Text("Stock"), Text("Lots"), Text("Quantity"), Text("Code"), Text("Override"), Text("What to do"),
        Text("By when"), Text("Rounds"), Text("Cost"), Text("Unit of cost"), Text("Responsible"), Text("Rule"),
    ]  # fmt: skip
    rulings = [(item, ruling) for item in evaluation.items for ruling in item.rulings]

    def rows() -> Iterator[list[object]]:
        for item, ruling in rulings:
            order, say, found = ruling.order, ruling.source.say, ruling.recommendation
            what = " ".join(filter(None, [order.what, say(order.action.detail or "")]))
            stock = found.evidence.subject if found.evidence.kind == "lot" else stock_names([found.evidence])
            yield [
                item.name, stock, ruling.lots, ruling.quantity, found.rule.code, order.override and order.override.code,
                what, str(order.by) if order.by else order.due, order.action.rounds, order.action.cost,
                order.action.cost_unit and say(order.action.cost_unit), order.responsible, found.rule.id,
            ]  # fmt: skip

    return FrameTable.for_export(Text("Actions"), headers, rows)
