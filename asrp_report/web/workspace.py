"""All that one server holds: the work in progress, in memory only, and the processes that compute it."""

import threading
from dataclasses import dataclass, field

from ..run.registry import Registry
from .draft import Work
from .jobs import Call, Job, JobRunner


@dataclass
class Workspace:
    """The work of every tab, by its id."""

    registry: Registry
    quick: JobRunner
    slow: JobRunner
    """For whole documents, so that one tab's PDF does not hold up another's typing."""
    patience: float = 1.0
    """The seconds for which a page waits for a job before it shows the job's progress instead."""
    works: dict[str, Work] = field(default_factory=dict)
    lock: threading.Lock = field(default_factory=threading.Lock)
    """Held by each request, except while it waits."""

    def job(self, work: Work, purpose: str, *call: object, is_slow: bool = False) -> Job:
        """The job for this call, started unless it is the one last made for this purpose."""
        job = work.jobs.get(purpose)
        if job is None or (job.call, job.language) != (call, work.language):
            if job:
                job.abandon()
            job = work.jobs[purpose] = (self.slow if is_slow else self.quick).submit(call, work.language)
        self._wait(job, self.patience)
        return job

    def finish(self, call: Call) -> Job:
        """For work that is too short to need a Cancel button."""
        self._wait(job := self.quick.submit(call), None)
        return job

    def _wait(self, job: Job, seconds: float | None) -> None:
        if job.is_running:
            self.lock.release()
            try:
                job.ended.wait(seconds)
            finally:
                self.lock.acquire()
