"""Finds templates (house style, then plugin, then default) and runs them in Jinja's sandbox."""

from collections.abc import Callable, Iterable, Mapping
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path
from traceback import walk_tb

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

from ..model.errors import InputError, Problem
from ..wording.text import Text

_SKIPPED_LAYERS = {"": (), "plugin": ("house",), "default": ("house", "plugin")}


def file_inside(folder: Traversable, name: str) -> Traversable | None:
    """The file of that name, unless there is none or the name leads out of the folder."""
    parts = name.split("/")
    if any(part in ("", ".", "..") or "\\" in part or ":" in part for part in parts):
        return None
    file = folder.joinpath(*parts)
    return file if file.is_file() else None


class _Sandbox(ImmutableSandboxedEnvironment):
    """Keeps from templates the parts of the document that lead to the file system."""

    def is_safe_attribute(self, obj: object, attr: str, value: object) -> bool:
        is_internal = attr in ("style", "plugin_folders", "draw") and not isinstance(obj, Mapping)
        return not is_internal and super().is_safe_attribute(obj, attr, value)


class Templates:
    """The templates of one report. `finalize` sees every value that a template prints."""

    def __init__(
        self,
        style: Path | None,
        plugin_folders: Iterable[Traversable],
        finalize: Callable[..., object] | None = None,
    ) -> None:
        self._style = style
        self._layers: list[tuple[str, Traversable]] = [("house", style)] if style else []
        self._layers += [("plugin", folder / "templates") for folder in plugin_folders]
        self._layers.append(("default", files("asrp_templates")))
        self.environment = _Sandbox(
            loader=jinja2.FunctionLoader(self._load),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            finalize=finalize,
        )

    def source(self, name: str) -> str | None:
        """`plugin:NAME` skips the house style, and `default:NAME` the plugins too, so an override can extend."""
        start, _, name = name.rpartition(":")
        for layer, folder in self._layers if start in _SKIPPED_LAYERS else ():
            if layer not in _SKIPPED_LAYERS[start] and (file := file_inside(folder, name)):
                try:
                    return file.read_text("utf-8-sig")
                except UnicodeDecodeError:
                    message = Text("This template is not in UTF-8.")
                    raise InputError(
                        Problem(message, Text("Correct it, or save it as UTF-8."), name)
                    ) from None
        return None

    def _load(self, name: str) -> tuple[str, str, None] | None:
        """Gives the name as the file's, so that a traceback says which template failed."""
        source = self.source(name)
        return None if source is None else (source, name, None)

    def render(self, *names: str, **context: object) -> str:
        """Runs the first of the named templates that exists."""
        self.environment.globals.update(context)
        try:
            return self.environment.select_template(names).render()
        except (
            jinja2.TemplateError,
            ValueError,
            LookupError,
            RecursionError,
            TypeError,
            ArithmeticError,
        ) as error:
            if self._style is None or isinstance(error, InputError):
                raise
            raise InputError(_problem(error)) from error


def _problem(error: Exception) -> Problem:
    message = Text(
        "A template of the house style failed ({cause}).", cause=f"{type(error).__name__}: {error}"
    )
    remedy = Text('Correct it. To build on the default, extend "default:NAME".')
    lines = [(frame.f_code.co_filename, row) for frame, row in walk_tb(error.__traceback__)]
    if own := [(file, row) for file, row in lines if file.endswith((".outline", ".html", ".css"))]:
        return Problem(message, remedy, own[-1][0], row=own[-1][1])
    return Problem(message, remedy, setting="style")
