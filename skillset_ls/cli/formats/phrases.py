"""Sentences that several formats share."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from skillset_ls.api import Diagnostic, Severity
from skillset_ls.cli.formats.verdict import faults_of, switch_of
from skillset_ls.cli.outcome import Failure, Outcome, without_repeats
from skillset_ls.diagnostics.findings import LOOP_MARK, step_summary
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.text.english import counted, listed

_NOUNS = {
    Severity.ERROR: "error",
    Severity.WARNING: "warning",
    Severity.INFORMATION: "note",
    Severity.HINT: "hint",
}

_MAX_STEPS = 100


def trace_lines(diagnostic: Diagnostic, line_of: Callable[[int, str], str]) -> list[str]:
    """`line_of` gets a step's index and text."""
    steps = shortened_trace(diagnostic, _MAX_STEPS)
    return [text if is_gap else line_of(index, text) for index, text, is_gap in steps]


def shortened_trace(diagnostic: Diagnostic, most: int) -> Iterator[tuple[int, str, bool]]:
    """Each step's index and text, and whether it stands for a gap that starts there.

    A trace of over `most` steps keeps a quarter of that at each end, and the start of its loop.
    """
    count = len(diagnostic.trace)

    def is_shown(index: int) -> bool:
        return count <= most or min(index, count - 1 - index) < most // 4 or index == diagnostic.loop_start

    for shown, group in groupby(range(count), is_shown):
        indexes = list(group)
        if shown:
            yield from ((index, _step_text(diagnostic, index), False) for index in indexes)
        else:
            yield indexes[0], f"... {counted(len(indexes), 'more step')}, which --format json lists", True


def _step_text(diagnostic: Diagnostic, index: int) -> str:
    step = diagnostic.trace[index]
    return step_summary(step.description, step.changes) + LOOP_MARK * (index == diagnostic.loop_start)


def totals(outcomes: Sequence[Outcome]) -> str:
    """The last line of a run."""
    results = [outcome for outcome in outcomes if not isinstance(outcome, Failure)]
    counts = Counter(d.severity for _, new in without_repeats(results) for d in new if d.rule != INCOMPLETE)
    found = listed(counted(counts[severity], noun) for severity, noun in _NOUNS.items() if counts[severity])
    sentences = []
    if results:
        unfinished = sum(not result.complete for result in results)
        silenced = sum(bool(faults_of(m, r) or switch_of(m, r)) for r in results if r.ok for m in r.models)
        nothing = "nothing so far" if unfinished else "nothing to report" if silenced else "no problems"
        sentences.append(f"Found {found or nothing} in {counted(len(results), 'file')}.")
        if silenced:
            sentences.append(f"Faults remain in {counted(silenced, 'model')}, with no error or warning.")
        if unfinished:
            sentences.append(f"The check of {counted(unfinished, 'file')} is incomplete.")
    if skips := sum(isinstance(outcome, Failure) and outcome.is_skip for outcome in outcomes):
        sentences.append(f"Passed over {counted(skips, 'file')} in a format that is not read.")
    if failures := len(outcomes) - len(results) - skips:
        sentences.append(f"{counted(failures, 'path')} could not be checked.")
    return " ".join(sentences) or "No file was left to check."
