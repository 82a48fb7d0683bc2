"""Notes between and below the rows."""

import re

import numpy as np

from ...wording.text import Text
from ..messages import Choice
from ..roles import Row
from ..sheet import Sheet
from ..spelling.text import plain
from ..values.cells import EMPTY, READ, TEXT_KINDS, Cells

_NOTE = re.compile(
    r"※|\(?주\s?\d*\s?[):.]|(?:비\s?고|참\s?고|출\s?처|자\s?료|notes?|remarks?|source)\s?\d?\s?(?:[:)]|$)"
)
_MARKED = re.compile(
    r"[☞▶□■]|'''|[*#·•-]+\s|\*+[^\W\d]{2}|#[^\W\d]+:|//|\(?(?:단위|units?)\s?:"
    r"|[^\W\d][\w./]{0,4} = [^\W\d]"
    r"|(?:generated|printed|exported) (?:on |by |\d)|\(\d+ rows?\b"
    r"|[-(<\[]?\s?(?:이하\s?여백|(?:이상\W*)?끝|end of \w+|nothing (?:follows|further))\W*$"
    r"|(?:작성자?|(?:검토|확인|승인|담당)자|(?:prepared|checked|reviewed|approved) by) \w"
    r"|(?:작성[자일]?|작성\s?일자|검토자?|확인자?|승인자?|담당자?|date|(?:prepared|checked|reviewed|approved) by)"
    r"\s?\d?\s?(?:[:)]|$)"
)
_SENTENCE = re.compile(r"[^\W\d]\s?:\s*\S|\s.*(?:[^\W\d]{2}\.|[다음함임됨]\.?)$")
_FIGURE = re.compile(r"['+-]?\d[\d./%-]*")
_NO_ROW = re.compile(r":|\d\. ?\d+\. ?\d|^page \d", re.IGNORECASE)
MOST_EXAMINED = 5_000
"""Rows that are looked at one by one."""
_LONGEST_FOOT = 200


def skip_notes(sheet: Sheet) -> None:
    """A note has no result in it and reads as prose. Anything else stays a row, to be refused if damaged."""
    typed = [column for column in sheet.columns if column.kind not in TEXT_KINDS]
    has_result = sheet.has(sheet.results, READ)
    has_value = sheet.has(typed, READ)
    is_note = np.zeros_like(has_result)
    for index in np.flatnonzero(sheet.is_data & ~has_result)[::-1][:MOST_EXAMINED].tolist():
        texts = [text for text in sheet.texts(index) if text] or [""]
        is_worded = is_marked_as_note(texts[0]) or (len(texts) == 1 and _is_sentence(sheet, index, texts[0]))
        is_note[index] = is_worded and not _may_be_a_row(sheet, index, texts)
    last = int(np.flatnonzero(has_value & sheet.is_data & ~is_note).max(initial=-1))
    for index in range(max(last + 1, len(is_note) - _LONGEST_FOOT), len(is_note)):
        follows_gap = index > 0 and sheet.number(index) > sheet.number(index - 1) + 1
        is_apart = follows_gap or (index > 0 and bool(is_note[index - 1] or not sheet.is_data[index - 1]))
        if sheet.is_data[index] and not is_note[index]:
            is_note[index] = _reads_as_note(sheet, index, is_apart and bool(typed))
    if (is_note := sheet.set_role(is_note, Row.NOTE)).any():
        note = Text(
            "Notes ({rows}) were skipped: {texts}.", rows=sheet.named(is_note), texts=sheet.excerpt(is_note)
        )
        sheet.note(note)
    first = int(sheet.is_data.argmax()) if sheet.is_data.any() else 0
    if len(between := first + np.flatnonzero(is_note[first : max(last, 0)])):
        numbers = sheet.numbers[between].tolist()
        text = Text(
            "The rows above and below a note were read as one table: {texts}.", texts=sheet.excerpt(between)
        )
        choice = Choice(Text("It does not set the rows below it apart"), {"skip_rows": numbers[:100]})
        sheet.ask("note_between_rows", text, [choice], refuses=False, rows=numbers)


def is_note(text: str) -> bool:
    return _NOTE.match(plain(text[:60])) is not None


def is_marked_as_note(text: str) -> bool:
    return is_note(text) or _MARKED.match(plain(text[:60])) is not None


def _is_sentence(sheet: Sheet, index: int, text: str) -> bool:
    is_name = any(c.kind == "text" or not c.is_label for c in sheet.columns if c.state[index])
    return is_prose(text) and not is_name


def is_prose(text: str) -> bool:
    return len(text.split()) >= 6 or _SENTENCE.search(text[:300]) is not None or text.endswith(":")


def _is_run_together(texts: list[str]) -> bool:
    """A row of data in one cell, as when it was typed with another separator."""
    words = [word for word in re.split(r"[\s,;|]+", plain(" ".join(texts)[:500])) if word]
    figures = sum(_FIGURE.fullmatch(word) is not None for word in words)
    return figures >= 2 and 2 * figures >= len(words) and not _NO_ROW.search(" ".join(texts))


def _may_be_a_row(sheet: Sheet, index: int, texts: list[str]) -> bool:
    """Whatever its first cell says, the rest of it is too much like data to be skipped."""
    others = [column for column in sheet.columns if column.is_read[index] and column.typed(index) != texts[0]]
    typed = [column for column in others if column.kind not in TEXT_KINDS]
    return len(typed) > 1 or any(column.declared.required for column in typed) or _is_run_together(texts)


def _is_unlike_lots(sheet: Sheet, column: Cells, index: int) -> bool:
    """Words alone, below lots that all have a number."""
    if column.kind != "lot" or re.search(r"\d|\b(?:lot|batch)|[로롯]트", plain(column.typed(index))):
        return False
    above = np.unique(column.which[:index][(sheet.is_data & column.is_read)[:index]])[:MOST_EXAMINED]
    return len(above) > 0 and all(re.search(r"\d", str(column.cells[i])) for i in above)


def _reads_as_note(sheet: Sheet, index: int, is_apart: bool) -> bool:
    texts = [text for text in sheet.texts(index) if text]
    if not texts or _may_be_a_row(sheet, index, texts):
        return False
    filled = [column for column in sheet.columns if column.state[index] != EMPTY]
    if any(
        c.is_read[index] and c.typed(index) == texts[0] and (c.which == c.which[index]).sum() > 1
        for c in filled
    ):
        return False  # it names a lot or part that other rows name too
    if is_prose(texts[0]) or (len(filled) > 1 and is_prose(", ".join(texts)) and " " in texts[0]):
        return True
    words = texts[0].split()
    is_name = any(c.kind in TEXT_KINDS and not _is_unlike_lots(sheet, c, index) for c in filled)
    has_digits = any(c.isdigit() for c in texts[0])
    is_result = any(not column.is_label for column in filled)
    if len(filled) > 1 or ((is_name or is_result) and not is_apart):
        return False
    return len(words) >= 3 or (not has_digits and (len(words) == 2 or not filled))
