"""The archival PDF of an evaluation."""

from ..compose.elements import Document
from ..evaluation import Evaluation
from ..render.pdf import render_pdf


def archival_pdf(evaluation: Evaluation, document: Document) -> bytes:
    return render_pdf(document, pdf_variant="pdf/a-3b", pdf_tags=True)
