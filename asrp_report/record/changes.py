"""What changed from one result to another: codes, then numbers, then settings and inputs. Never wording."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from .differences import ABSENT, EXACT, QUANTITY, ROUNDING_ERROR, Difference, Tolerance, abridged, differences
from .manifest import Change, ChangeKind
from .pairing import Pair, analysis_pairs, file_pairs, item_pairs
from .results import AnalysisResult, Coded, FileResult, Result

Member = TypeVar("Member")
Subject = TypeVar("Subject", bound=Coded)
_FACTS = {"rule", "verdict", "safety", "lots", "quantity", "next_test"}


def changes_between(old: Result, new: Result, tolerance: Tolerance = ROUNDING_ERROR) -> list[Change]:
    """Every change, the most important first. Fractions within `tolerance` count as unchanged."""
    pairs = analysis_pairs(old, new)
    both = [(old.analyses[i], new.analyses[j]) for i, j in pairs if i is not None and j is not None]
    same_release = old.software == new.software
    numbers = [(b.title, one) for a, b in both for one in _changed_numbers(a, b, tolerance, same_release)]
    codes = _codes(old, new, pairs)
    recoded = {change.key for change in codes}
    numbers.sort(key=lambda number: _rank(number[1], recoded))
    return [
        *codes,
        *(c for i, j in pairs for c in _overrides(_at(old.analyses, i), _at(new.analyses, j))),
        *_analyses(old, new, pairs),
        *(_change("number", title, found) for title, found in numbers),
        *_settings(old, new, both),
        *_inputs(old, new, both),
    ]


def _changed_numbers(
    old: AnalysisResult, new: AnalysisResult, tolerance: Tolerance, same_release: bool
) -> Iterator[Difference]:
    """A quantity that a later release adds has not changed, and would crowd out those that have."""
    for found in differences(_numbers(old), _numbers(new), tolerance=tolerance):
        is_quantity = found.path[0] == "values" and QUANTITY.fullmatch(found.path[-1])
        if found.shown() != (None, None) and (same_release or not (is_quantity and found.old is ABSENT)):
            yield found


def _rank(found: Difference, recoded: set[str]) -> tuple[bool, int, bool]:
    """The shallowest values are the headline numbers; among equals, those of a lot whose code changed."""
    explains_a_code = any(part.strip("[]") in recoded for part in found.path)
    return found.path[0] != "values", len(found.path), not explains_a_code


def _at(members: Sequence[Member], index: int | None) -> Member | None:
    return None if index is None else members[index]


def _change(kind: ChangeKind, scope: str, found: Difference) -> Change:
    old, new = found.shown()
    return Change(kind=kind, scope=scope, key=abridged(found.key.removeprefix("values.")), old=old, new=new)


def _by_subject(
    old: Iterable[Subject], new: Iterable[Subject]
) -> Iterator[tuple[Subject, Subject | None, Subject | None]]:
    before, after = ({(one.kind, one.subject): one for one in side} for side in (old, new))
    for key, either in {**after, **before}.items():
        yield either, before.get(key), after.get(key)


def _codes(old: Result, new: Result, pairs: Sequence[Pair]) -> list[Change]:
    # Under one policy a letter has one meaning, which is then worded in the new report's language.
    is_same_policy = _policy(old) == _policy(new)
    meanings = {code.get("code"): code.get("meaning") for code in new.policy.codes} if is_same_policy else {}
    found: list[Change] = []
    for i, j in item_pairs(old, new, pairs):
        a, b = _at(old.items, i), _at(new.items, j)
        name = b.name if b else a.name if a else ""
        found += _changed_codes(name, a.codes if a else [], b.codes if b else [], meanings)
    # An analysis's own code may change while a more severe one of another analysis governs.
    shared = {j for item in new.items if len(item.analyses) > 1 for j in item.analyses}
    for i, j in pairs:
        if i is not None and j is not None and j in shared:
            before, after = old.analyses[i], new.analyses[j]
            item = next(item.name for item in new.items if j in item.analyses)
            told = {(c.subject_kind, c.key, c.old, c.new) for c in found if c.scope == item}
            own = _changed_codes(after.title, before.recommendations, after.recommendations, meanings)
            found += [c for c in own if (c.subject_kind, c.key, c.old, c.new) not in told]
    return sorted(found, key=lambda change: change.old is None or change.new is None)


def _policy(result: Result) -> list[str]:
    return [file.sha256 for file in result.files if file.role == "policy"]


def _changed_codes(
    scope: str, old: Sequence[Coded], new: Sequence[Coded], meanings: Mapping[str | None, Any]
) -> Iterator[Change]:
    def shown(one: Coded | None) -> str | None:
        if one is None:
            return None
        return abridged(f"{one.code} {meanings.get(one.code) or one.meaning or ''}") if one.code else ""

    for either, a, b in _by_subject(old, new):
        if a is None or b is None or a.code != b.code:
            yield Change(
                kind="code",
                scope=scope,
                key=either.subject,
                subject_kind=either.kind,
                old=shown(a),
                new=shown(b),
            )


def _overrides(old: AnalysisResult | None, new: AnalysisResult | None) -> Iterator[Change]:
    scope = new.title if new else old.title if old else ""
    for either, a, b in _by_subject(old.recommendations if old else [], new.recommendations if new else []):
        before, after = (one.override if one else None for one in (a, b))
        if before != after:
            was, now = (
                abridged(" / ".join(filter(None, map(o.get, ("code", "by", "reason"))))) if o else None
                for o in (before, after)
            )
            yield Change(
                kind="override", scope=scope, key=either.subject, subject_kind=either.kind, old=was, new=now
            )


def _analyses(old: Result, new: Result, pairs: Sequence[Pair]) -> Iterator[Change]:
    """An analysis's value is its place in the report."""
    kept = [i for i, j in pairs if i is not None and j is not None]
    for i, j in pairs:
        if i is None or j is None or kept.index(i) != sorted(kept).index(i):
            analysis = _at(new.analyses, j) or _at(old.analyses, i)
            was, now = (None if index is None else str(index + 1) for index in (i, j))
            yield Change(kind="analysis", scope=analysis.title if analysis else "", old=was, new=now)


def _numbers(analysis: AnalysisResult) -> dict[str, Any]:
    facts = {f"[{r.kind} {r.subject}]": r.model_dump(include=_FACTS) for r in analysis.recommendations}
    cautions = {caution.id: True for caution in analysis.cautions}
    return {"values": analysis.values, "recommendations": facts, "cautions": cautions}


def _settings(
    old: Result, new: Result, both: Sequence[tuple[AnalysisResult, AnalysisResult]]
) -> Iterator[Change]:
    for a, b in both:
        is_comparable = old.report.language == new.report.language
        before, after = (
            {**one.settings, "item": one.item, "title": one.title if is_comparable else None}
            for one in (a, b)
        )
        for found in differences(before, after, tolerance=EXACT):
            if found.shown() != (None, None):
                yield _change("setting", b.title, found)
    before, after = (one.report.model_dump(mode="json", exclude={"language"}) for one in (old, new))
    for found in differences(before, after, ("report",), tolerance=EXACT):
        if found.shown() != (None, None):
            yield _change("setting", "", found)


def _inputs(
    old: Result, new: Result, both: Sequence[tuple[AnalysisResult, AnalysisResult]]
) -> Iterator[Change]:
    for a, b in both:
        before, after = (
            {
                name: {key: table.get(key) for key in ("file", "sheet", "rows")}
                for name, table in one.inputs.items()
            }
            for one in (a, b)
        )
        yield from (_change("input", b.title, found) for found in differences(before, after))
    # The spec holds the language, so across languages its hash says nothing that the settings have not.
    skipped = {"superseded"} | ({"spec"} if old.report.language != new.report.language else set())
    was, now = ([file for file in one.files if file.role not in skipped] for one in (old, new))
    for i, j in file_pairs(was, now):
        first, second = _at(was, i), _at(now, j)
        if first != second and (either := second or first):
            yield Change(kind="input", key=either.name, old=_file(first, either), new=_file(second, either))
    versions = [{"asrp-report": one.software.get("version")} for one in (old, new)]
    for a, b in both:
        versions[0][f"plugin {a.plugin}"], versions[1][f"plugin {b.plugin}"] = (
            a.plugin_version,
            b.plugin_version,
        )
    yield from (_change("input", "", found) for found in differences(versions[0], versions[1]))


def _file(file: FileResult | None, listed: FileResult) -> str | None:
    if file is None:
        return None
    return f"{'' if file.name == listed.name else file.name} SHA-256 {file.sha256[:12]}…".strip()
