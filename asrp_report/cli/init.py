"""`asrp-report init`: a spec and a workbook to start from."""

from pathlib import Path

import click

from .console import echo
from .options import FOLDER, language_option, registry


def _plugin_names(ctx: click.Context, parameter: click.Parameter, typed: str) -> list[str]:
    return [name for name in registry(ctx).plugins if name.startswith(typed)]


@click.command("init")
@click.argument("plugin", shell_complete=_plugin_names)
@click.argument("folder", metavar="DIR", type=FOLDER)
@language_option
def command(plugin: str, folder: Path, language: str | None) -> None:
    """Write a commented spec and a workbook to fill in.

    They build as they stand, on synthetic sample rows.

    \b
    Example:
      asrp-report init PLUGIN my-report --language ko
    """
    from ..model.errors import in_language
    from ..starters.report_folder import starter_files
    from ..system.safe_writing import refuse_existing, write_atomically
    from ..wording.text import Text
    from ..wording.translator import Translator

    say = Translator(language or "en")
    with in_language(language):
        files = starter_files(registry().get(plugin), registry(), say.language)
        contents = {folder / name: content for name, content in files.items()}
        refuse_existing(contents)
        write_atomically(contents)
    for path in contents:
        echo(say(Text("Wrote {path}", path=str(path))))
    echo(say(Text("Next: asrp-report build {spec}", spec=str(folder / "report.toml"))))
