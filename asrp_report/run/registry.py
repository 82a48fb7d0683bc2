"""Finds plugins. Each is loaded and called by itself, so that a broken one cannot stop the others."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import util
from importlib.metadata import entry_points
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple

import pluggy

from ..model.errors import InputError, PluginError, Problem
from ..system.interruptions import is_interruption, is_out_of_memory
from ..wording.text import Text
from .hookspecs import API_VERSION, PROJECT, Hooks, Plugin

if TYPE_CHECKING:
    from importlib.resources.abc import Traversable

    from ..inputs.schema import Input
    from ..model.settings import Settings

COMMAND_NAMES = (
    "batch",
    "build",
    "check",
    "diff",
    "init",
    "new-plugin",
    "plugins",
    "sign",
    "validate",
    "verify",
)
LATER_COMMANDS = ("serve", "wording")
"""Added after release 1.0, when a plugin was free to take the name. Such a plugin keeps it."""
_REQUIRED_HOOKS = ("describe", "analyse", "present")


class LoadedPlugin:
    """One plugin behind its own plugin manager."""

    def __init__(self, module: ModuleType, origin: str, version: str | None) -> None:
        self.module, self.origin, self.version = module, origin, version
        self._manager = pluggy.PluginManager(PROJECT)
        self._manager.add_hookspecs(Hooks)
        self._manager.register(module)
        self._require("describe")
        info = self._manager.hook.describe()
        if not isinstance(info, Plugin):
            raise PluginError("its hook describe must return asrp_report.Plugin")
        if info.api != API_VERSION:
            raise PluginError(f"it is written for plugin API {info.api}; this release has API {API_VERSION}")
        if not re.fullmatch(r"[a-z][a-z0-9_-]*", info.name) or info.name in COMMAND_NAMES:
            raise PluginError(f"its name {info.name!r} must be a lower-case word that is no command's")
        self._manager.check_pending()
        for hook in vars(Hooks):
            if any(
                Path(folder, f"{hook}.py").exists()
                for folder in getattr(module, "__path__", ())
                if hook[0] != "_"
            ):
                raise PluginError(
                    f"its module {hook}.py would hide the hook of that name once imported; rename it"
                )
        self._require(*_REQUIRED_HOOKS)
        self.info = info
        self.name = info.name

    @property
    def yields_its_name(self) -> bool:
        """A user's plugin may be older than the built-in analysis of its name, and its specs must not change meaning.

        The built-in one then never stands in for it, not even where the user's is broken or absent.
        """
        return bool(getattr(self.module, "YIELDS_ITS_NAME", False))

    def _require(self, *hooks: str) -> None:
        if missing := [hook for hook in hooks if not getattr(self._manager.hook, hook).get_hookimpls()]:
            raise PluginError(f"it lacks the hook {', '.join(missing)} (is @hookimpl on it?)")

    @contextmanager
    def blamed(self, step: str) -> Iterator[None]:
        """Report anything but an input error raised inside as this plugin's failure."""
        try:
            yield
        except (InputError, PluginError):
            raise
        except (Exception, SystemExit) as error:
            _raise_if_blameless(error)
            raise PluginError(
                f"plugin {self.name!r} failed in {step}: {_cause(error)}{self._where(error)}"
            ) from error

    def _where(self, error: BaseException) -> str:
        """The plugin's own last line in the traceback."""
        from traceback import walk_tb

        own = [
            f" ({Path(frame.f_code.co_filename).name}, line {line})"
            for frame, line in walk_tb(error.__traceback__)
            if f"{frame.f_globals.get('__name__')}.".startswith(f"{self.module.__name__}.")
        ]
        return own[-1] if own else ""

    def call(self, hook: str, **arguments: object) -> Any:
        with self.blamed(hook):
            return getattr(self._manager.hook, hook)(**arguments)

    def settings_model(self) -> type[Settings]:
        from ..model.settings import Settings

        model = self.call("settings_model") or Settings
        if not (isinstance(model, type) and issubclass(model, Settings)):
            raise PluginError(f"plugin {self.name!r}: settings_model must return a subclass of Settings")
        return model

    def inputs(self) -> list[Input]:
        return list(self.call("inputs") or ())

    @property
    def folder(self) -> Traversable:
        """Where the plugin's `locale`, `templates` and `sample` folders are."""
        from importlib.resources import files

        if hasattr(self.module, "__path__"):
            return files(self.module)
        return Path(self.module.__file__ or "").with_suffix("")


class Fault(NamedTuple):
    """A plugin that could not be loaded."""

    name: str
    origin: str
    cause: str

    def __str__(self) -> str:
        return f"plugin {self.name!r} ({self.origin}) cannot be used: {self.cause}"


class Registry:
    """The installed plugins, then the one-file ones in `folders`. Of two with one name, the first stays."""

    def __init__(self, folders: Iterable[str | Path] = ()) -> None:
        self.folders = tuple(map(Path, folders))
        self.plugins: dict[str, LoadedPlugin] = {}
        self.faults: list[Fault] = []
        found = entry_points(group=PROJECT)
        metadata = {dist: dist.metadata for dist in {point.dist for point in found} if dist}
        points = [(point, metadata[point.dist] if point.dist else None) for point in found]
        named = [(point, m["Name"] if m else point.value, m["Version"] if m else None) for point, m in points]
        for point, origin, version in sorted(named, key=lambda n: (n[1] != "asrp-report", n[1], n[0].name)):
            self._add(point.name, origin, version, point.load)
        for folder in self.folders:
            if not folder.is_dir():
                remedy = Text("Name the folder that holds the plugin's .py file.")
                raise InputError(Problem(Text("There is no such folder."), remedy, str(folder)))
            for file in sorted(folder.glob("*.py")):
                if not file.name.startswith(("_", ".", "test_")):
                    self._add(file.stem, file.name, None, partial(_import_file, file))

    def _add(self, name: str, origin: str, version: str | None, load: Callable[[], ModuleType]) -> None:
        try:
            plugin = LoadedPlugin(load(), origin, version)
        except (Exception, SystemExit) as error:
            _raise_if_blameless(error)
            self.faults.append(Fault(name, origin, _cause(error)))
            if name in self.plugins and self.plugins[name].yields_its_name:
                del self.plugins[name]
            return
        holder = self.plugins.get(plugin.name)
        if holder and not holder.yields_its_name:
            self.faults.append(
                Fault(plugin.name, origin, f"duplicate name, already taken by {holder.origin}")
            )
        else:
            self.plugins[plugin.name] = plugin

    def get(self, name: str, file: str | None = None) -> LoadedPlugin:
        if name in self.plugins:
            return self.plugins[name]
        if fault := next((fault for fault in self.faults if fault.name == name), None):
            raise PluginError(str(fault))
        from ..model.settings import suggestion

        message = Text("No such plugin is installed.")
        remedies = [suggestion(name, list(self.plugins)), Text("A one-file plugin needs --plugins-dir.")]
        raise InputError(
            Problem(message, Text("{parts: }", parts=remedies), file, setting="plugin", value=name)
        )


def _import_file(file: Path) -> ModuleType:
    name = f"_asrp_report_file_plugin_{file.stem}"
    spec = util.spec_from_file_location(name, file)
    if spec is None or spec.loader is None:
        raise PluginError("it is not a Python file")
    module = util.module_from_spec(spec)
    sys.modules[name] = module  # dataclasses and pydantic look the module up by name
    spec.loader.exec_module(module)
    return module


def _raise_if_blameless(error: BaseException) -> None:
    """Ctrl-C and a lack of memory strike whichever code is running, and libraries disguise both."""
    if is_interruption(error):
        raise KeyboardInterrupt from error
    if is_out_of_memory(error):
        raise MemoryError from error


def _cause(error: BaseException) -> str:
    return str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
