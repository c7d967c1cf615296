"""Corrections for a reference to a spawn or a label that the task does not have."""

import re

from skillset_ls.source.findings import Finding, Fix
from skillset_ls.source.text import Edit
from skillset_ls.tdl.document import Document
from skillset_ls.tdl.syntax.similar import is_slip_of, similar

_MOST_OFFERED = 3
_WORD = re.compile(r"[0-9]+|[A-Z]+(?![a-z])|[A-Z]?[a-z]+")


def respellings(document: Document, finding: Finding) -> list[Fix]:
    """Nearest first. They are not verified."""
    placed = document.tree.piece_before(finding.span.start)
    if finding.code != "unknown-name" or placed is None:
        return []
    typed = document.text[finding.span.start : finding.span.end]
    names = similar(
        typed, [*document.resolution.choices.get(placed.span.start, ()), "previous"], _MOST_OFFERED
    )
    near = [name for name in names if name.lower() == typed.lower() or is_slip_of(typed, name)]
    sure = near[0] if len(near) == 1 and _is_typo(typed, near[0]) else None
    return [Fix(f"Change '{typed}' to '{name}'", (Edit(finding.span, name),), name == sure) for name in names]


def _is_typo(typed: str, name: str) -> bool:
    """Strict, since `fix` applies it unasked: 'dock', 'lock2' and 'lockB' are no typos of 'lock'."""
    a, b = typed.lower(), name.lower()
    begins_alike = a[:1] == b[:1] or a[:2] == b[1::-1]
    return a == b or (begins_alike and max(len(a), len(b)) > 3 and _marks(typed) == _marks(name))


def _marks(name: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(name) if len(word) == 1 or word.isdigit()]
