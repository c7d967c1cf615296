"""A robot system: agents, their subsystems, and the channels between those."""

from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from math import inf

from skillset_ls.text.spans import Span

Condition = bool | None
"""None is a free choice: the code is neither just `true` nor just `false`."""


class Mode(Enum):
    NON_BLOCKING = "non-blocking"
    BLOCKING = "blocking"
    TIMEOUT = "blocking with a timeout"


@dataclass(eq=False, repr=False)
class Element:
    name: str
    noun: str
    """What the user calls its kind, such as `output buffer`."""
    span: Span
    extent: Span


@dataclass(eq=False, repr=False)
class Buffer(Element):
    type: str = ""
    ports: list["Port"] = field(default_factory=list)


@dataclass(eq=False, repr=False)
class Behaviour(Element):
    ends: Condition = False
    """Whether its terminal or its error condition holds after a round."""
    functions: list[Element] = field(default_factory=list)


@dataclass(eq=False, repr=False)
class Stage(Element):
    """A place of a subsystem's net."""

    behaviour: Behaviour
    switches: dict[Element, "Stage"] = field(default_factory=dict)
    """Where each transition leads that can follow the behaviour."""


@dataclass(eq=False, repr=False)
class Subsystem(Element):
    agent: str
    behaviours: list[Behaviour] = field(default_factory=list)
    stages: list[Stage] = field(default_factory=list)
    """The one with the token comes first."""
    ports: list["Port"] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.agent}::{self.name}"

    @cached_property
    def depths(self) -> dict[Stage, int]:
        """The fewest rounds before each stage that its own conditions let it reach, the nearest first."""
        depths = dict.fromkeys(self.stages[:1], 0)
        for stage in (found := list(depths)):
            new = {target: depths[stage] + 1 for target in stage.switches.values() if target not in depths}
            depths |= new
            found += new
        return depths

    @cached_property
    def nearest_end(self) -> Stage | None:
        return next((s for s in self.depths if s.behaviour.ends is not False and not s.switches), None)

    @cached_property
    def rounds_left(self) -> dict[Stage, float]:
        """The most rounds that can follow the start of each stage."""
        left, before = dict.fromkeys(self.stages, inf), None
        while left != before:
            before = dict(left)
            for stage in reversed(self.depths):
                if stage.behaviour.ends:
                    left[stage] = 1 + max((left[target] for target in stage.switches.values()), default=0)
        return left

    @cached_property
    def most_rounds(self) -> float:
        return self.rounds_left[self.stages[0]]

    @cached_property
    def waiters(self) -> list["Port"]:
        """The ports that wait for it with no timeout."""
        return [own.peer for own in self.ports if own.peer.blocks]


@dataclass(eq=False, repr=False)
class Port:
    """One end of a channel."""

    subsystem: Subsystem
    buffer: Buffer
    sends: bool
    mode: Mode
    span: Span
    mode_span: Span
    channel: Span
    block: Span
    """The `COMMUNICATION_CHANNEL` block that has its channel."""
    peer: "Port" = field(init=False)

    def __str__(self) -> str:
        return f"{self.subsystem}::{self.buffer.name}"

    @cached_property
    def blocks(self) -> bool:
        """Whether it waits with no timeout."""
        return self.mode is Mode.BLOCKING

    @property
    def partner(self) -> Subsystem:
        return self.peer.subsystem

    @property
    def awaited(self) -> str:
        """Completes `waits for ...`."""
        return f"'{self.partner}' to {'receive' if self.sends else 'send'} '{self.peer.buffer.name}'"


@dataclass(eq=False, repr=False)
class System(Element):
    agents: dict[Element, list[Subsystem]] = field(default_factory=dict)

    @property
    def subsystems(self) -> list[Subsystem]:
        return [subsystem for own in self.agents.values() for subsystem in own]

    @property
    def ports(self) -> list[Port]:
        return [port for subsystem in self.subsystems for port in subsystem.ports]
