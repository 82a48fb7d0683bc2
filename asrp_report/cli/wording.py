"""`asrp-report wording`: a .po file of the sentences, to reword them."""

from pathlib import Path

import click

from ..wording.catalogue import LANGUAGES
from .console import echo
from .options import registry


@click.command("wording")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--plugin", "names", multiple=True, help="List only this plugin's own sentences.")
def command(file: Path, names: tuple[str, ...]) -> None:
    """Write the sentences of a report to a .po file, to reword them.

    FILE is named after its language: en.po or ko.po. Entries that it already has are kept. Fill in the
    msgstr of the sentences that you want to change, and leave the rest empty.

    \b
    Examples:
      asrp-report wording style/locale/en.po
      asrp-report wording my_plugin/locale/ko.po --plugin my-plugin
    """
    from ..starters.wording_file import wording_file
    from ..system.safe_writing import write_atomically

    if file.suffix != ".po" or file.stem not in LANGUAGES:
        raise click.BadParameter("name it en.po or ko.po.", param_hint="FILE")
    plugins = [registry().get(name) for name in names or registry().plugins]
    write_atomically({file: wording_file(file, plugins, file.stem, with_core=not names)})
    echo(f"Wrote {file}")
