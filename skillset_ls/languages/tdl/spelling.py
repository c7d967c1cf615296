"""Corrections for a reference to a spawn or a label that the task does not have."""

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.rules import UNKNOWN_NAME
from skillset_ls.languages.tdl.document import Document
from skillset_ls.syntax.spelling import is_slip_of, is_typo, respelling, similar

_MOST_OFFERED = 3


def respellings(document: Document, finding: Finding) -> list[Fix]:
    """The unverified corrections, nearest first."""
    placed = document.tree.piece_before(finding.span.start)
    if finding.rule != UNKNOWN_NAME or placed is None:
        return []
    typed = document.text[finding.span.start : finding.span.end]
    names = similar(
        typed, [*document.resolution.choices.get(placed.span.start, ()), "previous"], _MOST_OFFERED
    )
    near = [name for name in names if name.lower() == typed.lower() or is_slip_of(typed, name)]
    sure = near[0] if len(near) == 1 and is_typo(typed, near[0]) else None
    return [respelling(finding, typed, name, name == sure) for name in names]
