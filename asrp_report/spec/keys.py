"""The keys of report.toml that belong to the core."""

import datetime
import re
import warnings
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ..model.errors import InputError, Problem
from ..model.findings import SubjectKind
from ..model.settings import Settings
from ..wording.text import Text

PATH_KEYS = ("logo", "policy", "style", "supersedes", "register", "previous")
"""The keys of `[report]` that name a file or a folder."""

# pydantic takes the key for the method that every abstract class has. No instance sees that method.
warnings.filterwarnings("ignore", 'Field name "register" in "ReportSettings" shadows')


def _parse_date(value: object) -> object:
    if isinstance(value, int | float):
        return "not a date"  # pydantic would read 20100115 as seconds since 1970
    parts = re.fullmatch(r"(\d{4})\D{1,2}(\d\d?)\D{1,2}(\d\d?)\D?", str(value).strip())
    return "{}-{:0>2}-{:0>2}".format(*parts.groups()) if parts else value


def _check_table(value: object) -> object:
    if not isinstance(value, str | dict | None):
        raise InputError(Problem(Text("It must be text: put it in quotes.")))
    return value


Date = Annotated[datetime.date, BeforeValidator(_parse_date)]
Label = Annotated[str, BeforeValidator(lambda v: str(v) if type(v) is int else v), Field(min_length=1)]


class Approver(Settings):
    role: Label = Field(description="prepared, reviewed or approved; or any wording of your own.")
    position: str | None = Field(None, description="The post held.")
    name: str | None = Field(None, description="Left blank to be written in, if not given.")
    date: Date | None = Field(None, description="Left blank to be written in, if not given.")


class Override(Settings):
    subject: Label = Field(description="The lot, the year, or item.")
    kind: SubjectKind | None = Field(None, description="Needed only where a lot and a year share a name.")
    code: Label = Field(description="The code that the approver assigns instead.")
    reason: Label = Field(description="Why; printed beside the recommendation.")
    by: str | None = Field(None, description="Who decided.")
    instruction: str | None = Field(None, description="What to do with this stock, such as the test to make.")
    year: int | None = Field(None, ge=1900, le=2999, description="The year by whose end to do it.")


class ReportSettings(Settings):
    """The keys of `[report]`."""

    title: str | None = Field(None, description="The title on the cover.")
    number: Label | None = Field(None, description="The report's unique number.")
    date: Date | None = Field(None, description="The date of issue; today by default.")
    language: Literal["en", "ko"] = Field("en", description="The language of the report and of messages.")
    organisation: str | None = Field(None, description="Who issues the report.")
    address: str | None = Field(None, description="The issuer's address.")
    customer: str | None = Field(None, description="Who asked for the report, and how to reach them.")
    item: str | None = Field(None, description="The item evaluated, as named on the cover.")
    stock_number: Label | None = Field(None, description="The item's stock number.")
    marking: str | None = Field(None, description="The marking at the head and foot of every page.")
    distribution: str | None = Field(None, description="The distribution statement.")
    logo: str | None = Field(None, description="A PNG or JPEG file for the cover.")
    approvers: list[Approver] = Field([], description="The approval block, in signing order.")
    responsible: str | dict[str, str] | None = Field(
        None,
        description="The office that acts; or a table of them by code, with a `default`.",
    )
    instructions: dict[str, Label] | None = Field(
        None, description="A code = what your office does with such stock, in place of the policy's words."
    )
    abstract: str | None = Field(None, description="The abstract; the main finding by default.")
    keywords: list[str] = Field([], description="Keywords, printed with the abstract.")
    background: str | None = Field(None, description="Your own opening paragraphs, in Markdown.")
    conclusions: str | None = Field(None, description="Your own closing paragraphs, in Markdown.")
    received: Date | None = Field(None, description="When the samples or their data were received.")
    test_period: Label | None = Field(None, description="When the tests were made.")
    test_site: str | None = Field(None, description="Where, and by whom, the tests were made.")
    test_method: str | None = Field(None, description="The test procedure and its conditions.")
    sampling: str | None = Field(None, description="How the samples were drawn.")
    deviations: str | None = Field(None, description="Deviations from the method.")
    policy: str | None = Field(None, description="A policy file to replace the default one.")
    style: str | None = Field(None, description="A house-style folder.")
    register: Annotated[str | dict[str, Any] | None, BeforeValidator(_check_table)] = Field(
        None, description="The stock register: each lot with its item, quantity, depot and present code."
    )
    previous: str | None = Field(
        None, description="The PDF or JSON of the last evaluation, whose codes this one is compared with."
    )
    item_names: dict[str, str] | None = Field(
        None, description="A name in the register or the previous report = the item that it stands for."
    )
    supersedes: str | None = Field(None, description="The PDF or JSON of the report that this one amends.")
    amendment_reason: str | None = Field(None, description="Why the earlier report is amended.")
    archive: Literal["pdf/a-3", "pdf/a-1b"] = Field(
        "pdf/a-3", description="pdf/a-3 embeds the sources; pdf/a-1b has no attachments."
    )
    include_data: bool = Field(True, description="Print and embed the raw data.")
    full_tables: bool = Field(False, description="Print every row of long tables.")

    @property
    def is_draft(self) -> bool:
        return not (self.number and self.approvers)


class AnalysisHeader(Settings):
    """The keys of an `[[analysis]]` other than the plugin's own inputs and settings."""

    plugin: Label = Field(description="The analysis to run.")
    title: str | None = Field(None, description="The chapter's title; the plugin's by default.")
    item: str | None = Field(None, description="The item. Analyses of one item share their lots.")
    stock_number: Label | None = Field(None, description="The item's stock number.")
    override: list[Override] = Field([], description="Codes that the approver assigns otherwise.")
