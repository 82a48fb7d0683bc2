"""XML written as strings, which is fast. A plain `str` is always escaped, so users' text stays text."""

import re
from collections.abc import Mapping
from html import escape


class Xml(str):
    __slots__ = ()


def joined(*children: str) -> Xml:
    return Xml("".join(child if isinstance(child, Xml) else escape(child, quote=False) for child in children))


def tag(name: str, attributes: Mapping[str, object], *children: str) -> Xml:
    """An attribute whose value is `None` is left out."""
    listed = "".join(
        f' {key}="{escape(str(value))}"' for key, value in attributes.items() if value is not None
    )
    return Xml(f"<{name}{listed}>{joined(*children)}</{name}>" if children else f"<{name}{listed}/>")


def pieces(text: str) -> list[str]:
    """The text cut at its tabs and line ends, which are pieces of their own."""
    return [piece for piece in re.split(r"([\t\n])", re.sub(r"\r\n?|[\u2028\u2029]", "\n", text)) if piece]
