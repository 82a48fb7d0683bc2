"""What a report depends on beside its sources: the software and the house style."""

import os
import platform
import sysconfig
from collections.abc import Iterable
from functools import cache
from importlib import import_module, metadata
from pathlib import Path
from types import ModuleType

from ..record.manifest import sha256
from ..system.version import __version__
from .evaluation import Evaluation
from .registry import LoadedPlugin

BUILD = "build"
_LIBRARIES = ("numpy", "scipy", "pandas", "openpyxl", "matplotlib", "ziamath", "uharfbuzz", "weasyprint")
_STYLE_TEXT = (".html", ".css", ".po", ".svg")
_STYLE_BINARY = (".ttf", ".png", ".jpg", ".jpeg")


def software_of(evaluation: Evaluation) -> dict[str, str]:
    """Name -> version of all that made the report, as its last appendix prints them."""
    return code_versions(analysis.plugin for analysis in evaluation.analyses) | library_versions()


def code_versions(plugins: Iterable[LoadedPlugin]) -> dict[str, str]:
    """One version number covers many commits, so the build is a digest of the code and the templates."""
    used = {plugin.name: plugin for plugin in plugins}
    modules = [import_module("asrp_report"), import_module("asrp_templates")]
    modules += [plugin.module for plugin in used.values() if plugin.version]
    build = sha256(" ".join(sorted(map(_package_digest, modules))).encode())[:12]
    versions = {f"plugin {name}": plugin_version(plugin) for name, plugin in used.items()}
    return {"asrp-report": __version__, BUILD: build, **versions}


def library_versions() -> dict[str, str]:
    python = {"Python": platform.python_version(), "platform": sysconfig.get_platform()}
    return python | {name: installed_version(name) for name in _LIBRARIES}


@cache
def _package_digest(module: ModuleType) -> str:
    place = Path(module.__file__ or next(iter(module.__path__)))
    while (place.parent / "__init__.py").exists():
        place = place.parent
    return code_digest(place)


def code_digest(place: Path) -> str:
    """Of a package's files, or of a lone module and the folder beside it: alike in a checkout and a wheel."""
    files = {place.name: place} if place.is_file() else {}
    for folder, inner, names in os.walk(place if place.is_dir() else place.with_suffix("")):
        inner[:] = [name for name in inner if not name.startswith(".") and name != "__pycache__"]
        prefix = Path(folder).relative_to(place.parent).as_posix()
        files |= {f"{prefix}/{name}": Path(folder, name) for name in names if not name.startswith(".")}
    lines = [f"{_text_digest(file)} {name}" for name, file in sorted(files.items()) if file.is_file()]
    return sha256("\n".join(lines).encode(errors="replace"))


@cache
def installed_version(name: str) -> str:
    try:
        text = metadata.distribution(name).read_text("METADATA") or ""
    except metadata.PackageNotFoundError:
        return "none"
    # Parsing the whole file, licences and all, takes ten times as long.
    return text.partition("\nVersion: ")[2].partition("\n")[0].strip() or metadata.version(name)


def plugin_version(plugin: LoadedPlugin) -> str:
    """A one-file plugin has no version, so its content stands for one."""
    if plugin.version:
        return plugin.version
    file = Path(plugin.module.__file__ or "")
    source, beside = _text_digest(file), style_digest(file.with_suffix(""))
    return (sha256(f"{source} {beside}".encode()) if beside else source)[:12]


def style_digest(folder: Path | None) -> str | None:
    """Of the files that can change a page; `None` if there is only a logo, which is attached."""
    if folder is None:
        return None
    files = {
        file.relative_to(folder).as_posix(): file
        for pattern in ("*", "*/*", "*/*/*")
        for file in folder.glob(pattern)
        if file.suffix.lower() in _STYLE_TEXT + _STYLE_BINARY and file.is_file()
    }
    lines = [
        f"{_text_digest(file) if file.suffix.lower() in _STYLE_TEXT else sha256(file.read_bytes())} {name}"
        for name, file in sorted(files.items())
        if name not in ("logo.png", "logo.jpg") and not any(part.startswith(".") for part in name.split("/"))
    ]
    return sha256("\n".join(lines).encode(errors="replace")) if lines else None


def _text_digest(file: Path) -> str:
    return sha256(file.read_bytes().replace(b"\r\n", b"\n"))  # git may convert line ends
