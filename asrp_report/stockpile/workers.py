"""Runs jobs in fresh processes. A worker that dies costs one report, and Ctrl-C stops them all."""

import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, cast

from .jobs import Job, Outcome, build_job


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(name, "1")  # the cores are shared out by process
    with suppress(EOFError, OSError):
        while True:
            connection.send(build_job(connection.recv()))


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.terminate()
        self.process.join()
        self.connection.close()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_jobs(jobs: Sequence[Job], worker_count: int) -> Generator[Outcome, None, None]:
    """Yields outcomes as they come. `ProcessPoolExecutor` would fail every job when one worker dies."""
    waiting, idle = deque(jobs), list[_Worker]()
    busy: dict[Any, tuple[_Worker, Job]] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < worker_count:
                worker, job = idle.pop() if idle else _Worker(), waiting.popleft()
                busy[worker.connection] = worker, job
                worker.connection.send(job)
            for connection in wait(list(busy)):
                worker, job = busy[connection]
                try:
                    outcome = cast(Outcome, worker.connection.recv())
                    idle.append(worker)
                except (EOFError, OSError):
                    worker.stop()
                    outcome = Outcome(
                        job, error=f"the worker process died (exit code {worker.process.exitcode})"
                    )
                del busy[connection]
                yield outcome
    finally:
        for worker in (*idle, *(worker for worker, _ in busy.values())):
            worker.stop()
