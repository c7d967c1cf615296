"""Results, in lines and columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Change, Finding
from skillset_ls.diagnostics.report import FieldValue, Report
from skillset_ls.diagnostics.rules import INCOMPLETE, Severity
from skillset_ls.text.spans import LineIndex, Position, Span


class Range(NamedTuple):
    start: Position
    end: Position
    """The position just after the last character."""


@dataclass(frozen=True, slots=True)
class Related:
    message: str
    range: Range


@dataclass(frozen=True, slots=True)
class TraceStep:
    step: str
    range: Range
    description: str
    changes: tuple[Change, ...]


@dataclass(frozen=True, slots=True)
class Edit:
    range: Range
    new_text: str


@dataclass(frozen=True, slots=True)
class Fix:
    title: str
    edits: tuple[Edit, ...]
    preferred: bool


@dataclass(frozen=True, slots=True)
class Diagnostic:
    code: str
    severity: Severity
    message: str
    range: Range
    related: tuple[Related, ...]
    trace: tuple[TraceStep, ...]
    fixes: tuple[Fix, ...]
    loop_start: int | None = None
    """If the trace ends in a loop that repeats for ever, the index of the loop's first step."""


@dataclass(frozen=True, slots=True)
class Model:
    name: str
    range: Range
    complete: bool
    fields: Mapping[str, FieldValue]
    """The verdicts, as in the JSON report. One that was not reached is None."""

    @property
    def states(self) -> int | None:
        count = self.fields.get("states")
        return int(count) if isinstance(count, str | int) else None


@dataclass(frozen=True, slots=True)
class FileResult:
    path: str
    language: str
    text: str = field(repr=False)
    diagnostics: tuple[Diagnostic, ...]
    models: tuple[Model, ...]

    @property
    def complete(self) -> bool:
        # A limit can also end a check before it knows of any model.
        cut_short = any(diagnostic.code == INCOMPLETE.code for diagnostic in self.diagnostics)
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

    def at(span: Span) -> Range:
        return Range(lines.position(span.start), lines.position(span.end))

    def diagnostic(finding: Finding) -> Diagnostic:
        return Diagnostic(
            finding.code,
            finding.severity,
            finding.message,
            at(finding.span),
            tuple(Related(related.message, at(related.span)) for related in finding.related),
            tuple(TraceStep(s.step, at(s.span), s.description, s.changes) for s in finding.trace),
            tuple(
                Fix(fix.title, tuple(Edit(at(e.span), e.new_text) for e in fix.edits), fix.preferred)
                for fix in finding.fixes
            ),
            finding.loop_start,
        )

    models = tuple(Model(m.name, at(m.span), m.complete, m.fields) for m in report.models)
    return FileResult(path, language, text, tuple(map(diagnostic, report.findings)), models)
