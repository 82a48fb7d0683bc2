"""Stand-ins of the shape of a figure or formula, so that pages can be laid out while those are drawn."""

import io
import re

from ..compose.elements import Picture

WIDTH_MM = 166
_SCHEME = "report:"


def size_mm(picture: Picture) -> tuple[int, int]:
    """The width and height of a figure."""
    return WIDTH_MM, max(1, round(picture.height_mm))


def placeholder(address: str, size: tuple[int, int]) -> bytes:
    """A grey PNG whose first pixels spell its address."""
    from PIL import Image

    spelt, stream = address.removeprefix(_SCHEME).encode(), io.BytesIO()
    Image.frombytes("L", size, spelt.ljust(size[0] * size[1])).save(stream, "PNG")
    return stream.getvalue()


def address_in(pixels: bytes) -> str | None:
    """The address that a placeholder's pixels spell; `None` for any other image."""
    spelt = re.match(rb"((?:figure|formula)-\d+) ", pixels)
    return _SCHEME + spelt[1].decode() if spelt else None
