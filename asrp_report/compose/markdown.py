"""The author's own paragraphs: emphasis, lists and headings. HTML, links and images stay as typed."""

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from ..wording.text import Text
from ..wording.translator import Run
from .blocks import Callout, FrameBlock, Steps

if TYPE_CHECKING:
    from markdown_it.tree import SyntaxTreeNode

_MARKUP = re.compile(r"[*_#\\\r]|\S  +$|^\s*([-+]|\d+[.)])", re.MULTILINE)
Split = Callable[[str], Sequence[object]]
"""Parts a stretch of text into the words typed and the values quoted between them."""


def markdown_blocks(source: str | None, split: Split = lambda text: [text]) -> list[FrameBlock]:
    """The paragraphs and lists of a text."""
    if not source or not source.strip():
        return []
    if not _MARKUP.search(source):  # spares most reports the loading of a parser
        paragraphs = re.split(r"\n\s*\n", source.strip())
        return [Callout(run_together(split(re.sub(r"\s*\n\s*", " ", text)))) for text in paragraphs]
    from markdown_it import MarkdownIt
    from markdown_it.tree import SyntaxTreeNode

    parser = MarkdownIt("zero").enable(["emphasis", "list", "heading", "newline", "escape"])
    return [_block(node, split) for node in SyntaxTreeNode(parser.parse(textwrap.dedent(source))).children]


def run_together(pieces: Sequence[object]) -> Text:
    """The pieces as one sentence, with nothing between them."""
    values = {f"r{index}": piece for index, piece in enumerate(pieces)}
    return Text("".join(f"{{{name}}}" for name in values), **values)


def _block(node: "SyntaxTreeNode", split: Split) -> FrameBlock:
    if node.type.endswith("_list"):
        items = [_sentence(item, split) for item in node.children]
        return Steps(items, node.type == "ordered_list", int(node.attrs.get("start", 1)))
    return Callout(_sentence(node, split))


def _sentence(node: "SyntaxTreeNode", split: Split) -> Text:
    runs = _runs(node, Run("", bold=node.type == "heading"))
    return run_together([_styled(piece, run) for run in runs for piece in split(run.text)])


def _styled(piece: object, style: Run) -> object:
    if isinstance(piece, str):
        return style._replace(text=piece)
    return Text("**{value}**", value=piece) if style.bold else piece


def _runs(node: "SyntaxTreeNode", style: Run) -> Iterator[Run]:
    for index, child in enumerate(node.children):
        if child.type == "list_item":
            yield Run(f"\n{child.info}{child.markup} ")
        elif child.type == "paragraph" and index:
            yield Run("\n")
        if child.type in ("softbreak", "hardbreak"):
            yield style._replace(text=" " if child.type == "softbreak" else "\n")
        elif child.type == "text":
            yield style._replace(text=child.content)
        else:
            bold, italic = style.bold or child.type == "strong", style.italic or child.type == "em"
            yield from _runs(child, Run("", bold, italic))
