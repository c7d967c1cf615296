"""The report for people, laid out as rustc's and Ruff's."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import TextIO

from skillset_ls.api import Diagnostic, FileResult, Fix, Related, Severity
from skillset_ls.cli.formats.phrases import totals, trace_lines
from skillset_ls.cli.formats.snippet import snippet
from skillset_ls.cli.formats.verdict import switch_of, verdict
from skillset_ls.cli.outcome import Failure, Outcome, without_repeats
from skillset_ls.cli.terminal import BLUE, BOLD, CYAN, GREEN, RED, YELLOW, Style
from skillset_ls.diagnostics.options import CONFIGURATION_NAME
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.text.english import counted
from skillset_ls.text.spans import LineIndex

_COLOURS = {Severity.ERROR: RED, Severity.WARNING: YELLOW, Severity.INFORMATION: CYAN, Severity.HINT: GREEN}
_MAX_RELATED = 5


def write(outcomes: Iterable[Outcome], stream: TextIO, *, all_hints: bool = False) -> None:
    style = Style.of(stream)
    seen, fixable = [], 0
    for outcome, diagnostics in without_repeats(outcomes):
        seen.append(outcome)
        fixable += sum(any(fix.preferred for fix in diagnostic.fixes) for diagnostic in diagnostics)
        if isinstance(outcome, Failure):
            stream.write(failure_text(outcome, style) + "\n")
        else:
            stream.write(
                diagnostics_text(outcome, (d for d in diagnostics if all_hints or not d.group), style)
            )
            stream.writelines(() if all_hints else _folded_hints(outcome.path, diagnostics, style))
        stream.flush()
    for outcome in seen:
        if isinstance(outcome, FileResult):
            stream.write(summary_text(outcome, style))
    print(style.paint(totals(seen), BOLD), file=stream)
    switches = (switch_of(m, each) for each in seen if isinstance(each, FileResult) for m in each.models)
    for option, value, title in dict.fromkeys(filter(None, switches)):
        setting = f'{option.name} = "{value}" in {CONFIGURATION_NAME}'
        print(f"{title}: use '--{option.name} {value}', or set {setting}.", file=stream)
    if fixable:
        print(f"'skillset-ls fix' can mend {counted(fixable, 'finding')}.", file=stream)


def failure_text(failure: Failure, style: Style) -> str:
    label = style.paint("note", CYAN) if failure.is_skip else style.paint("error", RED)
    return f"{label}: {style.safe(f'{failure.path}: {failure.message}')}\n"


def refuse(failure: Failure) -> int:
    """Prints the failure that ends a command, and returns its exit code."""
    sys.stderr.write(failure_text(failure, Style.of(sys.stderr)))
    return failure.exit_code


def diagnostics_text(result: FileResult, diagnostics: Iterable[Diagnostic], style: Style) -> str:
    lines_of = cache(lambda path: LineIndex(result.other_texts[path] if path else result.text))
    blocks = (_diagnostic(d, result.path, lines_of(d.path), style) for d in diagnostics)
    return "".join("\n".join(block) + "\n\n" for block in blocks)


def brief_text(checked: str, diagnostics: Iterable[Diagnostic], style: Style) -> str:
    """A line for each finding that keeps the file from passing, and for each of its fixes."""
    lines = []
    for diagnostic in diagnostics:
        if diagnostic.severity.fails or diagnostic.rule == INCOMPLETE:
            place = _place(diagnostic, checked, style)
            lines.append(f"{place}: {_heading(diagnostic, style)}: {style.safe(diagnostic.message)}\n")
            lines += (f"  = {_label(fix)}: {style.safe(fix.title)}\n" for fix in diagnostic.fixes)
    return "".join(lines)


def summary_text(result: FileResult, style: Style) -> str:
    """A line for each model, with its verdict."""
    lines = [
        f"{style.paint(style.safe(_short(m.name)), BOLD)}: {verdict(m, result, style)}" for m in result.models
    ]
    no_model = "no model was checked" if result.complete else style.paint("incomplete", YELLOW)
    return "".join(f"{style.safe(result.path)}: {line}\n" for line in lines or [no_model])


def _folded_hints(checked: str, diagnostics: Sequence[Diagnostic], style: Style) -> Iterator[str]:
    counts = Counter((_heading(d, style), d.group) for d in diagnostics if d.group)
    for (heading, group), count in counts.items():
        yield f"{heading}: {style.safe(checked)}: {group}: {count:,}. List them with --all-hints.\n\n"


def _heading(diagnostic: Diagnostic, style: Style) -> str:
    return style.paint(f"{diagnostic.severity}[{diagnostic.code}]", _COLOURS[diagnostic.severity])


def _place(item: Diagnostic | Related, checked: str, style: Style) -> str:
    return f"{style.safe(item.path or checked)}:{item.range.start.line}:{item.range.start.column}"


def _label(fix: Fix) -> str:
    return "fix" if fix.preferred else "possible fix"


def _diagnostic(diagnostic: Diagnostic, checked: str, lines: LineIndex, style: Style) -> Iterator[str]:
    colour = _COLOURS[diagnostic.severity]
    margin = " " * len(str(diagnostic.range.end.line))

    def note(label: str, text: str) -> str:
        return f"{margin} {style.paint('=', BLUE)} {style.paint(label, BOLD)}: {text}"

    yield f"{_heading(diagnostic, style)}: {style.paint(style.safe(diagnostic.message), BOLD)}"
    yield f"{margin}{style.paint('-->', BLUE)} {_place(diagnostic, checked, style)}"
    yield f"{margin} {style.paint('|', BLUE)}"
    yield from snippet(lines, diagnostic.range, len(margin), colour, style)

    # A count in place of a single location would save nothing.
    shown = _MAX_RELATED if len(diagnostic.related) > _MAX_RELATED + 1 else len(diagnostic.related)
    for related in diagnostic.related[:shown]:
        yield note("note", f"{_place(related, checked, style)}: {style.safe(related.message)}")
    if hidden := len(diagnostic.related) - shown:
        yield note("note", f"and {hidden:,} more locations, which --format json lists")

    if diagnostic.trace:
        yield note("trace", "from the initial state")
        digits = len(str(len(diagnostic.trace)))
        line_digits = max(len(str(step.range.start.line)) for step in diagnostic.trace)
        leaves_file = any(step.path != diagnostic.path for step in diagnostic.trace)
        places = [
            f"{style.safe(s.path or checked)}:{s.range.start.line}"
            if leaves_file
            else f"line {s.range.start.line:>{line_digits}}"
            for s in diagnostic.trace
        ]
        room = max(map(len, places))
        heads = [f"{n:>{digits}}. {style.paint(p.ljust(room), BLUE)}" for n, p in enumerate(places, 1)]
        steps = trace_lines(diagnostic, lambda index, text: f"{heads[index]}  {style.safe(text)}")
        yield from (f"{margin}     {line}" for line in steps)
    for fix in diagnostic.fixes:
        yield note(_label(fix), style.safe(fix.title))


def _short(name: str) -> str:
    """A tool may name a composed model after all its parts."""
    return name if len(name) <= 120 else f"{name[:100]}..."
