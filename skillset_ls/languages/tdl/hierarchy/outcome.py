"""What the check of one task showed. It holds no positions and no diagrams, so it outlives edits."""

from dataclasses import dataclass
from typing import NamedTuple

from skillset_ls.languages.tdl.model import Site
from skillset_ls.languages.tdl.net.flag_rules import Link
from skillset_ls.languages.tdl.net.summary import EndlessCause, Summary
from skillset_ls.languages.tdl.net.translate import StepLabel


class Victim(NamedTuple):
    """A spawn that can be held up for good."""

    site: Site
    shown: str
    is_always: bool


Trace = tuple[tuple[str, StepLabel], ...]


class WaitCycle(NamedTuple):
    links: tuple[Link, ...]
    """The wait that is most likely the mistake comes first."""
    is_certain: bool
    """Whether every path through the task runs into the cycle."""
    victims: tuple[Victim, ...]
    trace: Trace
    ran: tuple[str, ...]
    """The tasks that complete on the trace, in order."""


class Blocker(NamedTuple):
    """Something that never ends by its own nature, and what waits for it."""

    site: Site
    shown: str
    """The subtask's name, as messages show it. Empty if it is the body itself that never ends."""
    endless: EndlessCause | None
    """Why it never ends. None if a fault inside the subtask is to blame."""
    is_certain: bool
    links: tuple[Link, ...]
    """The constraints that wait for it directly."""
    victims: tuple[Victim, ...]
    trace: Trace
    is_reported: bool


@dataclass(frozen=True, slots=True)
class Outcome:
    summary: Summary
    states: int
    places: int
    transitions: int
    cycles: tuple[WaitCycle, ...] = ()
    blockers: tuple[Blocker, ...] = ()

    @property
    def has_own_fault(self) -> bool:
        return bool(self.cycles) or any(blocker.is_reported for blocker in self.blockers)
