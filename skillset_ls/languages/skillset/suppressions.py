"""`// @allow CODE`: findings that the author intends. docs/allow.md gives the rules."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.directives import (
    BAD_DIRECTIVE,
    MARKER,
    Directive,
    bad_directive,
    can_be_allowed,
    read_directives,
)
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.editing.owners import STATE, Owners, Part
from skillset_ls.languages.skillset.editing.surface import Surface
from skillset_ls.text.spans import Edit, Span

_STRAY = (
    "This '@allow' belongs to no clause that can have a finding. "
    "Put it right above the clause, or at the end of its line."
)


class _Attached(NamedTuple):
    directive: Directive
    comment: Span
    owner: Part


class Suppressions:
    def __init__(self, document: Document) -> None:
        self._surface = Surface(document.tree)
        self._owners = Owners(self._surface)
        self._attached: list[_Attached] = []
        self._allowed: dict[str, list[Span]] = defaultdict(list)
        findings: list[Finding] = []
        # With no resolution, the file is in some other language.
        for comment in self._comments() if document.resolution else ():
            findings += self._read(comment)
        self.findings = tuple(sorted(findings, key=lambda finding: finding.span))
        """What is wrong with the directives themselves."""

    def permits(self, finding: Finding) -> bool:
        return any(span.covers(finding.span) for span in self._allowed.get(finding.code, ()))

    def edit_for(self, finding: Finding) -> Edit | None:
        """Allows the finding, and as little else as it can. None if it is allowed already, or cannot be."""
        if not can_be_allowed(finding.code) or finding.code == BAD_DIRECTIVE or self.permits(finding):
            return None
        path = [part for part in self._owners.path(finding.span.start) if part.span.covers(finding.span)]
        if not path:
            return None
        fitting = self._fitting(path)
        for directive, _, owner in self._attached:
            if owner in fitting and not directive.findings:
                return _insertion(directive.span.end, f", {finding.code}")
        return self._new_directive(fitting, f"{MARKER} {finding.code}")

    def _comments(self) -> Iterator[Span]:
        """Those that hold the marker. Searching the text spares a walk over the tree."""
        offset = 0
        while (offset := self._surface.text.find(MARKER, offset)) >= 0:
            comment = self._surface.comment_at(offset)
            if comment:
                yield comment
            offset = comment.end if comment else offset + 1

    def _read(self, comment: Span) -> Iterator[Finding]:
        text = self._surface.text[comment.start : comment.end]
        body = text[2:].removesuffix("*/") if text.startswith("/*") else text[2:]
        directives = read_directives(body, comment.start + 2)
        owner = self._owners.of_comment(comment) if directives else None
        for directive in directives:
            yield from directive.findings
            if owner:
                self._attached.append(_Attached(directive, comment, owner))
                for code in directive.codes:
                    self._allowed[code].append(owner.span)
            elif directive.codes and not self._surface.tree.piece_at(comment.start)[1].faults:
                yield bad_directive(_STRAY, directive.span, MARKER)

    def _fitting(self, path: list[Part]) -> list[Part]:
        """The innermost part and, while it has no line of its own, those around it that hold no other."""
        fitting = [path[-1]]
        for outer in reversed(path[:-1]):
            inner = fitting[-1]
            is_alone = inner.is_only_child and outer.kind not in ("skill", "skillset")
            if self._surface.starts_line(inner.span.start) or not (is_alone or inner.kind == STATE):
                break
            fitting.append(outer)
        return fitting

    def _new_directive(self, fitting: list[Part], directive: str) -> Edit:
        surface, owner = self._surface, fitting[-1]
        start = owner.span.start
        indentation = surface.indentation(start)
        if surface.column(start) != len(indentation):
            return _insertion(fitting[0].span.start, f"/* {directive} */ ")
        comment = f"// {directive}"
        examples = [each.comment for each in self._attached if surface.end_of_line(each.comment.end)]
        if example := min(examples, key=lambda span: abs(span.start - start), default=None):
            if surface.text.startswith("/*", example.start):
                comment = f"/* {directive} */"
            end = surface.end_of_text_in_line(start)
            is_free = surface.code_before(end) == end and self._owners.ending_at(end) == owner
            if is_free and not surface.starts_line(example.start):
                return _insertion(end, f" {comment}")
        return _insertion(start, comment + surface.line_end(start) + indentation)


def _insertion(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)
