"""Has the worker verify fixes, in the background or on demand, and keeps them while they hold."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple
from uuid import uuid4

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import EditorSettings
from skillset_ls.server.scheduler import Priority, Scheduler, WorkItem
from skillset_ls.server.snapshot import Snapshot, relocation
from skillset_ls.text.spans import Span
from skillset_ls.worker import wire
from skillset_ls.worker.attach_fixes import MOST_WITH_FIXES, errors_then_warnings
from skillset_ls.worker.client import Cancelled, Worker
from skillset_ls.worker.quick_fix_job import QuickFixJob

log = logging.getLogger(__name__)

MOST_EARLIER = 2 * MOST_WITH_FIXES
"""How many findings of a document keep their fixes for an undo to bring back."""

_Identity = tuple[tuple[str, str], Span, bool]


class Verification:
    """The search for the fixes of one finding."""

    def __init__(
        self,
        document: Document,
        snapshot: Snapshot,
        finding: Finding,
        verify: Callable[["Verification", WorkItem, Worker], Awaitable[None]],
    ) -> None:
        self.id = str(uuid4())
        self.document = document
        self.snapshot = snapshot
        self.finding = finding
        self.item = WorkItem(document, Priority.BACKGROUND, partial(verify, self))
        self.wanted_since = time.monotonic()
        self.fixes: list[Fix] = []
        """The fixes that have been verified so far."""
        self.has_ended = asyncio.Event()
        self.has_answer = asyncio.Event()
        """It is set at the first fix, or at the end."""


def _identity(finding: Finding) -> _Identity:
    # A hint that a check confirms keeps its key, but only then can its fix be preferred.
    return finding.key, finding.span, finding.severity.fails


class _EarlierFixes(NamedTuple):
    """The fixes of a finding in an earlier version."""

    snapshot: Snapshot
    finding: Finding
    fixes: Sequence[Fix]
    is_all: bool
    """Whether the search for them had ended."""

    def carried_to(self, snapshot: Snapshot, finding: Finding) -> list[Fix] | None:
        """None unless the model is the same, and so is the text around each edit."""
        moves = relocation(self.snapshot, snapshot)
        if moves is None or _identity(self.finding.with_spans(moves.span)) != _identity(finding):
            return None
        carried = []
        for fix in self.fixes:
            edits = tuple(filter(None, map(moves.edit, fix.edits)))
            if len(edits) < len(fix.edits):
                return None
            carried.append(replace(fix, edits=edits))
        return carried


class Fixes:
    def __init__(self, scheduler: Scheduler, settings: EditorSettings) -> None:
        self._scheduler = scheduler
        self._settings = settings
        self._verifications: dict[Document, dict[_Identity, Verification]] = {}
        self._earlier: dict[Document, dict[tuple[str, str], _EarlierFixes]] = {}

    def prefetch(self, document: Document) -> None:
        """Verifies the fixes of its errors and warnings whenever a worker has nothing else to do."""
        findings = document.findings
        if document.snapshot and (checked := document.verdict.current) and not checked.is_cut_short:
            for finding in errors_then_warnings(findings)[:MOST_WITH_FIXES]:
                self._verification(document, document.snapshot, finding)

    def request(self, document: Document, findings: Sequence[Finding]) -> list[Verification]:
        """Puts these findings' fixes ahead of the document's others. Its snapshot must be current."""
        assert document.snapshot
        wanted = [self._verification(document, document.snapshot, finding) for finding in findings]
        for each in self._verifications[document].values():
            each.item.priority = Priority.REQUESTED if each in wanted else Priority.BACKGROUND
        self._scheduler.reconsider()
        return wanted

    def with_ids(self, ids: Sequence[object]) -> list[Verification]:
        """Those of a text that has been edited since are gone."""
        return [each for known in self._verifications.values() for each in known.values() if each.id in ids]

    def note_edit(self, document: Document) -> None:
        """Sets the known fixes aside, since they hold again whenever the model is the same."""
        earlier = self._earlier.setdefault(document, {})
        for each in self._verifications.pop(document, {}).values():
            if each.fixes:
                earlier.pop(each.finding.key, None)
                is_all = each.has_ended.is_set()
                earlier[each.finding.key] = _EarlierFixes(each.snapshot, each.finding, each.fixes, is_all)
            self._end(each)
        for key in list(earlier)[:-MOST_EARLIER]:
            del earlier[key]

    def forget(self, document: Document) -> None:
        """Drops all its fixes, since its options have changed or it is closed."""
        self.note_edit(document)
        del self._earlier[document]

    def _verification(self, document: Document, snapshot: Snapshot, finding: Finding) -> Verification:
        known = self._verifications.setdefault(document, {})
        if _identity(finding) not in known:
            verification = known[_identity(finding)] = Verification(document, snapshot, finding, self._verify)
            earlier = self._earlier.get(document, {}).get(finding.key)
            for fix in (earlier and earlier.carried_to(snapshot, finding)) or ():
                _add(verification, fix)
            if earlier and earlier.is_all and verification.fixes:
                self._end(verification)
            else:
                self._scheduler.add(verification.item)
        return known[_identity(finding)]

    def _end(self, verification: Verification) -> None:
        self._scheduler.withdraw(verification.item)
        verification.has_ended.set()
        verification.has_answer.set()

    async def _verify(self, verification: Verification, item: WorkItem, worker: Worker) -> None:
        document, snapshot, finding = verification.document, verification.snapshot, verification.finding
        limits = self._settings.values.limits
        job = QuickFixJob(
            document.language.name, snapshot.text.value, *limits, options=snapshot.options, finding=finding
        )
        try:
            ending = await self._scheduler.perform(item, worker, job, partial(_add, verification))
        except Cancelled:
            return  # It runs again if it is still wanted.
        if isinstance(ending, wire.Failed) and not verification.has_ended.is_set():
            log.warning("The verification of fixes was ended by %s", ending.cause)
            del self._verifications[document][_identity(finding)]  # The next request tries again.
        self._end(verification)


def _add(verification: Verification, result: object) -> None:
    """A search that was interrupted gives its first fixes again."""
    if isinstance(result, Fix) and result not in verification.fixes and not verification.has_ended.is_set():
        verification.fixes.append(result)
        verification.document.verdict.expect_fix(
            verification.snapshot.text.value, result, verification.finding
        )
        verification.has_answer.set()
