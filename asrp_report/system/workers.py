"""What only a process of our own may do: tune the interpreter, and start a second process to share the work."""

import gc
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from .interruptions import ctrl_c_held
from .temp_folders import remove_temp_folders

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")
_is_ours = False
_second: "Worker | None" = None
_parent: "Connection[Any, Any]"


class _News(NamedTuple):
    """What a function that runs aside tells its listener before it returns."""

    content: object


def take_over() -> None:
    """Tunes the interpreter for speed. Only the command and its workers call this, never the library."""
    global _is_ours
    _is_ours = True
    gc.set_threshold(1_000_000)  # imports and layout make millions of objects and next to no garbage
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")  # the cores are shared out by process


def usable_cores() -> int:
    """The number of cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Worker:
    """A fresh process that answers each `(function, *arguments)` sent to it. It dies of any exception."""

    def __init__(self, preparation: str = "") -> None:
        """`preparation` names a function, as "module:name", for it to run first."""
        import multiprocessing

        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.owes_an_answer = False
        self.process = context.Process(target=_serve, args=(theirs, preparation), daemon=True)
        with ctrl_c_held():
            self.process.start()
            theirs.close()

    def stop(self) -> None:
        self.process.terminate()
        self.process.join()
        remove_temp_folders(self.process.pid)
        self.connection.close()


def _serve(connection: "Connection[Any, Any]", preparation: str) -> None:
    global _parent
    _parent = connection
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    take_over()
    with suppress(Exception):
        if preparation:
            module, name = preparation.split(":")
            getattr(import_module(module), name)()
        while True:
            gc.freeze()  # what is there now is modules and caches, which no collection need visit
            function, *arguments = connection.recv()
            connection.send(function(*arguments))
            gc.collect()


def _tell_parent(content: object) -> None:
    _parent.send(_News(content))


@contextmanager
def second_process(preparation: str) -> Iterator[None]:
    """Inside, `start_aside` uses another core, if there is one and the process is ours."""
    global _second
    with suppress(OSError):
        _second = Worker(preparation) if _is_ours and usable_cores() > 1 else None
    try:
        yield
    finally:
        if _second:
            _second.stop()
        _second = None


def start_aside(
    function: Callable[..., T], *arguments: object, listener: Callable[[Any], object] | None = None
) -> Callable[[], T]:
    """Starts `function` in the second process, if there is one, and returns a function that waits for its result.

    Starting the next drops a result that nobody waited for. Whatever fails aside is run again here, to raise its
    error. With a `listener`, the function gets one more argument, by which it calls the listener in this process.
    """
    here, worker = partial(function, *arguments, *filter(None, [listener])), _second
    if worker is None:
        return here
    with suppress(EOFError, OSError):
        while worker.owes_an_answer:
            worker.owes_an_answer = isinstance(worker.connection.recv(), _News)
        worker.connection.send((function, *arguments, *([_tell_parent] if listener else [])))
        worker.owes_an_answer = True

    def result() -> T:
        with suppress(EOFError, OSError):
            while isinstance(answer := worker.connection.recv(), _News) and listener:
                listener(answer.content)
            worker.owes_an_answer = False
            return cast(T, answer)
        return here()

    return result
