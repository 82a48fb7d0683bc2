"""A report's result, read back from its JSON or its PDF."""

import datetime
import json
from typing import Any, NamedTuple

from pydantic import ConfigDict

from ..model.errors import InputError, Problem
from ..wording.text import Text
from .container import Container, Record, is_pdf, require_record
from .manifest import RESULT, RESULT_FORMAT, Model


class Coded(Model):
    subject: str
    kind: str = "lot"
    code: str | None
    meaning: str | None = None


class Recommended(Coded):
    model_config = ConfigDict(extra="allow")
    rule: str = ""
    reason: str = ""
    next_test: Any = None
    override: dict[str, str | None] | None = None


class Cautioned(Model):
    id: str
    text: str = ""


class AnalysisResult(Model):
    plugin: str
    plugin_version: str | None = None
    title: str
    item: str | None = None
    stock_number: str | None = None
    settings: dict[str, Any]
    inputs: dict[str, dict[str, Any]]
    values: dict[str, Any]
    recommendations: list[Recommended]
    cautions: list[Cautioned]


class ItemResult(Model):
    name: str
    analyses: list[int]
    codes: list[Coded]


class FileResult(Model):
    name: str
    role: str
    sha256: str


class Particulars(Model):
    model_config = ConfigDict(extra="allow")
    number: str | None = None
    date: datetime.date
    language: str = "en"


class PolicyResult(Model):
    codes: list[dict[str, Any]]


class Result(Model):
    """The part of the result JSON that reports are compared by. The classes above are its parts."""

    software: dict[str, str]
    report: Particulars
    files: list[FileResult]
    policy: PolicyResult
    analyses: list[AnalysisResult]
    items: list[ItemResult]


class Issue(NamedTuple):
    """One report as it was read: `container` and `record` are there for a PDF."""

    result: Result
    container: Container | None = None
    record: Record | None = None


def read_issue(content: bytes, name: str) -> Issue:
    """Reads a report from the bytes of its PDF or its JSON."""
    if not is_pdf(content):
        return Issue(_parse(content, name))
    container = Container(content, name)
    record = require_record(container, Text("Name that report's JSON instead."))
    if not record.holds(RESULT):
        remedy = Text("Get another copy of the report as it was issued.")
        raise InputError(Problem(Text("The PDF's record is damaged."), remedy, name))
    return Issue(_parse(record.attachments[RESULT], name), container, record)


def _parse(content: bytes, name: str) -> Result:
    try:
        fields = json.loads(content)
        if fields["format"] <= RESULT_FORMAT:
            return Result.model_validate(fields)
    except (ValueError, TypeError, LookupError, RecursionError):
        message = Text("This is not a report's result.")
        raise InputError(Problem(message, Text("Name a PDF or JSON that asrp-report wrote."), name)) from None
    raise InputError(
        Problem(Text("A later release of asrp-report made this report."), Text("Upgrade asrp-report."), name)
    )
