"""HTML: one self-contained file, or the page that WeasyPrint lays out."""

import base64
import html
import mimetypes
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket
from markupsafe import Markup

from ..compose.column_widths import column_widths, width_in_digits
from ..compose.elements import Document, Equation, Picture
from ..compose.folding import folded
from ..compose.templates import Templates, file_inside
from . import fonts
from .formulas import formula_svg
from .html_text import cells_markup, column_classes, keep_words, runs_markup
from .placeholders import size_mm

_RUNNING_DIGIT_MM = 1.6  # a little more than it takes
_FONT_FACES = "/* font faces */"


@dataclass(frozen=True)
class Page:
    """A document as HTML, with all that it refers to."""

    html: str
    resources: Mapping[str, tuple[str, bytes]]
    """URL -> media type and content: all that the page may load beside data URLs."""
    formulas: Mapping[str, str]
    """URL -> LaTeX, still to be typeset."""
    frames: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    """URL -> the shape of the blank that keeps the place of a figure or formula."""


class _CompiledTemplates(jinja2.BytecodeCache):
    """Templates compiled for an earlier report, or in another process. Jinja checks that the source is the same."""

    def __init__(self) -> None:
        self.known: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self.known:
            bucket.bytecode_from_string(self.known[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.known[bucket.key] = bucket.bytecode_to_string()


COMPILED = _CompiledTemplates()


def compile_default_templates() -> None:
    """Puts the default templates into `COMPILED`."""
    environment = Templates(None, ()).environment
    environment.bytecode_cache = COMPILED
    for name in ("report.html", "report.css", "cover.html", "contents.html", "elements.html"):
        environment.get_template(name)


def data_url(content: bytes, media_type: str) -> str:
    """A file as a URL that holds its content."""
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _asset(style: Path | None, name: str) -> Markup:
    file = file_inside(style, name) if style else None
    if file is None:
        raise jinja2.TemplateNotFound(name)
    return Markup(data_url(file.read_bytes(), mimetypes.guess_type(name)[0] or "application/octet-stream"))


def render_html(document: Document) -> bytes:
    """The document as one HTML file that needs no other."""
    return build_page(document, for_print=False)[0].html.encode()


def build_page(document: Document, for_print: bool) -> tuple[Page, dict[str, Picture]]:
    """For print, the figures are left as placeholders, and returned by the addresses of these."""
    faces = fonts.faces(document.style)
    resources: dict[str, tuple[str, bytes]] = {}
    formulas: dict[str, str] = {}
    pictures: dict[str, Picture] = {}

    def url(content: bytes, media_type: str) -> str:
        if not for_print:
            return data_url(content, media_type)
        address = f"report:{len(resources)}"
        resources[address] = (media_type, content)
        return address

    def picture(element: Picture) -> Markup:
        if for_print:
            pictures[address := f"report:figure-{len(pictures)}"] = element
            return Markup('<img src="{}" alt="{}">').format(address, element.alt)
        from .figures import figure_svg

        # Inline, so that its text can use the page's fonts.
        return Markup('<div role="img" aria-label="{}">{}</div>').format(
            element.alt, Markup(figure_svg(element, faces))
        )

    def equation(element: Equation) -> Markup:
        if for_print:
            formulas[address := f"report:formula-{len(formulas)}"] = element.latex
        else:
            address = url(formula_svg(element.latex).encode(), "image/svg+xml")
        return Markup('<img src="{}" alt="{}">').format(address, element.latex)

    logo, words = document.cover.logo, keep_words if for_print else str
    templates = Templates(document.style, document.plugin_folders)
    templates.environment.bytecode_cache = COMPILED
    page = templates.render(
        "report.html",
        document=document,
        for_print=for_print,
        asset=partial(_asset, document.style),
        keep_words=words,
        markup=partial(runs_markup, words),
        cells=partial(cells_markup, words),
        column_classes=column_classes,
        folded=folded,
        running_width=lambda text: round(_RUNNING_DIGIT_MM * width_in_digits(text)),
        picture=picture,
        equation=equation,
        column_widths=column_widths,
        logo_url=logo and url(logo, "image/png" if logo.startswith(b"\x89PNG") else "image/jpeg"),
        font_families=fonts.family_list(faces),
        font_faces=Markup(_FONT_FACES),
    )

    text = html.unescape(re.sub(r"<[^>]*>", "\n", page)) + "0123456789•.… "
    shares, missing = fonts.share_out(text, faces)
    if greek := re.findall('class="greek">\u2060?(.)', page):
        faces = [*faces, fonts.greek_italic()]
        shares[faces[-1].family] = set(map(ord, greek))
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
    page = head + style + rest.replace(_FONT_FACES, "\n".join(rules), 1)
    frames = {address: size_mm(element) for address, element in pictures.items()}
    return Page(page, resources, formulas, frames), pictures
