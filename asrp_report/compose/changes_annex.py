"""The appendix for the depots: what changes at each, and what the comparison could not cover."""

from collections.abc import Iterable, Iterator, Sequence

from ..kit.phrases import natural_order, sentences, stock_names
from ..model.chapter import Bullets
from ..model.findings import Evidence
from ..run.code_looks import look_of
from ..run.evaluation import Evaluation
from ..run.stock.changes import CHANGED, Changes, Direction, Entry, Gap, OldCode, Subject
from ..wording.text import Phrase, Ref, Text
from .action_table import when_to_act
from .blocks import CodedRow, FrameBlock, FrameTable, stacked, without_empty_columns
from .changes import CHECK_OLD_CODE
from .chapter_outline import in_full
from .data_appendix import reading_of
from .subjects import code_name, grouped

_DIRECTIONS: dict[Direction, Text] = {
    "stricter": Text("More severe"),
    "milder": Text("Milder"),
    "not_comparable": Text("Not comparable"),
    "first": Text("No old code"),
    "same": Text("No change"),
    "uncovered": Text("No new code"),
}
_GAPS: dict[Gap, Text] = {
    "other_item": Text("The item was not evaluated."),
    "not_evaluated": Text("No analysis covers it."),
    "no_year": Text("Its code depends on its year of manufacture, which the register does not give."),
    "no_recommendation": Text("It was evaluated, but no code is recommended."),
}
_REMARKS = {"milder": Text("(milder)"), "same": Text("(no change)")}
_SOURCES = {"register": Text("Stock register"), "previous": Text("Previous report")}
_MEASURES = {"lots": Text("Lots"), "quantity": Text("Quantity")}
_TOLD_BY_A_TABLE = ("lots_uncovered", "lots_unregistered")


def changes_annex(evaluation: Evaluation, changes: Changes) -> list[FrameBlock]:
    """A table for each depot, then the stock that the register and the report do not have in common."""
    has_items = len({entry.item for entry in changes.entries}) > 1

    def table(caption: Text, entries: Sequence[Entry], note: Text | None = None) -> list[FrameTable]:
        headers = [
            Text("Item"), _stock_header(entries), Text("Quantity"), Text("Depot"), Text("Old code"), Text("New code"),
            Text("What to do"), Text("By when"), Text("Why"),
        ]  # fmt: skip
        rows = [_row(entry, evaluation, has_items) for entry in entries]
        return [
            without_empty_columns(FrameTable("", caption, headers, rows, note=note, role="codes"))
        ] * bool(rows)

    def by_severity(entries: Iterable[Entry]) -> list[Entry]:
        severity = evaluation.policy.severity
        return sorted(entries, key=lambda e: (-severity(e.new), e.item_index, natural_order(e.subject[1])))

    blocks: list[FrameBlock] = [_introduction(changes)]
    by_depot = grouped(filter(_concerns_its_depot, changes.counted()), lambda entry: entry.depot or "")
    for depot in sorted(by_depot, key=natural_order):
        caption = Text("Changes: {depot}", depot=depot) if depot else Text("Changes of code")
        blocks += table(caption, by_severity(by_depot[depot]))
    if cautions := [in_full(caution) for caution in changes.cautions if caution.id not in _TOLD_BY_A_TABLE]:
        blocks.append(Bullets(cautions))
    uncovered = [entry for entry in changes.entries if entry.gap and (entry.is_registered or entry.old)]
    blocks += table(
        Text("Stock that gets no code"),
        sorted(uncovered, key=lambda entry: entry.gap == "other_item"),
        Text("This report neither changes nor confirms the old code of this stock."),
    )
    if changes.register:
        years = [e for e in changes.entries if e.subject[0] != "lot" and e.direction in CHANGED]
        blocks += table(
            Text("Evaluated stock that is not in the register"),
            by_severity([*changes.unregistered, *years]),
            Text("Find where these lots are held, or confirm that none is left.")
            if changes.unregistered
            else None,
        )
        blocks += [*_mismatches(changes, has_items), *reading_of(changes.register)]
    return blocks


def _introduction(changes: Changes) -> Text:
    origin = Text("The old code is the register's present code.")
    if previous := changes.previous:
        fields = {"name": previous.number or previous.file, "date": previous.date}
        origin = Text("The old code is that of the previous report ({name}, {date}).", **fields)
        if changes.register:
            origin = Text(
                "The old code is the register's present code, or where it gives none, that of the previous "
                "report ({name}, {date}).",
                **fields,
            )
    rule = Text(
        "A lot takes its own code, or else that of its year of manufacture, or else that of the whole item."
    )
    return sentences(
        origin,
        rule if changes.register else None,
        Text(
            "The new codes apply once they are assigned. Their evidence is in {where}.",
            where=Ref("@recommendations"),
        ),
    )


def _concerns_its_depot(entry: Entry) -> bool:
    """A depot also sees the lots that keep a code which needs action."""
    is_still_to_do = entry.is_registered and entry.new is not None and entry.new.needs_action
    return is_still_to_do or entry.direction in (*CHANGED, "first")


def _row(entry: Entry, evaluation: Evaluation, has_items: bool) -> CodedRow:
    """Stock that gets no code has its depot and the reason, in place of a code and an action."""
    language, order = evaluation.report.language, entry.order
    basis = (
        Text("({basis})", basis=_name(entry.basis)) if entry.basis and entry.basis != entry.subject else None
    )
    stock = [entry.item if has_items else None, stacked(_name(entry.subject), basis), entry.quantity]
    if entry.gap or not order:
        return CodedRow(
            [*stock, entry.depot, _old_name(entry.old), None, None, None, entry.gap and _GAPS[entry.gap]], ""
        )
    new = sentences(
        code_name(entry.new, language),
        _REMARKS.get(entry.direction),
        Text("(by override)") if order.override else None,
    )
    what: Phrase | None = entry.what
    when = when_to_act([order])
    if entry.direction == "milder":
        what, when = (
            sentences(CHECK_OLD_CODE, what),
            when if order.needs_action else Text("Before the change"),
        )
    colour = look_of(entry.new, evaluation.policy, language).colour
    return CodedRow([*stock, None, _old_name(entry.old), new, what, when, None], colour)


def _mismatches(changes: Changes, has_items: bool) -> list[FrameTable]:
    headers = [Text("Item"), Text("Stock"), Text("Counted"), Text("In the analysis"), Text("In the register")]
    first = 0 if has_items else 1
    rows = [
        [one.item, _name(one.subject), _MEASURES[one.measure], one.evaluated, one.registered][first:]
        for one in changes.mismatches
    ]
    caption = Text("Amounts that differ from the register")
    return [FrameTable("", caption, headers[first:], rows, role="codes")] if rows else []


def _stock_header(entries: Sequence[Entry]) -> Text:
    return Text("Lot") if all(entry.subject[0] == "lot" for entry in entries) else Text("Stock")


def _name(subject: Subject) -> Phrase:
    kind, name = subject
    return name if kind == "lot" else stock_names([Evidence(name, "none", "", kind=kind)])


def _old_name(old: OldCode | None) -> Text | None:
    if old is None:
        return None
    name = Text("{letter} {meaning}", letter=old.letter, meaning=old.meaning or "")
    return (
        name if old.code else Text("{code} (outside this policy)", code=name if old.meaning else old.letter)
    )


def changes_for_export(changes: Changes) -> FrameTable:
    """Every lot at every depot, changed or not, with each fact in a cell of its own."""
    headers = [
        Text("Depot"), Text("Item"), _stock_header(changes.entries), Text("Year of manufacture"), Text("Quantity"),
        Text("Old code"), Text("Source of the old code"), Text("New code"), Text("Change of code"), Text("Override"),
        Text("Judged as"), Text("What to do"), Text("By when"), Text("Responsible"), Text("Why it has no code"),
    ]  # fmt: skip
    no_depot = Text("Not in the register") if changes.register else None

    def rows() -> Iterator[list[object]]:
        for entry in sorted(
            changes.entries, key=lambda e: (not e.is_registered, natural_order(e.depot or ""))
        ):
            old, order = entry.old, entry.order
            yield [
                entry.depot if entry.is_registered else no_depot, entry.item, _name(entry.subject),
                entry.year and str(entry.year), entry.quantity, old and old.letter, old and _SOURCES[old.source],
                entry.new and entry.new.letter, _DIRECTIONS[entry.direction],
                order and order.override and order.override.code, entry.basis and _name(entry.basis), entry.what,
                order and when_to_act([order]), order and order.responsible, entry.gap and _GAPS[entry.gap],
            ]  # fmt: skip

    caption = Text("Changes by depot") if changes.register else Text("Old and new codes")
    return FrameTable.for_export(caption, headers, rows)
