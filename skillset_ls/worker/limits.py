"""The hard limits on a job. A check stops by itself at its budget, but one native call can overrun it."""

import time

from skillset_ls.budget import memory_limit, time_limit
from skillset_ls.worker.job import Job

GRACE_SECONDS = 1.5
"""How long past its time limit a job has to stop by itself."""
FIRST_RESULT_SECONDS = 30.0
"""The grace before the first result: even the shortest limit should give the quick findings."""
UNWATCHED_SECONDS = 0.5
"""Most jobs end sooner, and never pay for importing psutil."""


class Limits:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._start = time.monotonic()
        self._kill_at = self._start + job.seconds + FIRST_RESULT_SECONDS
        self._has_result = False
        self._pid: int | None = None
        self.megabytes_in_use = 0.0

    def note_start(self, pid: int) -> None:
        self._pid = pid
        self._start = time.monotonic()

    def note_result(self) -> None:
        if not self._has_result:
            self._has_result = True
            self._kill_at = max(self._start + self._job.seconds, time.monotonic()) + GRACE_SECONDS

    def exceeded(self) -> str | None:
        now = time.monotonic()
        if now >= self._kill_at:
            return time_limit(self._job.seconds)
        if self._pid is not None and now >= self._start + UNWATCHED_SECONDS:
            self.megabytes_in_use = _resident_megabytes(self._pid)
            if self.megabytes_in_use > self._job.megabytes:
                return memory_limit(self._job.megabytes)
        return None


def _resident_megabytes(pid: int) -> float:
    import psutil

    try:
        return psutil.Process(pid).memory_info().rss / 2**20
    except psutil.Error:
        return 0.0
