"""Decides which proposed edits are offered as fixes."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import ModelReport, Report, property_verdicts
from skillset_ls.text.spans import Edit, Span

MOST_FIXES = 3
MOST_TRIES = 8


def verified_fixes(
    proposals: Iterable[Fix], judge: Callable[[Fix], Fix | None], only_preferred: bool
) -> Iterator[Fix]:
    found = 0
    for proposal in islice((each for each in proposals if each.edits), MOST_TRIES):
        if only_preferred and not proposal.preferred:
            return
        if fix := judge(proposal):
            if fix.preferred or not only_preferred:
                yield replace(fix, preferred=fix.preferred and not found)
            found += 1
            if only_preferred or found == MOST_FIXES:
                return


def mends(finding: Finding, edits: Sequence[Edit], before: Report, after: Report) -> bool:
    """Whether the finding is gone, with no new problem and no verdict lost."""
    if not finding.rule.can_be_silenced:
        return clears_error(finding, edits, after.findings)
    old = Counter(_place(other, edits) for other in _problems(before.findings))
    old[_place(finding, edits)] -= 1
    new = Counter(_place(other, ()) for other in _problems(after.findings))
    return (
        not new - old
        and len(before.models) == len(after.models)
        and all(map(_keeps, before.models, after.models))
    )


def clears_error(error: Finding, edits: Sequence[Edit], after: Iterable[Finding]) -> bool:
    """The model could not be checked before, so only a problem on the new text counts against the edits."""
    return clears_errors([error], edits, after)


def clears_errors(errors: Iterable[Finding], edits: Sequence[Edit], after: Iterable[Finding]) -> bool:
    problems = _problems(after)
    mended = {(_place(error, edits), error.key) for error in errors}
    remains = any((_place(other, ()), other.key) in mended for other in problems)
    return not remains and not any(touches(other, edits) for other in problems)


def touches(finding: Finding, edits: Sequence[Edit]) -> bool:
    """Whether a finding of the edited text lies on what the edits wrote."""
    shift = 0
    for span, new_text in sorted(_in_file_of(finding.span, edits), key=lambda edit: edit.span.sort_key):
        if span.start + shift < finding.span.end and finding.span.start < span.start + shift + len(new_text):
            return True
        shift += len(new_text) - (span.end - span.start)
    return False


def _keeps(before: ModelReport, after: ModelReport) -> bool:
    verdicts = zip(property_verdicts(before.fields), property_verdicts(after.fields), strict=False)
    return after.complete >= before.complete and all(holds for held, holds in verdicts if held)


def _problems(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity.fails]


def _place(finding: Finding, edits: Sequence[Edit]) -> tuple[str, Path | None, int]:
    """A finding's code, its file, and where it starts once the edits are applied."""
    start = finding.span.start
    earlier = (edit for edit in _in_file_of(finding.span, edits) if edit.span.end <= start)
    shift = sum(len(new_text) - (span.end - span.start) for span, new_text in earlier)
    return finding.code, finding.span.path, start + shift


def _in_file_of(span: Span, edits: Iterable[Edit]) -> list[Edit]:
    return [edit for edit in edits if edit.span.path == span.path]
