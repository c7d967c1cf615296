"""Has the worker verify fixes, in the background or on demand, and keeps them while they hold."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.server.document import Document, Snapshot
from skillset_ls.server.editor_settings import Preferences
from skillset_ls.server.scheduler import Scheduler, Turn, Urgency
from skillset_ls.server.snapshot import relocation
from skillset_ls.text.spans import Span
from skillset_ls.worker import wire
from skillset_ls.worker.attach_fixes import MOST_FAILING, gravest_first, is_cut_short
from skillset_ls.worker.client import Cancelled, Worker
from skillset_ls.worker.quick_fix_job import QuickFixJob

log = logging.getLogger(__name__)

PATIENCE_SECONDS = 0.25
"""How long a request that has something else to offer waits for a check to leave the worker."""

_Identity = tuple[tuple[str, str], Span, bool]


class _Inquiry:
    """Into the fixes of one finding."""

    def __init__(
        self,
        document: Document,
        quick: Snapshot,
        finding: Finding,
        limits: tuple[float, int],
        verify: Callable[["_Inquiry", Turn], Awaitable[None]],
    ) -> None:
        self.document = document
        self.quick = quick
        self.job = QuickFixJob(
            document.language.name, quick.text.value, *limits, options=quick.options, finding=finding
        )
        self.turn = Turn(Urgency.BACKGROUND, partial(verify, self))
        self.answer: asyncio.Future[Sequence[Fix]] = asyncio.get_running_loop().create_future()
        self.askers = 0
        self.is_wanted_unasked = False

    @property
    def identity(self) -> _Identity:
        return _identity(self.job.finding)


def _identity(finding: Finding) -> _Identity:
    # A hint that a check confirms keeps its key, but only then can its fix be preferred.
    return finding.key, finding.span, finding.severity.fails


class _Shelved(NamedTuple):
    """The fixes of a finding in an earlier version."""

    quick: Snapshot
    finding: Finding
    fixes: Sequence[Fix]

    def carried_to(self, quick: Snapshot, finding: Finding) -> list[Fix] | None:
        """None unless the model is the same, and so is the text around each edit."""
        moves = relocation(self.quick, quick)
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
    def __init__(self, worker: Worker, turns: Scheduler, preferences: Preferences) -> None:
        self._preferences = preferences
        self._shelves: dict[Document, dict[tuple[str, str], _Shelved]] = {}
        self._worker = worker
        self._turns = turns
        self._inquiries: dict[Document, dict[_Identity, _Inquiry]] = {}

    def prepare(self, document: Document, quick: Snapshot, findings: Sequence[Finding]) -> None:
        """Verifies those of a check's errors and warnings whenever the worker has nothing else to do."""
        if not is_cut_short(findings):
            for finding in gravest_first(findings)[:MOST_FAILING]:
                self._inquiry(document, quick, finding).is_wanted_unasked = True
        self._shelves.pop(document, None)

    async def of(
        self, document: Document, quick: Snapshot, findings: Sequence[Finding], *, waits_for_checks: bool
    ) -> list[Sequence[Fix]]:
        """Those of each finding. There are none if `quick` goes out of date meanwhile."""
        if not document.is_open or not document.is_described_by(quick):
            return [() for _ in findings]
        inquiries = [self._inquiry(document, quick, finding) for finding in findings]
        self._count_askers(inquiries, +1)
        try:
            answers = [inquiry.answer for inquiry in inquiries]
            while (await asyncio.wait(answers, timeout=PATIENCE_SECONDS))[1]:
                if self._turns.is_checking and not waits_for_checks:
                    for inquiry in inquiries:
                        inquiry.is_wanted_unasked = True
                    break
            return [answer.result() if answer.done() else () for answer in answers]
        finally:
            self._count_askers(inquiries, -1)

    def shelve(self, document: Document) -> None:
        """Its text has changed. If its model has not, the fixes that are known may still hold."""
        shelf = self._shelves.setdefault(document, {})
        for inquiry in self._inquiries.pop(document, {}).values():
            if inquiry.answer.done() and (fixes := inquiry.answer.result()):
                shelf[inquiry.job.finding.key] = _Shelved(inquiry.quick, inquiry.job.finding, fixes)
            self._settle(inquiry, ())

    def forget(self, document: Document) -> None:
        """Its options have changed, or it is closed."""
        self.shelve(document)
        del self._shelves[document]

    def _inquiry(self, document: Document, quick: Snapshot, finding: Finding) -> _Inquiry:
        known = self._inquiries.setdefault(document, {})
        if _identity(finding) not in known:
            limits = self._preferences.chosen.limits
            inquiry = known[_identity(finding)] = _Inquiry(document, quick, finding, limits, self._verify)
            shelved = self._shelves.get(document, {}).pop(finding.key, None)
            if shelved and (fixes := shelved.carried_to(quick, finding)):
                inquiry.answer.set_result(fixes)
            else:
                self._turns.add(inquiry.turn)
        return known[_identity(finding)]

    def _count_askers(self, inquiries: Sequence[_Inquiry], change: int) -> None:
        for inquiry in inquiries:
            inquiry.askers += change
            inquiry.turn.urgency = Urgency.ASKED_FOR if inquiry.askers else Urgency.BACKGROUND
            if not (inquiry.askers or inquiry.is_wanted_unasked or inquiry.answer.done()):
                self._drop(inquiry)
        self._turns.reconsider()

    def _drop(self, inquiry: _Inquiry, fixes: Sequence[Fix] = ()) -> None:
        """The next request starts anew."""
        del self._inquiries[inquiry.document][inquiry.identity]
        self._settle(inquiry, fixes)

    def _settle(self, inquiry: _Inquiry, fixes: Sequence[Fix]) -> None:
        self._turns.withdraw(inquiry.turn)
        if not inquiry.answer.done():
            inquiry.answer.set_result(fixes)

    async def _verify(self, inquiry: _Inquiry, turn: Turn) -> None:
        results: list[object] = []
        work = partial(self._worker.perform, inquiry.job, results.append, cancelled=turn.stop)
        try:
            ending = await self._turns.in_thread(work)
        except Cancelled:
            if not turn.stop.is_set():  # The worker is closed.
                self._settle(inquiry, ())
            return
        if inquiry.answer.done():
            return
        fixes = [result for result in results if isinstance(result, Fix)]
        for fix in fixes:
            inquiry.document.verdict.expect(inquiry.job.text, fix, inquiry.job.finding)
        if isinstance(ending, wire.Failed):
            log.warning("The verification of fixes was ended by %s", ending.cause)
            self._drop(inquiry, fixes)
        else:
            self._settle(inquiry, fixes)
