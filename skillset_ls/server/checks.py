"""Queues the full checks of open documents, and runs them in the worker."""

import asyncio
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.server.diagnostics import Diagnostics
from skillset_ls.server.document import Document, Quick
from skillset_ls.server.quick import QuickAnalyser, unchecked
from skillset_ls.source.findings import Finding
from skillset_ls.source.report import Report
from skillset_ls.worker.client import Cancelled, Worker, WorkerFailed
from skillset_ls.worker.job import Job


class _Run:
    """One check of one text."""

    def __init__(self, document: Document, quick: Quick) -> None:
        self.document = document
        self.quick = quick
        self.cancelled = threading.Event()
        self.label = f"{document.uri} (version {document.version})"


class Checks:
    """First come, first served. A document waits once, however often it is saved."""

    def __init__(
        self, client: LanguageServer, worker: Worker, analyser: QuickAnalyser, diagnostics: Diagnostics
    ) -> None:
        self._client = client
        self._worker = worker
        self._analyser = analyser
        self._diagnostics = diagnostics
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="check")
        self._waiting: list[Document] = []
        self._delayed: dict[Document, asyncio.TimerHandle] = {}
        self._running: _Run | None = None
        self._task: asyncio.Task[None] | None = None

    def request(self, document: Document) -> None:
        """Checks the text that the document has when its turn comes."""
        self._forget_delay(document)
        run = self._running
        if document in self._waiting or (run and run.document is document and not run.cancelled.is_set()):
            return
        self._waiting.append(document)
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._drain())

    def request_after(self, seconds: float, document: Document) -> None:
        """Asking again starts the wait anew."""
        self._forget_delay(document)
        self._delayed[document] = asyncio.get_running_loop().call_later(seconds, self.request, document)

    def cancel_running(self, document: Document) -> None:
        if self._running and self._running.document is document:
            self._running.cancelled.set()

    def cancel(self, document: Document) -> None:
        """Its running check, and any that it waits for."""
        self.cancel_running(document)
        self._forget_delay(document)
        if document in self._waiting:
            self._waiting.remove(document)

    def close(self) -> None:
        self._worker.close()

    def _forget_delay(self, document: Document) -> None:
        if timer := self._delayed.pop(document, None):
            timer.cancel()

    async def _drain(self) -> None:
        while self._waiting:
            document = self._waiting[0]
            quick = await self._analyser.current(document)
            if document not in self._waiting[:1]:  # It was closed meanwhile.
                continue
            del self._waiting[0]
            if quick.analysis is None:
                continue
            run = self._running = _Run(document, quick)
            try:
                await self._check(run)
            finally:
                run.cancelled.set()  # Frees the thread if the loop is closing.
                self._running = None

    async def _check(self, run: _Run) -> None:
        loop = asyncio.get_running_loop()
        failures: list[str] = []

        def on_report(report: Report) -> None:
            is_settled = bool(report.models) and all(model.complete for model in report.models)
            loop.call_soon_threadsafe(self._show, run, report.findings, is_settled)

        def on_failure(cause: str) -> None:
            failures.append(f"The check was ended by {cause}.")

        job = Job(run.document.language.name, run.quick.text.value)
        work = partial(self._worker.run, job, on_report, on_failure=on_failure, cancelled=run.cancelled)
        start = time.monotonic()
        self._log(f"Checking {run.label}")
        try:
            findings = (await loop.run_in_executor(self._thread, work)).findings
        except Cancelled:
            run.cancelled.set()
            findings = ()
        except WorkerFailed as error:
            failures.append(str(error))
            findings = (*run.quick.findings, unchecked(str(error)))
        if run.cancelled.is_set():
            self._log(f"Cancelled the check of {run.label}")
            return
        self._show(run, findings, is_settled=True, is_last=True)
        again = "Save" if run.document.can_be_saved else "Edit"
        for failure in failures:
            message = f"{run.document.name}: {failure} {again} the file to check it again."
            self._client.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))
        self._log(f"Checked {run.label} in {time.monotonic() - start:.2f} s")

    def _show(self, run: _Run, findings: Sequence[Finding], is_settled: bool, is_last: bool = False) -> None:
        if not run.cancelled.is_set():
            run.document.verdict.record(
                run.quick.text.value, findings, run.quick.findings, is_settled=is_settled
            )
            self._diagnostics.publish(run.document, even_if_unchanged=is_last)

    def _log(self, message: str) -> None:
        self._client.window_log_message(types.LogMessageParams(types.MessageType.Log, message))
