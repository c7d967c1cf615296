"""The `syntax-error` findings of a tree."""

import re
from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import SYNTAX_ERROR, Severity
from skillset_ls.languages.skillset.syntax.tree import Piece, Tree
from skillset_ls.syntax.spelling import closest
from skillset_ls.syntax.tree import ParseError, capped
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

_RAGEL = re.compile(r"%%(?:\{|[ \t]*(?:machine|write)\b)")


def syntax_findings(tree: Tree) -> list[Finding]:
    return capped([finding for finding, _ in reported_errors(tree)])


def reported_errors(tree: Tree) -> Iterator[tuple[Finding, ParseError]]:
    """Each finding with its error, whose extent counts from the start of the file."""
    repaired_to = -1
    in_comment = False
    for start, piece in tree:
        if not piece.errors:
            in_comment = False
        for error in piece.errors:
            # Until a correct piece follows a comment that is never closed, errors may be its own words.
            if in_comment:
                continue
            in_comment = error.endless
            # One mistake can leave several pieces unfinished, each with an error at the same place.
            is_new = start + error.extent.end > repaired_to or error.endless or error.is_slip
            if error.message and is_new:
                yield error.finding(_title(piece), start), error._replace(extent=error.extent.shifted(start))
            repaired_to = max(repaired_to, start + (piece.length if error.endless else error.extent.end))


def foreign_finding(tree: Tree, errors: list[Finding]) -> Finding | None:
    """The only finding of a file that has no skillset, unless it is a correct list of types."""
    heads = [piece for piece in tree.pieces if piece.node.kind == "skillset_head"]
    if any(not head.errors for head in heads):
        return None
    if errors and (ragel := _RAGEL.search(tree.text)):
        return _no_skillset("this looks like a Ragel file, which is not checked", Span(*ragel.span()))
    if any(map(_is_meant_as_head, heads)):
        return None
    if errors:
        first = tree.pieces[0]
        if first.skipped and first.skipped[0].start <= first.node.start:
            word = first.skipped[0]
            if not closest(word.text, ["type"]):
                reason = f"expected 'skillset' or 'type', but found {quote(word.text)}"
                return _no_skillset(reason, word.span, Severity.ERROR)
        return errors[0]
    if len(tree.pieces) == 1:
        return _no_skillset("the file declares nothing. A skillset begins 'skillset name {'", Span(0, 0))
    return None


def _is_meant_as_head(piece: Piece) -> bool:
    keyword, name, brace = piece.node.children[0], piece.node.name, piece.node.children[-1]
    is_written = keyword.end > keyword.start
    if is_written:
        return bool(name.text) or brace.end > brace.start
    return any(token.start == keyword.start and closest(token.text, ["skillset"]) for token in piece.skipped)


def _no_skillset(reason: str, span: Span, severity: Severity = Severity.WARNING) -> Finding:
    return Finding(
        SYNTAX_ERROR,
        f"There is no skillset here: {reason}.",
        span,
        subject="file",
        severity_override=severity,
    )


def _title(piece: Piece) -> str:
    return " ".join([piece.node.kind, *(name.text for name in piece.node.names[:1])])
