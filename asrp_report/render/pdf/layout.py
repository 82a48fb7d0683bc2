"""Lays the page out with WeasyPrint, which may load nothing but what the page was built with."""

import base64
import contextlib
import io
from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import Any

from ...errors import InputError, Problem
from ...wording.text import Text
from ..formulas import formula_svg
from ..html import Page
from ..system import install_command


def lay_out(page: Page, options: Mapping[str, Any]) -> bytes:
    weasyprint = _weasyprint()
    formulas = {url: ("image/svg+xml", formula_svg(latex).encode()) for url, latex in page.formulas.items()}
    fetcher = _Fetcher({**page.resources, **formulas}, weasyprint)
    # The fonts are cut down already.
    pdf: bytes = weasyprint.HTML(string=page.html, base_url="report:/", url_fetcher=fetcher).write_pdf(
        full_fonts=True, **options
    )
    if fetcher.refused:
        message = Text("A template asks for a file or address that was not declared.")
        remedy = Text('Put the file in the house-style folder and write asset("NAME").')
        raise InputError(*(Problem(message, remedy, setting="style", value=url) for url in fetcher.refused))
    return pdf


def typeset_ahead(formulas: Sequence[str]) -> None:
    """`formula_svg` remembers them."""
    for latex in formulas:
        formula_svg(latex)


def load_libraries() -> None:
    """Lays out a scrap, so that all that loads on first use is loaded."""
    lay_out(Page('<img src="report:x">', {}, {"report:x": "(x)"}), {})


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
