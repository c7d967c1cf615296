"""One version of a PNML or Tina file."""

from collections.abc import Iterable
from functools import cached_property
from typing import ClassVar, Self

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.navigation import Navigation
from skillset_ls.language.petri_net.analysis import PetriNetAnalysis
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.nets.document import Document, Format, read_document
from skillset_ls.languages.nets.suppressions import PnmlSuppressions, TinaSuppressions


class NetAnalysis(PetriNetAnalysis):
    format: ClassVar[Format]
    document: Document

    def read(self, previous: Self | None) -> Iterable[Finding]:
        is_same = previous and previous.text == self.text
        self.document = previous.document if previous and is_same else read_document(self.text, self.format)
        self.located = self.document.nets
        return self.document.findings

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
