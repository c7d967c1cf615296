"""One run of a task set, and what each task does in it from when to when."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import count
from typing import Literal, NamedTuple

from skillset_ls.engine.periodic.steps import Event

Kind = Literal["queued", "blocked", "running"]


class Stretch(NamedTuple):
    task: int
    kind: Kind
    start: Fraction
    end: Fraction
    core: int | None
    segment: int | None
    """The one that runs, or is waited for. None in the queue."""
    joined: Fraction
    """When its cycle joined the queue."""

    def overlap(self, other: "Stretch") -> Fraction:
        return max(Fraction(0), min(self.end, other.end) - max(self.start, other.start))


class Run(NamedTuple):
    """It begins at time 0."""

    events: list[tuple[Fraction, Event]]
    end: Fraction
    last_segments: Mapping[int, int]
    """By task, the segment that it runs or waits for at the end."""

    def stretches(self) -> list[Stretch]:
        """In the order of their starts. A wait that takes no time is left out."""
        found: list[Stretch] = []
        current: dict[int, int] = {}
        for time, (kind, task, segment) in self.events:
            if kind == "join":
                new = Stretch(task, "queued", time, self.end, None, None, time)
            else:
                old = found[current[task]] = found[current[task]]._replace(end=time)
                new = old._replace(kind="blocked", start=time, end=self.end, segment=None)
            if kind == "dispatch":
                taken = {found[index].core for index in current.values()}
                new = new._replace(core=next(core for core in count() if core not in taken))
            elif kind == "start":
                found[current[task]] = old._replace(segment=segment)
                new = new._replace(kind="running", segment=segment)
            elif kind == "finish":
                del current[task]
                continue
            current[task] = len(found)
            found.append(new)
        for task, index in current.items():
            if found[index].kind == "blocked":
                found[index] = found[index]._replace(segment=self.last_segments[task])
        return [stretch for stretch in found if stretch.end > stretch.start or stretch.kind == "running"]
