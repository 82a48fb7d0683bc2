"""What a report depends on beside its sources: the software and the house style."""

import platform
import sysconfig
from functools import cache
from importlib import metadata
from pathlib import Path

from .. import __version__
from ..evaluation import Evaluation
from ..process import start_aside
from ..registry import LoadedPlugin
from .manifest import sha256
from .pango import pango_version

_LIBRARIES = ("numpy", "scipy", "pandas", "openpyxl", "matplotlib", "ziamath", "uharfbuzz", "weasyprint")
_TYPESETTERS = (
    "fonttools",
    "jinja2",
    "latex2mathml",
    "markdown-it-py",
    "pillow",
    "pydyf",
    "xlsxwriter",
    "ziafont",
)
_STYLE_TEXT = (".html", ".css", ".po", ".svg")
_STYLE_BINARY = (".ttf", ".png", ".jpg", ".jpeg")


def software_of(evaluation: Evaluation) -> dict[str, str]:
    plugins = {f"plugin {a.plugin.name}": plugin_version(a.plugin) for a in evaluation.analyses}
    return {**release(), **plugins, **environment()}


def release() -> dict[str, str]:
    return {"asrp-report": __version__}


def environment() -> dict[str, str]:
    python = {"Python": platform.python_version(), "platform": sysconfig.get_platform()}
    return python | {name: _installed_version(name) for name in _LIBRARIES}


@cache
def _installed_version(name: str) -> str:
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


def typesetting() -> dict[str, str]:
    """Needs WeasyPrint. Pango decides where lines break, and no Python package pins it."""
    return {"pango": start_aside(pango_version)()} | {name: _installed_version(name) for name in _TYPESETTERS}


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
