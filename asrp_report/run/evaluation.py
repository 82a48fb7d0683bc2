"""The outcome of running a spec: everything that any output is made from."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ..inputs.schema import Input
from ..inputs.table import InputTable
from ..model.findings import Caution, CodeLook, Conclusion, Findings, ItemConclusions
from ..model.settings import Settings
from ..spec.keys import AnalysisHeader, ReportSettings
from ..spec.sources import SourceFile
from ..wording.text import Phrase
from ..wording.translator import Translator
from .actions import Order, order_for
from .code_looks import look_of
from .overrides import override_in_force
from .policy import Code, Policy, Recommendation
from .registry import LoadedPlugin
from .stock.changes import Changes, Held, Subject


@dataclass(frozen=True, eq=False)
class Analysis:
    """One `[[analysis]]` with its results. `say` knows its plugin's translations."""

    header: AnalysisHeader
    plugin: LoadedPlugin
    say: Translator
    title: str
    settings: Settings
    inputs: Sequence[Input]
    tables: Mapping[str, InputTable]
    findings: Findings[Any]
    recommendations: Sequence[Recommendation]
    cautions: Sequence[Caution]

    @property
    def item_key(self) -> tuple[str, str]:
        """Equal for analyses of one item: those that name the same, or name none and share a plugin."""
        if self.header.item or self.header.stock_number:
            return (self.header.item or "", self.header.stock_number or "")
        return ("", f"plugin:{self.plugin.name}")


@dataclass(frozen=True)
class Ruling:
    """The recommendation that governs one subject of an item, and those that it outranks."""

    source: Analysis
    recommendation: Recommendation
    others: Sequence[tuple[Analysis, Recommendation]]
    date: datetime.date
    policy: Policy
    report: ReportSettings
    held: Held | None = None
    """What the register holds of it, for the amounts that no analysis states."""

    @property
    def subject(self) -> Subject:
        return self.recommendation.evidence.kind, self.recommendation.evidence.subject

    @property
    def opinions(self) -> list[tuple[Analysis, Recommendation]]:
        return [(self.source, self.recommendation), *self.others]

    @property
    def lots(self) -> int | None:
        stated = (r.evidence.lots for _, r in self.opinions if r.evidence.lots is not None)
        return next(stated, self.held.lots if self.held else None)

    @property
    def quantity(self) -> int | None:
        stated = (r.evidence.quantity for _, r in self.opinions if r.evidence.quantity is not None)
        # A register that has only some of the lots does not give their total.
        return next(stated, self.held.quantity if self.held and self.held.lots == self.lots else None)

    @property
    def next_test(self) -> int | None:
        if self.recommendation.evidence.below_disposal_limit:
            return self.recommendation.evidence.next_test
        return min((r.evidence.next_test for _, r in self.opinions if r.evidence.next_test), default=None)

    @cached_property
    def conclusion(self) -> Conclusion:
        evidence = [(analysis.title, opinion.evidence) for analysis, opinion in self.opinions]
        lives = [(e.validity.life_left(self.date), title) for title, e in evidence if e.validity]
        has_failed = any(e.below_disposal_limit or (e.safety and e.verdict == "missed") for _, e in evidence)
        life, life_source = _shortest([] if has_failed else lives)
        look = look_of(self.recommendation.code, self.policy, self.report.language)
        return Conclusion(
            self.recommendation.evidence, self.source.title, life, life_source, self.next_test, look
        )

    @cached_property
    def order(self) -> Order:
        override = override_in_force([opinion for _, opinion in self.opinions], self.policy)
        validities = (opinion.evidence.validity for _, opinion in self.opinions)
        ends = min(filter(None, (v.year_after(v.life) for v in validities if v)), default=None)
        passed = (opinion.evidence for _, opinion in self.opinions if opinion.evidence.verdict == "met")
        late = next((e for e in passed if e.validity and e.validity.standing(self.date) == "overdue"), None)
        return order_for(self.recommendation, override, self.next_test, ends, late, self.policy, self.report)


@dataclass(frozen=True)
class Item:
    """One kind of stock, with the analyses that cover it."""

    name: str
    analyses: Sequence[Analysis]
    rulings: Sequence[Ruling]
    """The most severe first."""

    @property
    def storage_life(self) -> tuple[float | None, str | None]:
        """The shortest that an analysis shows, and that analysis's title."""
        return _shortest([(analysis.findings.storage_life, analysis.title) for analysis in self.analyses])

    def look(self, code: Code | None) -> CodeLook:
        first = self.rulings[0]
        return look_of(code, first.policy, first.report.language)

    def conclusions_for(self, analysis: Analysis) -> ItemConclusions:
        conclusions = (ruling.conclusion for ruling in self.rulings)
        subjects = {(c.evidence.kind, c.evidence.subject): c for c in conclusions}
        return ItemConclusions(subjects, *self.storage_life, analysis.title, len(self.analyses) > 1)


@dataclass(frozen=True, eq=False)
class Evaluation:
    """A whole report, before it is composed."""

    report: ReportSettings
    date: datetime.date
    say: Translator
    policy: Policy
    analyses: Sequence[Analysis]
    files: Sequence[SourceFile]
    """The spec first; the policy in force is always among them."""
    logo: SourceFile | None = None
    superseded: SourceFile | None = None
    style: Path | None = None
    changes: Changes | None = None
    """There if the spec names a stock register or a previous report."""
    warnings: dict[str, None] = field(default_factory=dict, compare=False)
    """Faults of the house style, in order, as they are met while the report is written."""

    def warn(self, warning: Phrase) -> None:
        self.warnings[self.say(warning)] = None

    @cached_property
    def items(self) -> list[Item]:
        groups: dict[tuple[str, str], list[Analysis]] = {}
        for analysis in self.analyses:
            groups.setdefault(analysis.item_key, []).append(analysis)
        sole_name = self.report.item if len(groups) == 1 else None
        return [
            Item(group[0].header.item or sole_name or _unnamed(group), group, self._rulings(n, group))
            for n, group in enumerate(groups.values())
        ]

    def item_of(self, analysis: Analysis) -> Item:
        return next(item for item in self.items if analysis in item.analyses)

    def _urgency(self, found: Recommendation) -> tuple[int, float]:
        """The most severe code comes first; of equal codes, the one with the least life left."""
        validity = found.evidence.validity
        life = validity.life_left(self.date) if validity else None
        return -self.policy.severity(found.code), math.inf if life is None else life

    def ruling_from(
        self, opinions: Sequence[tuple[Analysis, Recommendation]], held: Held | None = None
    ) -> Ruling:
        """The most severe of several analyses' opinions on one subject governs."""
        first, *others = sorted(opinions, key=lambda opinion: self._urgency(opinion[1]))
        return Ruling(*first, others, self.date, self.policy, self.report, held)

    def _rulings(self, index: int, analyses: Sequence[Analysis]) -> list[Ruling]:
        by_subject: dict[Subject, list[tuple[Analysis, Recommendation]]] = {}
        for analysis in analyses:
            for recommendation in analysis.recommendations:
                key = (recommendation.evidence.kind, recommendation.evidence.subject)
                by_subject.setdefault(key, []).append((analysis, recommendation))
        held = self.changes.held if self.changes else {}
        rulings = [self.ruling_from(own, held.get((index, key))) for key, own in by_subject.items()]
        return sorted(rulings, key=lambda ruling: -self.policy.severity(ruling.recommendation.code))


def _shortest(lives: Sequence[tuple[float | None, str]]) -> tuple[float | None, str | None]:
    known = [(float(life), title) for life, title in lives if life is not None]
    return min(known, key=lambda pair: pair[0]) if known else (None, None)


def _unnamed(analyses: Sequence[Analysis]) -> str:
    first = analyses[0]
    return first.header.stock_number or (
        first.title if len(analyses) == 1 else first.say(first.plugin.info.title)
    )
