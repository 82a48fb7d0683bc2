"""Shortens the PDF's tree of tags, which makes the file smaller and quicker to write."""

from typing import Any


def merge_text_tags(document: object, pdf: Any) -> None:
    """WeasyPrint gives each line of text a tag that says nothing. This hands the line to the tag above it."""
    if "StructTreeRoot" not in pdf.catalog:
        return

    def find(reference: bytes) -> Any:
        return pdf.objects[int(reference.split()[0])]

    # For each page, the tag of each piece of its content, in order.
    owners = find(find(pdf.catalog["StructTreeRoot"])["ParentTree"])["Nums"][1::2]
    for references in (entry for entry in owners if isinstance(entry, list)):
        for piece, reference in enumerate(references):
            tag = find(reference)
            if tag["S"] == "/Span" and tag["K"] == [piece]:
                siblings = find(tag["P"])["K"]
                siblings[siblings.index(reference)] = piece
                references[piece], tag.free = tag["P"], "f"
