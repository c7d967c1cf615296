"""Checks the workspace's files that are not open, and keeps their findings current from then on."""

import asyncio
import time
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from lsprotocol import types
from pygls.uris import from_fs_path

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.discovery import Unsearched, search
from skillset_ls.registry import language_of
from skillset_ls.server.document import Document
from skillset_ls.server.positions import Text
from skillset_ls.server.saved_check import SavedCheck, check_saved, saved_check_of
from skillset_ls.server.scheduler import Priority, WorkItem
from skillset_ls.server.snapshot import Snapshot
from skillset_ls.text.files import real_name
from skillset_ls.worker.client import Cancelled, Worker

if TYPE_CHECKING:
    from skillset_ls.server.server import Server

MOST_FOLDERS = 20_000
RESCAN_SECONDS = 0.2
"""Changes on disk that arrive within this time share one search."""
MOST_SEARCHING = 0.1
"""While files keep changing, as in a build, searches take at most this share of the time."""


class WorkspaceCheck:
    """It does nothing until `start`. Files are known by their real names."""

    def __init__(self, server: "Server") -> None:
        self._server = server
        self.is_active = False
        self.files: dict[str, Path] = {}
        self.unsearched: list[Unsearched] = []
        self.queue: dict[str, WorkItem] = {}
        self._checks: dict[str, SavedCheck] = {}
        self._cancelled: set[str] = set()
        """The files that the user chose not to wait for. They stay unchecked until the next `start`."""
        self._scanning = asyncio.Lock()
        self._next_scan = 0.0
        self._rescan: asyncio.Task[None] | None = None
        server.analyser.listeners.append(self._hand_over)

    async def start(self) -> None:
        """Returns once every closed file that has no complete and current verdict is in the queue."""
        self.is_active = True
        self._cancelled.clear()
        await self._scan(repeats_incomplete=True)

    def cancel(self) -> None:
        """What an earlier, incomplete check found stays for as long as it is current."""
        for name in list(self.queue):
            self._server.scheduler.withdraw(self.queue.pop(name))
            if not (name in self._checks and self._checks[name].is_current()):
                self._cancelled.add(name)
                self._drop(name)

    def rescan_soon(self) -> None:
        """Call it when files or settings may have changed."""

        async def rescan() -> None:
            await asyncio.sleep(max(RESCAN_SECONDS, self._next_scan - time.monotonic()))
            async with self._scanning:  # Changes go on joining this one while an earlier search runs.
                self._rescan = None
            await self._scan()

        if self.is_active and self._rescan is None:
            self._rescan = self._server.spawn(rescan())

    def findings_of(self, name: str) -> Sequence[Finding] | None:
        """None if the file has no verdict."""
        if document := self._server.sources.open_document(name):
            has_verdict = document.verdict.current or (document.snapshot and not document.snapshot.analysis)
            return document.findings if has_verdict else None
        return self._checks[name].report.findings if name in self._checks else None

    def note_closed(self, document: Document) -> None:
        """Its findings stay if they are those of its file. Otherwise the file's own come back."""
        name = document.real_name
        if name is None or name not in self.files or self._server.sources.open_document(name):
            return
        check = saved_check_of(document) or self._checks.get(name)
        if check and check.is_current():
            self._keep(name, check)
        self._cancelled.discard(name)
        self.rescan_soon()

    def _hand_over(self, document: Document, snapshot: Snapshot) -> None:
        """An open document speaks for its file. It starts with the file's verdict, if that is of its text."""
        name = document.real_name or ""
        if item := self.queue.pop(name, None):
            self._server.scheduler.withdraw(item)
        if check := self._checks.get(name):
            checked = check.document
            is_same = (checked.text.value, checked.options) == (snapshot.text.value, snapshot.options)
            is_usable = check.report.models and not document.verdict.was_checked
            if is_usable and is_same and checked.language is document.language and check.is_current():
                document.verdict.record(snapshot, check.report, snapshot, is_settled=True, is_last=True)
            self._server.diagnostics.share(checked, ())

    async def _scan(self, *, repeats_incomplete: bool = False) -> None:
        async with self._scanning:
            checks, start = dict(self._checks), time.monotonic()
            self.files, self.unsearched = await asyncio.to_thread(_search, self._server.sources.roots)
            stale = await asyncio.to_thread(lambda: {n for n, c in checks.items() if not c.is_current()})
            self._next_scan = start + (time.monotonic() - start) / MOST_SEARCHING
            for name in {*self._checks, *self.queue} - self.files.keys():
                self._drop(name)
            opened = {document.real_name for document in self._server.documents.values()}
            for name, path in self.files.items():
                check = self._checks.get(name)
                if check and self._server.project_options.apply_to(check.document):
                    self._drop(name)
                    check = None
                is_due = check is None or (name in stale and check is checks[name])
                is_due |= bool(check and repeats_incomplete and not check.is_final)
                if is_due and not (name in opened or name in self.queue or name in self._cancelled):
                    self.queue[name] = WorkItem(self, Priority.WORKSPACE, partial(self._check, name, path))
                    self._server.scheduler.add(self.queue[name])

    async def _check(self, name: str, path: Path, item: WorkItem, worker: Worker) -> None:
        server, language = self._server, language_of(path)
        assert language
        document = Document(
            from_fs_path(str(path)) or path.as_uri(), language, 0, Text("", server.sources.encoding)
        )
        server.project_options.apply_to(document)
        try:
            perform = partial(server.scheduler.perform, item, worker)
            check = await check_saved(document, server.settings.values.limits, perform)
        except Cancelled:
            return  # It runs again if it is still wanted.
        server.scheduler.withdraw(item)
        if self.queue.get(name) is item:
            del self.queue[name]
            self._keep(name, check)
            server.window_log_message(
                types.LogMessageParams(types.MessageType.Log, f"Checked {document.uri} on disk")
            )
            if not check.is_current() or server.project_options.apply_to(document):
                self._drop(name)  # It changed while it was checked.
                self.rescan_soon()

    def _keep(self, name: str, check: SavedCheck) -> None:
        earlier, self._checks[name] = self._checks.get(name), check
        if not self._server.sources.open_document(name):
            self._server.diagnostics.share(
                check.document, check.findings, earlier.document if earlier else None
            )

    def _drop(self, name: str) -> None:
        if item := self.queue.pop(name, None):
            self._server.scheduler.withdraw(item)
        if check := self._checks.pop(name, None):
            self._server.diagnostics.share(check.document, ())


def _search(roots: Iterable[Path]) -> tuple[dict[str, Path], list[Unsearched]]:
    """The smallest files come first, so that a long check is unlikely to hold up many short ones."""
    found = [each for root in roots for each in search(root, max_folders=MOST_FOLDERS)]
    files = sorted((each for each in found if isinstance(each, Path)), key=_size)
    return {real_name(path): path for path in files}, [each for each in found if isinstance(each, Unsearched)]


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0
