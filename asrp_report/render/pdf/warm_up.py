"""Readies a second process to make PDFs, while the first is busy with the analysis."""

import ctypes.util
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ..html import Page, compile_default_templates
from .formula_paths import typeset
from .layout import lay_out


def warm_up() -> None:
    """Lays out a scrap, so that all that loads on first use is loaded. Only for a process of our own."""
    scrap = Page('<html lang="en"><img src="report:x" alt="x">', {}, {}, {"report:x": (4, 4)})
    with _no_search_for_libraries():
        lay_out(scrap, {"pdf_variant": "pdf/a-3b", "pdf_tags": True}, allows_installed_fonts=True)
    typeset(["(x)"])
    compile_default_templates()


@contextmanager
def _no_search_for_libraries() -> Iterator[None]:
    """WeasyPrint tries Windows' names for its libraries before Linux's, and each miss runs ldconfig, gcc and ld."""
    search = ctypes.util.find_library
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    try:
        yield
    finally:
        ctypes.util.find_library = search
