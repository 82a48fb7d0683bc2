"""The logo and the figures as PNG, which every word processor reads."""

import io
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PIL import Image as Bitmap
from PIL import ImageOps

from ...compose.elements import Picture
from .. import fonts
from ..editable import TEXT_WIDTH_MM
from .model import Image

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LOGO_MM = (55, 22)
_LOGO_PIXELS = (1300, 520)  # 600 dpi


def logo_image(content: bytes, alt: str) -> Image:
    """Upright, in RGB, and no larger than its place on the cover."""
    with Bitmap.open(io.BytesIO(content)) as original:
        logo = ImageOps.exif_transpose(original).convert("RGBA")
    scale = min(_LOGO_MM[0] / logo.width, _LOGO_MM[1] / logo.height, 25.4 / 96)
    size = logo.width * scale, logo.height * scale
    logo.thumbnail(_LOGO_PIXELS)
    stream = io.BytesIO()
    logo.save(stream, "png", icc_profile=None)
    return Image(stream.getvalue(), *size, alt)


def figure_image(picture: Picture, style: Path | None) -> Image:
    """Refuses a character that would be drawn as a box: in a bitmap no other font can stand in."""
    from matplotlib.text import Text

    from ..figures import figure_png

    drawn: list[Axes] = []

    def draw(axes: "Axes") -> None:
        drawn.append(axes)
        picture.draw(axes)

    faces = fonts.faces(style)
    png = figure_png(replace(picture, draw=draw), faces)
    text = "\n".join(label.get_text() for axes in drawn for label in axes.figure.findobj(Text))
    fonts.refuse_missing(text, fonts.share_out(text, faces)[1])
    return Image(png, TEXT_WIDTH_MM, picture.height_mm, picture.alt)
