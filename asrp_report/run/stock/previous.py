"""Reads the previous report, and keeps of it only the codes of this report's items.

Those codes are a small file of their own. It is attached in place of the previous report, which carries its data,
and stands in for it when this report is verified or built again.
"""

import datetime
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Literal

from ...model.errors import InputError, Problem
from ...model.findings import SubjectKind
from ...record.manifest import Digest, Model
from ...spec.sources import SourceFile, Sources
from ...wording.text import Text
from .names import ItemNames

_SUFFIX = ".codes.json"
_KIND = "asrp-report codes"


class PreviousCode(Model):
    kind: SubjectKind
    subject: str
    code: str | None
    override: str | None


class PreviousItem(Model):
    name: str
    stock_number: str | None
    analyses: list[list[PreviousCode]]


class PreviousCodes(Model):
    """The content of NAME.codes.json."""

    kind: Literal["asrp-report codes"] = "asrp-report codes"
    format: Literal[1] = 1
    number: str | None
    date: datetime.date
    file: str
    sha256: Digest
    meanings: dict[str, str]
    """Of its policy's letters, from the least severe."""
    items: list[PreviousItem]


def read_previous(reference: str, sources: Sources) -> tuple[SourceFile, PreviousCodes]:
    """The report itself, or where that is absent, the codes that `verify --extract` puts in its place."""
    if not sources.has(reference) and sources.has(reference + _SUFFIX):
        reference += _SUFFIX
    file = sources.peek(reference, "previous")
    with suppress(ValueError, TypeError, LookupError, RecursionError):
        if json.loads(file.content)["kind"] == _KIND:
            return file, PreviousCodes.model_validate_json(file.content)
    return replace(file, reference=file.reference + _SUFFIX), codes_of(file)


def codes_of(file: SourceFile) -> PreviousCodes:
    """From a report's PDF or JSON, of any release."""
    from ...record.results import read_issue

    result = read_issue(file.content, file.name).result
    sole_number = getattr(result.report, "stock_number", None) if len(result.items) == 1 else None
    try:
        items = [
            {
                "name": item.name,
                "stock_number": result.analyses[item.analyses[0]].stock_number or sole_number,
                "analyses": [
                    [
                        one.model_dump(include={"kind", "subject", "code"})
                        | {"override": one.override and one.override["code"]}
                        for one in result.analyses[index].recommendations
                    ]
                    for index in item.analyses
                ],
            }
            for item in result.items
        ]
        meanings = {code["code"]: code["meaning"] for code in result.policy.codes}
        identity = {"number": result.report.number, "date": result.report.date, "sha256": file.sha256}
        return PreviousCodes.model_validate(
            {**identity, "file": file.name, "meanings": meanings, "items": items}
        )
    except (ValueError, LookupError):
        remedy = Text("Name a PDF or JSON that asrp-report wrote.")
        raise InputError(Problem(Text("This is not a report's result."), remedy, file.name)) from None


def matched_items(previous: PreviousCodes, names: ItemNames, date: datetime.date) -> dict[int, PreviousItem]:
    """By the index of this report's item."""
    matched: dict[int, PreviousItem] = {}

    def problems() -> Iterator[Problem]:
        if previous.date > date:
            message = Text("The previous report is dated {date}, after this one.", date=previous.date)
            yield Problem(message, Text("Name an earlier report, or correct the date."), previous.file)
        for item in previous.items:
            try:
                index = names.find(item.name, item.stock_number)
            except InputError as error:
                yield from (replace(p, file=previous.file, value=item.name) for p in error.problems)
                continue
            if index is not None and matched.setdefault(index, item) is not item:
                message = Text('More than one of its items could be "{name}".', name=names.names[index])
                yield Problem(message, Text("Give each item a name of its own."), previous.file)

    if found := list(problems()):
        raise InputError(*found)
    if not matched:
        raise InputError(names.none_found(previous.items[0].name if previous.items else "…", previous.file))
    return matched


def kept_file(file: SourceFile, previous: PreviousCodes, matched: dict[int, PreviousItem]) -> SourceFile:
    """What is archived. The codes of other items are left out."""
    wanted = set(map(id, matched.values()))
    kept = previous.model_copy(update={"items": [item for item in previous.items if id(item) in wanted]})
    return replace(file, content=kept.model_dump_json().encode() + b"\n")
