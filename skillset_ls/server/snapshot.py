"""One version of a document, and how positions carry over between two that mean the same."""

from collections.abc import Sequence
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.rules import INCOMPLETE, Severity
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.equivalence import Relocation
from skillset_ls.server.positions import Text
from skillset_ls.text.spans import Span


class Snapshot(NamedTuple):
    """What is known of one text without a state space."""

    text: Text
    options: Options
    analysis: Analysis | None
    """None if the text could not be analysed. The findings then say why."""
    findings: Sequence[Finding]
    generation: int = 0
    """The document's `generation` when it was analysed."""


def unchecked(message: str, severity: Severity = Severity.INFORMATION) -> Finding:
    """Says that the whole document has no verdict."""
    return Finding(INCOMPLETE, message, Span(0, 0), severity_override=severity)


def relocation(old: Snapshot, new: Snapshot) -> Relocation | None:
    """None unless a check of either gives the same as a check of the other."""
    if old.analysis is None or new.analysis is None or old.options != new.options:
        return None
    if old.generation != new.generation:
        return None
    if old.text.value == new.text.value:
        return Relocation()
    return new.analysis.insight.relocation_from(old.analysis.insight)
