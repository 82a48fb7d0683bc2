"""Writes a PDF's attachments into one folder, with safe names, and never replaces a file."""

import posixpath
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import tomli_w

from ..model.errors import InputError, Problem
from ..record.container import Record
from ..record.file_names import claim_name, safe_name
from ..record.manifest import MANIFEST, Manifest, Source
from ..run.policy import default_policy_file
from ..spec.keys import PATH_KEYS
from ..spec.loader import load_spec
from ..spec.sources import Sources
from ..wording.text import Text

# Nothing that a system would run, or that a house style would load.
_SUFFIXES = ".toml .csv .tsv .txt .dat .xlsx .xls .ods .json .pdf .png .jpg .jpeg"
_DEEPEST = 8


@dataclass(frozen=True)
class Extraction:
    """What was written, and what is still needed to build the report again."""

    written: list[Path]
    spec: Path | None
    """Building it gives the report again, once the `absent` files are in their places."""
    absent: list[tuple[Source, Path]]


def extract(record: Record, folder: Path) -> Extraction:
    """Writes each source where the spec expects it, if that is safe, and the other attachments beside them."""
    manifest, taken = record.manifest, set[str]()
    # For a source at ../x, the spec goes a level down.
    climbs = [_normal(source.reference).split("/").count("..") for source in manifest.sources]
    home = ["report"] * max((n for n in climbs if n <= _DEEPEST), default=0)
    places, has_moved = {}, False
    for source in manifest.sources:
        place = _normal(posixpath.join(*home, _normal(source.reference)))
        if not _is_safe(place.split("/")) or place.casefold() in taken:
            place, has_moved = _harmless(source.name), True
        places[source.reference] = claim_name(place, taken)
    present = [s for s in manifest.sources if s.attached and s.name in record.attachments]
    stored = {source.reference: record.attachments[source.name] for source in present}
    files = {places[reference]: content for reference, content in stored.items()}
    spec = places[manifest.sources[0].reference] if manifest.sources[0] in present else None
    with suppress(InputError):  # an unreadable spec is still given back
        if spec and (content := _standalone_spec(manifest, stored, places, has_moved)):
            files[spec := claim_name("rebuild.toml", taken)] = content
    made = {name: record.attachments[name] for name in manifest.made if name in record.attachments}
    for name, content in {**made, MANIFEST: record.manifest_bytes}.items():
        files[claim_name(_harmless(name), taken)] = content
    _write_new(folder, files)
    absent = [(s, folder / places[s.reference]) for s in manifest.sources if s not in present]
    return Extraction([folder / place for place in files], folder / spec if spec else None, absent)


def _normal(reference: str) -> str:
    return posixpath.normpath(reference.replace("\\", "/"))


def _is_safe(parts: list[str]) -> bool:
    are_names = all(part == safe_name(part) for part in parts)
    return are_names and len(parts) <= 2 * _DEEPEST and _harmless(parts[-1]) == parts[-1]


def _harmless(name: str) -> str:
    safe = safe_name(name)
    return safe if PurePosixPath(safe).suffix.lower() in _SUFFIXES.split() else f"{safe}.dat"


def _standalone_spec(
    manifest: Manifest, stored: Mapping[str, bytes], places: Mapping[str, str], has_moved: bool
) -> bytes | None:
    """A spec with the new paths and all that was in force, or `None` where the original will do."""
    spec = load_spec(manifest.sources[0].reference, Sources(None, stored))
    by_role = {source.role: source for source in manifest.sources}
    policy = by_role.get("policy")
    is_policy_kept = "policy" in spec.report or not policy or policy.sha256 == default_policy_file().sha256
    # The user names a house style on the command line, unless it gave nothing but the logo.
    has_style_logo = "logo" in by_role and "logo" not in spec.report
    is_style_kept = manifest.style is not None or not ("style" in spec.report or has_style_logo)
    if is_policy_kept and is_style_kept and not has_moved:
        return None

    def moved(value: Any) -> Any:
        if isinstance(value, dict) and isinstance(value.get("file"), str):
            return value | {"file": moved(value["file"])}
        return places.get(value, value) if isinstance(value, str) else value

    keys = {"policy": "policy", "logo": "logo", "superseded": "supersedes", "previous": "previous"}
    report = {key: value for key, value in spec.report.items() if key not in PATH_KEYS}
    if "register" in spec.report:
        report["register"] = moved(spec.report["register"])
    report |= manifest.in_force.model_dump() | {
        keys[r]: places[s.reference] for r, s in by_role.items() if r in keys
    }
    analyses = [{key: moved(value) for key, value in analysis.items()} for analysis in spec.analyses]
    return tomli_w.dumps({"report": report, "analysis": analyses}).encode()


def _write_new(folder: Path, files: Mapping[str, bytes]) -> None:
    paths = {folder / place: content for place, content in files.items()}
    for path in paths:
        # A link inside the folder could lead out of it.
        if path.exists() or path.is_symlink() or not path.resolve().is_relative_to(folder.resolve()):
            message = Text("Something of this name is there already; nothing was extracted.")
            raise InputError(Problem(message, Text("Name a new or empty folder."), str(path)))
    written: list[Path] = []
    try:
        for path, content in paths.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as stream:
                written.append(path)
                stream.write(content)
    except OSError as error:
        for done in written:
            done.unlink(missing_ok=True)
        message = Text("The file cannot be written ({cause}).", cause=error.strerror)
        raise InputError(Problem(message, Text("Name a new or empty folder."), str(path))) from error
