"""One version of a PNML or Tina file."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import ClassVar

from skillset_ls.backports import Self
from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.rules import DEADLOCK
from skillset_ls.language.navigation import Navigation
from skillset_ls.language.petri_net.analysis import PetriNetAnalysis
from skillset_ls.language.project_file import project_file
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.nets.document import Document, Format, read_document
from skillset_ls.languages.nets.ends import configured_ends
from skillset_ls.languages.nets.fixes import comment_fix, configuration_fixes, declares, markings_to_declare
from skillset_ls.languages.nets.suppressions import PnmlSuppressions, TinaSuppressions
from skillset_ls.text.spans import apply_edits


class NetAnalysis(PetriNetAnalysis):
    format: ClassVar[Format]
    document: Document

    def read(self, previous: Self | None) -> Iterable[Finding]:
        configured = configured_ends(self.options)
        if previous and previous.text == self.text and previous.document.configured == configured:
            self.document = previous.document
        else:
            self.document = read_document(self.text, self.format, configured)
        # It is read now so that a change to it renews this version, whose fixes would no longer fit.
        self._project_file = project_file(self.options, self.files)
        self.located = self.document.nets
        return self.document.findings

    def fixes(self, finding: Finding, budget: Budget, *, only_preferred: bool = False) -> Iterator[Fix]:
        """Only the user knows where a net is meant to end, so no fix of a deadlock is preferred."""
        if finding.rule != DEADLOCK:
            return super().fixes(finding, budget, only_preferred=only_preferred)
        return iter(()) if only_preferred else self._end_declarations(finding, budget)

    def _end_declarations(self, finding: Finding, budget: Budget) -> Iterator[Fix]:
        index, located = next(
            (i, n) for i, n in enumerate(self.located) if n.site.extent.covers(finding.span)
        )
        if not (markings := markings_to_declare(located, finding)):
            return
        comment = comment_fix(located, markings, self.text, is_xml=self.format == "pnml")
        ways = [
            (comment, self.options),
            *configuration_fixes(located, markings, self.options, self._project_file),
        ]
        # A drawing tool drops comments when it saves.
        for fix, options in reversed(ways) if located.positions or self.format == "pnml" else ways:
            budget.spend()
            text = apply_edits(self.text, (edit for edit in fix.edits if not edit.span.file))
            nets = read_document(text, self.format, configured_ends(options)).nets
            if len(nets) == len(self.located) and declares(located, nets[index], markings):
                yield fix

    @cached_property
    def navigation(self) -> Navigation:
        from skillset_ls.languages.nets.navigation import NetNavigation

        return NetNavigation(self.document)


class PnmlAnalysis(NetAnalysis):
    format = "pnml"

    def read_suppressions(self) -> Suppressions:
        return PnmlSuppressions(self.document)


class TinaAnalysis(NetAnalysis):
    format = "tina"

    def read_suppressions(self) -> Suppressions:
        return TinaSuppressions(self.document)
