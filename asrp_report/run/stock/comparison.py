"""Gives each registered lot its new code, and sets that against the code that it has now."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..evaluation import Analysis, Evaluation, Item, Ruling
from ..overrides import index_in_force
from ..policy import Code, Policy, Recommendation, worded
from .cautions import cautions_of
from .changes import Changes, Direction, EarlierReport, Entry, Gap, Held, Mismatch, OldCode, Subject
from .coverage import Coverage
from .names import ItemNames, folded
from .previous import PreviousCode, PreviousCodes, PreviousItem
from .register import Holding, Register, holdings_of

Opinion = tuple[Analysis, Recommendation]


def changes_of(
    evaluation: Evaluation,
    names: ItemNames,
    register: Register | None,
    previous: PreviousCodes | None,
    earlier_items: Mapping[int, PreviousItem],
) -> Changes:
    """`earlier_items` are the previous report's, by the index of this report's item."""
    by_item: dict[int | None, dict[Holding, int | None]] = {}
    for holding, quantity in (holdings_of(register, evaluation, names) if register else {}).items():
        by_item.setdefault(holding.item_index, {})[holding] = quantity
    entries: list[Entry] = []
    held: dict[tuple[int, Subject], Held] = {}
    mismatches: list[Mismatch] = []
    unregistered: list[Entry] = []
    respelt: list[tuple[str, str]] = []
    for index, item in enumerate(evaluation.items):
        old_codes = _PreviousCodes(previous, earlier_items.get(index), evaluation)
        comparison = _ItemComparison(evaluation, index, old_codes)
        registered = [comparison.of_holding(*pair) for pair in by_item.get(index, {}).items()]
        others = list(comparison.of_the_rest(registered))
        entries += [*registered, *others]
        amounts = _held(item, registered)
        held |= {(index, subject): amount for subject, amount in amounts.items()}
        mismatches += _mismatches(item, amounts)
        unregistered += [entry for entry in others if register and entry.subject[0] == "lot" and entry.order]
        respelt += old_codes.respelt.items()
    entries += [
        _located(Entry(h.item, None, ("lot", h.lot), h.present, "uncovered", gap="other_item"), h, quantity)
        for h, quantity in by_item.get(None, {}).items()
    ]
    earlier = (
        EarlierReport(previous.number, previous.date, previous.file, previous.sha256) if previous else None
    )
    changes = Changes(register.table if register else None, earlier, entries, held, unregistered, mismatches)
    new_items = [name for index, name in enumerate(names.names) if previous and index not in earlier_items]
    return replace(changes, cautions=list(cautions_of(changes, evaluation.items, new_items, respelt)))


class _PreviousCodes:
    """The codes of one item in the previous report. Where the approver overrode one, theirs counts."""

    def __init__(
        self, previous: PreviousCodes | None, item: PreviousItem | None, evaluation: Evaluation
    ) -> None:
        meanings, language = previous.meanings if previous else {}, evaluation.report.language
        self._scale = list(meanings)
        self._codes = [_in_policy(*pair, evaluation.policy, language) for pair in meanings.items()]
        analyses = [{(one.kind, one.subject): one for one in own} for own in (item.analyses if item else ())]
        self.subjects = {subject: None for own in analyses for subject in own}
        self._spellings = {folded(name): name for kind, name in self.subjects if kind == "lot"}
        self._coverage = Coverage(analyses, self._severity)
        self.respelt: dict[str, str] = {}
        """The lots whose names it has only nearly, with its own spelling."""

    def _severity(self, opinions: Sequence[PreviousCode]) -> int:
        index = index_in_force([(one.code, one.override) for one in opinions], self._scale)
        letters = [one.code for one in opinions] if index is None else [opinions[index].override]
        return max((rank for rank, letter in enumerate(self._scale) if letter in letters), default=-1)

    def of(self, subject: Subject, year: int | None = None) -> OldCode | None:
        kind, name = subject
        if kind == "lot" and subject not in self.subjects and (alike := self._spellings.get(folded(name))):
            self.respelt[name] = alike
            return None
        cover = self._coverage.of(subject, year)
        if (
            cover is None
            or cover.severity < 0
            or (year is None and self._coverage.needs_year(subject, cover))
        ):
            return None
        return self._codes[cover.severity]


def _in_policy(letter: str, meaning: str, policy: Policy, language: str) -> OldCode:
    """Another policy may use the same letter for something else, so the meaning must agree too."""
    code = policy.find_code(letter)
    if code is None or meaning not in code.meaning.values():
        return OldCode(letter, meaning, "previous", None)
    return OldCode(letter, worded(code.meaning, language), "previous", code)


class _ItemComparison:
    """Makes the entries of one item."""

    def __init__(self, evaluation: Evaluation, index: int, old_codes: _PreviousCodes) -> None:
        self._evaluation, self._index, self._old_codes = evaluation, index, old_codes
        self._item = evaluation.items[index]
        self._rulings: dict[tuple[int, ...], Ruling] = {}
        self._coverage: Coverage[Opinion] = Coverage(
            (
                {(r.evidence.kind, r.evidence.subject): (analysis, r) for r in analysis.recommendations}
                for analysis in self._item.analyses
            ),
            lambda opinions: evaluation.policy.severity(self._ruling(opinions).order.code),
        )

    def _ruling(self, opinions: Sequence[Opinion]) -> Ruling:
        key = tuple(id(recommendation) for _, recommendation in opinions)
        if key not in self._rulings:
            self._rulings[key] = self._evaluation.ruling_from(opinions)
        return self._rulings[key]

    def of_holding(self, holding: Holding, quantity: int | None) -> Entry:
        subject: Subject = ("lot", holding.lot)
        old = holding.present or self._old_codes.of(subject, holding.year)
        cover = self._coverage.of(subject, holding.year)
        if holding.year is None and self._coverage.needs_year(subject, cover):
            entry = self._uncovered(subject, old, "no_year")
        elif cover is None:
            entry = self._uncovered(subject, old, "not_evaluated")
        else:
            entry = self._covered(subject, old, self._ruling(cover.opinions))
        return _located(entry, holding, quantity)

    def of_the_rest(self, registered: Sequence[Entry]) -> Iterator[Entry]:
        """The evaluated lots that the register lacks. If it lacks the item, every subject of either report."""
        known = {entry.subject for entry in registered}
        for ruling in self._item.rulings:
            is_in_stock = ruling.lots != 0 or ruling.quantity
            if not registered or (ruling.subject[0] == "lot" and ruling.subject not in known and is_in_stock):
                entry = self._covered(ruling.subject, self._old_codes.of(ruling.subject), ruling)
                yield replace(entry, quantity=ruling.quantity)
            known.add(ruling.subject)
        for subject in () if registered else self._old_codes.subjects:
            if subject not in known and (old := self._old_codes.of(subject)):
                yield self._uncovered(subject, old, "not_evaluated")

    def _uncovered(self, subject: Subject, old: OldCode | None, gap: Gap) -> Entry:
        return Entry(self._item.name, self._index, subject, old, "uncovered", gap=gap)

    def _covered(self, subject: Subject, old: OldCode | None, ruling: Ruling) -> Entry:
        order = ruling.order
        direction = _direction(old, order.code, self._evaluation.policy)
        gap: Gap | None = None if order.code else "no_recommendation"
        # The particulars of a year's action, such as the rounds to test, do not hold for each of its lots.
        is_all_it_has = not order.what and (order.code is None or order.code.needs_action)
        detail = order.action.detail if subject == ruling.subject or is_all_it_has else None
        detail = detail or (order.override.instruction if order.override else None)
        what = " ".join(filter(None, [order.what, ruling.source.say(detail or "")])) or None
        return Entry(self._item.name, self._index, subject, old, direction, order, ruling.subject, gap, what)


def _located(entry: Entry, holding: Holding, quantity: int | None) -> Entry:
    return replace(entry, is_registered=True, depot=holding.depot, year=holding.year, quantity=quantity)


def _direction(old: OldCode | None, new: Code | None, policy: Policy) -> Direction:
    if new is None:
        return "uncovered"
    if old is None:
        return "first"
    if old.code is None:
        return "not_comparable"
    if old.code is new:
        return "same"
    return "stricter" if policy.severity(new) > policy.severity(old.code) else "milder"


def _held(item: Item, registered: Sequence[Entry]) -> dict[Subject, Held]:
    """Each holding counts once, under the subject whose code it takes."""
    groups: dict[Subject, list[Entry]] = {}
    if registered and not any(entry.gap == "no_year" for entry in registered):
        groups = {ruling.subject: [] for ruling in item.rulings if ruling.subject[0] != "lot"}
    for entry in registered:
        if entry.basis:
            groups.setdefault(entry.basis, []).append(entry)
    return {
        subject: Held(
            len({entry.subject for entry in group}),
            None
            if any(e.quantity is None for e in group or registered[:1])
            else sum(e.quantity or 0 for e in group),
        )
        for subject, group in groups.items()
    }


def _mismatches(item: Item, amounts: Mapping[Subject, Held]) -> Iterator[Mismatch]:
    # An analysis that cannot tell a tested lot's stock from its year's counts it with the year.
    is_divided = all(ruling.lots != 0 for ruling in item.rulings if ruling.subject[0] == "lot")
    for ruling in item.rulings if is_divided else ():
        if (amount := amounts.get(ruling.subject)) is None:
            continue
        if ruling.lots is not None and ruling.lots != amount.lots:
            yield Mismatch(item.name, ruling.subject, "lots", ruling.lots, amount.lots)
        elif ruling.quantity is not None and amount.quantity not in (None, ruling.quantity):
            yield Mismatch(item.name, ruling.subject, "quantity", ruling.quantity, amount.quantity or 0)
