"""A timed run on a processor, which explains a late task. `gantt.py` draws it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from skillset_ls.text.spans import Span


@dataclass(frozen=True, slots=True)
class Bar:
    """What one task does for a stretch of time."""

    task: str
    kind: Literal["running", "blocked", "queued"]
    """A blocked task waits for a lock or a message, and a queued one for a core."""
    start: float
    end: float
    core: int | None
    """From 0. None if the task has no core meanwhile, and then the bar is drawn in the task's own row."""
    label: str
    span: Span
    detail: str = ""
    """Words that complete the label in a tooltip, such as `waits for port 'pose'`."""
    is_cause: bool = False
    """The bar is one of those that make the task late."""


@dataclass(frozen=True, slots=True)
class Milestone:
    task: str
    kind: Literal["release", "deadline"]
    time: float


@dataclass(frozen=True, slots=True)
class Schedule:
    subject: str
    """The task or deadline whose worst case this is. `export --task` chooses by it."""
    title: str
    unit: str
    """The unit of every time in the schedule, such as `ms`."""
    cores: int
    bars: tuple[Bar, ...]
    milestones: tuple[Milestone, ...] = ()
    overrun: tuple[float, float] | None = None
    """From the deadline that is missed to the end of the late work."""

    def with_spans(self, moved: Callable[[Span], Span]) -> "Schedule":
        return replace(self, bars=tuple(replace(bar, span=moved(bar.span)) for bar in self.bars))


def time_text(time: float) -> str:
    """A time without an exponent or needless zeros."""
    return f"{time:.6f}".rstrip("0").removesuffix(".")
