"""Turns whatever ends a command into a message and an exit code."""

from collections.abc import Iterator
from contextlib import contextmanager

import click

from ..model.errors import InputError, PluginError
from ..system.interruptions import INTERRUPTED, OUT_OF_MEMORY, is_interruption, is_out_of_memory
from ..wording.text import Text
from .console import echo_regardless

_LANGUAGE = "asrp_report.language"
_CLICKS_OWN = (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with a word on what it left behind."""

    def __init__(self, outcome: Text) -> None:
        self.outcome = outcome


def set_language(ctx: click.Context, language: object) -> None:
    """For the failures that, unlike bad input, do not carry their language with them."""
    if language in ("en", "ko"):
        ctx.meta[_LANGUAGE] = language


@contextmanager
def reported(ctx: click.Context) -> Iterator[None]:
    """Ends the command with a message and an exit code if anything is raised inside."""
    try:
        yield
    except (Exception, KeyboardInterrupt) as error:
        if is_interruption(error):
            _tell(ctx, Text("Interrupted."), *([error.outcome] if isinstance(error, Interrupted) else []))
            ctx.exit(INTERRUPTED)
        if isinstance(error, _CLICKS_OWN) or ctx.params.get("debug"):
            raise
        if is_out_of_memory(error):
            _tell(ctx, OUT_OF_MEMORY)
        elif isinstance(error, InputError):
            echo_regardless(str(error), err=True)
            ctx.exit(2)
        else:
            cause = error if isinstance(error, PluginError) else f"unexpected {type(error).__name__}: {error}"
            remedy = "Nothing was written. Run again with --debug for the traceback."
            echo_regardless(f"Error: {cause}\n{remedy}", err=True)
        ctx.exit(1)


def _tell(ctx: click.Context, *sentences: Text) -> None:
    from ..wording.translator import Translator

    echo_regardless(" ".join(map(Translator(ctx.meta.get(_LANGUAGE, "en")), sentences)), err=True)
