"""Edits for the findings that need no timing."""

from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.languages.genom.rules import LOOP_WITHOUT_PAUSE
from skillset_ls.syntax.spelling import is_typo
from skillset_ls.text.spans import Edit


def reading_fixes(finding: Finding, text: str) -> Iterator[Fix]:
    written = finding.span.of(text)
    if finding.suggestion:
        edit = Edit(finding.span, finding.suggestion)
        is_certain = is_typo(written, finding.suggestion)
        yield Fix(f"Change '{written}' to '{finding.suggestion}'", (edit,), preferred=is_certain)
    elif finding.rule == LOOP_WITHOUT_PAUSE:
        yield Fix(f"Yield 'pause::{written}'", (Edit(finding.span, f"pause::{written}"),))
