"""One worker process, as its parent sees it."""

import logging
import pickle
import signal
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO

from skillset_ls.worker import lifetime, wire
from skillset_ls.worker.spawning import Child, spawn

log = logging.getLogger(__name__)


class Process:
    """Threads do all of its reading and writing, so that a stuck process never blocks the caller."""

    def __init__(self, suffixes: Sequence[str]) -> None:
        self._suffixes = suffixes
        self._inbox: SimpleQueue[wire.Message] = SimpleQueue()
        self._outbox: SimpleQueue[object] = SimpleQueue()
        self._popen: Child | None = None
        self._spawned = threading.Event()
        self._owner = threading.Thread(target=self._own, name="skillset-ls worker", daemon=True)
        self._owner.start()
        self._spawned.wait()

    @property
    def is_alive(self) -> bool:
        return self._popen is not None and self._popen.poll() is None

    def send(self, job: object) -> None:
        self._outbox.put(job)

    def receive(self, timeout: float) -> wire.Message | None:
        """The process's death arrives as a last `Failed`."""
        try:
            return self._inbox.get(timeout=timeout)
        except Empty:
            return None

    def kill(self) -> None:
        if self._popen:
            self._popen.kill()
        if threading.current_thread() is not self._owner:
            self._owner.join(timeout=5)

    def _own(self) -> None:
        """Starts the process and outlives it, since Linux kills it when the thread that started it ends."""
        try:
            popen = self._popen = spawn(self._suffixes)
            guard = lifetime.start_guard(popen.pid)
        except OSError as error:
            self.kill()
            self._inbox.put(wire.Failed(f"a failure to start the worker process ({error})"))
            return
        finally:
            self._spawned.set()
        assert popen.stdout
        threading.Thread(target=self._write, args=[popen.stdin], daemon=True).start()
        logger = threading.Thread(target=_log_lines, args=[popen.stderr], daemon=True)
        logger.start()
        self._read(popen.stdout)
        if guard:
            guard.kill()
            guard.communicate()
        self._outbox.put(None)
        with suppress(subprocess.TimeoutExpired):
            popen.wait(timeout=1)  # It may be on its way out, with an exit code that tells why.
        popen.kill()
        code = popen.wait()
        logger.join(timeout=1)
        self._inbox.put(wire.Failed(f"the death of the worker process ({_describe_exit(code)})"))

    def _read(self, stream: IO[bytes]) -> None:
        with stream:
            try:
                if any(line.endswith(wire.GREETING) for line in stream):
                    while True:
                        self._inbox.put(pickle.load(stream))
            except (EOFError, pickle.UnpicklingError):
                pass  # It died, perhaps in the middle of a message.
            except Exception:
                log.exception("A message from the worker process cannot be read")

    def _write(self, stream: IO[bytes]) -> None:
        with suppress(OSError), stream:  # The reader reports a death.
            while (job := self._outbox.get()) is not None:
                wire.send(stream, job)


def _log_lines(stream: IO[bytes]) -> None:
    with stream:
        for line in stream:
            log.warning("%s", line.decode(errors="replace").rstrip())


def _describe_exit(code: int) -> str:
    try:
        return f"signal {signal.Signals(-code).name}"
    except ValueError:
        return f"exit code {code}"
