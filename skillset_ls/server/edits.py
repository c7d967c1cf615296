"""Follows findings through edits."""

from bisect import bisect_left
from collections.abc import Callable

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.text.spans import Edit, Span


def minimal_edit(text: str, edit: Edit) -> Edit:
    """The edit without the text that it rewrites unchanged. Some clients send whole lines, or everything."""
    start, end, _ = edit.span
    old, new = text[start:end], edit.new_text
    most = min(len(old), len(new))
    head = _longest(most, lambda size: old.startswith(new[:size]))
    tail = _longest(most - head, lambda size: old.endswith(new[len(new) - size :]))
    return Edit(Span(start + head, end - tail), new[head : len(new) - tail])


def _longest(most: int, matches: Callable[[int], bool]) -> int:
    return bisect_left(range(1, most + 1), True, key=lambda size: not matches(size))


def finding_after(finding: Finding, edit: Edit) -> Finding | None:
    """None if the edit touches the finding, or it lies in another file, which the text may no longer read."""
    if finding.span.file or _touches(edit, finding.span):
        return None
    return finding.with_spans(lambda span: span_after(span, edit))


def _touches(edit: Edit, span: Span) -> bool:
    if edit.span.start < span.end and span.start < edit.span.end:
        return True
    # A letter typed right beside a name makes it another name.
    return (edit.span.start == span.end and _is_in_name(edit.new_text[:1])) or (
        edit.span.end == span.start and _is_in_name(edit.new_text[-1:])
    )


def _is_in_name(character: str) -> bool:
    return character.isalnum() or character == "_"


def span_after(span: Span, edit: Edit) -> Span:
    growth = len(edit.new_text) - (edit.span.end - edit.span.start)
    if span.file:
        return span
    if edit.span.end <= span.start:
        return span.shifted(growth)
    if span.end <= edit.span.start:
        return span
    return Span(min(span.start, edit.span.start), max(span.end, edit.span.end) + growth)
