"""The renderer-neutral blocks that a plugin builds its chapter from. Values stay raw until rendered."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING

from ..wording.text import Phrase, Say, Text
from .findings import Verdict

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Bullets:
    """A list, with bullets or numbers."""

    items: Sequence[Phrase]
    numbered: bool = False


@dataclass(frozen=True)
class Strong:
    """A table row to stand out: a total, or the recommended choice."""

    cells: Sequence[object]


@dataclass(frozen=True)
class Table:
    """A numbered table. A cell is a `Text`, `str`, `Number`, `int`, `float` or `None`.

    An `int` gets thousands separators, so pass a year as `str`. A long table is cut in print, with a
    note, and kept whole in the exports: put the rows that need action first.
    """

    id: str
    caption: Phrase
    headers: Sequence[Phrase]
    rows: Sequence[Sequence[object] | Strong]
    _: KW_ONLY
    note: Phrase | None = None
    uncut: bool = False
    """Print every row however many there are, for a table that is useless in part."""


@dataclass(frozen=True)
class Figure:
    """A numbered vector figure, as wide as the text. `draw(axes, say)` runs only if it is rendered.

    Pass every label through `say`. Margins are set for you, and artists with a `label` get a legend
    above the plot. Colours `C0` (navy), `C1` (red), `C2` (grey), `C3` (light blue) and `C4` (amber) are
    the house palette; tell series apart by marker, dash or hatch too, since reports are photocopied.
    """

    id: str
    caption: Phrase
    draw: Callable[[Axes, Say], object]
    _: KW_ONLY
    alt: Phrase | None = None
    """What the figure shows, for those who cannot see it; the caption by default."""
    note: Phrase | None = None
    height_mm: float = 72


@dataclass(frozen=True)
class Formula:
    """A numbered display formula. `latex` holds symbols only; explain them in the text around it."""

    id: str
    latex: str


@dataclass(frozen=True)
class Section:
    """A numbered heading and what stands under it. With an `id`, an outline can move it."""

    title: Phrase
    blocks: Sequence[Block]
    id: str | None = None


Block = Text | str | Bullets | Table | Figure | Formula | Section
"""A `Text` or `str` among blocks is a paragraph."""


@dataclass(frozen=True)
class KeyFigure:
    """A number for the decision sheet: "Reliability", "≥ 94.5%", "90% required", "met"."""

    label: Phrase
    value: object
    against: Phrase | None = None
    verdict: Verdict | None = None


@dataclass(frozen=True)
class Chapter:
    """A plugin's part of the report. The core adds the files read, the settings, codes and cautions.

    The first paragraph of `summary` is the conclusion, in one or two lines. It stands on the decision sheet
    with `key_figures` and `figure`. Any further paragraphs open the results.
    """

    summary: Sequence[Phrase]
    _: KW_ONLY
    key_figures: Sequence[KeyFigure] = ()
    """Two to four, the most telling first."""
    figure: Figure | None = None
    """The one figure that shows why. The decision sheet lowers it if it must."""
    scope: Sequence[Block] = ()
    method: Sequence[Block] = ()
    """Printed in an appendix. A section that is the same for several analyses is printed once."""
    results: Sequence[Block] = ()
    decision_rule: Phrase | None = None
    """How evidence becomes a verdict, and the risk of a wrong one."""
    actions: Sequence[Block] = ()
    """What to do next beyond the codes, such as a sampling plan; follows the recommendations."""
    limits: Sequence[Phrase] = ()
    appendix: Sequence[Block] = ()
    references: Sequence[Phrase] = ()
