"""Starts a worker as a copy of this process, which saves it an interpreter's start and the shared imports."""

import os
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from skillset_ls.worker.imports import trusted_path

_POLL_SECONDS = 0.001


def can_fork() -> bool:
    """A copy would inherit the locks that other threads hold, and macOS's libraries do not survive one."""
    has_standard_streams = None not in (sys.__stdin__, sys.__stdout__, sys.__stderr__)
    return sys.platform == "linux" and threading.active_count() == 1 and has_standard_streams


class ForkedWorker:
    """Has the part of `subprocess.Popen` that a worker's parent uses."""

    def __init__(self, suffixes: Sequence[str]) -> None:
        from skillset_ls.worker import child  # noqa: F401  Both processes need most of what it imports.

        jobs, messages, log = os.pipe(), os.pipe(), os.pipe()
        childs_ends = jobs[0], messages[1], log[1]
        self.pid = os.fork()
        if self.pid == 0:
            _become_worker(childs_ends, suffixes)
        for descriptor in childs_ends:
            os.close(descriptor)
        self.stdin = os.fdopen(jobs[1], "wb")
        self.stdout = os.fdopen(messages[0], "rb")
        self.stderr = os.fdopen(log[0], "rb")
        self._exit_code: int | None = None
        # Once one thread has reaped the process, no other may signal its id.
        self._lock = threading.RLock()

    def poll(self) -> int | None:
        with self._lock:
            if self._exit_code is None:
                try:
                    pid, status = os.waitpid(self.pid, os.WNOHANG)
                except ChildProcessError:  # Whoever started this process has SIGCHLD ignored.
                    pid, status = self.pid, 0
                self._exit_code = os.waitstatus_to_exitcode(status) if pid else None
            return self._exit_code

    def wait(self, timeout: float | None = None) -> int:
        started = time.monotonic()
        while (code := self.poll()) is None:
            if timeout is not None and time.monotonic() > started + timeout:
                raise subprocess.TimeoutExpired("the worker", timeout)
            time.sleep(_POLL_SECONDS)
        return code

    def kill(self) -> None:
        with self._lock, suppress(ProcessLookupError):
            if self.poll() is None:
                os.kill(self.pid, signal.SIGKILL)


def _become_worker(streams: Sequence[int], suffixes: Sequence[str]) -> NoReturn:
    """Leaves the copy as a spawned worker would be. It must never return into its parent's code."""
    try:
        for number, descriptor in enumerate(streams):
            os.dup2(descriptor, number)
        os.closerange(len(streams), os.sysconf("SC_OPEN_MAX"))
        sys.stdin = os.fdopen(0, closefd=False)
        sys.path[:] = trusted_path()
        os.chdir(Path(sys.executable).parent)
        from skillset_ls.worker.child import main

        main(suffixes)
        os._exit(0)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)
