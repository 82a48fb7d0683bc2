"""One analysis's part of the report, as its chapter outline arranges it."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from ..kit.phrases import sentences
from ..model.chapter import Bullets, Chapter, Figure, Formula, Section, Table
from ..model.findings import Caution
from ..model.settings import suggestion
from ..run.evaluation import Analysis, Evaluation
from ..run.result import plain
from ..wording.text import Phrase, Ref, Text
from .blocks import FrameBlock, Part, Scope
from .conclusion import MOST_KEY_FIGURES, key_figure_panel, storage_life_figure
from .data_appendix import data_tables, files_read, settings_in_force
from .decision_sheet import DecisionSheet
from .outline_language import Content, OutlineRunner, outside_blocks

_ABOUT_THE_SPEC = ("later_than_report", "item_assumed")
Exhibit = Section | Table | Figure | Formula


class AnalysisView:
    """An analysis as the outlines see it. `view["results"]` or `view.results` is that part of its chapter."""

    def __init__(self, analysis: Analysis, parts: Mapping[str, Sequence[FrameBlock]]) -> None:
        self._analysis, self._parts = analysis, parts
        self.title, self.plugin, self.item = analysis.title, analysis.plugin.name, analysis.header.item

    @cached_property
    def values(self) -> Any:
        return plain(self._analysis.findings.values)

    @cached_property
    def settings(self) -> Any:
        return self._analysis.settings.model_dump(mode="json")

    def __getitem__(self, name: str) -> Content:
        blocks = self._parts[name]
        return Content([Scope(self._analysis, blocks)] if blocks else [])


class ChapterOutline:
    """Runs `<plugin>.chapter.outline`, or else `chapter.outline`, and keeps the `parts` that it defines."""

    def __init__(
        self,
        evaluation: Evaluation,
        analysis: Analysis,
        chapter: Chapter,
        sheet: DecisionSheet,
        runner: OutlineRunner,
    ) -> None:
        self.analysis, self._evaluation, self._runner = analysis, evaluation, runner
        self.parts: dict[str, Sequence[FrameBlock]] = {}
        self.view = AnalysisView(analysis, self.parts)
        self._file = f"{analysis.plugin.name}.chapter.outline"
        self._by_id: dict[str, Exhibit] = {}
        self._shown: set[str] = set()
        self._hidden: set[str] = set()
        with analysis.plugin.blamed("present"):
            given = _given_parts(evaluation, analysis, chapter, sheet)
            for block in _walk([*(block for part in given.values() for block in part), *chapter.limits]):
                analysis.say.note_if_english(_title(block) if isinstance(block, Exhibit) else block)
                if isinstance(block, Exhibit) and block.id:
                    if block.id in self._by_id:
                        raise ValueError(f"two blocks have the id {block.id!r}")
                    self._by_id[block.id] = block
            self._run(given)
        self.titles = {id: _title(block) for id, block in self._by_id.items()}

    def _run(self, given: Mapping[str, Sequence[FrameBlock]]) -> None:
        if self._runner.run(
            self._file,
            "chapter.outline",
            analysis=self.view,
            given={name: Content(blocks) for name, blocks in given.items()},
            part=self._part,
            show=self._show,
            hide=self._hide,
            ref=lambda id: Ref(id if id in self._by_id else f"@{id}"),
        ):
            raise outside_blocks(self._file, "chapter.outline")
        self.parts |= {name: self._arranged(blocks) for name, blocks in self.parts.items()}

    def _part(self, name: str, caller: Callable[[], str]) -> str:
        self.parts[name] = self._runner.blocks(caller())
        return ""

    def _show(self, *ids: str) -> Content:
        """A block leaves the place where the plugin put it, for the first place that shows it."""
        new = [self._by_id[id] for id in self._known(ids) if id not in self._shown]
        self._shown.update(ids)
        return Content([Scope(self.analysis, new)] if new else [])

    def _hide(self, *ids: str) -> Content:
        self._hidden.update(self._known(ids))
        return Content([])

    def _known(self, ids: Sequence[str]) -> list[str]:
        for id in (id for id in ids if id not in self._by_id):
            # The plugin's own outline also names the sections that only some data gives.
            listed = re.findall(r'"([\w-]+)"', self._runner.templates.source(f"plugin:{self._file}") or "")
            if id not in listed:
                known = [id for id in dict.fromkeys([*self._by_id, *listed]) if not id.startswith("@")]
                warning = Text('{file} names "{id}", which is not in this chapter.', file=self._file, id=id)
                self._evaluation.warn(sentences(warning, suggestion(id, known)))
        return [id for id in ids if id in self._by_id]

    def _arranged(self, blocks: Iterable[FrameBlock], is_shown: bool = False) -> list[FrameBlock]:
        """Without what is hidden, or shown elsewhere. What `show` printed is in a `Scope`."""
        kept: list[FrameBlock] = []
        gone = self._hidden if is_shown else self._hidden | self._shown
        for block in blocks:
            if isinstance(block, Exhibit) and block.id in gone:
                continue
            if isinstance(block, Scope):
                kept += self._arranged(block.blocks, is_shown=True)
            elif isinstance(block, Section | Part):
                inner: list[Any] = self._arranged(block.blocks)
                kept.append(replace(block, blocks=inner))
            else:
                kept.append(block)
        return kept


def _title(block: Exhibit) -> Phrase:
    if isinstance(block, Formula):
        return Text("Equation")
    return block.title if isinstance(block, Section) else block.caption


def _walk(blocks: Iterable[FrameBlock]) -> Iterator[FrameBlock]:
    for block in blocks:
        yield block
        if isinstance(block, Section):
            yield from _walk(block.blocks)


def _given_parts(
    evaluation: Evaluation, analysis: Analysis, chapter: Chapter, sheet: DecisionSheet
) -> dict[str, Sequence[FrameBlock]]:
    """What the plugin wrote, less what the decision sheet has said, and what the core adds about its input."""
    has_data = evaluation.report.include_data
    about_files = [c for table in analysis.tables.values() for c in table.cautions]
    about_files += [c for c in analysis.cautions if c.id in _ABOUT_THE_SPEC]
    cautions = [
        c for c in analysis.cautions if c not in about_files and (c.detail or c not in sheet.cautions)
    ]
    limits = [*map(in_full, cautions), *chapter.limits]
    if about_files:
        doubts = Text("Cautions about the data and its reading are in {where}.", where=Ref("@data"))
        limits.insert(0, doubts)
    return {
        "summary": _opening(evaluation, analysis, chapter, sheet),
        "scope": chapter.scope,
        "files": [*files_read(analysis, has_data), *_listed([*map(in_full, about_files)])],
        "method": chapter.method,
        "decision_rule": [chapter.decision_rule] if chapter.decision_rule else [],
        "results": chapter.results,
        "actions": chapter.actions,
        "limits": _listed(limits),
        "appendix": chapter.appendix,
        "settings": settings_in_force(analysis),
        "data": list(data_tables(evaluation, analysis)) if has_data else [],
    }


def _opening(
    evaluation: Evaluation, analysis: Analysis, chapter: Chapter, sheet: DecisionSheet
) -> list[FrameBlock]:
    blocks: list[FrameBlock] = []
    if len(evaluation.analyses) > 1:
        blocks += chapter.summary[:1]
    if len(evaluation.items) > 1:
        item = evaluation.item_of(analysis)
        life = storage_life_figure(item) if item.storage_life[1] == analysis.title else []
        blocks += key_figure_panel([*life, *chapter.key_figures][:MOST_KEY_FIGURES])
    blocks += chapter.summary[1:]
    return [*blocks, chapter.figure] if chapter.figure and sheet.figure_of is not analysis else blocks


def in_full(caution: Caution) -> Phrase:
    """A caution with its detail."""
    if not caution.detail:
        return caution.text
    return Text("**{text}** {detail}", text=caution.text, detail=caution.detail)


def _listed(items: Sequence[Phrase]) -> list[FrameBlock]:
    return [Bullets(items)] if items else []
