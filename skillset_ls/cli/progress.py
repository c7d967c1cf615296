"""A status line for long runs, shown on a terminal only."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from skillset_ls.cli.terminal import Style, is_terminal, width

_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.1
_ERASE = "\r\x1b[K"


class FileStatus:
    """What is being done to one file."""

    def __init__(self) -> None:
        self.detail = ""

    def report(self, detail: str) -> None:
        self.detail = f": {detail}"


class Progress:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._visible_from = time.monotonic() + _QUIET_SECONDS

    @contextmanager
    def task(self, title: str, status: FileStatus) -> Iterator[None]:
        """Shows the status line while the block runs, and then erases it."""
        if not is_terminal(self._stream):
            yield
            return
        done = threading.Event()
        # A thread keeps the clock moving while the check reports nothing.
        painter = threading.Thread(target=self._paint, args=(title, status, done), daemon=True)
        painter.start()
        try:
            yield
        finally:
            done.set()
            painter.join()

    def _paint(self, title: str, status: FileStatus, done: threading.Event) -> None:
        started = time.monotonic()
        shown = False
        while not done.is_set():
            if (now := time.monotonic()) >= self._visible_from:
                self._show(f"{now - started:3.0f} s  {title}{status.detail}")
                shown = True
            done.wait(_REFRESH_SECONDS)
        if shown:
            self._show("")

    def _show(self, line: str) -> None:
        # A line that wraps could not be erased.
        room = (os.get_terminal_size(self._stream.fileno()).columns or 80) - 1
        line = Style.of(self._stream).safe(line)[:room]
        while width(line) > room:
            line = line[:-1]
        self._stream.write(_ERASE + line)
        self._stream.flush()
