"""Lays the page out with WeasyPrint, which may load nothing but what the page was built with."""

import base64
import contextlib
import copy
import io
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from types import ModuleType
from typing import Any

from ...model.errors import InputError, Problem
from ...system.temp_folders import temp_folder
from ...wording.text import Text
from ..fonts import is_ours
from ..html import Page
from ..placeholders import placeholder
from ..system import install_command
from .page_numbers import fill_in_numbers, with_blank_numbers
from .pagination import paginating
from .painting import simplify
from .tags import merge_text_tags

_LETTER = re.compile("[0-9A-Za-z가-힣]")  # for emoji, Pango prefers an installed font by design
_NEEDS_EVERY_DEFAULT = re.compile(
    r"footnote|note\(|display:[^;}]*list-item|<summary|@import|<link", re.IGNORECASE
)
_PSEUDO_ELEMENT = 3  # in a rule of cssselect2's


def lay_out(
    page: Page,
    options: Mapping[str, Any],
    allows_installed_fonts: bool = False,
    tell_heights: Callable[[dict[str, int]], object] = lambda heights: None,
) -> bytes:
    """The PDF, not yet compressed. Before painting it, this tells the new heights of the figures that were resized."""
    weasyprint = _weasyprint()
    blanks = {address: ("image/png", placeholder(address, size)) for address, size in page.frames.items()}
    fetcher = _Fetcher({**page.resources, **blanks}, weasyprint)
    # The fonts are cut down already, and the file gets its identifier when the frames are filled.
    options = {**options, "full_fonts": True, "uncompressed_pdf": True, "pdf_identifier": False}
    with temp_folder() as folder, paginating() as lowered:
        font_config = weasyprint.text.fonts.FontConfiguration()
        # WeasyPrint's own folder outlives the command, and loses the fonts if its path is not ASCII.
        font_config._folder = folder
        source = weasyprint.HTML(
            string=with_blank_numbers(page.html), base_url="report:/", url_fetcher=fetcher
        )
        if not _NEEDS_EVERY_DEFAULT.search(page.html):
            source._ua_stylesheets = lambda forms=False: [_lean_defaults()]
        document = source.render(font_config, **options)
        tell_heights(lowered)
        fill_in_numbers(document.pages)
        for one in document.pages:
            simplify(one)
        pdf: bytes = document.write_pdf(finisher=merge_text_tags, **options)
    if fetcher.refused:
        message = Text("A template asks for a file or address that was not declared.")
        remedy = Text('Put the file in the house-style folder and write asset("NAME").')
        raise InputError(*(Problem(message, remedy, setting="style", value=url) for url in fetcher.refused))
    if not allows_installed_fonts:
        _refuse_substitutes(list(document.fonts.values()))
    return pdf


@cache
def _lean_defaults() -> Any:
    """WeasyPrint's own style sheet makes styles for a marker and five kinds of note on every element."""
    sheet = copy.copy(_weasyprint().html.UA_STYLESHEET)
    matcher = sheet.matcher = copy.copy(sheet.matcher)
    by_name, universal = matcher.lower_local_name_selectors, matcher.other_selectors
    markers = [rule for rule in universal if rule[_PSEUDO_ELEMENT] == "marker"]
    matcher.lower_local_name_selectors = by_name | {"li": [*by_name["li"], *markers]}
    matcher.other_selectors = [rule for rule in universal if not rule[_PSEUDO_ELEMENT]]
    return sheet


def _refuse_substitutes(embedded: Sequence[Any]) -> None:
    """Pango silently takes an installed font where it cannot load ours, and the pages then differ."""
    used = {font.family for font in embedded if _LETTER.search("".join(font.to_unicode.values()))}
    if substitutes := sorted(family for family in used if not is_ours(family)):
        message = Text(
            "The report's fonts could not be loaded, and {names:, } would have replaced them.",
            names=substitutes,
        )
        remedy = Text("Set the environment variable TMPDIR to a folder whose path has only English letters.")
        raise InputError(Problem(message, remedy))


def system_versions() -> dict[str, str]:
    """Pango and HarfBuzz decide where lines break, and no Python package pins them."""
    ffi = _weasyprint().text.ffi
    at_least = ffi.harfbuzz.hb_version_atleast  # WeasyPrint declares no other way to ask
    major = max(n for n in range(100) if at_least(n, 0, 0))
    minor = max(n for n in range(100) if at_least(major, n, 0))
    micro = max(n for n in range(100) if at_least(major, minor, n))
    return {"pango": str(ffi.pango.pango_version()), "harfbuzz": f"{major}.{minor}.{micro}"}


def has_pango() -> bool:
    """Whether this machine has the libraries that PDF output needs."""
    try:
        _weasyprint()
    except InputError:
        return False
    return True


class _Fetcher:
    _fail_on_errors = False

    def __init__(self, resources: Mapping[str, tuple[str, bytes]], weasyprint: ModuleType) -> None:
        self._resources = resources
        self._response = weasyprint.urls.URLFetcherResponse
        self.refused: list[str] = []

    def __call__(self, url: str) -> object:
        header, _, payload = url.partition(";base64,")
        if url in self._resources:
            media_type, content = self._resources[url]
        elif header.startswith("data:") and payload:
            media_type, content = header.removeprefix("data:"), base64.b64decode(payload)
        else:
            self.refused.append(url)
            raise ValueError(f"{url} was not declared")
        return self._response(url, content, {"Content-Type": media_type})


def _weasyprint() -> ModuleType:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints its own advice when a library is missing
            import weasyprint
    except (OSError, ImportError) as error:
        message = Text("PDF output needs the Pango library, which was not found.")
        remedy = Text("Install it: {command}  Other formats work without it.", command=install_command())
        raise InputError(Problem(message, remedy)) from error
    return weasyprint  # type: ignore[no-any-return]
