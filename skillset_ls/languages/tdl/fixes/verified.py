"""The fixes of one version of a document, each borne out by checking the edited text."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.report import Report
from skillset_ls.languages.tdl.document import read_document
from skillset_ls.languages.tdl.fixes.proposals import proposals
from skillset_ls.languages.tdl.spelling import respellings
from skillset_ls.languages.tdl.verifier import Verifier
from skillset_ls.text.spans import Span, apply_edits

_MOST_FIXES = 3
_MOST_TRIES = 8


def verified_fixes(
    verifier: Verifier, finding: Finding, budget: Budget, only_preferred: bool
) -> Iterator[Fix]:
    candidates = (fix for fix in _candidates(verifier, finding, budget) if fix.edits)
    tried = (fix for fix in islice(candidates, _MOST_TRIES) if fix.preferred or not only_preferred)
    return islice((fix for fix in tried if _mends(verifier, finding, fix, budget)), _MOST_FIXES)


def _candidates(verifier: Verifier, finding: Finding, budget: Budget) -> Iterator[Fix]:
    yield from sorted(respellings(verifier.document, finding), key=lambda fix: not fix.preferred)
    verification, _ = verifier.finished(budget)
    for diagnosis in verifier.diagnoses:
        if diagnosis.cause and diagnosis.finding.key == finding.key:
            yield from dict.fromkeys(proposals(verifier.context(verification, diagnosis.task), diagnosis))


def _mends(verifier: Verifier, finding: Finding, fix: Fix, budget: Budget) -> bool:
    document = verifier.document
    edited = read_document(apply_edits(document.text, fix.edits), document.path, document)
    before = _report(verifier, budget)
    after = _report(Verifier(edited, verifier.options, verifier.memory), budget)
    old = Counter((other.code, _moved(other.span, fix).start) for other in _problems(before.findings))
    old[finding.code, _moved(finding.span, fix).start] -= 1
    if finding.code == "unknown-name":
        # The task could not be checked before, so only a finding on the new name counts against it.
        place = _moved(finding.span, fix)
        return not any(
            f.span.start < place.end and place.start < f.span.end for f in _problems(after.findings)
        )
    new = Counter((other.code, other.span.start) for other in _problems(after.findings))
    return not new - old and all(
        now.complete >= then.complete and not (then.fields["terminable"] and not now.fields["terminable"])
        for then, now in zip(before.models, after.models, strict=True)
    )


def _report(verifier: Verifier, budget: Budget) -> Report:
    verification, report = verifier.finished(budget)
    if verification.limits:
        raise LimitReached(next(iter(verification.limits.values())))
    return report


def _problems(findings: Iterable[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity.fails]


def _moved(span: Span, fix: Fix) -> Span:
    """Where a span lies once the fix is applied."""

    def moved(offset: int) -> int:
        earlier = (edit for edit in fix.edits if edit.span.end <= offset)
        return offset + sum(len(edit.new_text) - (edit.span.end - edit.span.start) for edit in earlier)

    return Span(moved(span.start), moved(span.end))
