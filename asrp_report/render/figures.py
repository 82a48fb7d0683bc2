"""Draws a figure in the house style, as SVG or PNG, without pyplot."""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib import font_manager, ticker
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from ..compose.elements import Picture
from .fonts import Face, family_list
from .placeholders import size_mm

_PAD = 3
_INK, _RULE = "#1c2430", "#6b7480"
_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=["#1b3a63", "#b3261e", "#7c848f", "#9dbad9", "#d9a03a"]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": _RULE,
    "axes.labelcolor": _INK,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 12),
    "axes.grid": True,
    "axes.grid.axis": "y",
    "grid.color": "#e2e5e9",
    "grid.linewidth": 0.5,
    "font.size": 8.5,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "legend.columnspacing": 1.5,
    "legend.handletextpad": 0.6,
    "legend.borderaxespad": 0,
    "lines.linewidth": 1.3,
    "lines.markersize": 4.5,
    "patch.linewidth": 0.6,
    "svg.fonttype": "none",
    "svg.hashsalt": "asrp-report",
    "text.color": _INK,
    "text.parse_math": False,
    **{f"{axis}tick.{key}": v for axis in "xy" for key, v in (("color", _RULE), ("labelcolor", _INK))},
    **{f"{axis}tick.major.{key}": v for axis in "xy" for key, v in (("width", 0.6), ("size", 2.5))},
}


def figure_svg(picture: Picture, faces: Sequence[Face]) -> str:
    """The figure as SVG, with its text as text."""
    with drawn(picture, faces) as figure:
        stream = io.StringIO()
        figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    svg = stream.getvalue()
    svg = re.sub(r'<g id="[^"]*">', "<g>", svg[svg.index("<svg") :])
    families = f"font-family: {family_list(faces)}"
    return re.sub(r"<text [^>]*>", lambda tag: re.sub(r'font-family: [^;"]*', families, tag[0]), svg)


def figure_png(picture: Picture, faces: Sequence[Face], dpi: int = 220) -> bytes:
    """The figure as PNG, for word processors."""
    with drawn(picture, faces) as figure:
        stream = io.BytesIO()
        figure.savefig(stream, format="png", dpi=dpi, metadata={"Software": None})
    return stream.getvalue()


@cache
def _register(family: str, path: Path, bold: bool) -> None:
    entry = font_manager.FontEntry(fname=str(path), name=family, weight=700 if bold else 400, size="scalable")
    font_manager.fontManager.ttflist.append(entry)


@contextmanager
def drawn(picture: Picture, faces: Sequence[Face], ruler: RendererBase | None = None) -> Iterator[Figure]:
    """The finished matplotlib figure, with the house style in force. `ruler` measures its text."""
    for face in faces:
        if not face.italic:
            _register(face.family, face.path, face.bold)
        if not any(other.bold for other in faces if other.family == face.family):
            _register(face.family, face.path, True)
    # From matplotlib's defaults, so that a user's matplotlibrc changes no report.
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    style = {**defaults, **_STYLE, "font.family": family_list(faces).split(",")}
    with matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")  # the PDF renderer reports these
        width, height = size_mm(picture)
        figure = Figure((width / 25.4, height / 25.4), dpi=72)
        picture.draw(figure.add_axes((0.08, 0.16, 0.9, 0.74)))
        _label_log_axes(figure)
        _fit(figure, ruler or _svg_ruler(figure))
        yield figure


def _svg_ruler(figure: Figure) -> RendererBase:
    from matplotlib.backends.backend_svg import RendererSVG

    return RendererSVG(*figure.bbox.size, io.StringIO())


def _label_log_axes(figure: Figure) -> None:
    """matplotlib's own labels for log axes are TeX, which is off so that users' text stays text."""
    for axes in figure.axes:
        for axis in (axes.xaxis, axes.yaxis):
            if isinstance(axis.get_major_formatter(), ticker.LogFormatter):
                low, high = sorted(axis.get_view_interval())
                if high < 300 * low:
                    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
                axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}"))
            if isinstance(axis.get_minor_formatter(), ticker.LogFormatter):
                axis.set_minor_locator(ticker.NullLocator())


def _fit(figure: Figure, renderer: RendererBase) -> None:
    """Put the legend on top and give the plot the rest. One measuring pass, where layout engines make three."""
    width, height = figure.bbox.size
    legend = _add_legend(figure, renderer)
    for axes in figure.axes:
        axes.set_position(Bbox.from_extents(0.08, min(0.4, 30 / height), 0.98, max(0.6, 1 - legend / height)))
        if isinstance(axes.yaxis.get_major_locator(), ticker.MaxNLocator):
            # Other ticks for the final height might be wider than those measured.
            axes.yaxis.set_major_locator(ticker.FixedLocator(axes.get_yticks().tolist()))
    plot = figure.axes[0].bbox.frozen()
    extent = Bbox.union(
        [box for a in figure.axes if (box := a.get_tightbbox(renderer, bbox_extra_artists=[]))]
    )
    left = min(plot.x0 - extent.x0 + _PAD, width / 2)
    right = width - min(extent.x1 - plot.x1 + 2 * _PAD, width / 4)
    bottom = min(plot.y0 - extent.y0 + _PAD, height / 2)
    top = height - (extent.y1 - plot.y1) - 2 * _PAD - legend
    for axes in figure.axes:
        axes.set_position(Bbox.from_extents(left / width, bottom / height, right / width, top / height))


def _add_legend(figure: Figure, renderer: RendererBase) -> float:
    """Returns the height that the legend takes."""
    if any(axes.get_legend() for axes in figure.axes):
        return 0
    pairs = [pair for axes in figure.axes for pair in zip(*axes.get_legend_handles_labels(), strict=True)]
    if not pairs:
        return 0
    handles, labels = zip(*pairs, strict=True)
    font, size = font_manager.FontProperties(), _STYLE["font.size"]
    widths = [renderer.get_text_width_height_descent(label, font, False)[0] + 4.1 * size for label in labels]
    for rows in range(1, len(labels) + 1):
        columns = -(-len(labels) // rows)
        if sum(sorted(widths)[-columns:]) <= figure.bbox.width:
            break
    figure.legend(handles, labels, loc="upper center", ncols=columns)
    return float(size * (1.5 * rows + 0.6))
