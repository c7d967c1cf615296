"""What is left of a check that was cut short."""

from bisect import bisect_right
from dataclasses import replace

from skillset_ls.diagnostics.findings import in_text_order
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.rules import INCOMPLETE, Severity
from skillset_ls.diagnostics.wording import Wording
from skillset_ls.language.directives import PROPERTY_MARKER


def partial_report(first: Report, last: Report, cause: str, wording: Wording) -> Report:
    """The last report, with an `incomplete` finding for each model whose check `cause` ended."""
    starts = sorted(model.span.start for model in last.models)
    explained = {finding.span.start for finding in last.findings if finding.rule == INCOMPLETE}
    # Only the first report's errors keep a model from being built, and not those that a configuration
    # raised to errors, or those in a property. An error belongs to the last model named before it.
    for finding in first.findings:
        is_fatal = finding.severity is Severity.ERROR and not finding.rule.can_be_silenced
        is_fatal &= not finding.subject.startswith(PROPERTY_MARKER)
        if is_fatal and (after := bisect_right(starts, finding.span.start)):
            explained.add(starts[after - 1])
    added = [
        wording.incomplete(m, cause) for m in last.models if not m.complete and m.span.start not in explained
    ]
    if not added:
        return last
    return replace(last, findings=in_text_order([*last.findings, *added]))
