"""Workflow commands, which GitHub Actions shows as annotations on the code."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TextIO

from skillset_ls.api import Diagnostic, Related, Severity, TraceStep
from skillset_ls.cli.formats.phrases import totals, trace_lines
from skillset_ls.cli.outcome import Failure, Outcome, without_repeats
from skillset_ls.cli.terminal import Style

_LEVELS = {Severity.ERROR: "error", Severity.WARNING: "warning"}
_MESSAGE_ESCAPES = {"%": "%25", "\r": "%0D", "\n": "%0A"}
_IN_MESSAGE = str.maketrans(_MESSAGE_ESCAPES)
_IN_PROPERTY = str.maketrans({**_MESSAGE_ESCAPES, ":": "%3A", ",": "%2C"})


def write(outcomes: Iterable[Outcome], stream: TextIO) -> None:
    style = Style.of(stream)
    seen = []
    for outcome, diagnostics in without_repeats(outcomes):
        seen.append(outcome)
        if isinstance(outcome, Failure):
            file = _in_repository(outcome.path)
            level, message = "notice" if outcome.is_skip else "error", f"{file}: {outcome.message}"
            stream.write(_command(level, {"file": file, "title": "skillset-ls"}, message, style))
        stream.writelines(_annotation(diagnostic, outcome.path, style) for diagnostic in diagnostics)
        stream.flush()
    print(totals(seen), file=stream)


def _annotation(diagnostic: Diagnostic, checked: str, style: Style) -> str:
    def place(item: Related | TraceStep) -> str:
        where = "Line " if item.path == diagnostic.path else f"{_in_repository(item.path or checked)}:"
        return f"{where}{item.range.start.line}: "

    def step_line(index: int, text: str) -> str:
        step = diagnostic.trace[index]
        return f"{index + 1}. {'' if step.path == diagnostic.path else place(step)}{text}"

    file, (start, end) = _in_repository(diagnostic.path or checked), diagnostic.range
    properties: dict[str, object] = {"file": file, "line": start.line, "endLine": end.line}
    # GitHub takes columns only within one line.
    if start.line == end.line:
        properties |= {"col": start.column, "endColumn": end.column}
    properties["title"] = f"skillset-ls ({diagnostic.code})"
    # The job's log shows the message alone, so it names the place too.
    lines = [f"{file}:{start.line}:{start.column}: {diagnostic.message}"]
    lines += (place(related) + related.message for related in diagnostic.related)
    if diagnostic.trace:
        lines.append("Trace from the initial state:")
        lines += trace_lines(diagnostic, step_line)
    return _command(_LEVELS.get(diagnostic.severity, "notice"), properties, "\n".join(lines), style)


def _command(level: str, properties: Mapping[str, object], message: str, style: Style) -> str:
    settings = ",".join(f"{name}={str(value).translate(_IN_PROPERTY)}" for name, value in properties.items())
    return style.safe(f"::{level} {settings}::{message.translate(_IN_MESSAGE)}") + "\n"


def _in_repository(path: str) -> str:
    """GitHub looks a file up from the repository's root, whichever folder the step runs in."""
    root = Path(os.path.realpath(os.environ.get("GITHUB_WORKSPACE", ".")))
    real = Path(os.path.realpath(path))
    return (real.relative_to(root) if real.is_relative_to(root) else Path(path)).as_posix()
