"""XML written as strings, which is fast. A plain `str` is always escaped, so users' text stays text."""

import re
from collections.abc import Mapping
from functools import lru_cache
from html import escape

_LINE_END = re.compile("\r\n?|[\u2028\u2029]")
_BREAK = re.compile("([\t\n])")


class Xml(str):
    __slots__ = ()


def joined(*children: str) -> Xml:
    return Xml("".join([child if type(child) is Xml else escape(child, quote=False) for child in children]))


def tag(name: str, attributes: Mapping[str, object], *children: str) -> Xml:
    """An attribute whose value is `None` is left out."""
    listed = "".join(map(_attribute, attributes, attributes.values()))
    return Xml(f"<{name}{listed}>{joined(*children)}</{name}>" if children else f"<{name}{listed}/>")


@lru_cache(maxsize=4096, typed=True)
def _attribute(key: str, value: object) -> str:
    return "" if value is None else f' {key}="{escape(str(value))}"'


def pieces(text: str) -> list[str]:
    """The text cut at its tabs and line ends, which are pieces of their own."""
    return [piece for piece in _BREAK.split(_LINE_END.sub("\n", text)) if piece]
