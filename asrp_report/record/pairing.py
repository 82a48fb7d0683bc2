"""Which analysis, item or file of one report is which of another. Titles may be translated, and orders differ."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from .results import AnalysisResult, FileResult, Result

Member = TypeVar("Member")
Pair = tuple[int | None, int | None]
"""Positions in the old and in the new report."""


def pair_up(
    old: Sequence[Member], new: Sequence[Member], likeness: Callable[[Member, Member], int]
) -> list[Pair]:
    """The likest first, then the nearest; no likeness, no pair. In the new order, with the removed last."""
    scored = [(likeness(a, b), i, j) for i, a in enumerate(old) for j, b in enumerate(new)]
    partners: dict[int, int] = {}
    for score, i, j in sorted(scored, key=lambda s: (-s[0], abs(s[1] - s[2]))):
        if score and j not in partners and i not in partners.values():
            partners[j] = i
    removed: list[Pair] = [(i, None) for i in range(len(old)) if i not in partners.values()]
    return [*((partners.get(j), j) for j in range(len(new))), *removed]


def analysis_pairs(old: Result, new: Result) -> list[Pair]:
    def likeness(a: AnalysisResult, b: AnalysisResult) -> int:
        if a.plugin != b.plugin:
            return 0
        same_item, same_files = a.item == b.item, bool(a.inputs) and _files(a) == _files(b)
        if a.item and b.item and not (same_item or same_files or a.values == b.values):
            return 0
        signs = (same_item, same_files, a.values == b.values, a.settings == b.settings, a.title == b.title)
        return 1 + sum(weight for weight, holds in zip((16, 8, 4, 2, 1), signs, strict=True) if holds)

    return pair_up(old.analyses, new.analyses, likeness)


def _files(analysis: AnalysisResult) -> list[tuple[object, object]]:
    return [(table.get("file"), table.get("sheet")) for table in analysis.inputs.values()]


def item_pairs(old: Result, new: Result, analyses: Sequence[Pair]) -> list[Pair]:
    return pair_up(
        old.items,
        new.items,
        lambda a, b: 2 * sum(i in a.analyses and j in b.analyses for i, j in analyses) + (a.name == b.name),
    )


def file_pairs(old: Sequence[FileResult], new: Sequence[FileResult]) -> list[Pair]:
    return pair_up(
        old, new, lambda a, b: (a.role == b.role) * (1 + 4 * (a.name == b.name) + 2 * (a.sha256 == b.sha256))
    )
