"""Queues the full checks of open documents, and runs them in the worker."""

import asyncio
import time
from collections.abc import Callable
from functools import partial

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from skillset_ls.diagnostics.report import Report
from skillset_ls.server.analyser import Analyser
from skillset_ls.server.diagnostics import Diagnostics
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import EditorSettings
from skillset_ls.server.facts import FactFetcher
from skillset_ls.server.fixes import Fixes
from skillset_ls.server.progress import Progress
from skillset_ls.server.scheduler import Priority, Scheduler, WorkItem
from skillset_ls.server.snapshot import Snapshot, relocation, unchecked
from skillset_ls.worker.client import Cancelled, Worker, WorkerFailed
from skillset_ls.worker.job import CheckJob
from skillset_ls.worker.partial_report import partial_report


class _Run:
    """One check of one text. It goes on through edits that leave the model as it is."""

    def __init__(self, document: Document, snapshot: Snapshot, item: WorkItem, progress: Progress) -> None:
        self.document = document
        self.snapshot = snapshot
        self.latest = snapshot
        """The newest version that means the same. A comparison with it costs only one edit's worth."""
        self.item = item
        self.cancelled = item.stop
        self.progress = progress
        self.label = _label(document)
        self.reports: list[Report] = []
        """The first report and the latest."""
        self.is_stopped_by_user = False


class Checks:
    """A document waits once, however often it is saved."""

    def __init__(
        self,
        client: LanguageServer,
        scheduler: Scheduler,
        analyser: Analyser,
        diagnostics: Diagnostics,
        fixes: Fixes,
        facts: FactFetcher,
        settings: EditorSettings,
    ) -> None:
        self._client = client
        self._analyser = analyser
        self._diagnostics = diagnostics
        self._scheduler = scheduler
        self._fixes = fixes
        self._facts = facts
        self._settings = settings
        self._waiting: dict[Document, WorkItem] = {}
        self._requested_by_command: set[Document] = set()
        self._delayed: dict[Document, asyncio.TimerHandle] = {}
        self._running: dict[Document, _Run] = {}
        analyser.listeners.append(self._follow)

    def request(self, document: Document, *, by_command: bool = False) -> None:
        """Checks the text that the document has when its turn comes.

        Only a command checks a model that has its verdict already, or overrides the setting `onCommand`.
        """
        self._forget_delay(document)
        run = self._running.get(document)
        if run and document.is_analysed and not run.cancelled.is_set():
            return
        if by_command:
            self._requested_by_command.add(document)
        elif self._settings.values.check == "onCommand" or self._reuse_verdict(document):
            return
        if document not in self._waiting:
            self._waiting[document] = WorkItem(document, Priority.CHECK, partial(self._run_next, document))
            self._scheduler.add(self._waiting[document])
        self._publish(document)

    def request_after(self, seconds: float, document: Document, only_if: Callable[[], bool]) -> None:
        """Requests a check if the model has no verdict by then. Asking again starts the wait anew."""

        def request() -> None:
            del self._delayed[document]
            if document.verdict.current is None and only_if():
                self.request(document)

        self._forget_delay(document)
        self._delayed[document] = asyncio.get_running_loop().call_later(seconds, request)

    def restart(self, document: Document) -> None:
        """Starts its running check anew, under the limits that hold now."""
        if (run := self._running.get(document)) and not run.cancelled.is_set():
            run.cancelled.set()
            self.request(document, by_command=True)

    def cancel(self, document: Document) -> None:
        """Ends its running check, which leaves an `incomplete` finding, and any that it waits for."""
        if run := self._running.get(document):
            run.is_stopped_by_user |= run.item.is_preempted or not run.cancelled.is_set()
            run.cancelled.set()
        self._forget_delay(document)
        self._requested_by_command.discard(document)
        if item := self._waiting.pop(document, None):
            self._scheduler.withdraw(item)
        self._publish(document)

    def cancel_progress(self, token: types.ProgressToken) -> None:
        for run in list(self._running.values()):
            if run.progress.token == token:
                self.cancel(run.document)

    def _forget_delay(self, document: Document) -> None:
        if timer := self._delayed.pop(document, None):
            timer.cancel()

    def _follow(self, document: Document, snapshot: Snapshot) -> None:
        if run := self._running.get(document):
            if relocation(run.latest, snapshot) is None:
                run.cancelled.set()
            else:
                run.latest = snapshot
        self._note_activity(document)

    def _note_activity(self, document: Document) -> None:
        run = self._running.get(document)
        is_due = document in self._requested_by_command or (
            document in self._waiting and not document.verdict.is_final
        )
        goes_on = run and (
            not run.cancelled.is_set() or (run.item.is_preempted and not run.is_stopped_by_user)
        )
        document.is_being_checked = is_due or bool(goes_on)

    def _publish(self, document: Document, *, even_if_unchanged: bool = False) -> None:
        self._note_activity(document)
        self._diagnostics.publish(document, even_if_unchanged=even_if_unchanged)

    def _reuse_verdict(self, document: Document) -> bool:
        if not (document.snapshot and document.is_analysed and document.verdict.is_final):
            return False
        self._publish(document, even_if_unchanged=True)
        self._fixes.prefetch(document)
        self._log(f"Checked {_label(document)} before: the model is unchanged")
        return True

    async def _run_next(self, document: Document, item: WorkItem, worker: Worker) -> None:
        chosen = await self._settings.known()
        snapshot = await self._analyser.current(document)
        if self._waiting.get(document) is not item or item.stop.is_set():  # It was withdrawn or preempted.
            return
        del self._waiting[document]
        by_command = document in self._requested_by_command
        self._requested_by_command.discard(document)
        try:
            is_due = by_command or not (chosen.check == "onCommand" or self._reuse_verdict(document))
            if is_due and snapshot.analysis is not None:
                progress = Progress(self._client, f"Checking {document.name}")
                self._running[document] = _Run(document, snapshot, item, progress)
                self._publish(document)
                await self._check(self._running[document], worker)
        except asyncio.CancelledError:  # The server is exiting, and nothing can be sent any more.
            document.is_open = False
            self._running.clear()
            raise
        finally:
            if run := self._running.pop(document, None):
                run.progress.end("Cancelled" if run.cancelled.is_set() else None)
            self._scheduler.withdraw(item)
            self._publish(document)

    async def _check(self, run: _Run, worker: Worker) -> None:
        document, start = run.document, time.monotonic()
        self._log(f"Checking {run.label}")
        report, failures = await self._in_worker(run, worker)
        if document.is_open:
            await self._analyser.current(document)
        if report is None or run.cancelled.is_set():
            run.cancelled.set()
            if run.is_stopped_by_user and run.reports and document.verdict.current is None:
                report = partial_report(
                    run.reports[0], run.reports[-1], "your request to cancel it", document.language.wording
                )
                self._record(run, report, is_settled=False, is_last=True)
            elif run.item.is_preempted and not run.is_stopped_by_user:
                self.request(document, by_command=True)
            self._publish(document)
            self._log(f"Cancelled the check of {run.label}")
            return
        self._record(run, report, is_settled=True, is_last=True)
        run.progress.end()
        del self._running[document]
        self._publish(document, even_if_unchanged=True)
        self._prefetch(document)
        again = "Save" if document.can_be_saved else "Edit"
        remedy = f"{again} the file to check it again."
        if self._settings.values.check == "onCommand":
            remedy = "Run the check command to try again."
        for failure in failures:
            message = f"{document.name}: {failure} {remedy}"
            self._client.window_show_message(types.ShowMessageParams(types.MessageType.Warning, message))
        self._log(f"Checked {_label(document)} in {time.monotonic() - start:.2f} s")

    async def _in_worker(self, run: _Run, worker: Worker) -> tuple[Report | None, list[str]]:
        """The final report, unless the check was cancelled, and what went wrong with the worker."""
        soon = asyncio.get_running_loop().call_soon_threadsafe
        failures: list[str] = []

        def on_report(report: Report) -> None:
            soon(self._show, run, report)

        def on_progress(message: str) -> None:
            soon(run.progress.report, message)

        def on_failure(cause: str) -> None:
            failures.append(f"The check was ended by {cause}.")

        snapshot, limits = run.snapshot, self._settings.values.limits
        job = CheckJob(run.document.language.name, snapshot.text.value, *limits, options=snapshot.options)
        work = partial(
            worker.run, job, on_report, on_progress, on_failure=on_failure, cancelled=run.cancelled
        )
        try:
            return await self._scheduler.in_thread(work), failures
        except Cancelled:
            return None, []
        except WorkerFailed as error:
            return Report((*snapshot.findings, unchecked(str(error))), ()), [str(error)]

    def _show(self, run: _Run, report: Report) -> None:
        run.reports = [*run.reports[:1], report]
        if not run.cancelled.is_set():
            is_complete = bool(report.models) and all(model.complete for model in report.models)
            self._record(run, report, is_settled=is_complete or report.lacks_advice)
            self._publish(run.document)

    def _record(self, run: _Run, report: Report, *, is_settled: bool, is_last: bool = False) -> None:
        document = run.document
        if document.snapshot and document.is_analysed:
            document.verdict.record(
                run.snapshot, report, document.snapshot, is_settled=is_settled, is_last=is_last
            )

    def _prefetch(self, document: Document) -> None:
        self._facts.forget(document)
        if (checked := document.verdict.current) is None:
            return
        if not checked.is_cut_short and any(model.complete for model in checked.models):
            self._facts.fetch(document, checked)
        self._fixes.prefetch(document)

    def _log(self, message: str) -> None:
        self._client.window_log_message(types.LogMessageParams(types.MessageType.Log, message))


def _label(document: Document) -> str:
    return f"{document.uri} (version {document.version})"
