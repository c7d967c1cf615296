"""Runs jobs in a worker process, one at a time."""

import logging
import threading
from collections.abc import Callable, Sequence

from skillset_ls.backports import Self
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.wording import Wording
from skillset_ls.registry import LANGUAGES
from skillset_ls.worker import wire
from skillset_ls.worker.job import CheckJob, Job
from skillset_ls.worker.limits import Limits
from skillset_ls.worker.partial_report import partial_report
from skillset_ls.worker.process import Process
from skillset_ls.worker.spawning import EVERY_LANGUAGE

log = logging.getLogger(__name__)

POLL_SECONDS = 0.05
IDLE_MEGABYTES = 400
"""A process that grew past this is replaced after its job, which gives the memory back."""

Ending = wire.Done | wire.Failed | str
"""How a job ended. A string names the limit that ended it."""


class WorkerFailed(Exception):
    """The job gave no report. The text is a sentence for the user."""


class Cancelled(Exception):
    pass


class Worker:
    """Starts its process at once and keeps it between jobs. Use it as a context manager."""

    def __init__(self, suffixes: Sequence[str] = EVERY_LANGUAGE) -> None:
        """It loads the languages of files with these suffixes ahead of any job."""
        self._suffixes = suffixes
        self._lock = threading.Lock()
        self._process: Process | None = Process(self._suffixes)
        self._cancelled = threading.Event()
        self._is_closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the process, and cancels the running job."""
        with self._lock:
            self._is_closed = True
        self.cancel()
        self._discard_process()

    def cancel(self) -> None:
        """Makes the running job, if there is one, raise `Cancelled`. For use from another thread."""
        self._cancelled.set()

    def run(
        self,
        job: CheckJob,
        on_report: Callable[[Report], None] | None = None,
        on_progress: Callable[[str], None] | None = None,
        *,
        on_failure: Callable[[str], None] | None = None,
        cancelled: threading.Event | None = None,
    ) -> Report:
        """Blocks until the job ends, and returns its final report. Callbacks run on the calling thread.

        If a limit or a crash cuts the job short, its unfinished models get an `incomplete` finding, and
        `on_failure` is told the cause of a crash. Setting `cancelled` is like `cancel`, but also works
        before this call has begun.
        """
        first: Report | None = None
        last: Report | None = None

        def on_result(report: object) -> None:
            nonlocal first, last
            assert isinstance(report, Report)
            first, last = first or report, report
            if on_report:
                on_report(report)

        ending = self.perform(job, on_result, on_progress, cancelled=cancelled)
        report = final_report(first, last, ending, LANGUAGES[job.language].wording)
        if on_failure and isinstance(ending, wire.Failed):
            on_failure(ending.cause)
        return report

    def perform(
        self,
        job: Job,
        on_result: Callable[[object], object],
        on_progress: Callable[[str], None] | None = None,
        *,
        cancelled: threading.Event | None = None,
    ) -> Ending:
        """Streams the results of any kind of job, and returns how it ended."""
        cancelled = self._cancelled = cancelled or threading.Event()
        process = self._live_process()
        if cancelled.is_set():
            raise Cancelled
        limits = Limits(job)
        is_reusable = False
        try:
            process.send(job)
            while True:
                message = process.receive(POLL_SECONDS)
                if cancelled.is_set():
                    raise Cancelled
                match message:
                    case wire.Started(pid):
                        limits.note_start(pid)
                    case wire.Progress(text) if on_progress:
                        on_progress(text)
                    case wire.Result(value):
                        limits.note_result()
                        on_result(value)
                        continue  # However long the callback took, the job may be done by now.
                    case wire.Done():
                        is_reusable = limits.megabytes_in_use <= min(IDLE_MEGABYTES, job.megabytes / 2)
                        return message
                    case wire.Failed():
                        return message
                if limit := limits.exceeded():
                    return limit
        finally:
            if not is_reusable:
                self._discard_process()
                if cancelled.is_set():
                    self._live_process()  # A cancelled job is usually followed by a fresher one.

    def _live_process(self) -> Process:
        with self._lock:
            if self._is_closed:
                raise Cancelled
            if self._process is None or not self._process.is_alive:
                self._process = Process(self._suffixes)
            return self._process

    def _discard_process(self) -> None:
        with self._lock:
            if self._process:
                self._process.kill()
            self._process = None


def final_report(first: Report | None, last: Report | None, ending: Ending, wording: Wording) -> Report:
    """The final report on a text, from the first and the last that came."""
    if isinstance(ending, wire.Done):
        if last is None:
            raise WorkerFailed("The check ended without a result.")
        return last
    cause = ending.cause if isinstance(ending, wire.Failed) else ending
    log.warning("A check was ended by %s", cause)
    if first is None or last is None or not last.models:
        raise WorkerFailed(f"The check was ended by {cause} before it had a result.")
    return partial_report(first, last, cause, wording)
