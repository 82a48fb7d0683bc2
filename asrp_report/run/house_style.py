"""A house-style folder: templates, CSS, wording and a logo that override the defaults."""

import io
from pathlib import Path

from ..model.errors import InputError, Problem
from ..spec.sources import SourceFile, Sources
from ..wording.catalogue import catalogue_files, field_names, parse_catalogue
from ..wording.text import Text


def check_style_folder(folder: Path) -> Path:
    if not folder.is_dir():
        remedy = Text("Check the name; it was looked for at {path}.", path=str(folder.absolute()))
        raise InputError(
            Problem(Text("There is no such folder."), remedy, setting="style", value=folder.name)
        )
    return folder


def read_logo(reference: str | None, folder: Path | None, sources: Sources) -> SourceFile | None:
    """The spec's logo, or else the house style's."""
    names = [name for name in ("logo.png", "logo.jpg") if folder and (folder / name).is_file()]
    if not (reference or names):
        return None
    from PIL import Image

    logo = sources.read(reference, "logo") if reference else Sources(folder).read(names[0], "logo")
    try:
        Image.open(io.BytesIO(logo.content), formats=("PNG", "JPEG")).verify()
        Image.open(io.BytesIO(logo.content)).load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        message = Text("The logo is not a PNG or JPEG image.")
        raise InputError(Problem(message, Text("Save it as PNG."), logo.name)) from None
    return logo


def house_wording(folder: Path | None, language: str) -> dict[str, str]:
    """English template -> the house style's wording. Raises `InputError` for a faulty catalogue."""
    wording: dict[str, str] = {}
    for file in catalogue_files(folder, language) if folder else ():
        try:
            entries = parse_catalogue(file.read_text("utf-8-sig"))
            strays = [text for key, text in entries.items() if field_names(text) - field_names(key)]
        except (OSError, ValueError) as error:
            message = Text("This is not a gettext catalogue in UTF-8 ({cause}).", cause=str(error))
            raise InputError(Problem(message, Text("Correct it, or save it as UTF-8."), file.name)) from None
        if strays:
            message = Text("The wording uses a field that its msgid does not have.")
            remedy = Text("Keep to the names in braces of the msgid.")
            raise InputError(*(Problem(message, remedy, file.name, value=text) for text in strays))
        wording |= entries
    return wording
