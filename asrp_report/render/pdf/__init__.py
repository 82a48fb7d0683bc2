"""PDF: WeasyPrint lays out the pages around blank frames, into which the figures and formulas are then set."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...compose.elements import Document, Equation, Picture
from ...model.chapter import Chapter, Formula, Section
from ...system.workers import start_aside
from .. import fonts
from ..html import COMPILED, Page, build_page
from .formula_paths import Outlines, typeset
from .layout import lay_out

if TYPE_CHECKING:
    from .canvas import Canvas


def typeset_ahead(chapters: Sequence[Chapter]) -> None:
    """Has a second process typeset the formulas while the document is composed. It remembers them."""
    start_aside(typeset, list(_formulas_in([[chapter.method, chapter.results] for chapter in chapters])))


def _formulas_in(part: object) -> Iterator[str]:
    if isinstance(part, Formula):
        yield part.latex
    elif isinstance(part, Section):
        yield from _formulas_in(part.blocks)
    elif isinstance(part, list | tuple):
        for member in part:
            yield from _formulas_in(member)


def render_pdf(document: Document, meanwhile: Callable[[], object] = lambda: None, **options: Any) -> bytes:
    """`options` are WeasyPrint's. `meanwhile` is other work, to be done while a second process lays out."""
    ready, compiled = start_aside(
        _prepared, [e.latex for e in document.elements() if isinstance(e, Equation)]
    )()
    COMPILED.known.update(compiled)
    page, pictures = build_page(document, for_print=True)
    page, formulas = _with_formulas(page, ready)
    drawings: dict[str, Canvas] = {}

    def draw(address: str, picture: Picture) -> None:
        from .canvas import draw_figure

        drawings[address] = draw_figure(picture, lettering)

    def draw_the_rest(heights: Mapping[str, int]) -> None:
        for address, picture in pictures.items():
            if address in heights or address not in drawings:
                draw(address, replace(picture, height_mm=heights.get(address, picture.height_mm)))

    laid_out = start_aside(
        lay_out, page, options, fonts.chooses_fonts(document.style), listener=draw_the_rest
    )

    from .frames import fill_frames
    from .lettering import Lettering

    lettering = Lettering(fonts.faces(document.style))
    for address, picture in pictures.items():
        if not picture.tallest_mm:  # the decision sheet's figure waits to learn its height
            draw(address, picture)
    meanwhile()
    content = laid_out()
    lettering.refuse_missing()
    return fill_frames(content, {**drawings, **formulas}, lettering)


def _prepared(formulas: Sequence[str]) -> tuple[dict[str, Outlines | str], dict[str, bytes]]:
    """What a second process has had time for: the formulas, and the compiled templates."""
    return typeset(formulas), COMPILED.known


def _with_formulas(page: Page, ready: Mapping[str, Outlines | str]) -> tuple[Page, dict[str, Outlines]]:
    """The page with a frame or an image for each formula, and by address the outlines to be set in the frames."""
    resources, frames, framed = dict(page.resources), dict(page.frames), {}
    for address, latex in page.formulas.items():
        formula = ready.get(latex) or typeset([latex])[latex]
        if isinstance(formula, str):
            resources[address] = "image/svg+xml", formula.encode()
        else:
            framed[address], frames[address] = formula, (formula.width, formula.height)
    return replace(page, resources=resources, frames=frames), framed
