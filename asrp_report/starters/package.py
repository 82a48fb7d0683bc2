"""What `new-plugin` writes: the files of `asrp_templates/new_plugin`, with the name filled in."""

import re
from importlib.resources import files
from pathlib import Path
from string import Template

from ..model.errors import InputError, Problem
from ..run.hookspecs import API_VERSION
from ..run.registry import COMMAND_NAMES, Registry
from ..wording.text import Text


def package_files(name: str, registry: Registry) -> dict[str, bytes]:
    """The files of a new plugin, by their path. Its sample is also its example."""
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name):
        remedy = Text("Use lower-case letters, digits and hyphens, starting with a letter.")
        raise InputError(Problem(Text("This cannot be a plugin's name."), remedy, value=name))
    if name in (*COMMAND_NAMES, *registry.plugins, "report", "plugins", "templates"):
        raise InputError(Problem(Text("This name is taken."), Text("Choose another."), value=name))
    package, title = f"asrp_{name.replace('-', '_')}", re.sub("[-_]", " ", name).capitalize()
    words = {"name": name, "package": package, "title": title, "api": API_VERSION}
    folder, contents = Path(str(files("asrp_templates") / "new_plugin")), {}
    for file in sorted(folder.rglob("*.in")):
        path = (
            file.relative_to(folder)
            .with_suffix("")
            .as_posix()
            .replace("PACKAGE", package)
            .replace("NAME", name)
        )
        contents[path] = Template(file.read_text("utf-8")).substitute(words).encode()
        if file.parent.name == "sample":
            contents[f"example/{file.stem}"] = contents[path]
    return contents
