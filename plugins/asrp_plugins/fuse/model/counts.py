"""Rows of test results, and the counts of rounds that they add up to."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

Key = TypeVar("Key", bound=str | float)


class Count(NamedTuple):
    """Rounds tested, and how many of them failed."""

    tested: int
    failed: int

    @property
    def reliability(self) -> float:
        return (self.tested - self.failed) / self.tested

    def without(self, part: "Count") -> "Count":
        return Count(self.tested - part.tested, self.failed - part.failed)


class Record(NamedTuple):
    """One row of results. `year` is the year of manufacture."""

    lot: str | None
    year: int | None
    test_year: int | None
    tested: int
    failed: int
    age: float | None = None
    source: str | None = None
    critical: int = 0
    major: int = 0
    minor: int = 0
    later_tests: int = 0
    """How many more tests its lot had in the same test year."""

    @property
    def is_acceptance(self) -> bool:
        return self.age == 0 or self.source == "acceptance"

    @property
    def cycle(self) -> int | None:
        """The test year, as given or as the age implies."""
        if self.test_year is None and self.year is not None and self.age is not None:
            return self.year + int(self.age)
        return self.test_year


def total(parts: Iterable[Record | Count]) -> Count:
    """The sum of records or counts."""
    tested = failed = 0
    for part in parts:
        tested += part.tested
        failed += part.failed
    return Count(tested, failed)


def grouped(records: Iterable[Record], key: Callable[[Record], Key | None]) -> dict[Key, list[Record]]:
    """The records by `key`, in its order; those without one are left out."""
    groups: dict[Any, list[Record]] = {}
    for record in records:
        if (name := key(record)) is not None:
            groups.setdefault(name, []).append(record)
    return {name: groups[name] for name in sorted(groups)}


def tally(records: Iterable[Record], key: Callable[[Record], Key | None]) -> dict[Key, Count]:
    """The sum of the records for each `key`."""
    return {name: total(group) for name, group in grouped(records, key).items()}


def defects(records: Sequence[Record]) -> dict[str, int]:
    """Defects by class; `unclassified` counts the failures that were given none."""
    found = {name: sum(getattr(r, name) for r in records) for name in ("critical", "major", "minor")}
    classed = sum(found.values()) - (found["minor"] if has_minors_on_working_rounds(records) else 0)
    return found | {"unclassified": total(records).failed - classed}


def has_minors_on_working_rounds(records: Iterable[Record]) -> bool:
    """If one row has more defects than failures, no row's minor defects can be taken for failures."""
    return any(r.critical + r.major + r.minor > r.failed for r in records)
