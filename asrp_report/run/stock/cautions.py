"""What the comparison with the register and the previous report could not settle."""

from collections.abc import Iterable, Iterator, Sequence

from ...kit.phrases import some_of, stock_names
from ...model.findings import Caution, Evidence
from ...wording.text import Text
from ..evaluation import Item
from .changes import Changes, Entry, Mismatch, count_subjects


def named(stock: Iterable[Entry | Mismatch], with_items: bool, most: int = 3) -> Text:
    """A few of these lots and years by name: "Lots 86-1, 86-2 (Item one); Lot 7 (Item two)"."""
    by_item: dict[str, dict[Evidence, None]] = {}
    for one in stock:
        kind, name = one.subject
        by_item.setdefault(one.item, {})[Evidence(name, "none", "", kind=kind)] = None
    parts = [
        Text("{stock} ({title})", stock=stock_names([*own], most), title=item)
        if with_items
        else stock_names([*own], most)
        for item, own in list(by_item.items())[:most]
    ]
    if rest := len(by_item) - len(parts):
        parts.append(Text("{n:,} more {n:item|items}", n=rest))
    return Text("{parts:; }", parts=parts)


def cautions_of(
    changes: Changes, items: Sequence[Item], new_items: Sequence[str], respelt: Sequence[tuple[str, str]]
) -> Iterator[Caution]:
    """The most important first. `new_items` are those that the previous report lacks."""
    yield from _coverage(changes, items)
    if olds := dict.fromkeys(e.old for e in changes.entries if e.old and e.direction == "not_comparable"):
        names = some_of([f"{old.letter} {old.meaning or ''}".strip() for old in olds], 3)
        yield Caution(
            "old_codes_not_comparable",
            Text(
                "Some old codes are not in this policy, or mean something else in it: {names}.", names=names
            ),
            Text(
                "The new code may be milder or more severe. Check each such lot before its code is changed."
            ),
        )
    if respelt:
        pairs = some_of([f"{old} / {new}" for new, old in respelt], 3)
        yield Caution(
            "previous_lots_alike",
            Text(
                "The previous report spells some lots otherwise, so their old codes are unknown: {names}.",
                names=pairs,
            ),
        )
    if new_items:
        yield Caution(
            "item_not_in_previous",
            Text("The previous report has no item of this name: {names}.", names=some_of(new_items)),
            Text("If it has the item under another name, give that name in item_names."),
            decisive=changes.register is None,
        )
    if changes.mismatches:
        stock = named(changes.mismatches, len(items) > 1)
        yield Caution(
            "register_differs",
            Text("The register and the analysis count different amounts: {stock}.", stock=stock),
            Text("The summary gives the analysis's figures, and each depot's table the register's."),
        )
    yield from changes.register.cautions if changes.register else ()


def _coverage(changes: Changes, items: Sequence[Item]) -> Iterator[Caution]:
    several, registered = len(items) > 1, [entry for entry in changes.entries if entry.is_registered]
    if uncovered := [entry for entry in registered if entry.gap not in (None, "other_item")]:
        text = Text(
            "{n:,} registered {n:lot gets|lots get} no code from this report: {stock}.",
            n=count_subjects(uncovered),
            stock=named(uncovered, several),
        )
        yield Caution("lots_uncovered", text)
    if others := [entry for entry in registered if entry.gap == "other_item"]:
        yield Caution(
            "items_not_evaluated",
            Text(
                "{n:,} registered {n:lot is|lots are} of items that this report does not evaluate: {names}.",
                n=count_subjects(others),
                names=some_of(list(dict.fromkeys(entry.item for entry in others)), 3),
            ),
            Text("If one is an evaluated item under another name, give that name in item_names."),
        )
    indices = {entry.item_index for entry in registered}
    if registered and (absent := [i.name for n, i in enumerate(items) if n not in indices and i.rulings]):
        yield Caution(
            "item_unregistered", Text("The register has no lot of this item: {names}.", names=some_of(absent))
        )
    if missing := [entry for entry in changes.unregistered if entry.item_index in indices]:
        text = Text(
            "{n:,} evaluated {n:lot is|lots are} not in the register: {stock}.",
            n=len(missing),
            stock=named(missing, several),
        )
        yield Caution("lots_unregistered", text)
    own = {(n, r.subject): r.order.code for n, item in enumerate(items) for r in item.rulings}
    if outranked := [
        entry
        for entry in registered
        if entry.new and own.get((entry.item_index or 0, entry.subject), entry.new) is not entry.new
    ]:
        text = Text(
            "Some lots take the more severe code of their year or their item, in place of their own: {stock}.",
            stock=named(outranked, several),
        )
        yield Caution("lots_outranked", text)
    if dropped := [e for e in changes.entries if not e.is_registered and e.gap == "not_evaluated"]:
        text = Text(
            "The previous report coded stock that this one does not list: {stock}.",
            stock=named(dropped, several),
        )
        yield Caution("no_longer_evaluated", text)
