"""`@allow CODE` in a comment marks findings that the author intends. docs/configuration.md has the rules."""

import re
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import BAD_DIRECTIVE, PROPERTY_VIOLATED
from skillset_ls.language.directives import MARKER, Directive, bad_directive, read_directives
from skillset_ls.text.spans import Edit, LineIndex, SourceFile, Span, line_end_of

_DELIMITED = re.compile(r"/\*(.*?)(?:\*/)?|<!--(.*?)(?:-->)?|(?://|#)(.*)", re.DOTALL)
_SPACE = re.compile(r"\s*")


class Attachment(NamedTuple):
    directive: Directive
    comment: Span
    scope: Span


class Suppressions:
    """A directive covers the code on its own line, or else the next line of code.

    A language whose directives belong to declarations overrides `scope_of` and `insertion`.
    """

    stray = "This '@allow' belongs to nothing. Put it right above a line of code, or at the end of one."

    def __init__(self, text: str, comments: Iterable[Span], sign: str = "//") -> None:
        """The comments, of any file, are in text order. `sign` begins one that ends with its line."""
        self.text = text
        self.comments = list(comments)
        self.allowed: dict[str, list[Span]] = {}
        """By finding code, the spans in which it is allowed."""
        self.attachments: list[Attachment] = []
        self.findings: list[Finding] = []
        """What is wrong with the directives themselves."""
        self._sign = sign
        for comment in self.comments:
            if MARKER in comment.of(text):
                self._read(comment)

    def allows(self, finding: Finding) -> bool:
        return any(scope.covers(finding.span) for scope in self.allowed.get(finding.code, ()))

    def edit_for(self, finding: Finding) -> Edit | None:
        """Allows the finding, and as little else as it can. None if it is allowed already, or cannot be."""
        # A comment above one property would hide the violations of others too.
        is_refused = finding.rule in (BAD_DIRECTIVE, PROPERTY_VIOLATED) or not finding.rule.can_be_silenced
        return None if is_refused or self.allows(finding) else self.insertion(finding)

    def scope_of(self, comment: Span) -> Span | None:
        """What the directives of a comment cover."""
        line = self.line_at(comment.start, comment.file)
        before = self.code_from(line.start, comment.file)
        if before < comment.start:
            return line
        code = self.code_from(comment.start, comment.file)
        return self.line_at(code, comment.file) if code < len(self._lines_of(comment.file).text) else None

    def is_near_error(self, comment: Span) -> bool:
        """Whether an error may be why a comment has no scope. It is then not reported as stray."""
        return False

    def insertion(self, finding: Finding) -> Edit | None:
        line = self.line_at(finding.span.start, finding.span.file)
        return self.extending([line], finding) or self.line_above(line, finding)

    def extending(self, scopes: Collection[Span], finding: Finding) -> Edit | None:
        """Adds the finding's code to a well-formed directive that has one of these scopes."""
        for directive, comment, scope in self.attachments:
            if scope in scopes and not directive.findings:
                return Edit.insertion(directive.span.end, f", {finding.code}", comment.file)
        return None

    def line_above(self, line: Span, finding: Finding) -> Edit:
        code, line_end = line.of(self.text), line_end_of(self._lines_of(line.file).text)
        indentation = code[: len(code) - len(code.lstrip())]
        comment = f"{indentation}{self._sign} {MARKER} {finding.code}{line_end}"
        return Edit.insertion(line.start, comment, line.file)

    def line_at(self, offset: int, file: SourceFile | None = None) -> Span:
        lines = self._lines_of(file)
        line = lines.position(offset).line
        return Span(lines.line_start(line), lines.line_start(line) + len(lines.line_text(line)), file)

    def code_from(self, offset: int, file: SourceFile | None = None) -> int:
        """The first offset from here on that is neither blank nor in a comment."""
        offset = self._after_space(offset, file)
        return self._code_after.get((file, offset), offset)

    @cached_property
    def _code_after(self) -> dict[tuple[SourceFile | None, int], int]:
        """By the start of each comment. One pass from the end keeps a long run of comments linear."""
        after: dict[tuple[SourceFile | None, int], int] = {}
        for start, end, file in reversed(self.comments):
            end = self._after_space(end, file)
            after[file, start] = after.get((file, end), end)
        return after

    def _after_space(self, offset: int, file: SourceFile | None) -> int:
        space = _SPACE.match(file.text if file else self.text, offset)
        return space.end() if space else offset

    def _lines_of(self, file: SourceFile | None) -> LineIndex:
        return file.lines if file else self._lines

    @cached_property
    def _lines(self) -> LineIndex:
        return LineIndex(self.text)

    def _read(self, comment: Span) -> None:
        text = comment.of(self.text)
        match = _DELIMITED.fullmatch(text)
        start, end = match.span(match.lastindex or 0) if match else (len(self._sign), len(text))
        directives = read_directives(text[start:end], comment.start + start, comment.file)
        scope = self.scope_of(comment) if directives else None
        for directive in directives:
            self.findings += directive.findings
            if scope:
                self.attachments.append(Attachment(directive, comment, scope))
                for code in directive.codes:
                    self.allowed.setdefault(code, []).append(scope)
            elif directive.codes and not self.is_near_error(comment):
                self.findings.append(bad_directive(self.stray, directive.span, MARKER))
