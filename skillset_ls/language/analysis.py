"""The base class of every language. The server and the command line reach a language only through it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from skillset_ls.backports import Self
from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix, in_text_order
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, Options
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.diagnostics.schedule import Schedule
from skillset_ls.language.directives import MARKER
from skillset_ls.language.fixes import mends, verified_fixes
from skillset_ls.language.insight import Insight
from skillset_ls.language.navigation import Navigation
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.language.tuning import CannotTune, Tuned, TuneRequest
from skillset_ls.petri.folded import FoldedNet
from skillset_ls.petri.net import PetriNet
from skillset_ls.syntax.spelling import suggested_fixes
from skillset_ls.text.files import FileTracker
from skillset_ls.text.spans import Edit, apply_edits


class Analysis(ABC):
    """One version of one document. It never changes.

    A language supplies `read`, `unchecked` and `explore`. Their findings are filtered by `@allow`,
    graded by the configuration and sorted here. It imports its engine on first use, so that a server, which
    leaves checks to its worker, never loads it.
    """

    def __init__(
        self,
        text: str,
        options: Options = DEFAULT_OPTIONS,
        previous: Self | None = None,
        overlay: Mapping[Path, str] = {},
    ) -> None:
        self.text = text
        self.options = options
        self.files: FileTracker = FileTracker(previous.files if previous else None, overlay)
        found = list(self.read(previous))
        self.suppressions: Suppressions = self.read_suppressions()
        self._static = self.shown([*found, *self.suppressions.findings])
        self._first = self._completed(self.unchecked())
        self._final: Report | None = None
        self.findings: Sequence[Finding] = self._first.findings
        """The quick ones, which need no state space."""

    # What a language supplies.

    @abstractmethod
    def read(self, previous: Self | None) -> Iterable[Finding]:
        """Builds the models from `text`, and other files from `files`. It never fails."""

    @abstractmethod
    def unchecked(self) -> Report:
        """Each model with its verdicts unknown, and any quick findings that `explore` replaces."""

    @abstractmethod
    def explore(self, budget: Budget) -> Iterator[Report]:
        """Checks every reachable state. Each report replaces the one before. It never raises `LimitReached`.

        In the last, a model that is not complete has an `incomplete` finding, or `read` found an error in it.
        """

    def read_suppressions(self) -> Suppressions:
        return Suppressions(self.text, ())

    def proposals(self, finding: Finding, budget: Budget) -> Iterable[Fix]:
        """Edits that may mend a finding, the least invasive first. `judge` decides which are shown."""
        return suggested_fixes(self.text, finding)

    def judge(self, finding: Finding, fix: Fix, budget: Budget) -> Fix | None:
        """The fix as it is to be offered, if a check of the edited text bears it out."""
        before, after = self.final_report(budget), self.edited(fix.edits).final_report(budget)
        return fix if mends(finding, fix.edits, before, after) else None

    @cached_property
    def slips(self) -> Sequence[tuple[Finding, Fix]]:
        """The quick errors whose fix guesses at nothing, each with that fix. `slips.py` verifies them."""
        return ()

    @cached_property
    def navigation(self) -> Navigation:
        return Navigation(self.text, self.suppressions.comments)

    @cached_property
    def insight(self) -> Insight:
        return Insight()

    def formatted(self) -> str | None:
        """The text in the standard layout. None if it has a syntax error, or there is no formatter."""
        return None

    def nets(self, *, events: bool = True) -> Sequence[FoldedNet | PetriNet]:
        """The net of each model that has no error. It is folded, unless the text is a net itself."""
        return ()

    def schedules(self, budget: Budget) -> Sequence[Schedule]:
        """What `export` can draw, the most telling first. By default, the schedules of the findings."""
        *_, report = self.check(budget)
        return [finding.schedule for finding in report.findings if finding.schedule]

    def tune(self, request: TuneRequest, budget: Budget) -> Iterator[Tuned]:
        """Runs the search that the language's `tune_flags` ask for. Each answer replaces the one before.

        The text has no error that prevents a check. May raise `CannotTune` or `LimitReached`.
        """
        raise CannotTune("The model has nothing to tune.")

    # What every language gets.

    def check(self, budget: Budget) -> Iterator[Report]:
        """The first report comes before any long work, so a caller that kills the check still has one."""
        report = self._first
        yield report
        if self._final:
            yield self._final
            return
        for explored in self.explore(budget):
            report = self._completed(explored)
            yield report
        if not report.lacks_advice and all(finding.rule != INCOMPLETE for finding in report.findings):
            self._final = report

    def final_report(self, budget: Budget) -> Report:
        """That of a check which ran to its end. Raises `LimitReached` if there can be none."""
        *_, report = self.check(budget)
        if self._final is None:
            budget.spend()
            raise LimitReached("a limit on the size of the check")
        return report

    def fixes(self, finding: Finding, budget: Budget, *, only_preferred: bool = False) -> Iterator[Fix]:
        """The verified fixes of one of this version's findings. At most one is preferred, and it comes first.

        Each costs a check of the edited text. Raises `LimitReached` when the budget is spent.
        """
        proposals = self.proposals(finding, budget)
        return verified_fixes(proposals, lambda fix: self.judge(finding, fix, budget), only_preferred)

    def unasked_fixes(self, finding: Finding, budget: Budget, *, is_cut_short: bool) -> Iterator[Fix]:
        """Those that a report lists. If a limit ended the check, it would end that of an edited text too."""
        return iter(()) if is_cut_short else self.fixes(finding, budget)

    def allowing(self, finding: Finding) -> Fix | None:
        """The edit that marks a finding as intended, if it can be. It is quick, and never preferred."""
        edit = self.suppressions.edit_for(finding)
        return Fix(f"Mark as intended ({MARKER} {finding.code})", (edit,)) if edit else None

    def edited(self, edits: Sequence[Edit]) -> Self:
        """The version that the edits would give, in whichever files they lie. Nothing is written."""
        texts = {
            file: apply_edits(file.text if file else self.text, (e for e in edits if e.span.file == file))
            for file in {None, *(edit.span.file for edit in edits)}
        }
        overlay = {file.path: text for file, text in texts.items() if file}
        return type(self)(texts[None], self.options, self, overlay)

    def shown(self, findings: Iterable[Finding]) -> list[Finding]:
        """Without those that are allowed or turned off, and with the configured severities."""
        return self.options.graded(each for each in findings if not self.suppressions.allows(each))

    def _completed(self, report: Report) -> Report:
        return replace(report, findings=in_text_order([*self._static, *self.shown(report.findings)]))
