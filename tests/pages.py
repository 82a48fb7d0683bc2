"""Reads a PDF back, as a reader's program would."""

import re

import pypdfium2

MM = 72 / 25.4
SIDE_MARGIN, EDGE_MARGIN = 21 * MM, 6 * MM


def page_texts(pdf):
    """The text of each page, with every run of white space made one space."""
    with pypdfium2.PdfDocument(pdf) as document:
        return [re.sub(r"\s+", " ", page.get_textpage().get_text_range()) for page in document]


def squeezed(text):
    """For comparing text whatever its line breaks."""
    return re.sub(r"\s+", "", text).replace("\ufffe", "-").replace("\x02", "-")


def layout_faults(pdf):
    """Characters outside the margins or without a glyph, and pages that are not A4."""
    faults = []
    with pypdfium2.PdfDocument(pdf) as document:
        for number, page in enumerate(document, 1):
            width, height = page.get_size()
            if (round(width / MM), round(height / MM)) != (210, 297):
                faults.append(f"page {number} is not A4")
            text = page.get_textpage()
            if re.search("[\x00\ufffd¤]", text.get_text_range()):
                faults.append(f"page {number} has a missing glyph")
            for index in range(text.count_rects()):
                left, bottom, right, top = box = text.get_rect(index)
                if (
                    left < SIDE_MARGIN
                    or right > width - SIDE_MARGIN
                    or bottom < EDGE_MARGIN
                    or top > height - EDGE_MARGIN
                ):
                    faults.append(f"page {number}: {text.get_text_bounded(*box)!r} is outside the margins")
    return faults
