"""TOML as editors save it."""

import codecs
import re
import tomllib
from typing import Any

from ..model.errors import InputError, Problem
from ..wording.text import Text
from .sources import SourceFile

# A double-quoted path with single backslashes, which TOML would read as escapes ("data\new.csv").
_WINDOWS_PATH = re.compile(
    r'(=\s*)"((?:[^"\'\\\n]*\\(?![\\uU][0-9A-Fa-f]{4}|\\))+[^"\'\\\n]+'
    r'\.(?:csv|tsv|txt|xlsx|xlsm|xls|ods|toml|png|jpe?g|pdf|json))"',
    re.IGNORECASE,
)
_PATH_LINE = re.compile(r"^(?!\s*(?:title|abstract|background|conclusions)\b).*\\.*$", re.MULTILINE)
# Up to the value, where a copied web page or a Korean keyboard leaves spaces that TOML does not know.
_KEY = re.compile(r"^[^\S\n]*+[\w.-]++[^\S\n]*+=[^\S\n]*+", re.MULTILINE)


def read_toml(file: SourceFile) -> dict[str, Any]:
    """Parses a spec or a policy, forgiving Windows paths and Korean encodings."""
    text = _decode(file).replace("\r\n", "\n").replace("\r", "\n")
    text = _PATH_LINE.sub(lambda line: _WINDOWS_PATH.sub(r"\1'\2'", line[0]), text)
    text = _KEY.sub(lambda key: re.sub(r"[^\S\t]", " ", key[0]), text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = re.search(r" \(at line (\d+), column \d+\)", str(error))
        row = int(place[1]) if place else None
        line = text.split("\n")[row - 1].strip() if row else None
        message = Text("This is not valid TOML ({cause}).", cause=str(error).split(" (at ")[0])
        raise InputError(Problem(message, _remedy(line or ""), file.name, row=row, value=line)) from None


def _decode(file: SourceFile) -> str:
    is_wide = file.content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # EUC-KR comes first: CP949's extra syllables would also match accented Western text.
    for encoding in ("utf-16",) if is_wide else ("utf-8-sig", "euc-kr", "cp949"):
        try:
            text = file.content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding != "cp949" or re.search("[가-힣]{2}", text):
            return text
    message = Text("The text is not UTF-8, UTF-16 or CP949.")
    raise InputError(Problem(message, Text("Save it as UTF-8."), file.name))


def _remedy(line: str) -> Text:
    if re.search("[“”‘’]", line):
        return Text('Replace curly quotes with straight ones (").')
    if "\\" in line:
        return Text("In double quotes a backslash is an escape: use single quotes or forward slashes.")
    return Text('Write each setting once, as name = value, with text and percentages in quotes ("90%").')
