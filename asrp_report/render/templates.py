"""Finds templates (house style, then plugin, then default) and runs them in Jinja's sandbox."""

import base64
import mimetypes
from collections.abc import Mapping, Sequence
from functools import partial
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from ..compose.elements import Document
from ..errors import InputError, Problem
from ..wording.text import Text


def data_url(content: bytes, media_type: str) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _inside(folder: Traversable, name: str) -> Traversable | None:
    parts = name.split("/")
    if any(part in ("", ".", "..") or "\\" in part or ":" in part for part in parts):
        return None
    file = folder.joinpath(*parts)
    return file if file.is_file() else None


def _source(layers: Sequence[tuple[str, Traversable]], name: str) -> str | None:
    """`plugin:NAME` skips the house style, and `default:NAME` the plugins too, so an override can extend."""
    start, _, name = name.rpartition(":")
    skipped = {"": (), "plugin": ("house",), "default": ("house", "plugin")}.get(start)
    for layer, folder in layers if skipped is not None else ():
        if layer not in (skipped or ()) and (file := _inside(folder, name)):
            return file.read_text("utf-8-sig")
    return None


def _asset(style: Path | None, name: str) -> Markup:
    file = _inside(style, name) if style else None
    if file is None:
        raise jinja2.TemplateNotFound(name)
    return Markup(data_url(file.read_bytes(), mimetypes.guess_type(name)[0] or "application/octet-stream"))


class _Sandbox(ImmutableSandboxedEnvironment):
    """Keeps from templates the parts of the document that lead to the file system."""

    def is_safe_attribute(self, obj: object, attr: str, value: object) -> bool:
        is_internal = attr in ("style", "plugin_folders", "draw") and not isinstance(obj, Mapping)
        return not is_internal and super().is_safe_attribute(obj, attr, value)


class Templates:
    def __init__(self, document: Document) -> None:
        self._style = document.style
        layers: list[tuple[str, Traversable]] = [("house", document.style)] if document.style else []
        layers += [("plugin", folder / "templates") for folder in document.plugin_folders]
        layers.append(("default", files("asrp_templates")))
        self._environment = _Sandbox(
            loader=jinja2.FunctionLoader(partial(_source, layers)),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._environment.globals["asset"] = partial(_asset, document.style)

    def render(self, name: str, **context: object) -> str:
        self._environment.globals.update(context)
        try:
            return self._environment.get_template(name).render()
        except (jinja2.TemplateError, UnicodeError, RecursionError, TypeError, ArithmeticError) as error:
            if self._style is None:
                raise
            raise InputError(_problem(error)) from error


def _problem(error: Exception) -> Problem:
    message = Text(
        "A template of the house style failed ({cause}).", cause=f"{type(error).__name__}: {error}"
    )
    remedy = Text('Correct it. To build on the default, extend "default:NAME".')
    if isinstance(error, jinja2.TemplateSyntaxError):
        return Problem(message, remedy, error.name, row=error.lineno)
    return Problem(message, remedy, setting="style")
