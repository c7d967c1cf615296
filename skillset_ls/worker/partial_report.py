"""What is left of a check that was cut short."""

from bisect import bisect_right
from dataclasses import replace

from skillset_ls.diagnostics.findings import Severity
from skillset_ls.diagnostics.report import Report, incomplete
from skillset_ls.diagnostics.rules import UNSILENCEABLE
from skillset_ls.language.directives import PROPERTY_MARKER


def partial_report(first: Report, last: Report, cause: str) -> Report:
    """The last report, with an `incomplete` finding for each model whose check `cause` ended."""
    starts = sorted(model.span.start for model in last.models)
    explained = {finding.span.start for finding in last.findings if finding.code == "incomplete"}
    # Only the first report's errors keep a model from being built, and not those that a configuration
    # raised to errors, or those in a property. An error belongs to the last model named before it.
    for finding in first.findings:
        is_fatal = finding.severity is Severity.ERROR and finding.code in UNSILENCEABLE
        is_fatal &= not finding.subject.startswith(PROPERTY_MARKER)
        if is_fatal and (after := bisect_right(starts, finding.span.start)):
            explained.add(starts[after - 1])
    added = [incomplete(m, cause) for m in last.models if not m.complete and m.span.start not in explained]
    if not added:
        return last
    findings = sorted([*last.findings, *added], key=lambda finding: finding.span.start)
    return replace(last, findings=tuple(findings))
