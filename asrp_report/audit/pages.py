"""Compares a PDF's pages with a fresh rendering: printed numbers first, then wording, then pictures."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

import pikepdf
import pypdfium2

from ..record.page_digests import page_digests
from ..render.fonts import is_ours
from ..wording.text import Text
from .outcome import Check, Status, page_list
from .page_pictures import Look, compare_pictures
from .page_text import PageText, squeezed
from .text_edits import Alignment, Edit

_ALIKE = 0.9


@dataclass(frozen=True)
class Footing:
    """What the fresh rendering has in common with the PDF's making, and so what a difference proves."""

    same_results: bool
    """Within the noise of a processor."""
    same_build: bool
    """The code, the templates and the house style."""
    same_arithmetic: bool
    """These and the libraries that compute, and there is no such noise."""
    same_typesetting: bool
    """All these and the software that sets the pages."""


class PageComparison:
    """The pages of a PDF against those of a fresh rendering."""

    def __init__(self, given: PageText, fresh: PageText, footing: Footing) -> None:
        self.given, self.fresh, self.footing = given, fresh, footing
        self._ours, self._theirs = page_digests(given.container), page_digests(fresh.container)
        # Versions do not name all that sets a page, so this machine must be seen to draw most pages alike.
        draws_alike = 2 * len({*self._ours} & {*self._theirs}) > len(self._theirs)
        has_own_fonts = all(_has_own_fonts(side.container.pdf) for side in (given, fresh))
        is_proof = footing.same_typesetting and draws_alike and has_own_fonts
        self._failure: Status = "altered" if is_proof else "reworded"

    def checks(self, codes: Collection[str]) -> Iterator[Check]:
        """`codes` are the policy's letters: a changed one is as grave as a changed number."""
        ours, theirs = ([squeezed(page) for page in side.pages] for side in (self.given, self.fresh))
        looks = dict(self._looks(ours, theirs))
        if ours != theirs:
            yield from self._text(Alignment(self.given, self.fresh, codes))
        elif all(look.kind != "redrawn" for look in looks.values()):
            text = Text("A fresh rendering gives the same text and picture on every page.")
            yield Check("pages", "intact", text)
        yield from self._pictures(looks)

    def _text(self, alignment: Alignment) -> Iterator[Check]:
        edits, same_build = list(alignment.edits()), self.footing.same_build
        # The same build has the same wording, so there a number has no excuse for being anywhere else.
        numbers = [edit for edit in edits if edit.swapped or (edit.added and same_build)]
        # Other results print otherwise, which is no news.
        if numbers and self.footing.same_results:
            yield self._numbers(numbers)
        if alignment.likeness < _ALIKE and not same_build:
            text = Text(
                "This software words and arranges the report otherwise, so its pages could not be compared in full."
            )
            yield Check("pages", self._failure, text)
            return
        rest = [edit for edit in edits if not (edit in numbers and self.footing.same_results)]
        details = [
            self._quoted(edit) for edit in sorted(rest, key=lambda edit: not (edit.swapped or edit.added))
        ]
        if (given := len(self._ours)) != (fresh := len(self._theirs)):
            pages = Text(
                "The PDF has {given} pages; a fresh rendering has {fresh}.", given=given, fresh=fresh
            )
            details.insert(0, pages)
        yield Check(
            "pages", self._failure, Text("The text or its layout differs from a fresh rendering."), details
        )

    def _numbers(self, edits: list[Edit]) -> Check:
        details: list[Text] = []
        for edit in edits:
            swapped = [self.given.changed(i, self.fresh.words[j]) for i, j in edit.swapped]
            details += swapped or [self._quoted(edit)]
        pairs = [(self.given.words[i], self.fresh.words[j]) for edit in edits for i, j in edit.swapped]
        # Other typesetting can change a page number, and no other.
        page_numbers = {str(n + 1) for n in range(max(len(self._ours), len(self._theirs)))}
        is_proof = self.footing.same_arithmetic and not all(map(page_numbers.issuperset, pairs))
        text = Text("These printed numbers or codes are not what the data gives.")
        return Check(
            "printed", "altered" if is_proof or self._failure == "altered" else "misprinted", text, details
        )

    def _quoted(self, edit: Edit) -> Text:
        if not edit.printed:
            omitted = self.fresh.quote(edit.expected.start, edit.expected.stop)
            return Text("The PDF lacks “{expected}”.", expected=omitted)
        # A long passage is cut, and must keep its number.
        start = max(edit.printed.start, edit.added[0] - 5) if edit.added else edit.printed.start
        return Text(
            "p. {page} reads “{printed}”; expected “{expected}”.",
            page=self.given.tokens[start].page,
            printed=self.given.quote(start, edit.printed.stop, 3),
            expected=self.fresh.quote(edit.expected.start, edit.expected.stop, 3),
        )

    def _looks(self, ours: list[str], theirs: list[str]) -> Iterator[tuple[int, Look]]:
        """Of the pages that have a twin in text. Those drawn by the same instructions look the same."""
        twins = {text: index for index, text in enumerate(theirs)}
        contents = self.given.container.content, self.fresh.container.content
        with pypdfium2.PdfDocument(contents[0]) as given, pypdfium2.PdfDocument(contents[1]) as fresh:
            for index, (text, digest) in enumerate(zip(ours, self._ours, strict=False)):
                twin = index if theirs[index : index + 1] == [text] else twins.get(text)
                if twin is not None and digest != self._theirs[twin]:
                    yield index + 1, compare_pictures(given[index], fresh[twin])

    def _pictures(self, looks: dict[int, Look]) -> Iterator[Check]:
        covered = [
            Text("p. {page}: {numbers:, }", page=page, numbers=look.numbers)
            for page, look in looks.items()
            if look.numbers
        ]
        if covered:
            text = Text("These numbers are covered or drawn over. Compare them with what the page shows.")
            yield Check("printed", "altered" if self._failure == "altered" else "misprinted", text, covered)
        if redrawn := page_list(page for page, look in looks.items() if look.kind == "redrawn"):
            text = Text("The picture differs from a fresh rendering on p. {pages}.", pages=redrawn)
            yield Check("pages", self._failure, text)
        if shifted := page_list(page for page, look in looks.items() if look.kind == "shifted"):
            text = Text("The picture has shifted, too little to see, on p. {pages}.", pages=shifted)
            yield Check("pages", "noted", text)


def hidden_texts(pdf: pikepdf.Pdf) -> list[str]:
    """What a viewer shows or reads out beside the pages: properties, bookmarks and alternative texts."""
    texts = [f"{key} {pdf.docinfo.get(key, '')}" for key in ("/Title", "/Subject", "/Author", "/Keywords")]
    for member in pdf.objects:
        if isinstance(member, pikepdf.Dictionary) and ("/Parent" in member or "/P" in member):
            texts += [f"{key} {member[key]}" for key in ("/Title", "/Alt", "/ActualText") if key in member]
    return sorted(texts)


def _has_own_fonts(pdf: pikepdf.Pdf) -> bool:
    """Whether it embeds only the product's fonts. One that was installed may be another on this machine."""
    members: Any = (member for member in pdf.objects if isinstance(member, pikepdf.Dictionary))
    return all(is_ours(str(m.get("/BaseFont"))) for m in members if m.get("/Subtype") == "/Type0")
