"""Results, in lines and columns."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypedDict

from skillset_ls.diagnostics.findings import Change, Finding
from skillset_ls.diagnostics.report import FieldValue, Report, states_in
from skillset_ls.diagnostics.rules import INCOMPLETE, RULES, Rule, Severity
from skillset_ls.text.files import absolute
from skillset_ls.text.spans import LineIndex, Position, SourceFile, Span


class Range(NamedTuple):
    start: Position
    end: Position
    """The position just after the last character."""


@dataclass(frozen=True, slots=True)
class _InFile:
    path: str | None = field(default=None, kw_only=True)
    """The file that `range` is in, if that is not the checked file."""


class _Location(TypedDict):
    range: Range
    path: str | None


@dataclass(frozen=True, slots=True)
class Related(_InFile):
    message: str
    range: Range


@dataclass(frozen=True, slots=True)
class TraceStep(_InFile):
    step: str
    range: Range
    description: str
    changes: tuple[Change, ...]


@dataclass(frozen=True, slots=True)
class Edit(_InFile):
    range: Range
    new_text: str


@dataclass(frozen=True, slots=True)
class Fix:
    title: str
    edits: tuple[Edit, ...]
    preferred: bool


@dataclass(frozen=True, slots=True)
class Diagnostic(_InFile):
    code: str
    severity: Severity
    message: str
    range: Range
    related: tuple[Related, ...]
    trace: tuple[TraceStep, ...]
    fixes: tuple[Fix, ...]
    loop_start: int | None = None
    """If the trace ends in a loop that repeats for ever, the index of the loop's first step."""
    group: str | None = None
    """The heading under which the text report counts this hint, in place of listing it."""

    @property
    def rule(self) -> Rule:
        return RULES[self.code]


@dataclass(frozen=True, slots=True)
class Model(_InFile):
    name: str
    range: Range
    complete: bool
    fields: Mapping[str, FieldValue]
    """The verdicts, as in the JSON report. One that was not reached is None."""

    @property
    def states(self) -> int | None:
        return states_in(self.fields)


@dataclass(frozen=True, slots=True)
class FileResult:
    path: str
    language: str
    text: str = field(repr=False)
    diagnostics: tuple[Diagnostic, ...]
    models: tuple[Model, ...]
    other_texts: Mapping[str, str] = field(default_factory=dict, repr=False)
    """The text of each other file that a location is in, by its `path`."""

    @property
    def complete(self) -> bool:
        # A limit can also end a check before it knows of any model.
        cut_short = any(diagnostic.rule == INCOMPLETE for diagnostic in self.diagnostics)
        return not cut_short and all(model.complete for model in self.models)

    @property
    def ok(self) -> bool:
        """The check was complete, and found no error or warning."""
        return self.complete and not any(diagnostic.severity.fails for diagnostic in self.diagnostics)


@dataclass(frozen=True, slots=True)
class AppliedFix:
    code: str
    """The code of the finding that the fix mends."""
    title: str
    position: Position
    """Where the fix's first edit lies in the fixed text."""


@dataclass(frozen=True, slots=True)
class FixResult:
    original: str = field(repr=False)
    applied: tuple[AppliedFix, ...]
    remaining: FileResult
    """The check of the fixed text."""
    stopped_by: str | None
    """The limit or crash that ended the search for fixes, if one did."""

    @property
    def text(self) -> str:
        return self.remaining.text


def result_of(path: str, language: str, text: str, report: Report) -> FileResult:
    lines = LineIndex(text)
    other_texts: dict[str, str] = {}

    @cache
    def path_of(file: SourceFile) -> str:
        other = _written_like(path, file.path)
        other_texts[other] = file.text
        return other

    def at(span: Span) -> _Location:
        index = span.file.lines if span.file else lines
        where = Range(index.position(span.start), index.position(span.end))
        return {"range": where, "path": path_of(span.file) if span.file else None}

    def diagnostic(finding: Finding) -> Diagnostic:
        return Diagnostic(
            finding.code,
            finding.severity,
            finding.message,
            **at(finding.span),
            related=tuple(Related(related.message, **at(related.span)) for related in finding.related),
            trace=tuple(
                TraceStep(s.step, **at(s.span), description=s.description, changes=s.changes)
                for s in finding.trace
            ),
            fixes=tuple(
                Fix(f.title, tuple(Edit(**at(e.span), new_text=e.new_text) for e in f.edits), f.preferred)
                for f in finding.fixes
            ),
            loop_start=finding.loop_start,
            group=finding.group if finding.severity is Severity.HINT else None,
        )

    models = tuple(Model(m.name, **at(m.span), complete=m.complete, fields=m.fields) for m in report.models)
    return FileResult(path, language, text, tuple(map(diagnostic, report.findings)), models, other_texts)


def _written_like(checked: str, other: Path) -> str:
    """The path of another file: absolute if the checked file's is, and otherwise from the same folder."""
    try:
        relative = os.path.relpath(other, absolute(Path(checked)).parent)
    except (OSError, ValueError):  # The current folder is gone, or the file is on another drive.
        return str(other)
    prefix = checked[:2] if checked.startswith(("./", ".\\")) else ""
    return prefix + os.path.normpath(Path(checked).parent / relative)
