"""`asrp-report new-plugin`: a plugin package to start from."""

from pathlib import Path

import click

from .console import echo
from .options import FOLDER, registry


@click.command("new-plugin")
@click.argument("name")
@click.argument("folder", metavar="DIR", type=FOLDER)
def command(name: str, folder: Path) -> None:
    """Write an installable plugin package to start from.

    It holds a small real analysis, sample data, an example spec and tests.

    \b
    Example:
      asrp-report new-plugin grenade asrp-grenade
      pip install -e ./asrp-grenade
    """
    from ..starters.package import package_files
    from ..system.safe_writing import refuse_existing, write_atomically

    contents = {folder / path: content for path, content in package_files(name, registry()).items()}
    refuse_existing(contents)
    write_atomically(contents)
    echo(f"Wrote {len(contents)} files in {folder}. Next:")
    echo(f"  pip install -e {folder.absolute()}")
    echo(f"  asrp-report build {folder / 'example' / 'report.toml'}")
