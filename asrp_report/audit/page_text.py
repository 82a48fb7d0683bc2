"""The text of a PDF's pages as a row of words and numbers, read without knowing any release's wording or layout."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import pikepdf
import pypdfium2

from ..record.container import MALFORMED, Container
from ..record.differences import abridged
from ..record.page_digests import annotations
from ..wording.text import Text

NUMBER = r"−?[0-9]+(?:,[0-9]{3}(?![0-9]))*(?:\.[0-9]+)*(?:\s*×\s*10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?%?"
_TOKEN = re.compile(rf"(\s*)(?:([0-9a-f]{{12,}}|[A-Za-z][A-Za-z0-9_]*)|({NUMBER})|([^\W\d_]+|\S))")
_LEADER = re.compile(r"(?:\. ?){5,}")
_ITEM_NUMBER = re.compile(r"\s*[\[(]?[0-9]{1,3}[.)\]](?![0-9])")
_LABEL = re.compile(r"[A-Z]|[0-9]{1,3}(\.[0-9]{1,2})*")
_EXPONENTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-", ",%")


class Token(NamedTuple):
    """A word, number or sign, and whether a space comes before it."""

    text: str
    is_number: bool
    is_spaced: bool
    page: int = 0


class PageText:
    """The words and numbers that a PDF prints. A place in the text is an index into `tokens`."""

    def __init__(self, container: Container) -> None:
        self.container = container
        with pypdfium2.PdfDocument(container.content) as document:
            texts = [page.get_textpage().get_text_range() for page in document]
        # pdfium marks a hyphen at the end of a line.
        self.pages = [text.replace("\ufffe", "-").replace("\x02", "-") for text in texts]
        self.tokens: list[Token] = []
        """Without the page numbers, and with the running heads only once."""
        self._line_labels: set[int] = set()
        for number, lines in enumerate(_without_running_lines(self.pages), 1):
            for line in lines:
                self._add(line, number)
        self.words = [token.text for token in self.tokens]

    def _add(self, line: str, page: int) -> None:
        start = len(self.tokens)
        self.tokens += tokens_of(f" {_LEADER.sub(' ', line)}", page)
        if _LEADER.search(line):
            self._line_labels.update(range(start, len(self.tokens)))
        elif _ITEM_NUMBER.match(line):
            self._line_labels.update((start, start + 1))

    @cached_property
    def squeezed(self) -> str:
        return "".join(self.words)

    def quote(self, start: int, stop: int, context: int = 0) -> str:
        return abridged(joined(self.tokens[max(0, start - context) : stop + context]))

    def changed(self, index: int, expected: str) -> Text:
        """Says that the number at this place should be another."""
        return Text(
            "p. {page} prints {printed} in place of {expected}: “{passage}”",
            page=self.tokens[index].page,
            printed=self.words[index],
            expected=expected,
            passage=self.quote(index, index + 1, 5),
        )

    @cached_property
    def labels(self) -> set[int]:
        """The tokens that number a heading, table, page or list entry, and so state no result.

        Bookmarks and links show how this report writes them: "2.1 Method", "Table 3", "제4장".
        """
        shapes = {_shape(token.text for token in tokens_of(name)) for name in self._link_texts()}
        shapes = {shape for shape in shapes if "#" in shape and any(word.isalpha() for word in shape)}
        masked, found = _shape(self.words), set(self._line_labels)
        for size in {len(shape) for shape in shapes if len(shape) < 30}:
            for start in range(len(masked)):
                if masked[start : start + size] in shapes:
                    found.update(range(start, start + size))
        return {index for index in found if index < len(masked) and masked[index] == "#"}

    def _link_texts(self) -> Iterator[str]:
        pdf = self.container.pdf
        for member in pdf.objects:
            if isinstance(member, pikepdf.Dictionary) and "/Title" in member and "/Parent" in member:
                yield str(member.Title)
        with pypdfium2.PdfDocument(self.container.content) as document, suppress(*MALFORMED):
            for page, shown in zip(pdf.pages, document, strict=False):
                text = shown.get_textpage()
                for link, _ in annotations(pdf, page.obj):
                    if link.get("/Subtype") == "/Link":
                        box = pikepdf.Rectangle(link.Rect)
                        middle = (box.lly + box.ury) / 2
                        yield text.get_text_bounded(box.llx + 1, middle - 1, box.urx - 1, middle + 1)


def tokens_of(text: str, page: int = 0) -> list[Token]:
    return [
        Token(squeezed(name or number or other), bool(number), bool(space), page)
        for space, name, number, other in _TOKEN.findall(text.rstrip())
    ]


def joined(tokens: Sequence[Token]) -> str:
    return "".join(" " * token.is_spaced + token.text for token in tokens).strip()


def squeezed(text: str) -> str:
    """The text without any space or line break."""
    return "".join(text.split())


def value_of(number: str) -> tuple[float, float] | None:
    """A printed number's value and the worth of its last digit; `None` for the like of 1.2.3."""
    try:
        value = Decimal(number.replace("×10", "e").translate(_EXPONENTS))
        return float(value), 10.0 ** int(value.as_tuple().exponent)
    except ArithmeticError:
        return None


def _shape(words: Iterable[str]) -> tuple[str, ...]:
    return tuple("#" if _LABEL.fullmatch(word) else word for word in words)


def _without_running_lines(pages: Sequence[str]) -> Iterator[list[str]]:
    """A running line is on every page that has text, or on all but the cover."""
    lines = [[" ".join(line.split()) for line in page.splitlines() if line.strip()] for page in pages]
    enough = max(3, sum(map(bool, lines)) - 1)
    exact = Counter(line for page in lines for line in set(page))
    alike = Counter(form for page in lines for form in set(map(_without_digits, page)))
    seen: set[str] = set()
    for number, page in enumerate(lines, 1):
        kept = []
        for line in page:
            if exact[line] >= enough:
                kept += [] if line in seen else [line]
                seen.add(line)
            elif alike[_without_digits(line)] < enough or str(number) not in re.findall("[0-9]+", line):
                kept.append(line)
        yield kept


def _without_digits(line: str) -> str:
    return re.sub("[0-9]+", "0", line)
