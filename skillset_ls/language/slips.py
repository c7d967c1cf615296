"""Mends all the slips of a text: the errors whose fix guesses at nothing, and needs no state space."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.rules import SYNTAX_ERROR
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.fixes import clears_errors
from skillset_ls.text.spans import Edit, composed

MOST_ROUNDS = 500


class Round(NamedTuple):
    """Fixes that were verified together. The edits of them all refer to the text before the round."""

    fixes: Sequence[tuple[Finding, Fix]]
    result: Analysis

    @property
    def edits(self) -> list[Edit]:
        return _edits(self.fixes)


def mending_rounds(analysis: Analysis) -> Iterator[Round]:
    """One round can uncover the slips of the next, since a syntax error hides the names near it."""
    seen = {hash(analysis.text)}
    for _ in range(MOST_ROUNDS):
        fixes = _apart(analysis.slips)
        mended = _verified(analysis, fixes) or _verified(
            analysis, [each for each in fixes if _verified(analysis, [each])]
        )
        if mended is None or hash(mended.result.text) in seen:
            return
        analysis = mended.result
        seen.add(hash(analysis.text))
        yield mended


def edits_for_all(analysis: Analysis) -> tuple[Edit, ...]:
    """Those of all rounds, as edits to the text before the first."""
    edits: tuple[Edit, ...] = ()
    for mended in mending_rounds(analysis):
        edits = composed(edits, mended.edits, mended.result.text)
    return edits


def _verified(analysis: Analysis, fixes: Sequence[tuple[Finding, Fix]]) -> Round | None:
    if not fixes:
        return None
    edits = _edits(fixes)
    result = analysis.edited(edits)
    errors = [error for error, _ in fixes]
    # Mended syntax may uncover any finding but a syntax error.
    is_syntax = all(error.rule == SYNTAX_ERROR for error in errors)
    against = (finding for finding in result.findings if finding.rule == SYNTAX_ERROR or not is_syntax)
    return Round(fixes, result) if clears_errors(errors, edits, against) else None


def _edits(fixes: Sequence[tuple[Finding, Fix]]) -> list[Edit]:
    return [edit for _, fix in fixes for edit in fix.edits]


def _apart(fixes: Sequence[tuple[Finding, Fix]]) -> list[tuple[Finding, Fix]]:
    """Of fixes whose edits meet, all but the first wait for the next round."""
    kept, reached = [], -1
    for error, fix in sorted(fixes, key=lambda each: min(each[1].edits).span):
        if min(fix.edits).span.start > reached:
            kept.append((error, fix))
            reached = max(fix.edits).span.end
    return kept
