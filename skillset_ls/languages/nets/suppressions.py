"""`@allow CODE` in a comment: findings that the author intends. docs/nets.md gives the rules."""

import re
from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.directives import MARKER, bad_directive, can_be_allowed, read_directives
from skillset_ls.languages.nets.document import Document
from skillset_ls.languages.nets.located import Comment, Site
from skillset_ls.text.spans import Edit, LineIndex, Span, line_end_of

_STRAY = "This '@allow' belongs to nothing. Put it right above a place, a transition, a page or the net."
_SPACE = re.compile(r"\s*")
_NET_LINE = re.compile(r"\s*net\b")


class Suppressions:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._allowed: dict[str, list[Span]] = {}
        self.findings: list[Finding] = []
        if MARKER not in document.text:
            return
        self._lines = LineIndex(document.text)
        self._past: dict[int, int] = {}
        """By the start of a comment, where the run of comments and blanks that it begins ends."""
        for start, end in reversed([comment.span for comment in document.comments]):
            self._past[start] = self._after_comments(end)
        self._extents = {site.extent.start: site.extent for site in self._sites()}
        for comment in document.comments:
            for directive in read_directives(comment.body, comment.offset):
                self.findings += directive.findings
                scope = self._in_tina(comment) if document.language == "tina" else self._in_pnml(comment)
                if scope:
                    for code in directive.codes:
                        self._allowed.setdefault(code, []).append(scope)
                elif directive.codes and not document.findings:
                    self.findings.append(bad_directive(_STRAY, directive.span, MARKER))

    def allows(self, finding: Finding) -> bool:
        return any(scope.covers(finding.span) for scope in self._allowed.get(finding.code, ()))

    def edit_for(self, finding: Finding) -> Edit | None:
        text, is_tina = self._document.text, self._document.language == "tina"
        site = next((site for site in self._sites() if site.span == finding.span), None)
        if site is None or not can_be_allowed(finding.code):
            return None
        at = site.span.start if is_tina else site.extent.start
        start = max(text.rfind("\n", 0, at), text.rfind("\r", 0, at)) + 1
        before = text[start:at]
        indent = before[: len(before) - len(before.lstrip())]
        comment = f"# {MARKER} {finding.code}" if is_tina else f"<!-- {MARKER} {finding.code} -->"
        if is_tina or before == indent:
            return Edit(Span(start, start), f"{indent}{comment}{line_end_of(text)}")
        return Edit(Span(at, at), comment)

    def _sites(self) -> Iterator[Site]:
        for net in self._document.nets:
            yield from (net.site, *net.pages.values(), *net.places.values(), *net.transitions.values())

    def _in_tina(self, comment: Comment) -> Span | None:
        lines, nets = self._lines, self._document.nets
        line, column = lines.position(comment.span.start)
        if not nets:
            return None
        if not lines.line_text(line)[: column - 1].strip():
            code = self._past[comment.span.start]
            if code == len(lines.text):
                return None
            line = lines.position(code).line
            if code == self._after_comments(0) and not lines.line_text(line - 1).strip():
                return nets[0].site.extent
        text, start = lines.line_text(line), lines.line_start(line)
        return nets[0].site.extent if _NET_LINE.match(text) else Span(start, start + len(text))

    def _in_pnml(self, comment: Comment) -> Span | None:
        nets = self._document.nets
        at = self._after_comments(comment.span.start)
        if nets and at < nets[0].site.extent.start:
            return Span(0, len(self._document.text))
        return self._extents.get(at)

    def _after_comments(self, at: int) -> int:
        space = _SPACE.match(self._document.text, at)
        at = space.end() if space else at
        return self._past.get(at, at)
