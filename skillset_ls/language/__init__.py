"""The protocol through which the server and the command line reach a language."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.options import DEFAULT_OPTIONS, Options
from skillset_ls.diagnostics.report import Report
from skillset_ls.language.insight import Insight
from skillset_ls.language.navigation import Navigation
from skillset_ls.petri.folded import FoldedNet
from skillset_ls.petri.net import PetriNet


class Analysis(Protocol):
    """One version of one document. It never changes."""

    @property
    def text(self) -> str: ...

    @property
    def findings(self) -> Sequence[Finding]:
        """The quick ones, which need no state space: syntax, names and formulas."""

    def check(self, budget: Budget) -> Iterator[Report]:
        """Checks every reachable state. Each report replaces the one before, and the last is final.

        The first comes before any long work, so a caller that has to kill the check still has one. A
        model that is not complete has an `incomplete` finding if a limit ended its check, and an error
        if it could not be built; in an earlier report it may have neither yet.
        """

    def fixes(self, finding: Finding, budget: Budget, *, only_preferred: bool = False) -> Iterator[Fix]:
        """The verified fixes of one of this version's findings, the least invasive first.

        At most one is preferred, and it comes first. Each costs a check of the edited text, and so does this
        version if `check` has not run to its end. Raises `LimitReached` when the budget is spent.
        """

    def allowing(self, finding: Finding) -> Fix | None:
        """The edit that marks a finding as intended, if it can be. It is quick, and never preferred."""

    @property
    def navigation(self) -> Navigation: ...

    @property
    def insight(self) -> Insight:
        """`Insight()` itself will do."""

    def formatted(self) -> str | None:
        """The text in the standard layout. None if it has a syntax error, or there is no formatter."""

    def nets(self, *, events: bool = True) -> Sequence[FoldedNet | PetriNet]:
        """The net of each model that has no error. It is folded, unless the text is a net itself."""


class Language(Protocol):
    def analyse(
        self, text: str, previous: Analysis | None = None, options: Options = DEFAULT_OPTIONS
    ) -> Analysis:
        """Never fails. `previous` is an earlier version of the same document, whose work may be reused.

        The result is `previous` itself exactly when the text, the options and the other files that it read
        are all as they were. The server relies on that to tell when another file has outdated a verdict.

        Every finding that comes out has had the options and the text's `@allow` comments applied.
        """
