"""pyHanko is optional, and its log is silenced."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from ..model.errors import InputError, Problem
from ..wording.text import Text

INSTALL = Text('Install it: pip install "asrp-report[sign]"')


def is_installed() -> bool:
    return find_spec("pyhanko") is not None


def require() -> None:
    if not is_installed():
        raise InputError(Problem(Text("Signatures need pyHanko, which is not installed."), INSTALL))


@contextmanager
def quietly() -> Iterator[None]:
    """Without a handler, Python prints the traceback that pyHanko logs for each untrusted certificate."""
    handler = logging.NullHandler()
    loggers = [logging.getLogger(name) for name in ("pyhanko", "pyhanko_certvalidator")]
    for logger in loggers:
        logger.addHandler(handler)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="pyhanko")  # about its own use of other libraries
            yield
    finally:
        for logger in loggers:
            logger.removeHandler(handler)
