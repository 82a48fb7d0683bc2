import io

import pikepdf

from asrp_report.render.html import Page
from asrp_report.render.pdf.layout import lay_out

HTML = """<html lang="en"><title>t</title><p>one<br>two <span>three</span> four</p>
<table style="break-before: page"><tr><th>five</th><td>six</td></tr></table>"""


def pieces(tag):
    """(page, number of the piece of content, its tag), in reading order."""
    for kid in tag.K:
        if isinstance(kid, int):
            yield tag.Pg.objgen, kid, tag
        else:
            yield from pieces(kid)


def test_each_piece_of_text_belongs_to_the_tag_of_its_element_in_both_directions():
    content = lay_out(Page(HTML, {}, {}), {"pdf_tags": True}, allows_installed_fonts=True)
    with pikepdf.open(io.BytesIO(content)) as pdf:
        root, pages = pdf.Root.StructTreeRoot, [page.obj.objgen for page in pdf.pages]
        found = [(pages.index(page), number, tag) for page, number, tag in pieces(root)]
        assert [(page, number, str(tag.S)) for page, number, tag in found] == [
            *[(0, 0, "/P"), (0, 1, "/P"), (0, 2, "/Span"), (0, 3, "/P")],
            *[(1, 0, "/TH"), (1, 1, "/TD")],
        ]
        owners = pikepdf.NumberTree(root.ParentTree)
        assert all(owners[page][number].objgen == tag.objgen for page, number, tag in found)
