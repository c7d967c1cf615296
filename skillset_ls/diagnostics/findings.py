"""What a check tells the user."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from skillset_ls.diagnostics.rules import Rule, Severity
from skillset_ls.diagnostics.schedule import Schedule
from skillset_ls.text.spans import Edit, Span

LOOP_MARK = " [the loop starts here]"


@dataclass(frozen=True, slots=True)
class Related:
    message: str
    span: Span
    shares_fault: bool = False
    """The same fault is at this place too, and the one finding reports both."""


@dataclass(frozen=True, slots=True)
class Change:
    """What one step did to one part of the state."""

    name: str
    before: str
    after: str


def step_summary(description: str, changes: Iterable[Change]) -> str:
    changed = ", ".join(f"{c.name}: {c.before} -> {c.after}" for c in changes)
    return f"{description} ({changed})" if changed else description


@dataclass(frozen=True, slots=True)
class TraceStep:
    step: str
    """The step's id, such as `go_to.start`."""
    span: Span
    description: str
    """The step in the user's words, such as `go_to starts`."""
    changes: tuple[Change, ...] = ()

    @property
    def summary(self) -> str:
        return step_summary(self.description, self.changes)


@dataclass(frozen=True, slots=True)
class Fix:
    """An edit that was verified by checking the edited text."""

    title: str
    edits: tuple[Edit, ...]
    preferred: bool = False
    """Safe to apply without asking: it leaves the design as it is."""


@dataclass(frozen=True, slots=True)
class Finding:
    rule: Rule
    message: str
    span: Span
    related: tuple[Related, ...] = ()
    trace: tuple[TraceStep, ...] = ()
    fixes: tuple[Fix, ...] = ()
    subject: str = ""
    """What the finding is about, with no position in it, so that it can be recognised after an edit."""
    loop_start: int | None = None
    """If the trace ends in a loop that repeats for ever, the index of the loop's first step."""
    suggestion: str | None = None
    """The word that the message proposes in place of the text at `span`."""
    severity_override: Severity | None = None
    group: str | None = None
    """For a hint that comes in numbers, what a report may count in its place: `guards that never fail`."""
    spares_model: bool = False
    """The error lies beside its model, as in a property, so the model is checked all the same."""
    is_advisory: bool = False
    """It comes from a second check that the user did not ask for, so it changes no exit code."""
    schedule: Schedule | None = None
    """For a finding about time on a processor, the run that `trace` lists, as bars by core."""

    @property
    def code(self) -> str:
        return self.rule.code

    @property
    def severity(self) -> Severity:
        return self.severity_override or self.rule.severity

    @property
    def prevents_check(self) -> bool:
        return self.severity is Severity.ERROR and not self.rule.can_be_silenced and not self.spares_model

    @property
    def key(self) -> tuple[str, str]:
        return self.code, self.subject

    def with_severity(self, severity: Severity) -> "Finding":
        if severity is self.severity:
            return self
        return replace(self, severity_override=None if severity is self.rule.severity else severity)

    def with_spans(self, move: Callable[[Span], Span]) -> "Finding":
        """The finding in another version of its text. Fixes hold for one text only, so they are dropped."""
        return replace(
            self,
            span=move(self.span),
            related=tuple(replace(note, span=move(note.span)) for note in self.related),
            trace=tuple(replace(step, span=move(step.span)) for step in self.trace),
            schedule=self.schedule and self.schedule.with_spans(move),
            fixes=(),
        )


def in_text_order(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Those in the document itself come first, and then those of each other file."""
    return tuple(sorted(findings, key=lambda finding: finding.span.sort_key))
