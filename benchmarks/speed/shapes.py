"""A figure as plain shapes, in fractions of its plot, for a peer to draw with its own tools."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure

from asrp_report.compose.elements import Picture


def shapes_of(picture: Picture) -> dict[str, Any]:
    axes = Figure().add_subplot()
    picture.draw(axes)
    axes.autoscale_view()
    return {
        "height": picture.height_mm / 25.4,
        "x": _axis(axes, 0),
        "y": _axis(axes, 1),
        "legend": axes.get_legend_handles_labels()[1],
        "shapes": list(_shapes(axes)),
    }


def _axis(axes: Axes, index: int) -> dict[str, Any]:
    axis = (axes.xaxis, axes.yaxis)[index]
    places = axis.get_majorticklocs()
    fractions = (axes.transData - axes.transAxes).transform(np.column_stack([places, places]))[:, index]
    ticks = zip(fractions.tolist(), axis.get_majorticklabels(), strict=True)
    shown = [(at, label.get_text()) for at, label in ticks if -1e-9 <= at <= 1 + 1e-9]
    return {
        "title": axis.get_label_text(),
        "at": [at for at, _ in shown],
        "labels": [text for _, text in shown],
    }


def _shapes(axes: Axes) -> Iterator[dict[str, Any]]:
    def shape(kind: str, points: Any, transform: Any, text: str = "") -> dict[str, Any]:
        placed = axes.transAxes.inverted().transform(
            transform.transform(np.asarray(points, float).reshape(-1, 2))
        )
        x, y = placed[np.isfinite(placed).all(axis=1)].round(4).T.tolist()
        return {"kind": kind, "x": x, "y": y, "text": text}

    for patch in axes.patches:
        yield shape("area", patch.get_path().vertices, patch.get_transform())
    for collection in axes.collections:
        if isinstance(collection, PathCollection):
            yield shape("points", collection.get_offsets(), collection.get_offset_transform())
        else:
            kind = "line" if isinstance(collection, LineCollection) else "area"
            yield from (
                shape(kind, path.vertices, collection.get_transform()) for path in collection.get_paths()
            )
    for line in axes.lines:
        for kind, style in (("line", line.get_linestyle()), ("points", line.get_marker())):
            if style not in ("None", "none", ""):
                yield shape(kind, line.get_xydata(), line.get_transform())
    for text in axes.texts:
        yield shape("text", getattr(text, "xy", text.get_position()), axes.transData, text.get_text())
