"""Turns an outline template into blocks.

Jinja makes text, so each value that an outline prints is kept aside, and a numbered mark stands in its
place. Only the template's own words are read as Markdown; a value can never become markup.
"""

import re
import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import jinja2
from jinja2 import nodes
from markupsafe import Markup

from ..model.errors import InputError, Problem
from ..model.settings import suggestion
from ..run.evaluation import Evaluation
from ..wording.catalogue import field_names
from ..wording.numbers import number, percent
from ..wording.text import Phrase, Text
from .blocks import FrameBlock, Part
from .markdown import markdown_blocks, run_together
from .templates import Templates

_HANGUL = re.compile("[가-힣]")
_MARK = re.compile("\ue000(\\d+)\ue001")


@dataclass(frozen=True)
class Content:
    """Blocks as an outline holds them: it can print them, or test whether there are any, and no more."""

    _blocks: Sequence[FrameBlock]

    def __bool__(self) -> bool:
        return bool(self._blocks)


class OutlineRunner:
    """Runs outline templates with the names that every outline has."""

    def __init__(self, evaluation: Evaluation, **names: object) -> None:
        self._evaluation = evaluation
        self._values: list[object] = []
        # With the context as an argument, Jinja does not finalize constants while it compiles.
        finalize = jinja2.pass_context(lambda context, value: self._mark(value))
        folders = [analysis.plugin.folder for analysis in evaluation.analyses]
        self.templates = Templates(evaluation.style, folders, finalize)
        environment = self.templates.environment
        environment.globals.update(
            names, _=_sentence, section=self._section, language=evaluation.report.language
        )
        environment.filters.update(number=_printing(number), percent=_printing(percent))

    def run(self, *names: str, **context: object) -> list[FrameBlock]:
        """The blocks that the first of the named outlines that exists prints."""
        blocks = self.blocks(self.templates.render(*names, **context))
        for name in names:
            if self._evaluation.style and (self._evaluation.style / name).is_file():
                self._refuse_lost_content(name, f"default:{names[-1]}")
        return blocks

    def _refuse_lost_content(self, name: str, default: str) -> None:
        """Of an outline that extends another, Jinja drops in silence all but the blocks that the other has."""
        source = self.templates.source(name) or ""
        tree = self.templates.environment.parse(source)
        known = re.findall(r"{% block (\w+)", self.templates.source(default) or "")
        for node in tree.body if tree.find(nodes.Extends) else ():
            if isinstance(node, nodes.Block):
                if node.name not in known and f"self.{node.name}(" not in source:
                    message = Text("The outline that this one extends has no such block.")
                    raise InputError(
                        Problem(message, suggestion(node.name, known), name, row=node.lineno, value=node.name)
                    )
            elif isinstance(node, nodes.Output | nodes.CallBlock) and not _is_blank(node):
                raise outside_blocks(name, default, node.lineno)

    def _mark(self, value: object) -> Markup:
        if isinstance(value, Markup | jinja2.Undefined):
            return Markup(str(value))  # what a block or macro printed; an undefined name fails here
        if isinstance(value, Mapping) or callable(value):
            lacking = f"one of its keys: {', '.join(value)}" if isinstance(value, Mapping) else "its ()"
            raise TypeError(f"this cannot be printed without {lacking}")
        self._values.append(value)
        return Markup(f"\ue000{len(self._values) - 1}\ue001")

    def blocks(self, output: str) -> list[FrameBlock]:
        blocks: list[FrameBlock] = []
        start = 0
        for match in _MARK.finditer(output):
            if isinstance(value := self._values[int(match[1])], Content):
                blocks += [*self._paragraphs(output[start : match.start()]), *value._blocks]
                start = match.end()
        return [*blocks, *self._paragraphs(output[start:])]

    def _paragraphs(self, text: str) -> list[FrameBlock]:
        for paragraph in re.split(r"\n\s*\n", text):
            self._warn_if_english(_MARK.sub("…", paragraph))
        return markdown_blocks(text, self._with_values)

    def _warn_if_english(self, typed: str) -> None:
        if (
            self._evaluation.report.language == "ko"
            and re.search("[a-z]{3}", typed)
            and not _HANGUL.search(typed)
        ):
            warning = Text(
                'An outline prints English in this Korean report: "{text}". Write it as _("…") and translate it '
                "in the house style's locale/ko.po, or choose the wording by language.",
                text=textwrap.shorten(typed, 60, placeholder="…"),
            )
            self._evaluation.warn(warning)

    def _is_typed(self, value: str) -> bool:
        """Whether it stands in quotes in the house style's outlines, and so is no title or name from the spec."""
        files = self._evaluation.style.glob("*.outline") if self._evaluation.style else ()
        quoted = [f"{quote}{value}{quote}".encode() for quote in "\"'"]
        return any(text in file.read_bytes() for file in files for text in quoted)

    def _with_values(self, text: str) -> list[object]:
        pieces = _MARK.split(text)
        return [self._values[int(piece)] if index % 2 else piece for index, piece in enumerate(pieces)]

    def _section(
        self,
        title: Phrase,
        id: str | None = None,
        *,
        appendix: bool = False,
        numbered: bool = True,
        new_page: bool = False,
        caller: Callable[[], str],
    ) -> Markup:
        if not isinstance(title, Text | str):
            raise TypeError("a section's title must be text")
        if isinstance(title, str) and self._is_typed(title):
            self._warn_if_english(title)
        if isinstance(title, Markup):
            title = run_together(self._with_values(str(title)))
        part = Part(
            title,
            self.blocks(caller()),
            id and f"@{id}",
            "appendix" if appendix else "number" if numbered else "none",
            new_page,
        )
        return self._mark(Content([part]))


def outside_blocks(file: str, default: str, row: int | None = None) -> InputError:
    """The fault of an outline that has content where it would not be printed."""
    line = f'{{% extends "{default}" %}}'
    remedy = Text("Begin it with {line}, and write inside blocks.", line=line)
    return InputError(Problem(Text("This outline has content that is in no block."), remedy, file, row=row))


def _is_blank(node: nodes.Output | nodes.CallBlock) -> bool:
    return all(
        isinstance(part, nodes.TemplateData) and part.data.isspace() for part in node.iter_child_nodes()
    )


def _sentence(template: str, /, **values: object) -> Text:
    if missing := field_names(template) - values.keys():
        raise ValueError(f"the sentence has no value for {{{min(missing)}}}")
    return Text(template, **values)


def _printing(form: Callable[..., object]) -> Callable[..., object]:
    return lambda value, *args, **options: form(None if value is None else float(value), *args, **options)
