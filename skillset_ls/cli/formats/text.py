"""The report for people, laid out as rustc's and Ruff's."""

from collections.abc import Iterable, Iterator
from typing import TextIO

from skillset_ls.api import Diagnostic, FileResult, Fix, Range, Severity
from skillset_ls.cli.formats.phrases import totals, trace_lines
from skillset_ls.cli.formats.snippet import snippet
from skillset_ls.cli.formats.verdict import verdict
from skillset_ls.cli.outcome import Failure, Outcome
from skillset_ls.cli.terminal import BLUE, BOLD, CYAN, GREEN, RED, YELLOW, Style
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.text.english import counted
from skillset_ls.text.spans import LineIndex

_COLOURS = {Severity.ERROR: RED, Severity.WARNING: YELLOW, Severity.INFORMATION: CYAN, Severity.HINT: GREEN}
_MAX_RELATED = 5


def write(outcomes: Iterable[Outcome], stream: TextIO) -> None:
    style = Style.of(stream)
    seen = []
    for outcome in outcomes:
        seen.append(outcome)
        if isinstance(outcome, Failure):
            stream.write(failure_text(outcome, style) + "\n")
        else:
            stream.write(diagnostics_text(outcome, style))
        stream.flush()
    for outcome in seen:
        if isinstance(outcome, FileResult):
            stream.write(summary_text(outcome, style))
    print(style.paint(totals(seen), BOLD), file=stream)
    diagnostics = (d for outcome in seen if isinstance(outcome, FileResult) for d in outcome.diagnostics)
    if fixable := sum(any(fix.preferred for fix in diagnostic.fixes) for diagnostic in diagnostics):
        print(f"'skillset-ls fix' can mend {counted(fixable, 'finding')}.", file=stream)


def failure_text(failure: Failure, style: Style) -> str:
    return f"{style.paint('error', RED)}: {style.safe(f'{failure.path}: {failure.message}')}\n"


def diagnostics_text(result: FileResult, style: Style) -> str:
    lines = LineIndex(result.text)
    path = style.safe(result.path)
    return "".join("\n".join(_diagnostic(d, path, lines, style)) + "\n\n" for d in result.diagnostics)


def brief_text(result: FileResult, style: Style) -> str:
    """A line for each finding that keeps the file from passing, and for each of its fixes."""
    lines = []
    for diagnostic in result.diagnostics:
        if diagnostic.severity.fails or diagnostic.code == INCOMPLETE.code:
            line, column = diagnostic.range.start
            place = f"{style.safe(result.path)}:{line}:{column}"
            lines.append(f"{place}: {_heading(diagnostic, style)}: {style.safe(diagnostic.message)}\n")
            lines += (f"  = {_label(fix)}: {style.safe(fix.title)}\n" for fix in diagnostic.fixes)
    return "".join(lines)


def summary_text(result: FileResult, style: Style) -> str:
    return "".join(f"{line}\n" for line in _summary(result, style))


def _heading(diagnostic: Diagnostic, style: Style) -> str:
    return style.paint(f"{diagnostic.severity}[{diagnostic.code}]", _COLOURS[diagnostic.severity])


def _label(fix: Fix) -> str:
    return "fix" if fix.preferred else "possible fix"


def _diagnostic(diagnostic: Diagnostic, path: str, lines: LineIndex, style: Style) -> Iterator[str]:
    colour = _COLOURS[diagnostic.severity]
    margin = " " * len(str(diagnostic.range.end.line))

    def place(where: Range) -> str:
        return f"{path}:{where.start.line}:{where.start.column}"

    def note(label: str, text: str) -> str:
        return f"{margin} {style.paint('=', BLUE)} {style.paint(label, BOLD)}: {text}"

    yield f"{_heading(diagnostic, style)}: {style.paint(style.safe(diagnostic.message), BOLD)}"
    yield f"{margin}{style.paint('-->', BLUE)} {place(diagnostic.range)}"
    yield f"{margin} {style.paint('|', BLUE)}"
    yield from snippet(lines, diagnostic.range, len(margin), colour, style)

    # A count in place of a single location would save nothing.
    shown = _MAX_RELATED if len(diagnostic.related) > _MAX_RELATED + 1 else len(diagnostic.related)
    for related in diagnostic.related[:shown]:
        yield note("note", f"{place(related.range)}: {style.safe(related.message)}")
    if hidden := len(diagnostic.related) - shown:
        yield note("note", f"and {hidden:,} more locations, which --format json lists")

    if diagnostic.trace:
        yield note("trace", "from the initial state")
        digits = len(str(len(diagnostic.trace)))
        line_digits = max(len(str(step.range.start.line)) for step in diagnostic.trace)

        def step_line(index: int, text: str) -> str:
            line = style.paint(f"line {diagnostic.trace[index].range.start.line:>{line_digits}}", BLUE)
            return f"{index + 1:>{digits}}. {line}  {style.safe(text)}"

        yield from (f"{margin}     {line}" for line in trace_lines(diagnostic, step_line))
    for fix in diagnostic.fixes:
        yield note(_label(fix), style.safe(fix.title))


def _summary(result: FileResult, style: Style) -> Iterator[str]:
    path = style.safe(result.path)
    for model in result.models:
        yield f"{path}: {style.paint(style.safe(model.name), BOLD)}: {verdict(model, result, style)}"
    if not result.models:
        yield f"{path}: {'no model was checked' if result.complete else style.paint('incomplete', YELLOW)}"
