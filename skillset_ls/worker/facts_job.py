"""The job that finds the facts which hovers show."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.language.insight import Facts, Topic
from skillset_ls.worker.job import AnalysisCache, Job, OnProgress


@dataclass(frozen=True, slots=True)
class FactsJob(Job):
    topics: tuple[Topic, ...] = field(default=(), kw_only=True)
    """If there are no topics, the language chooses them."""

    def perform(self, analyses: AnalysisCache, on_progress: OnProgress) -> Iterator[Facts]:
        budget = Budget(self.seconds, self.megabytes, on_progress)
        insight = analyses.of(self.language, self.text, self.options).insight
        yield {}  # The first result starts the clock of the hard limit.
        with suppress(LimitReached):
            yield from insight.facts(budget, self.topics)
