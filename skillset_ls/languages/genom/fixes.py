"""Edits for the findings that need no timing."""

from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.languages.genom.rules import LOOP_WITHOUT_PAUSE
from skillset_ls.syntax.spelling import suggested_fixes
from skillset_ls.text.spans import Edit


def reading_fixes(finding: Finding, text: str) -> Iterator[Fix]:
    yield from suggested_fixes(text, finding)
    if finding.rule == LOOP_WITHOUT_PAUSE:
        written = finding.span.of(text)
        yield Fix(f"Yield 'pause::{written}'", (Edit(finding.span, f"pause::{written}"),))
