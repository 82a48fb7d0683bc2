"""The parts of the report, in the order that `report.outline` gives them."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ..model.chapter import Bullets, Chapter, Section
from ..model.errors import PluginError
from ..run.evaluation import Analysis, Evaluation
from ..run.result import result_of
from ..spec.keys import PATH_KEYS
from ..wording.text import Phrase, Ref, Text
from .action_table import ActionTables, actions_for_export
from .amendment import amendment_parts
from .blocks import FrameBlock, Part, Scope
from .changes_annex import changes_annex, changes_for_export
from .chapter_outline import ChapterOutline
from .decision_sheet import DecisionSheet, decision_sheet
from .markdown import markdown_blocks
from .outline_language import Content, OutlineRunner
from .particulars import particulars
from .policy_appendix import policy_appendix
from .recommendations import recommendation_blocks
from .record_appendix import record_appendix
from .resolver import Titles
from .subjects import grouped

_CONTENTS = Part("contents", ())
_SECTIONS = {
    "summary": Text("Summary"),
    "recommendations": Text("Recommendations"),
    "actions": Text("Actions"),
    "results": Text("Results"),
    "conclusions": Text("Conclusions"),
    "scope": Text("Scope and limits"),
    "limits": Text("Cautions and limits"),
    "references": Text("References"),
    "changes": Text("Changes of code"),
    "method": Text("Method"),
    "details": Text("Detailed results"),
    "policy": Text("Policy for codes"),
    "data": Text("Settings and data"),
    "record": Text("Record of sources and software"),
}
"""By id: what a reference prints for one that is left out."""


class Outline(NamedTuple):
    """The blocks before and after the contents, and those that only the workbook holds."""

    front: Sequence[FrameBlock]
    has_contents: bool
    body: Sequence[FrameBlock]
    exports: Sequence[FrameBlock]
    titles: Titles


def present(evaluation: Evaluation, analysis: Analysis) -> Chapter:
    """Asks the plugin for its chapter."""
    item = evaluation.item_of(analysis).conclusions_for(analysis)
    chapter = analysis.plugin.call(
        "present", findings=analysis.findings, settings=analysis.settings, item=item
    )
    if not isinstance(chapter, Chapter) or isinstance(chapter.summary, Text | str):
        raise PluginError(
            f"plugin {analysis.plugin.name!r}: present must return a Chapter with a list as summary"
        )
    return chapter


def outline_of(evaluation: Evaluation, chapters: Mapping[Analysis, Chapter]) -> Outline:
    """Runs the outline of each chapter, and then the report's."""
    runner = OutlineRunner(evaluation, report=_ReportView(evaluation), several=len(chapters) > 1)
    sheet = decision_sheet(evaluation, chapters)
    outlines = [ChapterOutline(evaluation, a, chapter, sheet, runner) for a, chapter in chapters.items()]
    views = [outline.view for outline in outlines]
    blocks = runner.run(
        "report.outline",
        analyses=views,
        analysis=views[0],
        given={name: Content(own) for name, own in _given_parts(evaluation, chapters, sheet).items()},
        contents=Content([_CONTENTS]),
        each=lambda name: Content(_of_each(outlines, name)),
        once=lambda name: Content(_once(outlines, name)),
        ref=lambda id: Ref(f"@{id}"),
    )
    titles: dict[tuple[Analysis | None, str], Phrase] = {(None, f"@{id}"): t for id, t in _SECTIONS.items()}
    titles |= {(one.analysis, id): title for one in outlines for id, title in one.titles.items()}
    exports = [actions_for_export(evaluation)] if any(item.rulings for item in evaluation.items) else []
    exports += [changes_for_export(evaluation.changes)] if evaluation.changes else []
    place = next((index for index, block in enumerate(blocks) if block is _CONTENTS), -1)
    return Outline(blocks[: max(place, 0)], place >= 0, blocks[place + 1 :], exports, titles)


class _ReportView:
    """The `[report]` keys by name, and the whole JSON as `report.result`."""

    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation
        self.date = evaluation.date
        self.has_tables = any(analysis.tables for analysis in evaluation.analyses)

    @cached_property
    def result(self) -> dict[str, Any]:
        return result_of(self._evaluation)

    def __getitem__(self, key: str) -> Any:
        return self._evaluation.report.model_dump(exclude={*PATH_KEYS})[key]


def _given_parts(
    evaluation: Evaluation, chapters: Mapping[Analysis, Chapter], sheet: DecisionSheet
) -> dict[str, Sequence[FrameBlock]]:
    report = evaluation.report
    references = dict.fromkeys(
        a.say(entry) for a, chapter in chapters.items() for entry in chapter.references
    )
    actions = (
        [ActionTables(evaluation, is_brief=False).table(lines)] if (lines := sheet.lines_to_repeat) else []
    )
    return {
        "summary": sheet.blocks,
        "amendment": amendment_parts(evaluation),
        "particulars": [particulars(evaluation)],
        "background": markdown_blocks(report.background),
        "codes": [*recommendation_blocks(evaluation), *actions],
        "undated": _undated(evaluation),
        "conclusions": markdown_blocks(report.conclusions),
        "references": [Bullets(list(references), numbered=True)] if references else [],
        "changes": changes_annex(evaluation, evaluation.changes) if evaluation.changes else [],
        "policy": policy_appendix(evaluation),
        "record": record_appendix(evaluation),
    }


def _undated(evaluation: Evaluation) -> list[FrameBlock]:
    titles = [
        analysis.title
        for analysis in evaluation.analyses
        if any(
            e.verdict != "none" and e.validity and e.validity.tested is None
            for e in analysis.findings.evidence
        )
    ]
    if titles and len(evaluation.analyses) > 1:
        return [Text("Results without a test date are taken as current ({titles:, }).", titles=titles)]
    return [Text("Results without a test date are taken as current.")] if titles else []


def _of_each(outlines: Sequence[ChapterOutline], name: str) -> list[FrameBlock]:
    """That part of every chapter, under its analysis's title where there are several."""
    if len(outlines) == 1:
        return [Scope(outlines[0].analysis, outlines[0].parts[name])]
    return [_titled(outline.analysis, outline.parts[name]) for outline in outlines]


def _once(outlines: Sequence[ChapterOutline], name: str) -> list[FrameBlock]:
    """As `_of_each`, but what all the analyses of a plugin have in common is printed once."""
    groups = grouped(outlines, lambda outline: outline.analysis.plugin.name)
    blocks: list[FrameBlock] = []
    for first, *others in groups.values():
        analysis = first.analysis
        common = [block for block in first.parts[name] if all(block in other.parts[name] for other in others)]
        inner: list[FrameBlock] = [Scope(analysis, common, [other.analysis for other in others])]
        for one in (first, *others):
            inner.append(_titled(one.analysis, [block for block in one.parts[name] if block not in common]))
        title = analysis.say(analysis.plugin.info.title) if others else analysis.title
        blocks += [Part(title, inner)] if len(groups) > 1 else inner
    return blocks


def _titled(analysis: Analysis, blocks: Sequence[FrameBlock]) -> Scope:
    match blocks:
        case [Section() as only]:  # one heading directly under another says nothing
            return Scope(analysis, [Part(analysis.title, only.blocks, only.id)])
    return Scope(analysis, [Part(analysis.title, blocks)])
