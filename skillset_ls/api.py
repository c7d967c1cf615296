"""The Python API: checks, and their results in lines and columns. `skillset_ls` exports the public names."""

import logging
import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Self

from skillset_ls.registry import LANGUAGES, Entry, language_of
from skillset_ls.source.budget import DEFAULT_MEGABYTES, DEFAULT_SECONDS
from skillset_ls.source.decoding import MAX_BYTES, TOO_LARGE, read_source
from skillset_ls.source.decoding import InputError as InputError
from skillset_ls.source.findings import Change as Change
from skillset_ls.source.findings import Finding
from skillset_ls.source.findings import Severity as Severity
from skillset_ls.source.report import FieldValue, Report
from skillset_ls.source.text import LineIndex, Span
from skillset_ls.source.text import Position as Position
from skillset_ls.source.wording import listed
from skillset_ls.worker.client import Worker, WorkerFailed
from skillset_ls.worker.job import Job

OnProgress = Callable[[str], None]

# Results already say what the worker logs, and without a handler Python would print it too.
logging.getLogger("skillset_ls").addHandler(logging.NullHandler())


class CheckFailed(Exception):
    """The process that runs the check ended before it had any result."""


class Range(NamedTuple):
    start: Position
    end: Position
    """Exclusive."""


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
        cut_short = any(diagnostic.code == "incomplete" for diagnostic in self.diagnostics)
        return not cut_short and all(model.complete for model in self.models)

    @property
    def ok(self) -> bool:
        """The check was complete, and found no error or warning."""
        return self.complete and not any(diagnostic.severity.fails for diagnostic in self.diagnostics)


class Checker:
    """Runs checks one after another in one worker process. The limits apply to each check."""

    def __init__(self, *, timeout: float = DEFAULT_SECONDS, max_memory: int = DEFAULT_MEGABYTES) -> None:
        for name, limit in ("timeout", timeout), ("max_memory", max_memory):
            if not 0 < limit < math.inf:
                raise ValueError(f"{name} must be a finite number above 0, not {limit!r}")
        self._timeout = timeout
        self._max_memory = max_memory
        self._worker: Worker | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        if self._worker:
            self._worker.close()
        self._worker = None

    def check_file(
        self, path: str | os.PathLike[str], *, on_progress: OnProgress | None = None
    ) -> FileResult:
        language, text = load(Path(path))
        return self._check(os.fspath(path), language.name, text, on_progress)

    def check_text(
        self, text: str, *, language: str = "skillset", on_progress: OnProgress | None = None
    ) -> FileResult:
        if language not in LANGUAGES:
            raise ValueError(f"language must be {listed(map(repr, LANGUAGES), 'or')}, not {language!r}")
        if len(text) > MAX_BYTES:
            raise InputError(TOO_LARGE)
        return self._check("<text>", language, text.removeprefix("\ufeff"), on_progress)

    def _check(self, path: str, language: str, text: str, on_progress: OnProgress | None) -> FileResult:
        job = Job(language, text, self._timeout, self._max_memory)
        self._worker = self._worker or Worker()
        try:
            report = self._worker.run(job, on_progress=on_progress)
        except WorkerFailed as error:
            raise CheckFailed(str(error)) from error
        return result_of(path, language, text, report)


def check_file(
    path: str | os.PathLike[str], *, timeout: float = DEFAULT_SECONDS, max_memory: int = DEFAULT_MEGABYTES
) -> FileResult:
    """Checks a file, within `timeout` seconds and `max_memory` MB. Raises InputError or CheckFailed."""
    with Checker(timeout=timeout, max_memory=max_memory) as checker:
        return checker.check_file(path)


def check_text(
    text: str,
    *,
    language: str = "skillset",
    timeout: float = DEFAULT_SECONDS,
    max_memory: int = DEFAULT_MEGABYTES,
) -> FileResult:
    """As `check_file`, for a program in a string."""
    with Checker(timeout=timeout, max_memory=max_memory) as checker:
        return checker.check_text(text, language=language)


def load(path: Path) -> tuple[Entry, str]:
    """The file's language and text."""
    text = read_source(path).text
    language = language_of(path)
    if language is None:
        raise InputError(f"The language is unknown, since the name does not end in {known_suffixes()}.")
    return language, text


def known_suffixes() -> str:
    suffixes = [suffix for entry in LANGUAGES.values() for suffix in entry.suffixes]
    return listed(suffixes, "or", most=len(suffixes))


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
        )

    models = tuple(Model(m.name, at(m.span), m.complete, m.fields) for m in report.models)
    return FileResult(path, language, text, tuple(map(diagnostic, report.findings)), models)
