"""The conclusion and the key figures: of one analysis, and of several together."""

import math
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from ..kit.phrases import sentences, some_of, stock_names
from ..model.chapter import Chapter, KeyFigure, Strong
from ..run.evaluation import Analysis, Evaluation, Item
from ..wording.numbers import Number, number
from ..wording.text import Brief, Text
from .blocks import FrameTable
from .subjects import code_name, evidence_of

MOST_KEY_FIGURES = 4
_VERDICTS = {"met": Text("met"), "missed": Text("not\u00a0met"), "open": Text("undecided")}


def joint_conclusion(evaluation: Evaluation) -> Text:
    """How much needs action, and the most severe code. Where there are changes, those lead in place of the first."""
    items = evaluation.items
    rulings = [(item, ruling) for item in items for ruling in item.rulings]
    if not any(ruling.order.code for _, ruling in rulings):
        return Text("**No code is recommended.**")
    gaps = None if all(r.order.code for _, r in rulings) else Text("Some stock has no recommendation.")
    calls = [(item, r) for item, r in rulings if r.order.code and r.order.code.needs_action]
    if not calls:
        return sentences(Text("**No recommended code calls for action.**"), gaps)
    worst = max((ruling.order.code for _, ruling in calls), key=evaluation.policy.severity)
    gravest = [(item, ruling) for item, ruling in calls if ruling.order.code is worst]
    extent, names = Text("**Some stock needs action.**"), stock_names(evidence_of([r for _, r in gravest]), 3)
    if len(items) > 1:
        n, total = len({id(item) for item, _ in calls}), len(items)
        extent = Text("**{n} of the {total} items {n:has|have} stock that needs action.**", n=n, total=total)
        names = some_of(list(dict.fromkeys(item.name for item, _ in gravest)))
    elif all(ruling.subject[0] == "lot" for _, ruling in rulings):
        n, total = len(calls), len(rulings)
        extent = Text("**{n:,} of {total:,} {total:lot|lots} {n:needs|need} action.**", n=n, total=total)
    code = code_name(worst, evaluation.report.language)
    severest = Text("The most severe code is {code} ({names}).", code=code, names=names)
    return sentences(None if evaluation.changes else extent, severest, gaps)


def whole_tenths(years: float) -> Number:
    """A life is rounded down, so that it is never overstated."""
    return number(math.floor(years * 10 + 1e-9) / 10, 1)


def storage_life_figure(item: Item) -> list[KeyFigure]:
    """An item of several analyses has one storage life, which none of its chapters can state alone."""
    life, source = item.storage_life
    if life is None or not math.isfinite(life) or len(item.analyses) == 1:
        return []
    years = Text("{n} {n:year|years}", n=whole_tenths(life))
    return [KeyFigure(Text("Storage life"), years, Text("for untested lots ({source})", source=source))]


def joint_figures(item: Item, chapters: Mapping[Analysis, Chapter]) -> list[KeyFigure]:
    """The item's storage life, then each analysis's first figures in turn."""
    own = [
        [_worded(figure, analysis) for figure in chapters[analysis].key_figures] for analysis in item.analyses
    ]
    return [*storage_life_figure(item), *(f for row in zip_longest(*own) for f in row if f)][
        :MOST_KEY_FIGURES
    ]


def _worded(figure: KeyFigure, analysis: Analysis) -> KeyFigure:
    say = analysis.say
    against = figure.against and say(Brief(figure.against))
    return KeyFigure(say(figure.label), say(figure.value), against, figure.verdict)


def key_figure_panel(figures: Sequence[KeyFigure]) -> list[FrameTable]:
    """The figures side by side, each under its label and above its requirement."""
    if not figures:
        return []
    rows: list[Sequence[object] | Strong] = [Strong([Text("{value}", value=f.value) for f in figures])]
    if any(figure.against or figure.verdict in _VERDICTS for figure in figures):
        rows.append([_standing(figure) for figure in figures])
    return [FrameTable("", "", [figure.label for figure in figures], rows, uncut=True, role="figures")]


def _standing(figure: KeyFigure) -> object:
    if verdict := _VERDICTS.get(figure.verdict or ""):
        shown = Text("**{verdict}**", verdict=verdict)
        return (
            Text("{against}: {verdict}", against=figure.against, verdict=shown) if figure.against else shown
        )
    return figure.against or ""
