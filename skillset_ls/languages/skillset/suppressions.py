"""What an `@allow` covers in a skillset: the clause that it stands above or beside."""

from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.directives import MARKER
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.editing.owners import STATE, Owner, Owners
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.text.spans import Edit, Span


class SkillsetSuppressions(Suppressions):
    stray = (
        "This '@allow' belongs to no clause that can have a finding. "
        "Put it right above the clause, or at the end of its line."
    )

    def __init__(self, document: Document) -> None:
        self._trivia = Trivia(document.tree)
        self._owners = Owners(self._trivia)
        # With no resolution, the file is in some other language.
        super().__init__(document.text, self._marked_comments() if document.resolution else ())

    def scope_of(self, comment: Span) -> Span | None:
        owner = self._owners.of_comment(comment)
        return owner.span if owner else None

    def is_near_error(self, comment: Span) -> bool:
        return bool(self._trivia.tree.piece_at(comment.start)[1].errors)

    def insertion(self, finding: Finding) -> Edit | None:
        path = [part for part in self._owners.path(finding.span.start) if part.span.covers(finding.span)]
        if not path:
            return None
        fitting = self._fitting(path)
        extended = self.extending([part.span for part in fitting], finding)
        return extended or self._new_directive(fitting, f"{MARKER} {finding.code}")

    def _marked_comments(self) -> Iterator[Span]:
        """Searching the text for the marker spares a walk over the tree."""
        offset = 0
        while (offset := self._trivia.text.find(MARKER, offset)) >= 0:
            comment = self._trivia.comment_at(offset)
            if comment:
                yield comment
            offset = comment.end if comment else offset + 1

    def _fitting(self, path: list[Owner]) -> list[Owner]:
        """The innermost part and, while it has no line of its own, those around it that hold no other."""
        fitting = [path[-1]]
        for outer in reversed(path[:-1]):
            inner = fitting[-1]
            is_alone = inner.is_only_child and outer.kind not in ("skill", "skillset")
            if self._trivia.starts_line(inner.span.start) or not (is_alone or inner.kind == STATE):
                break
            fitting.append(outer)
        return fitting

    def _new_directive(self, fitting: list[Owner], directive: str) -> Edit:
        trivia, owner = self._trivia, fitting[-1]
        start = owner.span.start
        indentation = trivia.indentation(start)
        if trivia.column(start) != len(indentation):
            return Edit.insertion(fitting[0].span.start, f"/* {directive} */ ")
        comment = f"// {directive}"
        examples = [each.comment for each in self.attachments if trivia.end_of_line(each.comment.end)]
        if example := min(examples, key=lambda span: abs(span.start - start), default=None):
            if trivia.text.startswith("/*", example.start):
                comment = f"/* {directive} */"
            end = trivia.end_of_text_in_line(start)
            is_free = trivia.code_before(end) == end and self._owners.ending_at(end) == owner
            if is_free and not trivia.starts_line(example.start):
                return Edit.insertion(end, f" {comment}")
        return Edit.insertion(start, comment + trivia.line_end(start) + indentation)
