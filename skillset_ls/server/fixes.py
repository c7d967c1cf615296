"""Has the worker verify fixes, in the background or on demand, and keeps them while they hold."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import EditorSettings
from skillset_ls.server.scheduler import Priority, Scheduler, WorkItem
from skillset_ls.server.snapshot import Snapshot, relocation
from skillset_ls.text.spans import Span
from skillset_ls.worker import wire
from skillset_ls.worker.attach_fixes import MOST_WITH_FIXES, errors_then_warnings, is_cut_short
from skillset_ls.worker.client import Cancelled, Worker
from skillset_ls.worker.quick_fix_job import QuickFixJob

log = logging.getLogger(__name__)

MENU_WAIT_SECONDS = 0.25
"""How long a request that has something else to offer waits for a check to leave the worker."""

_Identity = tuple[tuple[str, str], Span, bool]


class _Verification:
    """The search for the fixes of one finding."""

    def __init__(
        self,
        document: Document,
        snapshot: Snapshot,
        finding: Finding,
        limits: tuple[float, int],
        verify: Callable[["_Verification", WorkItem], Awaitable[None]],
    ) -> None:
        self.document = document
        self.snapshot = snapshot
        self.job = QuickFixJob(
            document.language.name, snapshot.text.value, *limits, options=snapshot.options, finding=finding
        )
        self.item = WorkItem(Priority.BACKGROUND, partial(verify, self))
        self.answer: asyncio.Future[Sequence[Fix]] = asyncio.get_running_loop().create_future()
        self.waiting_requests = 0
        self.is_prefetched = False

    @property
    def identity(self) -> _Identity:
        return _identity(self.job.finding)


def _identity(finding: Finding) -> _Identity:
    # A hint that a check confirms keeps its key, but only then can its fix be preferred.
    return finding.key, finding.span, finding.severity.fails


class _EarlierFixes(NamedTuple):
    """The fixes of a finding in an earlier version."""

    snapshot: Snapshot
    finding: Finding
    fixes: Sequence[Fix]

    def carried_to(self, snapshot: Snapshot, finding: Finding) -> list[Fix] | None:
        """None unless the model is the same, and so is the text around each edit."""
        moves = relocation(self.snapshot, snapshot)
        if moves is None or _identity(replace(self.finding, span=moves.span(self.finding.span))) != _identity(
            finding
        ):
            return None
        carried = []
        for fix in self.fixes:
            edits = tuple(filter(None, map(moves.edit, fix.edits)))
            if len(edits) < len(fix.edits):
                return None
            carried.append(replace(fix, edits=edits))
        return carried


class Fixes:
    def __init__(self, worker: Worker, scheduler: Scheduler, settings: EditorSettings) -> None:
        self._settings = settings
        self._earlier: dict[Document, dict[tuple[str, str], _EarlierFixes]] = {}
        self._worker = worker
        self._scheduler = scheduler
        self._verifications: dict[Document, dict[_Identity, _Verification]] = {}

    def prefetch(self, document: Document) -> None:
        """Verifies the fixes of its errors and warnings whenever the worker has nothing else to do."""
        findings = document.findings
        if document.snapshot and not is_cut_short(findings):
            for finding in errors_then_warnings(findings)[:MOST_WITH_FIXES]:
                self._verification(document, document.snapshot, finding).is_prefetched = True
        self._earlier.pop(document, None)

    async def of(
        self, document: Document, snapshot: Snapshot, findings: Sequence[Finding], *, waits_for_checks: bool
    ) -> list[Sequence[Fix]]:
        """The fixes of each finding. There are none if `snapshot` goes out of date meanwhile."""
        if not document.is_open or not document.is_described_by(snapshot):
            return [() for _ in findings]
        verifications = [self._verification(document, snapshot, finding) for finding in findings]
        self._count_requests(verifications, +1)
        try:
            answers = [verification.answer for verification in verifications]
            while (await asyncio.wait(answers, timeout=MENU_WAIT_SECONDS))[1]:
                if self._scheduler.is_checking and not waits_for_checks:
                    for verification in verifications:
                        verification.is_prefetched = True
                    break
            return [answer.result() if answer.done() else () for answer in answers]
        finally:
            self._count_requests(verifications, -1)

    def note_edit(self, document: Document) -> None:
        """Sets the known fixes aside, since they may still hold if the model is unchanged."""
        earlier = self._earlier.setdefault(document, {})
        for verification in self._verifications.pop(document, {}).values():
            if verification.answer.done() and (fixes := verification.answer.result()):
                earlier[verification.job.finding.key] = _EarlierFixes(
                    verification.snapshot, verification.job.finding, fixes
                )
            self._settle(verification, ())

    def forget(self, document: Document) -> None:
        """Drops all its fixes, since its options have changed or it is closed."""
        self.note_edit(document)
        del self._earlier[document]

    def _verification(self, document: Document, snapshot: Snapshot, finding: Finding) -> _Verification:
        known = self._verifications.setdefault(document, {})
        if _identity(finding) not in known:
            limits = self._settings.values.limits
            verification = known[_identity(finding)] = _Verification(
                document, snapshot, finding, limits, self._verify
            )
            earlier = self._earlier.get(document, {}).pop(finding.key, None)
            if earlier and (fixes := earlier.carried_to(snapshot, finding)):
                verification.answer.set_result(fixes)
            else:
                self._scheduler.add(verification.item)
        return known[_identity(finding)]

    def _count_requests(self, verifications: Sequence[_Verification], change: int) -> None:
        for verification in verifications:
            verification.waiting_requests += change
            verification.item.priority = (
                Priority.REQUESTED if verification.waiting_requests else Priority.BACKGROUND
            )
            if not (
                verification.waiting_requests or verification.is_prefetched or verification.answer.done()
            ):
                self._drop(verification)
        self._scheduler.reconsider()

    def _drop(self, verification: _Verification, fixes: Sequence[Fix] = ()) -> None:
        """Settles it and forgets it, so that the next request starts anew."""
        del self._verifications[verification.document][verification.identity]
        self._settle(verification, fixes)

    def _settle(self, verification: _Verification, fixes: Sequence[Fix]) -> None:
        self._scheduler.withdraw(verification.item)
        if not verification.answer.done():
            verification.answer.set_result(fixes)

    async def _verify(self, verification: _Verification, item: WorkItem) -> None:
        results: list[object] = []
        work = partial(self._worker.perform, verification.job, results.append, cancelled=item.stop)
        try:
            ending = await self._scheduler.in_thread(work)
        except Cancelled:
            if not item.stop.is_set():  # The worker is closed.
                self._settle(verification, ())
            return
        if verification.answer.done():
            return
        fixes = [result for result in results if isinstance(result, Fix)]
        for fix in fixes:
            verification.document.verdict.expect_fix(verification.job.text, fix, verification.job.finding)
        if isinstance(ending, wire.Failed):
            log.warning("The verification of fixes was ended by %s", ending.cause)
            self._drop(verification, fixes)
        else:
            self._settle(verification, fixes)
