"""Jobs, and the warm process that does them one at a time.

matplotlib, WeasyPrint and pdfium are not safe in threads, and only a process can be stopped in mid-calculation.
"""

import math
import secrets
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import wait
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from ..model.errors import Problem
from ..system.workers import Worker
from ..wording.text import Text
from . import tasks

Call = tuple[Any, ...]
"""A function of `tasks`, then its arguments."""
_GRACE = 5.0  # seconds; until then, letting an unwanted job end costs less than a new process
_DIED = Text("The calculation stopped unexpectedly, perhaps for lack of memory. Your entries are kept.")


class Job:
    """One call and what came of it."""

    def __init__(self, call: Call, language: str = "en") -> None:
        self.call, self.language = call, language
        self.id = secrets.token_hex(8)
        self.step = ""
        self.result: Any = None
        self.failure: tasks.Failure | None = None
        self.is_cancelled = False
        self.deadline = math.inf
        self.ended = threading.Event()

    @property
    def is_running(self) -> bool:
        return not self.ended.is_set()

    def end(self, outcome: object) -> None:
        if self.is_running:
            if isinstance(outcome, tasks.Failure):
                self.failure = outcome
            else:
                self.result = outcome
            self.ended.set()

    def cancel(self, grace: float = 0.0) -> None:
        """The process is killed if it is still at this job after `grace` seconds."""
        if self.is_running:
            self.is_cancelled, self.deadline = True, time.monotonic() + grace
            self.ended.set()

    def abandon(self) -> None:
        """Nobody wants the result any more."""
        self.cancel(_GRACE)


class _StoppedError(Exception):
    """The job in hand was cancelled, or the runner closed."""


class JobRunner:
    """Runs jobs in order in one process, and replaces that if it dies or is stopped.

    `warm_ups` are run whenever a new process has nothing else to do.
    """

    def __init__(self, plugin_folders: Sequence[Path], warm_ups: Sequence[Call] = ()) -> None:
        self._folders, self._warm_ups = plugin_folders, warm_ups
        self._queue: SimpleQueue[Job | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._keep_a_process, daemon=True)
        self._is_closed = False

    def start(self) -> None:
        self._thread.start()

    def submit(self, call: Call, language: str = "en") -> Job:
        self._queue.put(job := Job(call, language))
        return job

    def close(self) -> None:
        self._is_closed = True
        self._queue.put(None)
        if self._thread.is_alive():
            self._thread.join()

    def _keep_a_process(self) -> None:
        with suppress(KeyboardInterrupt):  # starting a process raises it once Ctrl-C has been pressed
            while not self._is_closed:
                worker = Worker()
                try:
                    with suppress(_StoppedError):
                        self._employ(worker)
                finally:
                    worker.stop()

    def _employ(self, worker: Worker) -> None:
        steps, theirs = Pipe(duplex=False)

        def run(job: Job, *message: object) -> None:
            worker.connection.send(message)
            while worker.connection not in (ready := wait([worker.connection, steps], 0.1)):
                if self._is_closed or time.monotonic() > job.deadline:
                    raise _StoppedError
                if ready:
                    job.step = steps.recv()
            while steps.poll():
                steps.recv()
            job.end(worker.connection.recv())

        warm_ups, job = [Job(call) for call in self._warm_ups], None
        with steps, theirs:
            try:
                run(Job(()), tasks.prepare, self._folders, theirs)
                while job := warm_ups.pop(0) if warm_ups and self._queue.empty() else self._queue.get():
                    if job.is_running:
                        run(job, tasks.attempt, job.language, *job.call)
            except (EOFError, OSError):
                # A process that dies before it has work is not started again until there is some.
                if job is None or job.call in self._warm_ups:
                    job = self._queue.get()
                if job:
                    job.end(tasks.Failure([Problem(_DIED)]))
