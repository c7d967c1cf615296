"""The main loop of a worker process."""

import gc
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Sequence
from contextlib import suppress
from typing import IO

from skillset_ls.budget import Budget
from skillset_ls.registry import LANGUAGES
from skillset_ls.worker import wire
from skillset_ls.worker.job import AnalysisCache, Job
from skillset_ls.worker.lifetime import die_with_parent
from skillset_ls.worker.spawning import EVERY_LANGUAGE

PROGRESS_INTERVAL = 0.1


class _Outbox:
    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._lock = threading.RLock()
        self._held: str | None = None
        self._quiet_until = 0.0

    def send(self, message: wire.Message) -> None:
        with self._lock:
            if isinstance(message, wire.Done | wire.Failed):
                self._held, self._quiet_until = None, 0.0
            wire.send(self._stream, message)

    def progress(self, message: str) -> None:
        """The last message of a burst is held back, not dropped: it names the work that takes long."""
        with self._lock:
            is_due_already = self._held is not None
            self._held = message
            wait = self._quiet_until - time.monotonic()
            if wait <= 0:
                self._release()
            elif not is_due_already:
                threading.Timer(wait, self._release).start()

    def _release(self) -> None:
        with self._lock:
            if self._held is not None:
                self.send(wire.Progress(self._held))
                self._held, self._quiet_until = None, time.monotonic() + PROGRESS_INTERVAL


def _perform(job: Job, analyses: AnalysisCache, outbox: _Outbox) -> wire.Done | wire.Failed:
    try:
        for value in job.perform(analyses, outbox.progress):
            outbox.send(wire.Result(value))
    except MemoryError:
        return wire.Failed("a lack of memory")
    except BaseException as error:  # A panic in a Rust library is no Exception.
        traceback.print_exc()
        summary = f"{type(error).__name__}: {error}".splitlines()[0].removesuffix(": ")
        return wire.Failed(f"an internal error ({summary[:200]})")
    return wire.Done()


def _warm_up(suffixes: Sequence[str]) -> None:
    for language in LANGUAGES.values():
        if not {*EVERY_LANGUAGE, *language.suffixes}.isdisjoint(suffixes):
            with suppress(Exception):  # The job that needs the language reports its failure.
                list(language.analyse(language.sample).check(Budget()))
    # Checks make many small objects and few cycles, so the usual collections are mostly wasted.
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)
    gc.enable()


def main(suffixes: Sequence[str]) -> None:
    die_with_parent()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on.
    stream = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not land among the pickles.
    stream.write(wire.GREETING)
    outbox = _Outbox(stream)
    analyses = AnalysisCache()
    _warm_up(suffixes)
    while True:
        try:
            job = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        outbox.send(wire.Started(os.getpid()))
        outbox.send(_perform(job, analyses, outbox))
