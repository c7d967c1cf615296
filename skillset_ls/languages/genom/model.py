"""The components of a document, with their names resolved and their constants evaluated.

Times are exact, and in microseconds. A `span` is where a name is written, and an `extent` covers a whole
declaration. Codels, activities, tasks and services compare by identity.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Literal, NamedTuple

from skillset_ls.graphs import reachable
from skillset_ls.text.spans import Span

START, STOP, ETHER = "start", "stop", "ether"
ALL_SERVICES = "all"
ANY_INDEX = "[?]"
"""The step of an ids path whose index has no known value."""


class Name(NamedTuple):
    text: str
    span: Span


class Time(NamedTuple):
    microseconds: Fraction | None
    """None if it needs a constant from a missing file, or has an error."""
    span: Span
    """The expression with its unit."""


class Access(NamedTuple):
    """A port or a part of the ids, which a codel locks for as long as it runs."""

    component: str | None
    """The owner of the ids. None for a port, since ports of one name are taken to be connected."""
    path: tuple[str, ...]
    """A port's name, or steps such as `("body", "J", "[2]")`. The whole ids has none."""
    writes: bool
    span: Span

    @property
    def is_port(self) -> bool:
        return self.component is None

    @property
    def label(self) -> str:
        """As an argument would name it."""
        return ".".join(self.path).replace(".[", "[") or "::ids"

    def conflicts_with(self, other: "Access") -> bool:
        """A port is exclusive even to readers. Readers of the ids share it."""
        if self.component != other.component or not (self.is_port or self.writes or other.writes):
            return False
        return all(a == b or ANY_INDEX in (a, b) for a, b in zip(self.path, other.path, strict=False))


class Target(NamedTuple):
    state: str
    """A state's name, or ETHER."""
    pauses: bool
    span: Span


@dataclass(frozen=True, eq=False)
class Codel:
    function: str
    span: Span
    extent: Span
    accesses: tuple[Access, ...]
    wcet: Time | None = None
    """As written in the codel. `Scenario.duration` also heeds the `@wcet` comments."""
    states: tuple[Name, ...] = ()
    """Empty for a simple or a validate codel, which has no targets either."""
    targets: tuple[Target, ...] = ()
    async_span: Span | None = None

    def conflicts(self, other: "Codel") -> list[tuple[Access, Access]]:
        """The pairs, this codel's access first, that keep the two apart if their tasks differ."""
        return [(a, b) for a in self.accesses for b in other.accesses if a.conflicts_with(b)]


@dataclass(frozen=True, eq=False)
class Activity:
    """A state machine: an activity service, or a task's permanent activity, which has the task's name."""

    component: str
    name: str
    span: Span
    extent: Span
    task: str
    """Empty if the activity names no declared task."""
    codels: tuple[Codel, ...]
    is_permanent: bool = False

    @property
    def full_name(self) -> str:
        return f"{self.component}.{self.name}"

    @cached_property
    def states(self) -> Mapping[str, Codel]:
        """In declaration order."""
        states: dict[str, Codel] = {}
        for codel in self.codels:
            for state in codel.states:
                states.setdefault(state.text, codel)
        return states

    def next_states(self, state: str, *, through_pauses: bool = True) -> list[str]:
        targets = self.states[state].targets if state in self.states else ()
        return [target.state for target in targets if through_pauses or not target.pauses]

    def reachable_from(self, *states: str, through_pauses: bool = True) -> list[str]:
        """With the given states, and with ETHER if it can be reached."""
        return reachable(states, lambda state: self.next_states(state, through_pauses=through_pauses))


@dataclass(frozen=True, eq=False)
class Task:
    component: str
    name: str
    span: Span
    extent: Span
    period: Time | None
    """None for an aperiodic task."""
    delay: Time | None
    """As written in the task. `Scenario.delay` also heeds the `@delay` comments."""
    permanent: Activity | None
    activities: tuple[Activity, ...]
    """The services that run in this task, in declaration order."""

    @property
    def full_name(self) -> str:
        return f"{self.component}.{self.name}"


@dataclass(frozen=True, eq=False)
class Service:
    kind: Literal["attribute", "function", "activity"]
    name: str
    span: Span
    extent: Span
    control_codels: tuple[Codel, ...]
    """What the control task runs: the validate codel, simple codels, and an attribute's copy of the ids."""
    activity: Activity | None
    interrupts: tuple[Name, ...]
    before: tuple[Name, ...]
    after: tuple[Name, ...]
    """These three hold only declared services, and ALL_SERVICES."""


@dataclass(frozen=True, eq=False)
class Component:
    name: str
    span: Span
    extent: Span
    tasks: tuple[Task, ...]
    services: tuple[Service, ...]

    @property
    def activities(self) -> list[Activity]:
        """The permanent ones first."""
        both = chain((task.permanent for task in self.tasks), (each.activity for each in self.services))
        return [activity for activity in both if activity]


class Duration(NamedTuple):
    shortest: Fraction
    longest: Fraction
    span: Span


class Setting(NamedTuple):
    """A `key=value` of `@platform`. Its span is that of the value."""

    value: str
    span: Span


@dataclass(eq=False)
class Scenario:
    """What the `@platform`, `@run`, `@wcet` and `@delay` comments say. It holds only valid entries."""

    platform: dict[str, Setting] = field(default_factory=dict)
    """By key: `cores`, `policy` and `durations`."""
    platform_span: Span | None = None
    """The whole `@platform` directive."""
    runs: dict[Activity, Span] = field(default_factory=dict)
    wcets: dict[tuple[Activity, str], tuple[Fraction | None, Fraction, Span]] = field(default_factory=dict)
    """By activity and state: the shortest duration if a range gives one, and the longest."""
    delays: dict[Task, Time] = field(default_factory=dict)

    @property
    def cores(self) -> int | None:
        return int(self.platform["cores"].value) if "cores" in self.platform else None

    @property
    def policy(self) -> str | None:
        return self.platform["policy"].value if "policy" in self.platform else None

    @property
    def has_exact_durations(self) -> bool:
        return "durations" in self.platform and self.platform["durations"].value == "exact"

    def duration(self, activity: Activity, state: str) -> Duration | None:
        """None if the state's codel has no known WCET. A `@wcet` also serves its codel's other states."""
        codel = activity.states[state]
        keys = [(activity, name) for name in (state, *(other.text for other in codel.states))]
        if given := next((self.wcets[key] for key in keys if key in self.wcets), None):
            shortest, longest, span = given
        elif codel.wcet and codel.wcet.microseconds is not None:
            shortest, longest, span = None, codel.wcet.microseconds, codel.wcet.span
        else:
            return None
        if shortest is None:
            shortest = longest if self.has_exact_durations else Fraction(0)
        return Duration(shortest, longest, span)

    def delay(self, task: Task) -> Time | None:
        return self.delays.get(task, task.delay)


@dataclass(frozen=True, eq=False)
class System:
    """A document with all that it includes."""

    components: Sequence[Component]
    scenario: Scenario
    missing_includes: Sequence[Name] = ()

    @property
    def tasks(self) -> Iterator[Task]:
        return (task for component in self.components for task in component.tasks)

    @property
    def activities(self) -> Iterator[Activity]:
        return (activity for component in self.components for activity in component.activities)
