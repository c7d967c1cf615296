"""Has the worker find the facts that hovers show: the cheap ones after a check, and the rest when missed."""

import logging
from collections.abc import Mapping, Sequence
from functools import partial

from skillset_ls.language.insight import Topic
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import EditorSettings
from skillset_ls.server.scheduler import Priority, Scheduler, WorkItem
from skillset_ls.server.verdict import CheckResult
from skillset_ls.worker import wire
from skillset_ls.worker.client import Cancelled, Worker
from skillset_ls.worker.facts_job import FactsJob

log = logging.getLogger(__name__)


class FactFetcher:
    def __init__(self, scheduler: Scheduler, settings: EditorSettings) -> None:
        self._scheduler = scheduler
        self._settings = settings
        self._wanted: dict[Document, dict[tuple[Topic, ...], WorkItem]] = {}

    def fetch(self, document: Document, checked: CheckResult, topics: Sequence[Topic] = ()) -> None:
        """Returns at once. With no topics, the language chooses."""
        wanted, key = self._wanted.setdefault(document, {}), tuple(topics)
        if key not in wanted:
            wanted[key] = WorkItem(document, Priority.FACTS, partial(self._find, document, checked, key))
            self._scheduler.add(wanted[key])

    def forget(self, document: Document) -> None:
        """Stops the search, since the document has a newer check or is closed."""
        for item in self._wanted.pop(document, {}).values():
            self._scheduler.withdraw(item)

    async def _find(
        self,
        document: Document,
        checked: CheckResult,
        topics: tuple[Topic, ...],
        item: WorkItem,
        worker: Worker,
    ) -> None:
        def keep(facts: object) -> None:
            assert isinstance(facts, Mapping)
            checked.facts = {**checked.facts, **facts}  # A hover may be reading the old one.

        if not topics or any(topic not in checked.facts for topic in topics):
            seconds, megabytes = self._settings.values.limits
            options = checked.snapshot.options
            job = FactsJob(
                document.language.name, checked.text, seconds, megabytes, options=options, topics=topics
            )
            try:
                ending = await self._scheduler.perform(item, worker, job, keep)
            except Cancelled:
                if item.stop.is_set():  # It gave way, and runs again if it is still wanted.
                    return
            else:
                if isinstance(ending, wire.Failed):
                    log.warning("The search for facts was ended by %s", ending.cause)
                else:
                    checked.sought.update(topics)
        self._scheduler.withdraw(item)
        if self._wanted.get(document, {}).get(topics) is item:
            del self._wanted[document][topics]
