"""Tells a text file's encoding from its bytes, or refuses to guess."""

import codecs
import re

from ...model.errors import InputError, Problem
from ...wording.text import Text
from .. import limits
from ..messages import Log

_MARKS = (
    ("utf-32", (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    ("utf-16", (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
    ("utf-8", (codecs.BOM_UTF8,)),
)
_CHUNK = 2**20
_KOREAN_WORDS = re.compile(
    "로트|년도|연도|시험|시료|수량|불량|고장|부품|명중|합계|비고|번호|결과|저장|일자|발수|합격"
)
_WESTERN_SIGNS = "\u00a0°±µ²³·×÷–—‘’“”„…•€£§©®™«»¼½¾‰"
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")
_WIDER = {"euc_kr": "cp949", "iso8859-1": "cp1252"}


def find_encoding(content: bytes, chosen: str | None, log: Log) -> str:
    """The name of a codec that decodes all of `content`."""
    marked = next((name for name, marks in _MARKS if content.startswith(marks)), None)
    encoding = marked or (_named(chosen) if chosen else _unmarked(content, log))
    if (line := _first_bad_line(content, encoding)) is not None:
        message = Text("This line is not valid {encoding} text.", encoding=encoding.upper())
        raise InputError(Problem(message, _remedy(), row=line))
    return encoding


def _remedy() -> Text:
    return Text(
        'Save the file as "CSV UTF-8", or name its encoding with a setting such as encoding = "cp949".'
    )


def _named(chosen: str) -> str:
    try:
        name = codecs.lookup(chosen.lower().replace("windows-949", "cp949")).name
        "a".encode(name)  # base64 and the like are codecs too
    except (LookupError, ValueError):
        name = ""
    if name in ("", "idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7"):
        remedy = Text("Choose from: {names:, }.", names=["utf-8", "utf-16", "cp949", "cp1252"])
        raise InputError(
            Problem(Text("There is no such encoding."), remedy, setting="encoding", value=chosen)
        )
    return _WIDER.get(name, name)


def _unmarked(content: bytes, log: Log) -> str:
    start = content[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 10, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    if len(_CONTROL.findall(start.decode("latin-1"))) > max(2, len(start) / 50):
        message = Text("This is neither text nor a workbook. Document security (DRM) may have encrypted it.")
        raise InputError(Problem(message, Text("Save a plain copy as xlsx or CSV.")))
    line = _first_bad_line(content, "utf-8")
    if line is None:
        return "utf-8"
    first = re.search(rb"[\x80-\xff]", content)
    sample = content[max(0, first.start() - 1) :][:_CHUNK] if first else b""
    korean = sample.decode("cp949", "ignore")
    if _KOREAN_WORDS.search(korean):
        fitting = ["cp949"]
    elif _is_mostly_utf8(sample):
        return "utf-8"
    else:
        fits = {"cp949": _looks_korean(korean), "cp1252": _looks_western(sample.decode("cp1252", "ignore"))}
        fitting = [name for name in fits if fits[name] and _first_bad_line(content, name) is None]
    if len(fitting) != 1:
        message = Text("The file is not UTF-8, and its text does not show which encoding it has.")
        raise InputError(Problem(message, _remedy(), row=line))
    name = {"cp949": "CP949", "cp1252": "Windows-1252"}[fitting[0]]
    log.notes.append(Text("The text was read in the {encoding} encoding.", encoding=name))
    return fitting[0]


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad >= 2 * bad


def _looks_korean(text: str) -> bool:
    """Only everyday syllables and signs: other code pages, misread, give Hanja and rare syllables."""
    pairs = [c.encode("cp949") for c in set(text) if not c.isascii()]
    return all(pair[1] >= 0xA1 and (0xA1 <= pair[0] <= 0xA9 or 0xB0 <= pair[0] <= 0xC8) for pair in pairs)


def _looks_western(text: str) -> bool:
    """Accents come singly or in pairs, within words of plain letters."""
    if not all(c.isascii() or c.isalpha() or c in _WESTERN_SIGNS for c in set(text)):
        return False
    words = {word for word in re.findall(r"[^\W\d_²³µ¼½¾]+", text) if not word.isascii()}
    return all(len(w) == 1 or (re.search("[A-Za-z]", w) and not re.search("[^A-Za-z]{3}", w)) for w in words)


def _first_bad_line(content: bytes, encoding: str) -> int | None:
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    for start in range(0, len(content), _CHUNK):
        chunk = content[start : start + _CHUNK]
        try:
            text = decoder.decode(chunk, final=start + _CHUNK >= len(content))
        except UnicodeError as error:
            good = chunk[: getattr(error, "start", 0)].decode(encoding, "ignore")
            return line + (good.count("\n") or good.count("\r"))
        breaks = text.count("\n") or text.count("\r")
        if len(chunk) == _CHUNK and not breaks:
            raise limits.exceeded(Text("A line is longer than {limit} MB.", limit=_CHUNK // 2**20), line)
        line += breaks
        if line > limits.ROWS + 1:
            raise limits.too_many_rows()
    return None
