"""What a check tells the user."""

from dataclasses import dataclass
from enum import StrEnum

from skillset_ls.text.spans import Edit, Span

LOOP_MARK = " [the loop starts here]"


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"

    @property
    def fails(self) -> bool:
        """Whether a finding of this severity makes `check` fail."""
        return self in (Severity.ERROR, Severity.WARNING)


@dataclass(frozen=True, slots=True)
class Related:
    message: str
    span: Span
    shares_fault: bool = False
    """The finding holds of this place too, and stands for both."""


@dataclass(frozen=True, slots=True)
class Change:
    """What one step did to a resource or a skill."""

    name: str
    before: str
    after: str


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
        changes = ", ".join(f"{c.name}: {c.before} -> {c.after}" for c in self.changes)
        return f"{self.description} ({changes})" if changes else self.description


@dataclass(frozen=True, slots=True)
class Fix:
    """An edit that was verified by checking the edited text."""

    title: str
    edits: tuple[Edit, ...]
    preferred: bool = False
    """Safe to apply without asking: it leaves the design as it is."""


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    severity: Severity
    message: str
    span: Span
    related: tuple[Related, ...] = ()
    trace: tuple[TraceStep, ...] = ()
    fixes: tuple[Fix, ...] = ()
    subject: str = ""
    """What the finding is about, with no position in it, so that it can be recognised after an edit."""
    loop_start: int | None = None
    """If the trace ends in a loop that repeats for ever, the index of the loop's first step."""

    @property
    def key(self) -> tuple[str, str]:
        return self.code, self.subject
