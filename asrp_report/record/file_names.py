"""Names for a report's files: their roles in words, and file names that are harmless on every system."""

import posixpath
import re
import unicodedata
from pathlib import PurePosixPath

from ..wording.text import Text

ROLES = {
    "spec": Text("Report spec"),
    "data": Text("Input data"),
    "policy": Text("Code policy"),
    "logo": Text("Logo"),
    "superseded": Text("Superseded report"),
    "previous": Text("Codes of the previous report"),
    "result": Text("Computed results"),
}

_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)
_LONGEST_STEM = 60


def safe_name(name: str) -> str:
    """One visible path component: no separator, drive, device or leading dot."""
    composed = unicodedata.normalize("NFC", name)
    cleaned = "".join(c if c.isprintable() and c not in '<>:"/\\|?*' else "_" for c in composed).strip(". ")
    path = PurePosixPath(f"_{cleaned}" if not cleaned or _DEVICE.match(cleaned) else cleaned)
    return (path.stem[:_LONGEST_STEM] + path.suffix[:12]).rstrip(". ")


def claim_name(wanted: str, taken: set[str]) -> str:
    """`wanted`, numbered as in data-2.csv if it is taken in any case. It is then added to `taken`."""
    (stem, suffix), name, count = posixpath.splitext(wanted), wanted, 1
    while name.casefold() in taken:
        count += 1
        name = f"{stem}-{count}{suffix}"
    taken.add(name.casefold())
    return name
