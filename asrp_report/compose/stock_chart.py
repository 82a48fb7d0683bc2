"""The chart of stock by code, for a report whose analyses give no one figure."""

from functools import partial
from typing import TYPE_CHECKING

from ..kit.axes import abridged
from ..model.findings import CodeLook
from ..run.evaluation import Evaluation, Item
from ..wording.text import Brief, Say, Text
from .blocks import SheetFigure
from .column_widths import width_in_digits
from .subjects import grouped, share_basis, stock_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NARROWEST_LETTER = 3.5
_SHARE_OF_A_DIGIT = 1.35
_LEGEND_MM = 10
Shares = list[dict[CodeLook, float]]


def stock_chart(evaluation: Evaluation) -> SheetFigure | None:
    """A bar for each item; nothing where there is only one subject."""
    items = [item for item in evaluation.items if item.rulings]
    if sum(len(item.rulings) for item in items) < 2:
        return None
    note = Text(
        "Shares are of the quantity where that is known, and otherwise of the lots or years evaluated."
    )
    bases = [share_basis(item) for item in items]
    caption, is_by_quantity = Text("Stock by code"), all(basis and basis[0] == 1 for basis in bases)
    if is_by_quantity:
        caption = Text("Evaluated stock by code, as shares of the quantity")
    shares = list(map(_shares, items, bases))
    bars, frame = min(len(items), 16), 6 + _LEGEND_MM * _needs_legend(shares)
    return SheetFigure(
        "@stock",
        caption,
        partial(_draw, items, shares),
        note=None if is_by_quantity else Brief(note),
        height_mm=frame + max(3 * bars, 8),
        tallest_mm=frame + 2 + 6.5 * bars,
    )


def _needs_legend(shares: Shares) -> bool:
    """Elsewhere the letters tell the codes apart, also in grey, and the action table gives their meanings."""
    return any(share < _NARROWEST_LETTER for own in shares for share in own.values())


def _shares(item: Item, basis: tuple[int, int] | None) -> dict[CodeLook, float]:
    shares = {}
    for own in grouped(item.rulings, lambda ruling: id(ruling.order.code)).values():
        amount, total = (stock_of(own)[basis[0]].known, basis[1]) if basis else (len(own), len(item.rulings))
        if amount:
            shares[item.look(own[0].order.code)] = 100 * amount / total
    return shares


def _draw(items: list[Item], shares: Shares, axes: "Axes", say: Say) -> None:
    starts = [0.0] * len(items)
    looks = sorted({look for own in shares for look in own}, key=lambda look: -look.severity)
    for look in looks:
        rows = [row for row, own in enumerate(shares) if look in own]
        widths, lefts = [shares[row][look] for row in rows], [starts[row] for row in rows]
        label = say(look.label) if _needs_legend(shares) else None
        axes.barh(rows, widths, 0.86, lefts, color=look.colour, edgecolor="white", label=label)
        for row, left, width in zip(rows, lefts, widths, strict=True):
            text, ink = _label(look, width, say), _ink(look.colour)
            axes.text(
                left + width / 2, row, text, ha="center", va="center_baseline", color=ink, weight="bold"
            )
            starts[row] += width
    axes.set_yticks(range(len(items)), [abridged(item.name, 30) * (len(items) > 1) for item in items])
    axes.set(xlim=(0, 100), ylim=(len(items) - 0.5, -0.5), xticks=[])
    axes.tick_params(left=False)
    axes.spines[["left", "bottom"]].set_visible(False)
    axes.grid(False)


def _label(look: CodeLook, share: float, say: Say) -> str:
    """As much as the bar has room for."""
    letter = look.letter or "–"
    choices = f"{say(look.label)} {share:.0f}%", f"{letter} {share:.0f}%", letter
    return next((text for text in choices if _SHARE_OF_A_DIGIT * width_in_digits(text) <= share), "")


def _ink(background: str) -> str:
    red, green, blue = bytes.fromhex(background[1:])
    return "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 135 else "white"
