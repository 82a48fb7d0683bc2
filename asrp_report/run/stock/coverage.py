"""Which verdicts cover a lot: in each analysis its own, or else its year's, or else the whole item's."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from .changes import Subject

Opinion = TypeVar("Opinion")


class Cover(NamedTuple, Generic[Opinion]):
    """The subject whose code a lot takes, with the opinions on it."""

    subject: Subject
    opinions: Sequence[Opinion]
    severity: int


class Coverage(Generic[Opinion]):
    """The verdicts on one item, in this report or the previous one.

    `severity` ranks the code that follows from the opinions on one subject; it is negative for no code.
    """

    def __init__(
        self, analyses: Iterable[Mapping[Subject, Opinion]], severity: Callable[[Sequence[Opinion]], int]
    ) -> None:
        self._analyses, self._severity = list(analyses), severity
        self._worst_years = [
            max((severity([one]) for (kind, _), one in own.items() if kind == "year"), default=None)
            for own in self._analyses
        ]

    def of(self, subject: Subject, year: int | None = None) -> Cover[Opinion] | None:
        """The most severe cover, and among equals the most specific."""
        grouped: dict[Subject, list[Opinion]] = {wider: [] for wider in _widening(subject, year)}
        for own in self._analyses:
            if nearest := next((wider for wider in grouped if wider in own), None):
                grouped[nearest].append(own[nearest])
        covers = [Cover(key, group, self._severity(group)) for key, group in grouped.items() if group]
        return max(covers, key=lambda cover: cover.severity, default=None)

    def needs_year(self, lot: Subject, cover: Cover[Opinion] | None) -> bool:
        """Whether a lot of unknown year could have a more severe code than `cover` if its year were known."""
        return lot[0] == "lot" and any(
            worst is not None and lot not in own and worst > (cover.severity if cover else -1)
            for own, worst in zip(self._analyses, self._worst_years, strict=True)
        )


def _widening(subject: Subject, year: int | None) -> Iterator[Subject]:
    yield subject
    if year is not None:
        yield "year", str(year)
    yield "item", "item"
