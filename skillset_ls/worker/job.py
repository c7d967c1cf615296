"""The work that a worker process does. A job is pickled, sent, and performed there."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from skillset_ls.language import Analysis
from skillset_ls.registry import LANGUAGES
from skillset_ls.source.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS, Budget
from skillset_ls.source.report import Report


class Analyses:
    """Lives as long as the process, so that each job reuses the work of the one before."""

    def __init__(self) -> None:
        self._latest: dict[str, Analysis] = {}

    def of(self, language: str, text: str) -> Analysis:
        analysis = LANGUAGES[language].load().analyse(text, self._latest.get(language))
        self._latest[language] = analysis
        return analysis


@dataclass(frozen=True, slots=True)
class Job:
    """The full check of one text."""

    language: str
    text: str
    seconds: float = DEFAULT_SECONDS
    megabytes: int = DEFAULT_MEGABYTES

    def perform(self, analyses: Analyses, on_progress: Callable[[str], None]) -> Iterator[Report]:
        budget = Budget(self.seconds, self.megabytes, on_progress)
        return analyses.of(self.language, self.text).check(budget)
