"""Turns each placeholder image of a laid-out PDF into its figure or formula, which so keeps its place and its tag."""

import io
from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import pikepdf
from pikepdf import Dictionary, Name

from ..placeholders import address_in
from .formula_paths import Outlines
from .lettering import Lettering

if TYPE_CHECKING:
    from .canvas import Canvas


def fill_frames(content: bytes, drawings: Mapping[str, "Canvas | Outlines"], lettering: Lettering) -> bytes:
    """The compressed PDF, with each drawing in the frame that has its address."""
    with pikepdf.open(io.BytesIO(content)) as pdf:
        fonts = lettering.embed(pdf)
        # All pages share their resources, and these hold every image.
        for _, stream in pdf.pages[0].obj.Resources.XObject.items():
            is_grey_png = stream.get("/ColorSpace") == Name.DeviceGray and "/DecodeParms" in stream
            if (
                isinstance(stream, pikepdf.Stream)
                and is_grey_png
                and (address := address_in(stream.read_bytes()))
            ):
                _fill(pdf, stream, drawings[address], fonts)
        output = io.BytesIO()
        pdf.save(output, deterministic_id=True, fix_metadata_version=False)
    return output.getvalue()


def _fill(pdf: pikepdf.Pdf, frame: pikepdf.Stream, canvas: "Canvas | Outlines", fonts: Dictionary) -> None:
    for key in set(frame.keys()) - {"/Type", "/Length"}:
        del frame[key]
    frame.write("\n".join(canvas.operators).encode())
    frame.Subtype, frame.BBox = Name.Form, pikepdf.Array([0, 0, canvas.width, canvas.height])
    # An image fills the unit square.
    x, y = (Decimal(f"{1 / side:.9f}") for side in (canvas.width, canvas.height))
    frame.Matrix = pikepdf.Array([x, 0, 0, y, 0, 0])
    if isinstance(canvas, Outlines):
        frame.Resources = Dictionary()
        return
    frame.Resources = Dictionary(
        Font=fonts,
        ExtGState={name: Dictionary(CA=stroke, ca=fill) for (stroke, fill), name in canvas.opacities.items()},
        XObject={name: _image(pdf, pixels) for name, pixels in canvas.images.items()},
    )


def _image(pdf: pikepdf.Pdf, rgba: Any) -> pikepdf.Stream:
    height, width, _ = rgba.shape
    shape = {
        "Type": Name.XObject,
        "Subtype": Name.Image,
        "Width": width,
        "Height": height,
        "BitsPerComponent": 8,
    }
    image = pdf.make_stream(rgba[..., :3].tobytes(), ColorSpace=Name.DeviceRGB, **shape)
    if rgba[..., 3].min() < 255:
        image.SMask = pdf.make_stream(rgba[..., 3].tobytes(), ColorSpace=Name.DeviceGray, **shape)
    return image
