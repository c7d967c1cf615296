"""The work that a worker process does. A job is pickled, sent, and performed there."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from skillset_ls.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS, Budget
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, Options
from skillset_ls.diagnostics.report import Report
from skillset_ls.language.analysis import Analysis
from skillset_ls.registry import LANGUAGES
from skillset_ls.worker.attach_fixes import with_fixes

OnProgress = Callable[[str], None]


class AnalysisCache:
    """Lives as long as the process, so that each job reuses the work of the one before."""

    def __init__(self) -> None:
        self._latest: dict[str, Analysis] = {}

    def of(self, language: str, text: str, options: Options = DEFAULT_OPTIONS) -> Analysis:
        analysis = LANGUAGES[language].analyse(text, self._latest.get(language), options)
        self._latest[language] = analysis
        return analysis


@dataclass(frozen=True, slots=True)
class Job:
    """Work on one text, within limits."""

    language: str
    text: str
    seconds: float = DEFAULT_SECONDS
    megabytes: int = DEFAULT_MEGABYTES
    options: Options = field(default_factory=Options, kw_only=True)

    def perform(self, analyses: AnalysisCache, on_progress: OnProgress) -> Iterator[object]:
        raise NotImplementedError


@dataclass(frozen=True, slots=True)
class CheckJob(Job):
    """The full check."""

    fixes: bool = field(default=False, kw_only=True)
    """Whether to go on, once the findings are final, with reports that add verified fixes to them."""

    def perform(self, analyses: AnalysisCache, on_progress: OnProgress) -> Iterator[Report]:
        budget = Budget(self.seconds, self.megabytes, on_progress)
        analysis = analyses.of(self.language, self.text, self.options)
        for report in analysis.check(budget):
            yield report
        if self.fixes:
            yield from with_fixes(analysis, report, budget)
