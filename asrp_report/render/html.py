"""HTML: one self-contained file, or the page that WeasyPrint lays out."""

import html
import re
from collections.abc import Mapping
from dataclasses import dataclass

from markupsafe import Markup

from ..compose.elements import Document, Equation, Picture
from . import fonts
from .columns import column_widths
from .formulas import formula_svg
from .templates import Templates, data_url

_FONT_FACES = "/* font faces */"
_INSIDE_A_KOREAN_WORD = re.compile(r"(?<=[가-힣])(?=[^\s(])|(?<=[^\s·,/])(?=[가-힣])|(?<=\d–)(?=\d)")


@dataclass(frozen=True)
class Page:
    html: str
    resources: Mapping[str, tuple[str, bytes]]
    """URL -> media type and content: all that the page may load beside data URLs."""


def _keep_words(text: str) -> str:
    """WeasyPrint lacks `word-break: keep-all`. A word joiner does the same, and leaves no trace in the PDF."""
    return _INSIDE_A_KOREAN_WORD.sub("\u2060", text)


def render_html(document: Document) -> bytes:
    return build_page(document, for_print=False).html.encode()


def build_page(document: Document, for_print: bool) -> Page:
    faces = fonts.faces(document.style)
    resources: dict[str, tuple[str, bytes]] = {}
    drawings: list[str] = []

    def url(content: bytes, media_type: str) -> str:
        if not for_print:
            return data_url(content, media_type)
        address = f"report:{len(resources)}"
        resources[address] = (media_type, content)
        return address

    def picture(element: Picture) -> Markup:
        from .figures import figure_svg

        drawings.append(svg := figure_svg(element, faces))
        if for_print:
            return Markup('<img src="{}" alt="{}">').format(url(svg.encode(), "image/svg+xml"), element.alt)
        # Inline, so that its text can use the page's fonts.
        return Markup('<div role="img" aria-label="{}">{}</div>').format(element.alt, Markup(svg))

    def equation(element: Equation) -> Markup:
        address = url(formula_svg(element.latex).encode(), "image/svg+xml")
        return Markup('<img src="{}" alt="{}">').format(address, element.latex)

    logo = document.cover.logo
    page = Templates(document).render(
        "report.html",
        document=document,
        for_print=for_print,
        keep_words=_keep_words if for_print else str,
        picture=picture,
        equation=equation,
        column_widths=column_widths,
        logo_url=logo and url(logo, "image/png" if logo.startswith(b"\x89PNG") else "image/jpeg"),
        font_families=fonts.family_list(faces),
        font_faces=Markup(_FONT_FACES),
    )

    text = html.unescape(re.sub(r"<[^>]*>", "\n", "".join([page, *drawings]))) + "0123456789•.… "
    shares, missing = fonts.share_out(text, faces)
    if for_print:
        fonts.refuse_missing(text, missing)
    rules = [
        f"@font-face {{ font-family: {face.family}; font-weight: {700 if face.bold else 400}; "
        f"font-style: {'italic' if face.italic else 'normal'}; "
        f'src: url("{url(fonts.subset(face, shares[face.family]), "font/ttf")}") }}'
        for face in faces
        if face.family in shares
    ]
    head, style, rest = page.partition("<style>")
    return Page(head + style + rest.replace(_FONT_FACES, "\n".join(rules), 1), resources)
