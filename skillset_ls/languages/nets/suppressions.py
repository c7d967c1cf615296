"""What an `@allow` covers in a net file. docs/nets.md gives the rules."""

import re
from collections.abc import Iterator
from functools import cached_property

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.directives import MARKER
from skillset_ls.language.petri_net.located import Site
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.nets.document import Document
from skillset_ls.text.spans import Edit, Span, line_end_of

_NET_LINE = re.compile(r"\s*net\b|h\s")


class _NetSuppressions(Suppressions):
    stray = "This '@allow' belongs to nothing. Put it right above a place, a transition, a page or the net."

    def __init__(self, document: Document) -> None:
        self._document = document
        super().__init__(document.text, (comment.span for comment in document.comments), "#")

    def is_near_error(self, comment: Span) -> bool:
        return any(finding.prevents_check for finding in self._document.findings)

    def _sites(self) -> Iterator[Site]:
        for net in self._document.nets:
            yield from (net.site, *net.pages.values(), *net.nodes.values())

    def _site_of(self, finding: Finding) -> Site | None:
        return next((site for site in self._sites() if site.span == finding.span), None)


class TinaSuppressions(_NetSuppressions):
    def scope_of(self, comment: Span) -> Span | None:
        nets, line = self._document.nets, super().scope_of(comment)
        if not nets or line is None:
            return None
        is_in_header = comment.start < self.code_from(0) and comment.end < line.start
        is_set_apart = is_in_header and not self.line_at(line.start - 1).of(self.text).strip()
        return nets[0].site.extent if is_set_apart or _NET_LINE.match(line.of(self.text)) else line

    def insertion(self, finding: Finding) -> Edit | None:
        return self.line_above(self.line_at(finding.span.start), finding) if self._site_of(finding) else None


class PnmlSuppressions(_NetSuppressions):
    def scope_of(self, comment: Span) -> Span | None:
        nets, code = self._document.nets, self.code_from(comment.start)
        if nets and code < nets[0].site.extent.start:
            return Span(0, len(self.text))
        return self._extents.get(code)

    def insertion(self, finding: Finding) -> Edit | None:
        if not (site := self._site_of(finding)):
            return None
        start, comment = site.extent.start, f"<!-- {MARKER} {finding.code} -->"
        line = self.line_at(start)
        if (before := self.text[line.start : start]).strip():
            return Edit.insertion(start, comment)
        return Edit.insertion(line.start, f"{before}{comment}{line_end_of(self.text)}")

    @cached_property
    def _extents(self) -> dict[int, Span]:
        return {site.extent.start: site.extent for site in self._sites()}
