"""`// @allow CODE`: findings that the author intends. docs/tdl-language.md gives the rules."""

import re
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
from skillset_ls.languages.tdl.document import Document
from skillset_ls.languages.tdl.syntax.parts import Part, parts_at
from skillset_ls.text.spans import Edit, LineIndex, Span, line_end_of

_STRAY = "This '@allow' belongs to no statement or task. Put it right above one, or at the end of its line."
_SPACE = re.compile(r"\s*")
_LINE_END = re.compile(r"\r\n|\r|\n")
_HOLLOW = ("block", "function")


class _Comment(NamedTuple):
    span: Span
    code_before: int | None
    """Where the code before it on its line ends."""
    code_after: int | None
    """Where the next code starts, unless a blank line comes first."""


class Suppressions:
    def __init__(self, document: Document) -> None:
        self._tree = document.tree
        self._text = document.text
        self._directives: dict[Part, Directive] = {}
        self.allowed: dict[str, list[Span]] = defaultdict(list)
        findings: list[Finding] = []
        if MARKER in self._text and not document.is_foreign:
            for comment in self._comments():
                findings += self._read(comment)
        self.findings = tuple(findings)
        """What is wrong with the directives themselves."""

    def permits(self, finding: Finding) -> bool:
        return any(span.covers(finding.span) for span in self.allowed.get(finding.code, ()))

    def edit_for(self, finding: Finding) -> Edit | None:
        """Allows the finding on its statement, or else its task. None if it is allowed, or cannot be."""
        if not can_be_allowed(finding.code) or finding.code == BAD_DIRECTIVE or self.permits(finding):
            return None
        around = [part for part in parts_at(self._tree, finding.span.start) if part.span.covers(finding.span)]
        around = [part for part in around if part.kind not in ("constraint", "block")]
        if not around:
            return None
        owner = around[-2] if len(around) > 1 and around[-2].kind == "labelled" else around[-1]
        if directive := self._directives.get(owner) or self._directives.get(around[-1]):
            return _insertion(directive.span.end, f", {finding.code}")
        lines, start = LineIndex(self._text), owner.span.start
        indentation = self._text[lines.line_start(lines.position(start).line) : start]
        if indentation.strip():
            return _insertion(start, f"/* {MARKER} {finding.code} */ ")
        return _insertion(start, f"// {MARKER} {finding.code}{line_end_of(self._text)}{indentation}")

    def _comments(self) -> list[_Comment]:
        text, spans = self._text, self._tree.comments
        before: dict[int, int | None] = {}  # By the end of each comment.
        for start, end in spans:
            while start and text[start - 1] in " \t" and start not in before:
                start -= 1
            before[end] = before.get(start, start if start and text[start - 1] not in "\r\n" else None)
        after: dict[int, int | None] = {}  # By its start.
        for start, end in reversed(spans):
            gap = _SPACE.match(text, end)
            is_adjacent = gap and len(_LINE_END.findall(gap[0])) < 2
            after[start] = after.get(gap.end(), gap.end()) if gap and is_adjacent else None
        return [_Comment(span, before[span.end], after[span.start]) for span in spans]

    def _read(self, comment: _Comment) -> Iterator[Finding]:
        start, end = comment.span
        text = self._text[start:end]
        directives = read_directives(text[2:-2] if text.startswith("/*") else text[2:], start + 2)
        owner = self._owner(comment) if directives else None
        for directive in directives:
            yield from directive.findings
            if owner:
                for code in directive.codes:
                    self.allowed[code].append(owner.span)
                if not directive.findings:
                    self._directives[owner] = directive
            elif directive.codes and not ((placed := self._tree.piece_before(start)) and placed.piece.faults):
                yield bad_directive(_STRAY, directive.span, MARKER)

    def _owner(self, comment: _Comment) -> Part | None:
        before, after = comment.code_before, comment.code_after
        is_before_code = after is not None and not _LINE_END.search(self._text, comment.span.end, after)
        if after is not None and (before is None or is_before_code) and (owner := self._starting_at(after)):
            return owner
        return None if before is None else self._ending_at(before)

    def _starting_at(self, offset: int) -> Part | None:
        parts = parts_at(self._tree, offset)
        starting = next((part for part in parts if part.span.start == offset), None)
        # As above the `with` of a spawn that takes several lines.
        return starting or next((part for part in parts[-1:] if part.kind not in _HOLLOW), None)

    def _ending_at(self, offset: int) -> Part | None:
        parts = parts_at(self._tree, offset - 1)
        mark = self._text[offset - 1]
        if parts and parts[-1].kind == "function" and mark not in "{}":
            return next((part for part in parts_at(self._tree, offset - 2) if part.kind == "call"), None)
        if len(parts) > 1 and parts[-1].kind == "block" and parts[-2].kind != "block":
            parts.pop()
        while parts and parts[-1].kind == "constraint":
            parts.pop()
        return parts[-1] if parts else None


def _insertion(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)
