"""Options and state that several commands share."""

from pathlib import Path

import click

from ..run.registry import Registry

FOLDERS = "asrp_report.plugins_dirs"
FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)

language_option = click.option(
    "--language", type=click.Choice(["en", "ko"]), help="The language of the report and of messages."
)
date_option = click.option(
    "--date", metavar="YYYY-MM-DD", help="The date of issue, in place of the spec's or today."
)
output_option = click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=FILE,
    help="A file to write: .pdf, .html, .json, .docx, .hwpx or .xlsx. May be repeated.",
)
full_tables_option = click.option(
    "--full-tables", is_flag=True, default=None, help="Print every row of long tables."
)
style_option = click.option("--style", type=FOLDER, help="A house-style folder, in place of the spec's.")


def registry(ctx: click.Context | None = None) -> Registry:
    """The plugins of this command, loaded once."""
    meta = (ctx or click.get_current_context()).meta
    if "asrp_report.run.registry" not in meta:
        meta["asrp_report.run.registry"] = Registry(meta.get(FOLDERS, ()))
    found: Registry = meta["asrp_report.run.registry"]
    return found


def given(**options: object) -> dict[str, object]:
    """The options that were given, as overrides of `[report]`."""
    return {key: str(v) if isinstance(v, Path) else v for key, v in options.items() if v is not None}
