"""The two ends of a run that are neither the input's fault nor a plugin's: Ctrl-C, and running out of memory."""

import errno
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..wording.text import Text

INTERRUPTED = 130  # the exit code
OUT_OF_MEMORY = Text(
    "The computer ran out of memory. Close other programs and try again, or use fewer rows or fewer reports at once."
)
_was_pressed = False
_is_held = False


def watch_for_ctrl_c() -> None:
    """Remember Ctrl-C, since a library may swallow the exception or turn it into one of its own."""
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return  # a background job ignores it
    report = sys.unraisablehook

    def unless_interrupted(unraisable: Any) -> None:
        if not _was_pressed:
            report(unraisable)

    sys.unraisablehook = unless_interrupted
    signal.signal(signal.SIGINT, _on_ctrl_c)


def _on_ctrl_c(*_: object) -> None:
    global _was_pressed
    _was_pressed = True
    is_cleaning_up = any(isinstance(error, KeyboardInterrupt) for error in _chain(sys.exception()))
    if not (_is_held or is_cleaning_up):
        raise KeyboardInterrupt


def stop_if_interrupted() -> None:
    """Raises `KeyboardInterrupt` if Ctrl-C was pressed and a library swallowed it."""
    if _was_pressed:
        raise KeyboardInterrupt


def is_interruption(error: BaseException | None) -> bool:
    """Whether Ctrl-C caused this error, whatever a library has made of it."""
    return _was_pressed or any(isinstance(link, KeyboardInterrupt) for link in _chain(error))


def is_out_of_memory(error: BaseException) -> bool:
    """Whether a lack of memory caused this error."""
    return any(
        isinstance(link, MemoryError) or (isinstance(link, OSError) and link.errno == errno.ENOMEM)
        for link in _chain(error)
    )


def _chain(error: BaseException | None) -> list[BaseException]:
    chain: list[BaseException] = []
    while error is not None and not any(error is link for link in chain):
        chain.append(error)
        error = error.__cause__ or error.__context__
    return chain


@contextmanager
def ctrl_c_held() -> Iterator[None]:
    """A process started inside never sees Ctrl-C, even while it loads. This one stops at the end."""
    global _is_held
    _is_held = True
    try:
        if sys.platform == "win32":
            from ctypes import windll

            windll.kernel32.SetConsoleCtrlHandler(None, True)
            try:
                yield
            finally:
                windll.kernel32.SetConsoleCtrlHandler(None, False)
        else:
            from multiprocessing import resource_tracker

            resource_tracker.ensure_running()  # starting it later would unblock the signal
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            try:
                yield
            finally:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    finally:
        _is_held = False
    stop_if_interrupted()
