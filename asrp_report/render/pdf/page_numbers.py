"""Fills in the pages of the contents after the layout. Left to WeasyPrint, they are laid out three times."""

import re
from collections.abc import Sequence
from typing import Any

_REFERENCE = '" " target-counter(attr(href), page)'
_BLANK = "\u2060000"  # the word joiner tells it from a house style's own text
_OWN_NUMBERING = re.compile(r"counter-(reset|set|increment)\s*:[^;}]*\bpage\b")


def with_blank_numbers(html: str) -> str:
    """As it is, where a house style numbers the pages in its own way."""
    head, end, body = html.partition("</style>")
    return html if _OWN_NUMBERING.search(html) else head.replace(_REFERENCE, f'"{_BLANK}"') + end + body


def fill_in_numbers(pages: Sequence[Any]) -> None:
    """Replaces each blank in the contents with the page of its target."""
    numbers = {f"#{anchor}": n for n, page in reversed([*enumerate(pages, 1)]) for anchor in page.anchors}
    for page in pages:
        for box in page._page_box.descendants() if page.links else ():
            if box.element_tag == "a::after" and getattr(box, "text", "") == _BLANK:
                number = str(numbers.get(box.element.get("href"), ""))
                box.position_x += box.width * (1 - len(number) / _BLANK.count("0"))
                box.text = box.pango_layout.text = number
