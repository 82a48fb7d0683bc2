"""The archival PDF: tagged PDF/A-3 that carries its sources, or PDF/A-1b that carries nothing."""

from collections.abc import Callable
from functools import cache, partial

from ...compose.elements import Document
from ...run.evaluation import Evaluation
from ..pdf import render_pdf
from .contents import full_tables, typesetting

__all__ = ["archival_pdf", "full_tables", "render_pages", "typesetting"]


def archival_pdf(evaluation: Evaluation, document: Document) -> bytes:
    """The PDF that is issued, in the form that the spec's `archive` asks for."""
    tables = cache(partial(full_tables, document))
    if evaluation.report.archive == "pdf/a-1b":
        from .transparency import without_transparency

        pages = render_pdf(without_transparency(document), pdf_variant="pdf/a-1b", pdf_tags=True)
    else:
        pages = render_pages(document, meanwhile=tables)
    from .binding import bind  # only now, so that the layout does not wait for pikepdf to load

    return bind(evaluation, pages, tables)


def render_pages(document: Document, meanwhile: Callable[[], object] = lambda: None) -> bytes:
    """The pages of a PDF/A-3, without its attachments."""
    return render_pdf(document, meanwhile=meanwhile, pdf_variant="pdf/a-3b", pdf_tags=True)
