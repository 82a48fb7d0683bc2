"""Stand-ins of a figure's shape, so that pages can be laid out while the figures are drawn."""

import io
import re

from ..compose.elements import Picture

WIDTH_MM = 166


def size_mm(picture: Picture) -> tuple[int, int]:
    return WIDTH_MM, max(1, round(picture.height_mm))


def placeholder(picture: Picture, index: int) -> bytes:
    """A grey PNG whose first pixels spell its index."""
    from PIL import Image

    width, height = size_mm(picture)
    stream = io.BytesIO()
    Image.frombytes("L", (width, height), (b"figure %d" % index).ljust(width * height)).save(stream, "PNG")
    return stream.getvalue()


def index_of(pixels: bytes) -> int | None:
    spelt = re.match(rb"figure (\d+) ", pixels)
    return int(spelt[1]) if spelt else None
