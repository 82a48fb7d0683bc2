"""Names that match whatever their case and spacing, and failures added up by such names."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from ..model.breakdown import Tally


def name_key(name: str) -> str:
    """Equal for names that differ only in case, spacing or width."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def tally(rows: Iterable[tuple[object, object, int]]) -> list[Tally]:
    """Add up (name, group, failures), most failures first. Rows without a name are passed over."""
    failures: dict[str, int] = defaultdict(int)
    spelling: dict[str, str] = {}
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    for name, group, count in rows:
        if isinstance(name, str):
            key = _spell(spelling, name)
            failures[key] += int(count)
            if isinstance(group, str):
                _spell(groups[key], group)
    found = (Tally(spelling[key], n, tuple(sorted(groups[key].values()))) for key, n in failures.items())
    return sorted(found, key=lambda entry: (-entry.failures, entry.name))


def _spell(spelling: dict[str, str], name: str) -> str:
    """Keeps one spelling of a name whatever the order of rows, mixed case for choice."""
    key = name_key(name)
    spelling[key] = min(spelling.get(key, name), name, key=lambda s: (s.isupper(), s.islower(), len(s), s))
    return key
