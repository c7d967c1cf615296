"""What an editor shows of a `.gen` file besides its findings."""

from collections.abc import Sequence

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.insight import CheckResults, Hover, Insight
from skillset_ls.language.navigation import Navigation
from skillset_ls.languages.genom.hovers import Hovers
from skillset_ls.languages.genom.model import System
from skillset_ls.languages.genom.rules import UNREACHABLE_CODEL
from skillset_ls.text.spans import Span


class GenomInsight(Insight):
    def __init__(self, system: System, navigation: Navigation) -> None:
        self.system = system
        self._hovers = Hovers(system, navigation)

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        return self._hovers.at(offset)

    def dead_code(self, finding: Finding) -> Sequence[Span]:
        """A codel that has other states may still run."""
        if finding.rule != UNREACHABLE_CODEL:
            return ()
        codels = (codel for activity in self.system.activities for codel in activity.codels)
        whole = [codel.extent for codel in codels if [state.span for state in codel.states] == [finding.span]]
        return whole[:1] or [finding.span]
