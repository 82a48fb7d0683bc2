"""Runs a report again from the bytes that its PDF carries. No path that the PDF names is ever opened."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from ..record.container import Record
from ..record.manifest import Manifest, sha256
from ..run.archiving import Reproduction
from ..run.pipeline import run_spec
from ..run.registry import Registry
from ..spec.keys import PATH_KEYS
from ..spec.loader import load_spec
from ..spec.sources import SourceFile, Sources


@dataclass(frozen=True)
class _AbsentFile(SourceFile):
    """The superseded report, of which only the hash is kept."""

    digest: str = ""

    @property
    def sha256(self) -> str:
        return self.digest


def gather_sources(record: Record, supplied: Iterable[bytes]) -> dict[str, bytes]:
    """Reference -> content. What is not attached is looked for by hash among the files that the user supplied."""
    sources = record.manifest.sources
    found = {s.sha256: record.attachments[s.name] for s in sources if s.attached and record.holds(s.name)}
    wanted = {source.sha256 for source in sources if not source.attached} - found.keys()
    found |= {digest: content for content in supplied if (digest := sha256(content)) in wanted}
    return {source.reference: found[source.sha256] for source in sources if source.sha256 in found}


def reproduce(
    manifest: Manifest,
    stored: Mapping[str, bytes],
    registry: Registry,
    style: Path | None,
    with_default_policy: bool = False,
) -> Reproduction:
    """Evaluates the stored spec as on its day: with the recorded date, language, policy and logo."""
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
        **({"policy": None} if with_default_policy else {}),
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
