"""What is left of a check that was cut short."""

from bisect import bisect_right
from dataclasses import replace

from skillset_ls.diagnostics.findings import in_text_order
from skillset_ls.diagnostics.report import Report
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.diagnostics.wording import Wording


def partial_report(first: Report, last: Report, cause: str, wording: Wording) -> Report:
    """The last report, with an `incomplete` finding for each model whose check `cause` ended."""
    starts = sorted(model.span.start for model in last.models if not model.span.file)
    explained = {finding.span.sort_key[:2] for finding in last.findings if finding.rule == INCOMPLETE}
    # Only the first report's errors keep a model from being built. Each belongs to the last model named
    # before it. One in another file cannot be placed, so it explains nothing.
    for finding in first.findings:
        span = finding.span
        if finding.prevents_check and not span.file and (after := bisect_right(starts, span.start)):
            explained.add(("", starts[after - 1]))
    unexplained = (m for m in last.models if not m.complete and m.span.sort_key[:2] not in explained)
    added = [wording.incomplete(model, cause) for model in unexplained]
    if not added:
        return last
    return replace(last, findings=in_text_order([*last.findings, *added]))
