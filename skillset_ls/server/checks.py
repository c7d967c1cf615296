"""Queues the full checks of open documents, and runs them in the worker."""

import asyncio
import threading
import time
from collections.abc import Sequence
from functools import partial

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.server.diagnostics import Diagnostics
from skillset_ls.server.document import Document, Quick
from skillset_ls.server.fixes import Fixes
from skillset_ls.server.quick import QuickAnalyser, unchecked
from skillset_ls.server.turns import Turn, Turns, Urgency
from skillset_ls.source.findings import Finding
from skillset_ls.source.report import Report
from skillset_ls.worker.client import Cancelled, Worker, WorkerFailed
from skillset_ls.worker.job import Job


class _Run:
    """One check of one text."""

    def __init__(self, document: Document, quick: Quick, cancelled: threading.Event) -> None:
        self.document = document
        self.quick = quick
        self.cancelled = cancelled
        self.label = f"{document.uri} (version {document.version})"


class Checks:
    """First come, first served. A document waits once, however often it is saved."""

    def __init__(
        self,
        client: LanguageServer,
        worker: Worker,
        turns: Turns,
        analyser: QuickAnalyser,
        diagnostics: Diagnostics,
        fixes: Fixes,
    ) -> None:
        self._client = client
        self._worker = worker
        self._analyser = analyser
        self._diagnostics = diagnostics
        self._turns = turns
        self._fixes = fixes
        self._waiting: dict[Document, Turn] = {}
        self._delayed: dict[Document, asyncio.TimerHandle] = {}
        self._running: _Run | None = None

    def request(self, document: Document) -> None:
        """Checks the text that the document has when its turn comes."""
        self._forget_delay(document)
        run = self._running
        if document in self._waiting or (run and run.document is document and not run.cancelled.is_set()):
            return
        self._waiting[document] = Turn(Urgency.CHECK, partial(self._take_turn, document))
        self._turns.add(self._waiting[document])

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
        if turn := self._waiting.pop(document, None):
            self._turns.withdraw(turn)

    def close(self) -> None:
        self._worker.close()

    def _forget_delay(self, document: Document) -> None:
        if timer := self._delayed.pop(document, None):
            timer.cancel()

    async def _take_turn(self, document: Document, turn: Turn) -> None:
        quick = await self._analyser.current(document)
        if self._waiting.get(document) is not turn:  # It was closed meanwhile.
            return
        del self._waiting[document]
        try:
            if quick.analysis is not None:
                self._running = _Run(document, quick, turn.stop)
                await self._check(self._running)
        finally:
            self._running = None
            self._turns.withdraw(turn)

    async def _check(self, run: _Run) -> None:
        loop = asyncio.get_running_loop()
        failures: list[str] = []

        def on_report(report: Report) -> None:
            is_settled = bool(report.models) and all(model.complete for model in report.models)
            loop.call_soon_threadsafe(self._show, run, report.findings, is_settled)

        def on_failure(cause: str) -> None:
            failures.append(f"The check was ended by {cause}.")

        job = Job(run.document.language.name, run.quick.text.value, options=run.quick.options)
        work = partial(self._worker.run, job, on_report, on_failure=on_failure, cancelled=run.cancelled)
        start = time.monotonic()
        self._log(f"Checking {run.label}")
        try:
            findings = (await self._turns.in_thread(work)).findings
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
        self._fixes.prepare(run.document, run.quick, findings)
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
