"""What an `@allow` covers in TDL: a statement or a task. docs/tdl.md gives the rules."""

import re
from functools import cached_property
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.directives import MARKER
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.tdl.document import Document
from skillset_ls.languages.tdl.syntax.constructs import Construct, constructs_at
from skillset_ls.text.spans import Edit, Span

_SPACE = re.compile(r"\s*")
_LINE_END = re.compile(r"\r\n|\r|\n")
_HOLLOW = ("block", "function")


class _Comment(NamedTuple):
    span: Span
    code_before: int | None
    """Where the code before it on its line ends."""
    code_after: int | None
    """Where the next code starts, unless a blank line comes first."""


class TdlSuppressions(Suppressions):
    stray = (
        "This '@allow' belongs to no statement or task. Put it right above one, or at the end of its line."
    )

    def __init__(self, document: Document) -> None:
        self._tree = document.tree
        is_marked = MARKER in document.text and not document.is_foreign
        super().__init__(document.text, self._tree.comments if is_marked else ())

    def scope_of(self, comment: Span) -> Span | None:
        owner = self._owner(self._surroundings[comment])
        return owner.span if owner else None

    def is_near_error(self, comment: Span) -> bool:
        placed = self._tree.piece_before(comment.start)
        return bool(placed and placed.piece.errors)

    def insertion(self, finding: Finding) -> Edit | None:
        """Allows the finding on its statement, or else its task."""
        around = [
            each for each in constructs_at(self._tree, finding.span.start) if each.span.covers(finding.span)
        ]
        around = [each for each in around if each.kind not in ("constraint", "block")]
        if not around:
            return None
        owner = around[-2] if len(around) > 1 and around[-2].kind == "labelled" else around[-1]
        if extended := self.extending([owner.span, around[-1].span], finding):
            return extended
        line = self.line_at(owner.span.start)
        if self.text[line.start : owner.span.start].strip():
            return Edit.insertion(owner.span.start, f"/* {MARKER} {finding.code} */ ")
        return self.line_above(line, finding)

    @cached_property
    def _surroundings(self) -> dict[Span, _Comment]:
        text, spans = self.text, self._tree.comments
        before: dict[int, int | None] = {}  # By the end of each comment.
        for start, end, _ in spans:
            while start and text[start - 1] in " \t" and start not in before:
                start -= 1
            before[end] = before.get(start, start if start and text[start - 1] not in "\r\n" else None)
        after: dict[int, int | None] = {}  # By its start.
        for start, end, _ in reversed(spans):
            gap = _SPACE.match(text, end)
            is_adjacent = gap and len(_LINE_END.findall(gap[0])) < 2
            after[start] = after.get(gap.end(), gap.end()) if gap and is_adjacent else None
        return {span: _Comment(span, before[span.end], after[span.start]) for span in spans}

    def _owner(self, comment: _Comment) -> Construct | None:
        before, after = comment.code_before, comment.code_after
        is_before_code = after is not None and not _LINE_END.search(self.text, comment.span.end, after)
        if after is not None and (before is None or is_before_code) and (owner := self._starting_at(after)):
            return owner
        return None if before is None else self._ending_at(before)

    def _starting_at(self, offset: int) -> Construct | None:
        constructs = constructs_at(self._tree, offset)
        starting = next((each for each in constructs if each.span.start == offset), None)
        # As above the `with` of a spawn that takes several lines.
        return starting or next((each for each in constructs[-1:] if each.kind not in _HOLLOW), None)

    def _ending_at(self, offset: int) -> Construct | None:
        constructs = constructs_at(self._tree, offset - 1)
        mark = self.text[offset - 1]
        if constructs and constructs[-1].kind == "function" and mark not in "{}":
            return next(
                (each for each in constructs_at(self._tree, offset - 2) if each.kind == "call"),
                None,
            )
        if len(constructs) > 1 and constructs[-1].kind == "block" and constructs[-2].kind != "block":
            constructs.pop()
        while constructs and constructs[-1].kind == "constraint":
            constructs.pop()
        return constructs[-1] if constructs else None
