"""Has the worker find the facts that hovers show: the cheap ones after a check, and the rest when missed."""

import logging
from collections.abc import Mapping, Sequence
from functools import partial

from skillset_ls.language.insight import Topic
from skillset_ls.server.document import Document
from skillset_ls.server.editor_settings import Preferences
from skillset_ls.server.scheduler import Scheduler, Turn, Urgency
from skillset_ls.server.verdict import Checked
from skillset_ls.worker import wire
from skillset_ls.worker.client import Cancelled, Worker
from skillset_ls.worker.facts_job import FactsJob

log = logging.getLogger(__name__)


class FactFinder:
    def __init__(self, worker: Worker, turns: Scheduler, preferences: Preferences) -> None:
        self._worker = worker
        self._turns = turns
        self._preferences = preferences
        self._wanted: dict[Document, dict[tuple[Topic, ...], Turn]] = {}

    def fetch(self, document: Document, checked: Checked, topics: Sequence[Topic] = ()) -> None:
        """Returns at once. With no topics, the language chooses."""
        wanted, key = self._wanted.setdefault(document, {}), tuple(topics)
        if key not in wanted:
            wanted[key] = Turn(Urgency.FACTS, partial(self._find, document, checked, key))
            self._turns.add(wanted[key])

    def forget(self, document: Document) -> None:
        """It has a newer check, or is closed."""
        for turn in self._wanted.pop(document, {}).values():
            self._turns.withdraw(turn)

    async def _find(
        self, document: Document, checked: Checked, topics: tuple[Topic, ...], turn: Turn
    ) -> None:
        def keep(facts: object) -> None:
            assert isinstance(facts, Mapping)
            checked.facts = {**checked.facts, **facts}  # A hover may be reading the old one.

        if not topics or any(topic not in checked.facts for topic in topics):
            seconds, megabytes = self._preferences.chosen.limits
            options = checked.quick.options
            job = FactsJob(
                document.language.name, checked.text, seconds, megabytes, options=options, topics=topics
            )
            try:
                ending = await self._turns.in_thread(
                    partial(self._worker.perform, job, keep, cancelled=turn.stop)
                )
            except Cancelled:
                if turn.stop.is_set():  # It gave way, and runs again if it is still wanted.
                    return
            else:
                if isinstance(ending, wire.Failed):
                    log.warning("The search for facts was ended by %s", ending.cause)
                else:
                    checked.sought.update(topics)
        self._turns.withdraw(turn)
        if self._wanted.get(document, {}).get(topics) is turn:
            del self._wanted[document][topics]
