"""A matplotlib renderer that writes PDF operators.

WeasyPrint takes longer to read a figure as SVG than matplotlib takes to draw it. matplotlib's own PDF
backend is as slow with TrueType fonts, and its Type 3 fonts and patterns cannot be validated as PDF/A.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.font_manager import FontProperties, weight_dict
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from ...compose.elements import Picture
from ..figures import drawn
from ..placeholders import size_mm
from .lettering import Lettering

_CAPS, _JOINS = ("butt", "round", "projecting"), ("miter", "round", "bevel")
_HATCH_TILE = 72
_IMAGE_MAGNIFICATION = 3


def draw_figure(picture: Picture, lettering: Lettering) -> "Canvas":
    """Draws a figure as PDF operators."""
    canvas = Canvas(size_mm(picture), lettering)
    with drawn(picture, lettering.faces, canvas) as figure:
        figure.draw(canvas)
    return canvas


def _numbers(*values: Any) -> str:
    return " ".join(f"{value:.3f}" for value in values)


def _outline(path: Any, transform: Transform | None, clip: Any = None) -> str:
    operators, last = [], [0.0, 0.0]
    for vertices, code in path.iter_segments(transform, clip=clip, simplify=path.should_simplify):
        points = vertices.tolist()
        if code == Path.CURVE3:
            x, y, *end = points
            thirds = [(a + 2 * b) / 3 for a, b in zip(last + end, (x, y, x, y), strict=True)]
            points, code = thirds + end, Path.CURVE4
        operator = "m" if code == Path.MOVETO else "l" if code == Path.LINETO else "c"
        operators.append("h" if code == Path.CLOSEPOLY else f"{_numbers(*points)} {operator}")
        last = points[-2:]
    return " ".join(operators)


def _style(font: FontProperties) -> tuple[bool, bool]:
    """Bold, and italic."""
    weight = font.get_weight()
    return (weight_dict[weight] if isinstance(weight, str) else weight) > 500, font.get_style() != "normal"


class Canvas(RendererBase):
    """Collects the operators, opacities and images of one figure."""

    def __init__(self, size_mm: tuple[int, int], lettering: Lettering) -> None:
        super().__init__()
        self.width, self.height = (side / 25.4 * 72 for side in size_mm)
        self._lettering = lettering
        self.operators: list[str] = []
        self.opacities: dict[tuple[float, float], str] = {}
        """Of stroke and fill -> the name that the operators use."""
        self.images: dict[str, Any] = {}

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def get_image_magnification(self) -> float:
        return _IMAGE_MAGNIFICATION

    @contextmanager
    def _clipped(self, gc: GraphicsContextBase) -> Iterator[None]:
        self.operators.append("q")
        if (box := gc.get_clip_rectangle()) is not None:
            self.operators.append(f"{_numbers(*box.bounds)} re W n")
        path, transform = gc.get_clip_path()
        if path is not None:
            self.operators.append(f"{_outline(path, transform)} W n")
        yield
        self.operators.append("Q")

    def _ink(self, stroke: Any, fill: Any) -> None:
        if (opacity := (round(float(stroke[3]), 3), round(float(fill[3]), 3))) != (1, 1):
            self.operators.append(f"{self.opacities.setdefault(opacity, f'/A{len(self.opacities)}')} gs")
        self.operators.append(f"{_numbers(*stroke[:3])} RG {_numbers(*fill[:3])} rg")

    def _pen(self, gc: GraphicsContextBase, face: Any) -> str:
        """Sets the colours and the line, and returns the operator that paints with them."""
        stroke, fill = gc.get_rgb(), (0, 0, 0, 0) if face is None else (*face, 1)[:4]
        if face is not None and gc.get_forced_alpha():
            fill = (*face[:3], gc.get_alpha())
        is_stroked, is_filled = gc.get_linewidth() > 0 and stroke[3] > 0, fill[3] > 0
        self._ink(stroke if is_stroked else (0, 0, 0, 1), fill if is_filled else (0, 0, 0, 1))
        offset, dashes = gc.get_dashes()
        self.operators.append(
            f"{gc.get_linewidth():.3f} w {_CAPS.index(gc.get_capstyle())} J {_JOINS.index(gc.get_joinstyle())} j "
            f"[{'' if dashes is None else _numbers(*np.asarray(dashes))}] {offset or 0:.3f} d"
        )
        return "nSfB"[bool(is_stroked) + 2 * bool(is_filled)]

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        is_line = rgbFace is None and not gc.get_hatch()
        if not (outline := _outline(path, transform, (0, 0, self.width, self.height) if is_line else None)):
            return
        with self._clipped(gc):
            self.operators.append(f"{outline} {self._pen(gc, rgbFace)}")
        if gc.get_hatch():
            self._hatch(gc, outline, path.get_extents(transform).extents)

    def _hatch(self, gc: GraphicsContextBase, outline: str, extents: Any) -> None:
        left, bottom, right, top = (np.clip(extents, 0, [self.width, self.height] * 2) // _HATCH_TILE).astype(
            int
        )
        tile, colour = _outline(gc.get_hatch_path(), Affine2D().scale(_HATCH_TILE)), gc.get_hatch_color()
        with self._clipped(gc):
            self._ink(colour, colour)
            self.operators.append(f"{outline} W n {gc.get_hatch_linewidth():.3f} w")
            for x, y in product(range(left, right + 1), range(bottom, top + 1)):
                self.operators.append(f"q 1 0 0 1 {x * _HATCH_TILE} {y * _HATCH_TILE} cm {tile} B Q")

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: Any = None,
    ) -> None:
        if not (marker := _outline(marker_path, marker_trans)):
            return
        with self._clipped(gc):
            paint = self._pen(gc, rgbFace)
            for x, y in trans.transform(np.asarray(path.vertices)).tolist():
                if 0 <= x <= self.width and 0 <= y <= self.height:
                    self.operators.append(f"q 1 0 0 1 {x:.3f} {y:.3f} cm {marker} {paint} Q")

    def draw_image(self, gc: GraphicsContextBase, x: float, y: float, im: Any, transform: Any = None) -> None:
        height, width = (side / _IMAGE_MAGNIFICATION for side in im.shape[:2])
        self.images[name := f"/I{len(self.images)}"] = im[::-1]
        with self._clipped(gc):
            self.operators.append(f"{_numbers(width, 0, 0, height, x, y)} cm {name} Do")

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if ismath:
            return super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        runs = " ".join(self._lettering.operators(s, *_style(prop), prop.get_size_in_points()))
        with self._clipped(gc):
            self._ink(gc.get_rgb(), gc.get_rgb())
            self.operators.append(f"BT {_numbers(cos, sin, -sin, cos, x, y)} Tm {runs} ET")
        return None

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        if ismath:
            return super().get_text_width_height_descent(s, prop, ismath)
        (width, above, below), size = self._lettering.measure(s, *_style(prop)), prop.get_size_in_points()
        return size * width, size * (above + below), size * below
