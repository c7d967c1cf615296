"""What a skillset means. It holds no positions, so two texts with one meaning give equal models."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from skillset_ls.petri.formula import Formula

EndingKind = Literal["success", "failure", "interrupt"]
ClauseKind = Literal["event", "start", "precondition", "invariant"] | EndingKind


class Clause(NamedTuple):
    """Names one event, or one clause of a skill. Each is a step of the net."""

    kind: ClauseKind
    skill: str = ""
    """Empty for an event."""
    name: str = ""
    """Empty for a start or an interrupt."""

    @property
    def id(self) -> str:
        return ".".join(part for part in (self.skill, self.kind, self.name) if part)


class Effect(NamedTuple):
    resource: str
    state: str


@dataclass(frozen=True, slots=True)
class Resource:
    name: str
    states: tuple[str, ...]
    initial: str
    moves: frozenset[tuple[str, str]] | None
    """The listed transitions; None for `transition all`."""

    def allows(self, source: str, target: str) -> bool:
        return self.moves is None or source == target or (source, target) in self.moves


@dataclass(frozen=True, slots=True)
class Event:
    name: str
    guard: Formula | None
    effects: tuple[Effect, ...]


@dataclass(frozen=True, slots=True)
class Precondition:
    name: str
    guard: Formula


@dataclass(frozen=True, slots=True)
class Invariant:
    name: str
    guard: Formula
    effects: tuple[Effect, ...]


@dataclass(frozen=True, slots=True)
class Ending:
    kind: EndingKind
    name: str
    effects: tuple[Effect, ...]
    postconditions: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Skill:
    name: str
    preconditions: tuple[Precondition, ...]
    start: tuple[Effect, ...]
    invariants: tuple[Invariant, ...]
    endings: tuple[Ending, ...]
    winds_down: bool = False
    """Its interrupt block says `interrupting true`."""

    def guards(self, kind: Literal["precondition", "invariant"]) -> list[tuple[Clause, Formula]]:
        checks = self.preconditions if kind == "precondition" else self.invariants
        return [(Clause(kind, self.name, check.name), check.guard) for check in checks]


@dataclass(frozen=True, slots=True)
class Skillset:
    """Everything is in file order, and every name that it uses is declared in it."""

    name: str
    resources: tuple[Resource, ...]
    events: tuple[Event, ...]
    skills: tuple[Skill, ...]
