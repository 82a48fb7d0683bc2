"""What a PDF records about its own making. Every later release must read format 1: add keys, change none."""

import datetime
import hashlib
from typing import Annotated, Final, Literal

from pydantic import BaseModel, ConfigDict, Field

from ..spec.sources import Role

FORMAT: Final = 1
RESULT_FORMAT: Final = 1
MANIFEST, RESULT, TABLES = "asrp-record.json", "result.json", "tables.xlsx"

Digest = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]
ChangeKind = Literal["analysis", "code", "override", "number", "setting", "input"]


class Model(BaseModel):
    """The base of what is read back from a report. It ignores the keys that a later release adds."""

    model_config = ConfigDict(frozen=True, defer_build=True)


class Source(Model):
    """A file that the report was made from."""

    reference: str
    role: Role
    sha256: Digest
    name: str
    """Unique in the report, and the attachment's name."""
    attached: bool


class Change(Model):
    """`None` is absent from that report. For a code, an empty string is "no recommendation"."""

    kind: ChangeKind
    scope: str = ""
    key: str = ""
    subject_kind: str | None = None
    old: str | None
    new: str | None


class Amendment(Model):
    """All that is kept of a superseded report: exactly what the amendment page prints."""

    number: str | None
    date: datetime.date
    changes: list[Change]
    left_out: dict[ChangeKind, int]


class InForce(Model):
    """The settings that the spec alone may not determine."""

    language: Literal["en", "ko"]
    date: datetime.date
    full_tables: bool


class Manifest(Model):
    """The content of asrp-record.json."""

    format: Literal[1] = FORMAT
    in_force: InForce
    software: dict[str, str]
    """As printed."""
    typesetting: dict[str, str]
    """Further software that can change a page."""
    style: Digest | None
    sources: list[Source] = Field(min_length=1)
    """The spec first."""
    made: dict[str, Digest]
    """The attachments that were computed."""
    amendment: Amendment | None
    pages: list[Digest]

    @property
    def digests(self) -> dict[str, str]:
        """Of every attachment but the manifest."""
        return {source.name: source.sha256 for source in self.sources if source.attached} | self.made


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
