"""The approver's page: the conclusion, the key figures, who does what by when, and why."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import zip_longest
from typing import NamedTuple

from ..kit.phrases import sentences, some_of, stock_names
from ..model.chapter import Bullets, Chapter, Figure
from ..model.findings import Caution
from ..run.evaluation import Analysis, Evaluation
from ..wording.text import Brief, Phrase, Ref, Text
from .action_table import ActionTables, Line, lines_of, merged, needs_of
from .alerts import alerts
from .blocks import Callout, FrameBlock, Part, Scope, SheetFigure
from .changes import changes_in_brief
from .conclusion import joint_conclusion, joint_figures, key_figure_panel
from .page_fit import PAGE_MM, height_mm
from .resolver import Resolver
from .stock_chart import stock_chart
from .subjects import code_name, evidence_of, grouped

_LOWEST_FIGURE_MM, _TALLEST_FIGURE_MM = 48, 92
_HEADING_MM = 11
_MOST_ROWS = 30  # more cannot fit, so they are not measured


class _Squeeze(NamedTuple):
    """How much the sheet holds."""

    notes: int
    """Cautions, and subjects with their reasons in each box."""
    is_dense: bool = False
    has_sound_stock: bool = True
    is_merged: bool = False
    lines: int | None = None
    """The most rows, where some actions must be left out."""
    is_charted: bool = False
    """The chart of stock by code is on the sheet, and shows the sound stock of any code that has a row."""


_SQUEEZES = (
    _Squeeze(6),
    _Squeeze(4),
    _Squeeze(4, is_dense=True),
    _Squeeze(3, is_dense=True, has_sound_stock=False),
    _Squeeze(3, is_merged=True),
    _Squeeze(2, is_dense=True, has_sound_stock=False, is_merged=True),
)
_CUTS = tuple(_SQUEEZES[-1]._replace(lines=lines) for lines in (14, 11, 9, 7, 5, 3))


@dataclass(frozen=True)
class DecisionSheet:
    """The blocks of the sheet, and what the rest of the report must know so as to say each thing once."""

    blocks: Sequence[FrameBlock]
    cautions: Sequence[Caution]
    lines_to_repeat: Sequence[Line]
    """Every action, for a table among the recommendations, where the sheet could not hold them all."""
    figure_of: Analysis | None = None


def decision_sheet(evaluation: Evaluation, chapters: Mapping[Analysis, Chapter]) -> DecisionSheet:
    """The fullest sheet that fits one page. The figure gives way before any action does."""
    builder = _Builder(evaluation, chapters)

    def measured(blocks: Sequence[FrameBlock]) -> float:
        trial = Resolver(evaluation, None)
        return height_mm(trial.word(list(trial.place(blocks, level=2))))

    @cache
    def room(squeeze: _Squeeze) -> float:
        if len(builder.shown(squeeze)[0]) > _MOST_ROWS:
            return -1
        return PAGE_MM - _HEADING_MM - measured(builder.sheet(squeeze).blocks)

    owner, figure = _figure(evaluation, chapters)

    def scoped(figure: Figure) -> list[FrameBlock]:
        return [Scope(owner, [figure]) if owner else figure]

    if figure:
        caption = measured(scoped(figure)) - figure.height_mm
        for squeeze in (squeeze._replace(is_charted=owner is None) for squeeze in _SQUEEZES):
            if (left := room(squeeze) - caption) >= min(figure.height_mm, _LOWEST_FIGURE_MM):
                fitted = replace(figure, height_mm=int(min(left, figure.tallest_mm)))
                return replace(builder.sheet(squeeze, scoped(fitted)), figure_of=owner)
    return builder.sheet(next((s for s in (*_SQUEEZES, *_CUTS) if room(s) >= 0), _CUTS[-1]))


def _figure(
    evaluation: Evaluation, chapters: Mapping[Analysis, Chapter]
) -> tuple[Analysis | None, SheetFigure | None]:
    """For one item, the figure of the analysis behind its most severe code."""
    if len(evaluation.items) == 1:
        for analysis in [*(ruling.source for ruling in evaluation.items[0].rulings[:1]), *chapters]:
            if figure := chapters[analysis].figure:
                own = SheetFigure(**vars(figure), tallest_mm=min(figure.height_mm, _TALLEST_FIGURE_MM))
                return analysis, replace(own, note=figure.note and Brief(figure.note))
    return None, stock_chart(evaluation)


class _Builder:
    def __init__(self, evaluation: Evaluation, chapters: Mapping[Analysis, Chapter]) -> None:
        self._evaluation, self._lines = evaluation, lines_of(evaluation)
        self._tables = ActionTables(evaluation, is_brief=True)
        self._opening, self._request = _conclusion(evaluation, chapters), Brief(_request(evaluation))

    @cached_property
    def _merged(self) -> list[Line]:
        return merged(self._lines)

    def shown(self, squeeze: _Squeeze) -> tuple[list[Line], list[Line]]:
        """The most severe lines, in their own order; and the rest."""
        lines = self._merged if squeeze.is_merged else self._lines
        wanted = [line for line in lines if line.asks_approval or squeeze.has_sound_stock] or lines
        if squeeze.lines:
            wanted = sorted(wanted, key=self._gravity, reverse=True)[: squeeze.lines]
        kept = set(map(id, wanted))
        return [line for line in lines if id(line) in kept], [line for line in lines if id(line) not in kept]

    def sheet(self, squeeze: _Squeeze, figure: Sequence[FrameBlock] = ()) -> DecisionSheet:
        evaluation, (shown, rest) = self._evaluation, self.shown(squeeze)
        is_whole = sum(line.asks_approval for line in shown) == sum(
            line.asks_approval for line in self._lines
        )
        unlisted = sum(line.asks_approval for line in rest)
        charted = [line.order.code for line in shown] if squeeze.is_charted else []
        unseen = [line for line in rest if line.asks_approval or line.order.code not in charted]
        notes = [
            Text("**{n:,} more {n:action is|actions are} not on this page.**", n=unlisted)
            if unlisted
            else None,
            self._other_stock(unseen) if unseen else None,
            None if is_whole else Text("{table} has every action in full.", table=Ref("@actions")),
        ]
        note = Brief(sentences(*notes)) if any(notes) else None
        table = replace(self._tables.table(shown), note=note, is_dense=squeeze.is_dense)
        cautions, listed = _cautions(evaluation, squeeze.notes, is_whole)
        blocks = [
            *self._opening,
            *alerts(evaluation, squeeze.notes),
            *([table] if shown else []),
            *figure,
            Part(Text("Cautions"), listed),
            Part(Text("Decision requested"), [self._request]),
        ]
        return DecisionSheet(blocks, cautions, [] if is_whole else self._lines)

    def _gravity(self, line: Line) -> tuple[bool, int]:
        """A milder code weighs as much as the one that it lifts."""
        codes = [line.order.code, *(entry.old.code for entry in line.milder if entry.old)]
        return line.asks_approval, max(map(self._evaluation.policy.severity, codes))

    def _other_stock(self, lines: Sequence[Line]) -> Text:
        """The approver assigns every code, so one that has no row is at least named."""
        evaluation, codes = self._evaluation, []
        ranked = sorted(lines, key=lambda line: -evaluation.policy.severity(line.order.code))
        for own in grouped(ranked, lambda line: id(line.order.code)).values():
            stock = some_of(list(dict.fromkeys(line.item.name for line in own)), 3)
            if len(evaluation.items) == 1:
                stock = stock_names(evidence_of([ruling for line in own for ruling in line.rulings]), 3)
            code = code_name(own[0].order.code, evaluation.report.language)
            codes.append(Text("{stock} ({title})", stock=code, title=stock))
        return Text("Other stock: {codes:; }.", codes=codes)


def _conclusion(evaluation: Evaluation, chapters: Mapping[Analysis, Chapter]) -> list[FrameBlock]:
    def lead(findings: Sequence[Phrase]) -> list[Callout]:
        parts = [*([changes_in_brief(evaluation.changes)] if evaluation.changes else []), *findings]
        return [Callout(Brief(sentences(*parts)), "lead")] if parts else []

    if len(chapters) > 1:
        figures = joint_figures(evaluation.items[0], chapters) if len(evaluation.items) == 1 else []
        return [*lead([joint_conclusion(evaluation)]), *key_figure_panel(figures)]
    [(analysis, chapter)] = chapters.items()
    return [Scope(analysis, [*lead(chapter.summary[:1]), *key_figure_panel(chapter.key_figures)])]


def _cautions(
    evaluation: Evaluation, most: int, has_every_action: bool
) -> tuple[list[Caution], list[Bullets]]:
    """Those that could change the decision. The register and each analysis have their first before any a second."""
    is_late = any(ruling.order.is_overdue for item in evaluation.items for ruling in item.rulings)
    told = "test_overdue" if is_late and has_every_action else None  # by its row of the table
    sources: list[tuple[Analysis | None, Sequence[Caution]]] = [(a, a.cautions) for a in evaluation.analyses]
    sources[:0] = [(None, evaluation.changes.cautions)] if evaluation.changes else []
    queues = ([(a, c) for c in cautions if c.decisive and c.id != told] for a, cautions in sources)
    in_turn = (entry for entries in zip_longest(*queues) for entry in entries if entry)
    alike = [*grouped(in_turn, lambda entry: (entry[0] or evaluation).say(Brief(entry[1].text))).items()]
    most += len(alike) == most + 1  # the last takes no more room than a note of it
    items: list[Phrase] = []
    for text, group in alike[:most]:
        titles = [analysis.title for analysis, _ in group if analysis]
        is_general = len(titles) in (0, len(evaluation.analyses))
        items.append(text if is_general else Text("{titles:, }: {text}", titles=titles, text=text))
    if rest := alike[most:]:
        where = list(dict.fromkeys(Ref("@limits" if group[0][0] else "@changes") for _, group in rest))
        items.append(
            Brief(Text("**{n} more {n:caution is|cautions are} in {where}.**", n=len(rest), where=where))
        )
    return [caution for _, group in alike[:most] for _, caution in group], [Bullets(items)] if items else []


def _request(evaluation: Evaluation) -> Text:
    rulings = [ruling for item in evaluation.items for ruling in item.rulings]
    needs = list(needs_of(rulings)) if len(evaluation.items) == 1 else []
    letters = {ruling.order.code.letter for ruling in rulings if ruling.order.code}
    if not letters:
        if needs:
            return Text("Approve these tests. They need {needs}.", needs=needs)
        return Text("Take note of this report. It asks for no change of code.")
    evidence = Text("The evidence is in {where}.", where=Ref("@recommendations"))
    if evaluation.changes:
        places = {"where": Ref("@recommendations"), "annex": Ref("@changes")}
        evidence = Text("See {where} for the evidence, {annex} for the changes.", **places)
    default = Text("The codes follow a default policy, which is not a regulation.")
    return sentences(
        Text("Assign {n:this code|these codes} and approve the actions.", n=len(letters)),
        Text("The further tests need {needs}.", needs=needs) if needs else None,
        evidence,
        default if evaluation.policy.is_default else None,
    )
