"""LaTeX as a formula that Word can edit (OMML), by way of MathML."""

import re
from collections.abc import Sequence
from functools import cache
from xml.etree.ElementTree import Element, fromstring

from ...model.errors import PluginError
from .markup import Xml, joined, tag, w

_CLOSERS = {"(": ")", "[": "]", "{": "}", "|": "|", "‖": "‖", "⌈": "⌉", "⌊": "⌋", "⟨": "⟩"}
_BIG_OPERATORS = frozenset("∑∏∐∫∬∭∮⋃⋂")
_ENDS_AN_OPERAND = frozenset("=<>≤≥≠≈∼≡∝→,;+−±")
_ACCENTS = {
    "^": "\u0302",
    "~": "\u0303",
    "˜": "\u0303",
    "¯": "\u0305",
    "˙": "\u0307",
    "¨": "\u0308",
    "→": "\u20d7",
}
_BARS = frozenset("―‾_")
_SCRIPTS = {
    "msub": ("sub",),
    "msup": ("sup",),
    "msubsup": ("sub", "sup"),
    "munder": ("sub",),
    "mover": ("sup",),
    "munderover": ("sub", "sup"),
}
_THIN, _EM = "\u2009", "\u2003"


@cache
def office_math(latex: str) -> Xml:
    from latex2mathml.converter import convert

    try:
        mathml = fromstring(convert(latex.replace("{aligned}", "{align*}"), display="block"))
        return _m("oMathPara", _m("oMath", _row(list(mathml))))
    except Exception as error:
        raise PluginError(f"the formula {latex!r} cannot be typeset: {error!r}") from error


def _m(name: str, *children: str) -> Xml:
    return tag(f"m:{name}", {}, *children)


def _settings(of: str, **values: object) -> Xml:
    return _m(f"{of}Pr", *(tag(f"m:{name}", {"m:val": value}) for name, value in values.items()))


def _text(text: str, upright: bool = False, prose: bool = False) -> Xml:
    look = _settings("r", nor=1) if prose else _settings("r", sty="p") if upright else ""
    font = w("rPr", w("rFonts", ascii="Cambria Math", hAnsi="Cambria Math"))
    return _m("r", look, font, tag("m:t", {"xml:space": "preserve"}, text))


def _symbol(node: Element) -> str:
    """The character of a token, with or without scripts."""
    base = node[0] if node.tag.rpartition("}")[2] in _SCRIPTS else node
    return "" if _kind(base) == "mtext" else base.text or ""


def _kind(node: Element) -> str:
    return node.tag.rpartition("}")[2]


def _row(nodes: Sequence[Element]) -> Xml:
    """MathML lists brackets and sums beside their operands; OMML nests the operands in them."""
    parts, at = [], 0
    while at < len(nodes):
        node, end = nodes[at], _closer(nodes, at)
        if end is not None:
            inner = _fenced(_symbol(node), _row(nodes[at + 1 : end]), _symbol(nodes[end]))
            parts.append(_scripted(nodes[end], inner) if len(nodes[end]) else inner)
        elif _symbol(node) in _BIG_OPERATORS:
            end = _operand_end(nodes, at)
            parts.append(_big_operator(node, _row(nodes[at + 1 : end + 1])))
        else:
            parts.append(_node(node))
            if _is_function(node) and at + 1 < len(nodes) and _symbol(nodes[at + 1]).isalnum():
                parts.append(_text(_THIN, prose=True))
        at = (at if end is None else end) + 1
    return joined(*parts)


def _is_function(node: Element) -> bool:
    return bool(re.fullmatch("[A-Za-z]{2,}", _symbol(node)))


def _closer(nodes: Sequence[Element], start: int) -> int | None:
    opener, depth = _symbol(nodes[start]), 1
    if opener not in _CLOSERS or len(nodes[start]):
        return None
    for at in range(start + 1, len(nodes)):
        symbol = _symbol(nodes[at])
        depth += -1 if symbol == _CLOSERS[opener] else symbol == opener
        if depth == 0:
            return at
    return None


def _operand_end(nodes: Sequence[Element], start: int) -> int:
    at = start + 1
    while at < len(nodes) and (at == start + 1 or _symbol(nodes[at]) not in _ENDS_AN_OPERAND):
        at = (_closer(nodes, at) or at) + 1
    return at - 1


def _node(node: Element) -> Xml:
    kind, children, text = _kind(node), list(node), node.text or ""
    match kind:
        case "mi" | "mn" | "mo":
            is_upright = (len(text) > 1 and kind != "mn") or node.get("mathvariant") == "normal"
            # LibreOffice reads a lone bracket or bar as syntax unless it is marked as prose.
            return _text(text, is_upright, prose=text in (*_CLOSERS, *_CLOSERS.values(), "∣", "*", "%"))
        case "mtext":
            return _text(text, prose=True)
        case "mspace":
            ems = (
                float(re.sub("[a-z]", "", node.get("width", "0")) or 0)
                if "neg" not in node.get("width", "")
                else 0
            )
            return _text(_EM * round(ems) or _THIN, prose=True) if ems > 0 else Xml()
        case "mfrac":
            look = _settings("f", type="noBar") if node.get("linethickness") == "0" else ""
            return _m("f", look, _m("num", _row(children[:1])), _m("den", _row(children[1:])))
        case "msqrt":
            return _m("rad", _settings("rad", degHide=1), _m("deg"), _m("e", _row(children)))
        case "mroot":
            return _m("rad", _m("deg", _row(children[1:])), _m("e", _row(children[:1])))
        case "mtable":
            return _matrix(children)
        case "mphantom":
            return Xml()
        case "mrow" if len(children) > 1 and children[0].get("form") == "prefix":
            is_closed = children[-1].get("form") == "postfix"
            inner, closer = (children[1:-1], children[-1].text or "") if is_closed else (children[1:], "")
            return _fenced(children[0].text or "", _row(inner), closer)
    return _scripted(node, _row(children[:1])) if kind in _SCRIPTS else _row(children)


def _fenced(opener: str, inner: Xml, closer: str) -> Xml:
    return _m("d", _settings("d", begChr=opener, endChr=closer), _m("e", inner))


def _scripts(node: Element) -> dict[str, Xml]:
    return {
        place: _row([script]) for place, script in zip(_SCRIPTS.get(_kind(node), ()), node[1:], strict=True)
    }


def _scripted(node: Element, base: Xml) -> Xml:
    kind, mark, scripts = _kind(node), node[1].text or "", _scripts(node)
    if kind in ("mover", "munder") and mark in _BARS:
        return _m("bar", _settings("bar", pos="top" if kind == "mover" else "bot"), _m("e", base))
    if kind == "mover" and mark in _ACCENTS:
        return _m("acc", _settings("acc", chr=_ACCENTS[mark]), _m("e", base))
    if kind.startswith("msu"):
        name = "s" + "".join(place.title() for place in scripts)
        return _m(name, _m("e", base), *(_m(place, script) for place, script in scripts.items()))
    for place, script in scripts.items():
        base = _m("limLow" if place == "sub" else "limUpp", _m("e", base), _m("lim", script))
    return base


def _big_operator(node: Element, operand: Xml) -> Xml:
    symbol, limits = _symbol(node), _scripts(node)
    hidden = {f"{place}Hide": 1 for place in ("sub", "sup") if place not in limits}
    look = _settings("nary", chr=symbol, limLoc="subSup" if symbol in "∫∬∭∮" else "undOvr", **hidden)
    return _m(
        "nary", look, _m("sub", limits.get("sub", "")), _m("sup", limits.get("sup", "")), _m("e", operand)
    )


def _matrix(rows: Sequence[Element]) -> Xml:
    columns = max(map(len, rows))
    cells = ([*(_row(list(cell)) for cell in row), *[""] * (columns - len(row))] for row in rows)
    return _m("m", *(_m("mr", *(_m("e", cell) for cell in row)) for row in cells))
