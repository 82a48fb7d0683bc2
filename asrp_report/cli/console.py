"""Printing to a console of any encoding."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from ..system.interruptions import stop_if_interrupted

_PLAIN = {"–": "-", "—": "-", "−": "-", "\u00a0": " ", "…": "...", "“": '"', "”": '"', "‘": "'", "’": "'"}
_PLAIN |= {"→": "->", "≥": ">=", "≤": "<=", "×": "x", "·": "-"}


def echo(text: str = "", err: bool = False) -> None:
    """Prints a line, with stand-ins for the characters that the console lacks."""
    stop_if_interrupted()  # whatever a library made of Ctrl-C, it must not be printed as a finding
    echo_regardless(text, err)


def echo_regardless(text: str, err: bool) -> None:
    """As `echo`, even after Ctrl-C."""
    encoding = getattr(sys.stderr if err else sys.stdout, "encoding", None) or "utf-8"
    plain = {ord(c): stand_in for c, stand_in in _PLAIN.items() if not c.encode(encoding, "ignore")}
    # Escape codes in a lot name must not drive the terminal.
    plain |= {code: f"\\x{code:02x}" for code in (*range(9), *range(11, 32), *range(127, 160))}
    click.echo(text.translate(plain).encode(encoding, "backslashreplace").decode(encoding), err=err)


@contextmanager
def status_line() -> Iterator[Callable[[object], None]]:
    """Yields a function that shows the current step on a terminal, and does nothing elsewhere."""
    is_terminal = sys.stderr.isatty()

    def show(step: object) -> None:
        if is_terminal:
            text = "".join(c for c in str(step) if c.isprintable())[:38]
            click.echo(f"\r{' ' * 79}\r{text}", err=True, nl=False)

    try:
        yield show
    finally:
        show("")
