"""gettext catalogues: `locale/<language>.po`, or any number of files in `locale/<language>/`."""

from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from string import Formatter

LANGUAGES = ("en", "ko")


def catalogue_files(folder: Traversable, language: str) -> list[Traversable]:
    single, several = folder / "locale" / f"{language}.po", folder / "locale" / language
    found = sorted(several.iterdir(), key=lambda file: file.name) if several.is_dir() else []
    return [file for file in (single, *found) if file.name.endswith(".po") and file.is_file()]


def read_catalogue(folder: Traversable, language: str) -> dict[str, str]:
    """English template -> wording, from the `locale` folder inside `folder`."""
    catalogue: dict[str, str] = {}
    for file in catalogue_files(folder, language):
        catalogue |= parse_catalogue(file.read_text("utf-8-sig"))
    return catalogue


@cache
def parse_catalogue(content: str) -> dict[str, str]:
    import polib

    return {entry.msgid: entry.msgstr for entry in polib.pofile(content + "\n").translated_entries()}


def fuzzy_entries(content: str) -> list[str]:
    """The templates whose wording is left out because it is flagged as a draft."""
    import polib

    return [entry.msgid for entry in polib.pofile(content + "\n").fuzzy_entries() if entry.msgstr]


@cache
def core_catalogue(language: str) -> dict[str, str]:
    return read_catalogue(files("asrp_templates"), language)


def field_names(template: str) -> set[str]:
    """The names in braces of a template."""
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}
