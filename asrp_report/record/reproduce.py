"""Runs a report again from the bytes that its PDF carries. No path that the PDF names is ever opened."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from ..pipeline import run_spec
from ..registry import Registry
from ..spec.loader import load_spec
from ..spec.sources import LARGEST_FILE, SourceFile, Sources
from .container import Record
from .manifest import Manifest, Reproduction, sha256

PATH_KEYS = ("logo", "policy", "style", "supersedes")


@dataclass(frozen=True)
class _AbsentFile(SourceFile):
    """The superseded report, of which only the hash is kept."""

    digest: str = ""

    @property
    def sha256(self) -> str:
        return self.digest


def gather_sources(record: Record, supplied: Iterable[Path]) -> dict[str, bytes]:
    """Reference -> content. What is not attached is looked for by hash in the user's files and folders."""
    sources = record.manifest.sources
    found = {s.sha256: record.attachments[s.name] for s in sources if s.attached and record.holds(s.name)}
    wanted = {source.sha256 for source in sources if not source.attached}
    files = (file for place in supplied for file in (place.rglob("*") if place.is_dir() else [place]))
    for file in files:
        if not wanted - found.keys():
            break
        if _digest(file) in wanted:
            content = file.read_bytes()
            found[sha256(content)] = content
    return {source.reference: found[source.sha256] for source in sources if source.sha256 in found}


def _digest(file: Path) -> str | None:
    try:
        if not file.is_file() or file.stat().st_size > LARGEST_FILE:
            return None
        with file.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return None


def reproduce(
    manifest: Manifest, stored: Mapping[str, bytes], registry: Registry, style: Path | None
) -> Reproduction:
    files = [
        SourceFile(s.reference, s.role, stored[s.reference])
        if s.reference in stored
        else _AbsentFile(s.reference, s.role, b"", digest=s.sha256)
        for s in manifest.sources
    ]
    by_role = {file.role: file for file in files}
    # The policy and the logo are the attached ones, even where they came from a default or a house style.
    overrides = {
        **manifest.in_force.model_dump(),
        **{role: by_role[role].reference if role in by_role else None for role in ("policy", "logo")},
        "supersedes": None,
        "style": style and str(style),
    }
    spec = files[0].reference
    evaluation = run_spec(spec, Sources(None, stored), registry, overrides)
    as_written = load_spec(spec, Sources(None, stored)).report
    members: dict[str, Any] = {
        field.name: getattr(evaluation, field.name) for field in fields(evaluation)
    } | {
        "report": evaluation.report.model_copy(update={key: as_written.get(key) for key in PATH_KEYS}),
        "files": files,
        "logo": by_role.get("logo"),
        "superseded": by_role.get("superseded"),
    }
    return Reproduction(**members, record=manifest)
