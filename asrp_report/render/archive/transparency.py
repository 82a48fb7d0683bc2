"""PDF/A-1 forbids transparency: gives a document the same look on white paper without it."""

import io
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pikepdf
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.colors import to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text as Label
from PIL import Image

from ...compose.elements import Document, Element, Picture
from ...model.errors import InputError, Problem
from ...wording.text import Text

_COLOURS: dict[type, tuple[str, ...]] = {
    Collection: ("facecolor", "edgecolor"),
    Patch: ("facecolor", "edgecolor"),
    Line2D: ("markerfacecolor", "markeredgecolor", "color"),
    Label: ("color",),
}


def without_transparency(document: Document) -> Document:
    """The document with its logo and figures flattened on to white."""

    def flattened(elements: Sequence[Element]) -> list[Element]:
        return [replace(e, draw=partial(_draw, e.draw)) if isinstance(e, Picture) else e for e in elements]

    cover = replace(document.cover, logo=document.cover.logo and _on_white(document.cover.logo))
    return replace(document, cover=cover, summary=flattened(document.summary), body=flattened(document.body))


def _on_white(logo: bytes) -> bytes:
    with Image.open(io.BytesIO(logo)) as image:
        if not image.has_transparency_data:
            return logo
        paper, stream = Image.new("RGBA", image.size, "white"), io.BytesIO()
        Image.alpha_composite(paper, image.convert("RGBA")).convert("RGB").save(stream, "PNG")
    return stream.getvalue()


def _draw(draw: Callable[[Axes], object], axes: Axes) -> None:
    draw(axes)
    for artist in axes.figure.findobj():
        properties = next((names for kind, names in _COLOURS.items() if isinstance(artist, kind)), ())
        _make_opaque(artist, properties)
        if isinstance(artist, Label) and artist.get_bbox_patch():
            _make_opaque(artist.get_bbox_patch(), _COLOURS[Patch])


def _make_opaque(artist: Any, properties: Sequence[str]) -> None:
    # Patches and collections have their alpha in their colours already.
    alpha = artist.get_alpha() if isinstance(artist, Line2D | Label) else None
    colours = {name: to_rgba_array(getattr(artist, f"get_{name}")(), alpha) for name in properties}
    if not any(0 < a < 1 for rgba in colours.values() for a in rgba[:, 3]):
        return
    artist.set_alpha(None)
    for name, rgba in colours.items():
        tints = [(*(1 - a * (1 - c) for c in rgb), float(a > 0)) for *rgb, a in rgba.tolist()]
        getattr(artist, f"set_{name}")(
            (tints if isinstance(artist, Collection) else tints[0]) if tints else "none"
        )
    if not isinstance(artist, Label):
        artist.set_zorder(artist.get_zorder() / 100)  # behind all that used to show through it


def drop_transparency(pdf: pikepdf.Pdf) -> None:
    """Remove what WeasyPrint declares without using it, and refuse what is really used."""
    for page in pdf.pages:
        if "/Tabs" in page.obj:
            del page.obj["/Tabs"]
    for member in pdf.objects:
        if not isinstance(member, pikepdf.Dictionary | pikepdf.Stream):
            continue
        if "/SMask" in member or _is_translucent(member) or _is_translucent(member.get("/Resources", {})):
            message = Text("PDF/A-1b allows no transparency, and a figure or the house style uses it.")
            raise InputError(
                Problem(message, Text('Remove it, or set archive = "pdf/a-3".'), setting="archive")
            )
        if "/Group" in member:
            del member["/Group"]


def _is_translucent(resources: Any) -> bool:
    return any(
        0 < state.get("/ca", 1) < 1 or 0 < state.get("/CA", 1) < 1 or "/SMask" in state
        for _, state in resources.get("/ExtGState", {}).items()
    )
