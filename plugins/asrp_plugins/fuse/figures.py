"""The figures: results against the limits in the look of their codes, and the breakdowns of the appendix."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from asrp_report import Figure, ItemConclusions, Say, Text, percent
from asrp_report.kit import (
    Mark,
    label_marks,
    natural_order,
    plain_ticks,
    plot_bounds,
    plot_limits,
    plot_marks,
    sentences,
)

from .model.assessment import Assessment, Subject
from .model.counts import Count, Record, tally, total
from .wording import MODEL_NAMES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POOLED: dict[str, Any] = {"color": "C0", "marker": "o", "linestyle": "none"}
_SET_ASIDE: dict[str, Any] = {"color": "C1", "marker": "s", "markerfacecolor": "white", "linestyle": "none"}
_MOST_POINTS = 60
_SHEET_MM, _PAGE_MM = 85, 65


def main_figure(found: Assessment, item: ItemConclusions) -> Figure:
    """For the decision sheet: by year if there are several, and otherwise by lot or by age."""
    tested = [subject for subject, judgement in found.subjects.items() if judgement.own]
    if len(found.year_records) > 1:
        shown: list[Subject] = [
            (kind, name)
            for kind, name in tested
            if kind == "year" or (kind == "lot" and name in found.lots_apart and item.look(name).needs_action)
        ]
        caption, draw = Text("Reliability by year of manufacture"), partial(_draw_years, found, item, shown)
        return Figure("years-plot", caption, draw, note=_note(found, shown), height_mm=_SHEET_MM)
    if not found.lot_records and len(found.all.ageing.by_age) > 1:
        return ageing(found, _SHEET_MM)
    if all(record.lot is not None for record in found.records):
        tested = [subject for subject in tested if subject[0] == "lot"]
    is_judged = found.settings.required_reliability
    caption = Text("Reliability against the requirement") if is_judged else Text("Reliability")
    return _side_by_side(found, item, tested, caption, _SHEET_MM)


def lots(found: Assessment, item: ItemConclusions) -> Figure:
    """Every tested lot: over its year of manufacture, if all have one."""
    shown: list[Subject] = [("lot", lot) for lot in found.lot_records]
    caption = Text("Observed reliability of each lot")
    if any(found.lot_years[lot] is None for lot in found.lot_records):
        return _side_by_side(found, item, shown, caption, _PAGE_MM)
    return Figure("lots-plot", caption, partial(_draw_lots_by_year, found, item, shown), height_mm=_PAGE_MM)


def _side_by_side(
    found: Assessment, item: ItemConclusions, shown: list[Subject], caption: Text, mm: int
) -> Figure:
    draw, note = (
        partial(_draw_side_by_side, found, item, shown),
        _note(found, shown, len(shown) <= _MOST_POINTS),
    )
    return Figure("lots-plot", caption, draw, note=note, height_mm=mm)


def ageing(found: Assessment, height_mm: float = _PAGE_MM) -> Figure:
    """The results at each age, with the curve that gives the storage life."""

    def draw(axes: Axes, say: Say) -> None:
        fit, ages = found.pool.ageing, found.all.ageing.by_age
        for records, label, style in (
            (found.pool.records, _pool_label(found, say), _POOLED),
            (found.rest.records if found.rest else [], say(Text("Set aside")), _SET_ASIDE),
        ):
            if counts := _by_age(records):
                observed = [100 * count.reliability for count in counts.values()]
                axes.plot(list(counts), observed, label=label, zorder=3, **style)
        if curve := fit.curves.get(fit.life_model or "logistic"):
            first, last = min(fit.by_age), max(fit.by_age)
            shows_life = fit.life is not None and 0 < fit.life < 2 * max(ages)
            life = fit.life if fit.life and shows_life else first
            grid = np.linspace(min(first, life), max(last, 1.05 * life), 50)
            low, high = curve.band(grid)
            axes.fill_between(grid, 100 * low, 100 * high, color="C3", linewidth=0, label=say(Text("Bounds")))
            label = say(Text("Fit ({model})", model=MODEL_NAMES[curve.model]))
            axes.plot(grid, 100 * curve.reliability(grid), color="C0", label=label)
            if shows_life:
                axes.axvline(life, color="C1", linewidth=0.9, linestyle="-.", label=say(Text("Storage life")))
        _reliability_axis(found, axes, say)
        plain_ticks(axes.xaxis, 9)
        axes.set_xlabel(say(Text("Age (years)")))

    caption = Text("Reliability against age")
    alt = Text("Observed reliability at each age, with the fitted curve and its bounds where there is one.")
    return Figure("ageing-plot", caption, draw, alt=alt, height_mm=height_mm)


def cycles(found: Assessment) -> Figure:
    """The pool and the years set aside, in each test year."""

    def draw(axes: Axes, say: Say) -> None:
        shift = 0.06 if found.rest and found.rest.cycles else 0
        for part, label, style, dashes, offset in (
            (found.pool, _pool_label(found, say), _POOLED, "-", -shift),
            (found.rest, say(Text("Set aside")), _SET_ASIDE, "-.", shift),
        ):
            if part and (tests := part.cycles):
                x = np.array(list(tests)) + offset
                observed, low, high = 100 * np.array([cycle.alone[2:5] for cycle in tests.values()], float).T
                axes.vlines(x, low, high, color=style["color"], linewidth=1.1)
                axes.plot(x, observed, dashes, color=style["color"], linewidth=0.6)
                axes.plot(x, observed, label=label, **style)
        _reliability_axis(found, axes, say)
        _year_axis(axes, found.all.cycles, say(Text("Year of test")))

    caption = Text("Reliability by test cycle")
    alt = Text("Each test year's observed reliability, with a bar from its lower to its upper bound.")
    return Figure("cycles-plot", caption, draw, alt=alt, height_mm=_PAGE_MM)


def stock(found: Assessment) -> Figure:
    """Each year's share of the stock, beside its share of the rounds tested."""

    def draw(axes: Axes, say: Say) -> None:
        whole = found.stock.total.weight
        untested = [year for year, judgement in found.years.items() if not judgement.own]
        for members, label, colour in (
            (found.pooled, Text("Stock, pooled"), "C3"),
            (found.excluded, Text("Stock, set aside"), "C1"),
            (untested, Text("Stock, not tested"), "white"),
        ):
            if held := {
                y: 100 * found.year_stock[y].weight / whole for y in members if y in found.year_stock
            }:
                # One outline along the axis is far lighter than a patch for each bar.
                x = np.add.outer(list(held), [-0.35, -0.35, 0.35, 0.35]).ravel()
                y = np.outer(list(held.values()), [0, 1, 1, 0]).ravel()
                axes.fill(x, y, facecolor=colour, edgecolor="C2", label=say(label))
        tested = [100 * j.own.tested / found.all.rate.tested if j.own else 0 for j in found.years.values()]
        name = say(Text("Rounds tested"))
        axes.plot(list(found.years), tested, "D", color="C0", mec="white", ms=5.5, clip_on=False, label=name)
        axes.set_ylim(bottom=0)
        plain_ticks(axes.yaxis, 4)
        axes.set_ylabel(say(Text("Share (%)")))
        _year_axis(axes, found.years, say(Text("Year of manufacture")))

    caption = Text("Stock against test coverage")
    return Figure("stock-plot", caption, draw, height_mm=_PAGE_MM)


def defects(found: Assessment) -> Figure:
    """The number of defects in each class."""

    def draw(axes: Axes, say: Say) -> None:
        names = [
            say(name) for name in (Text("Critical"), Text("Major"), Text("Minor"), Text("Not classified"))
        ]
        bars = axes.bar(names, list(found.defects.values()), 0.5, color=["C1", "C0", "C3", "C2"])
        axes.bar_label(bars, [f"{count:,}" for count in found.defects.values()], padding=3)
        axes.margins(y=0.12)
        plain_ticks(axes.yaxis, whole=True)
        axes.set_ylabel(say(Text("Number of defects")))

    return Figure("defects", Text("Defects by class"), draw, height_mm=_PAGE_MM)


def _note(found: Assessment, shown: Sequence[Subject], has_bars: bool = True) -> Text:
    """What the marks are, and why a code may seem not to fit its mark."""
    judged, settings = [found.subjects[subject] for subject in shown], found.settings
    level = percent(settings.confidence, None)
    with_bars = Text("Share of rounds that worked, with bounds at {confidence} confidence.", confidence=level)
    remarks = {
        Text("Some pass on results pooled with similar stock."): any(
            j.leans_on_others(settings.required_reliability) for j in judged
        ),
        Text("A latest test that is clearly worse is shown alone."): any(
            j.finding.basis == "latest" for j in judged
        ),
        Text("Some marks include tests that have expired."): any(
            (j.expired and not j.is_past_life) or j.finding.obstacle == "other_lots" for j in judged
        ),
        Text("Disposal needs the upper bound below the disposal limit."): settings.disposal_floor
        and any(j.verdict == "missed" for j in judged),
    }
    marks = with_bars if has_bars else Text("Share of rounds that worked.")
    return sentences(marks, *(remark for remark, applies in remarks.items() if applies))


def _mark(found: Assessment, item: ItemConclusions, subject: Subject, say: Say) -> Mark:
    """The bounds that decided, if they are the subject's own."""
    (kind, name), judgement = subject, found.subjects[subject]
    bounds = judgement.own if judgement.borrows else judgement.finding.rate
    assert bounds
    label = say(Text("The whole item")) if kind == "item" else name
    return Mark(label, item.look(name, kind), *(100 * share for share in bounds[2:5]))


def _reliability_axis(found: Assessment, axes: Axes, say: Say, shown: Sequence[Subject] = ()) -> None:
    """The disposal limit is drawn only if some of the stock `shown` misses the requirement."""
    has_miss = any(found.subjects[subject].verdict == "missed" for subject in shown)
    required, floor = found.settings.required_reliability, found.settings.disposal_floor if has_miss else None
    limits = [
        (Text("Required {value}", value=percent(required, None)), required and 100 * required),
        (Text("Disposal limit {value}", value=percent(floor, None)), floor and 100 * floor),
    ]
    plot_limits(axes, say, limits)
    low = min(axes.get_ylim()[0], 99.9)
    margin = 0.04 * (100 - low)
    axes.set_ylim(max(low, 0) - margin, 100 + margin)
    plain_ticks(axes.yaxis)
    axes.set_ylabel(say(Text("Reliability (%)")))


def _year_axis(axes: Axes, years: Collection[int], label: str) -> None:
    margin = max(0.8, 0.04 * (max(years) - min(years)))
    axes.set_xlim(min(years) - margin, max(years) + margin)
    plain_ticks(axes.xaxis, 17, years=True)
    axes.set_xlabel(label)


def _draw_side_by_side(
    found: Assessment, item: ItemConclusions, shown: list[Subject], axes: Axes, say: Say
) -> None:
    ordered = sorted(shown, key=lambda subject: (subject[0], natural_order(subject[1])))
    marks = [_mark(found, item, subject, say) for subject in ordered]
    if len(marks) > _MOST_POINTS:  # so many bars would run together
        marks = [mark._replace(low=None, high=None) for mark in marks]
    # The kit places its labels last, so the axis must have its final range before it draws.
    lowest = min(mark.value if mark.low is None else mark.low for mark in marks)
    axes.update_datalim([(1, lowest), (1, 100)])
    axes.autoscale_view()
    _reliability_axis(found, axes, say, shown)
    plot_bounds(axes, say, marks)


def _draw_years(found: Assessment, item: ItemConclusions, shown: list[Subject], axes: Axes, say: Say) -> None:
    """A lot that needs another action than its year stands beside it, without a bar."""
    marks = []
    for kind, name in shown:
        mark = _mark(found, item, (kind, name), say)
        if kind == "year":
            marks.append(mark._replace(x=int(name)))
        else:
            label = say(Text("Lot {name}", name=name))
            marks.append(mark._replace(name=label, x=found.lots_apart[name] + 0.3, low=None, high=None))
    plot_marks(axes, say, marks)
    for index, year in enumerate(year for year, judgement in found.years.items() if not judgement.own):
        label = "" if index else say(Text("Not tested"))
        axes.axvspan(year - 0.3, year + 0.3, color="#e2e5e9", linewidth=0, label=label)
    _reliability_axis(found, axes, say, shown)
    _year_axis(axes, found.years, say(Text("Year of manufacture")))
    label_marks(axes, marks)


def _draw_lots_by_year(
    found: Assessment, item: ItemConclusions, shown: list[Subject], axes: Axes, say: Say
) -> None:
    """Lots of a year with the same result are spread out, so that none hides another."""
    marks = [_mark(found, item, subject, say)._replace(low=None, high=None) for subject in shown]
    places = [(found.lot_years[mark.name] or 0, mark.value) for mark in marks]
    years = {year for year, _ in places}
    alike, seen = Counter(places), Counter[tuple[int, float]]()
    for index, place in enumerate(places):
        step = min(0.016 * (max(years) - min(years) + 1.6), 0.7 / alike[place])
        marks[index] = marks[index]._replace(x=place[0] + (seen[place] - (alike[place] - 1) / 2) * step)
        seen[place] += 1
    plot_marks(axes, say, marks)
    _reliability_axis(found, axes, say, [("lot", lot) for lot in found.lots])
    _year_axis(axes, years, say(Text("Year of manufacture")))
    label_marks(axes, marks)


def _pool_label(found: Assessment, say: Say) -> str:
    return say(Text("All data") if found.is_all_pooled else Text("Pool"))


def _by_age(records: Sequence[Record]) -> dict[float, Count]:
    """Where the ages are many, neighbours are summed at their mean."""
    counts = tally(records, lambda r: r.age)
    if len(counts) <= _MOST_POINTS:
        return counts
    runs = np.array_split(np.array(list(counts)), _MOST_POINTS // 2)
    return {float(run.mean()): total(counts[age] for age in run.tolist()) for run in runs}
