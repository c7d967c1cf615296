"""The `syntax-error` findings of a tree, and the one finding of a file in another language."""

import re

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import SYNTAX_ERROR, Severity
from skillset_ls.languages.tdl.syntax.parser import is_tdl
from skillset_ls.languages.tdl.syntax.tree import Tree
from skillset_ls.syntax.tree import capped
from skillset_ls.text.spans import Span

_SAMPLE = 20_000
_OTHER_LANGUAGES = {
    "XML, such as a ToDoList file": r"\A\s*<[?!\w]",
    "a DELPH-IN (HPSG) grammar": r"^[^\s:;]{1,80}[ \t]{0,80}:[=+<]|^:(?:begin|include)\b|\A\s*;;+ ",
    "a Tally definition": r"^[ \t]{0,80}\[[#!*]?[A-Za-z ]{3,20}:(?!:)",
    "ETSI's Test Description Language": r"^[ \t]{0,80}(?:TDLan Specification|Package [\w.]{1,80}\s{0,80}\{)",
}


def syntax_findings(tree: Tree) -> list[Finding]:
    findings: list[Finding] = []
    for piece, span, _ in tree.pieces:
        name = piece.node.child("SCOPED")
        findings += (error.finding(name.text if name else "file", span.start) for error in piece.errors)
    # An open string or comment may have taken a scope's brace with it.
    return capped(findings or [error.finding() for error in tree.errors])


def foreign_finding(tree: Tree, errors: list[Finding]) -> Finding | None:
    """The only finding of a file that has no TDL in it, unless it is correct C++."""
    pieces = [placed.piece for placed in tree.pieces]
    if not pieces or any(is_tdl(piece) and not piece.errors for piece in pieces):
        return None
    first, last = tree.pieces[0].span, tree.pieces[-1].span
    sample = _without_comments(tree)
    for language, pattern in _OTHER_LANGUAGES.items():
        if match := re.search(pattern, sample, re.MULTILINE):
            start = match.end() - len(match.group().lstrip())
            return _no_tasks(f"this looks like {language}, which is not checked", Span(start, match.end()))
    if any(is_tdl(piece) or piece.node.child("spawn") for piece in pieces):
        return None
    if errors:
        return errors[0]
    if first == last and not tree.scopes and not tree.imports and tree.text[last.end - 1] not in ";})":
        reason = "this is neither TDL nor C++. A task begins like 'Goal name() {'"
        return _no_tasks(reason, Span(first.start, first.start + 1))
    return None


def _without_comments(tree: Tree) -> str:
    """The start of the text, with its offsets kept."""
    sample = list(tree.text[:_SAMPLE])
    for start, end, _ in (*tree.comments, *tree.directives):
        sample[start:end] = " " * len(sample[start:end])
    return "".join(sample)


def _no_tasks(reason: str, span: Span) -> Finding:
    return Finding(
        SYNTAX_ERROR,
        f"There are no TDL tasks here: {reason}.",
        span,
        subject="file",
        severity_override=Severity.WARNING,
    )
