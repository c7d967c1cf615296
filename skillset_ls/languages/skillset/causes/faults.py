"""The ways in which a clause can lock a robot up. Equal faults are one cause, and get one finding."""

from dataclasses import dataclass, field, replace

from skillset_ls.engine.symbolic.encoding import States
from skillset_ls.engine.symbolic.traces import Path
from skillset_ls.languages.skillset.model import Clause


@dataclass(frozen=True, slots=True)
class Leak:
    """An invariant or ending leaves a resource in the state that its skill's start put it in."""

    clause: Clause
    resource: str
    held: str


@dataclass(frozen=True, slots=True)
class OneWay:
    """Nothing brings a resource back. All effects that strand it in the same place are one cause."""

    resource: str
    ends: tuple[str, ...]
    """The states in which the resource ends up."""


@dataclass(frozen=True, slots=True)
class IllegalMove:
    """The effect that would free the robot needs a transition that its resource does not have."""

    clause: Clause = field(compare=False)
    """All clauses that lack the move are one cause."""
    resource: str
    target: str
    sources: frozenset[str] = field(compare=False)


@dataclass(frozen=True, slots=True)
class NoEnding:
    """A skill has no success, failure or interrupt."""

    skill: str


@dataclass(frozen=True, slots=True)
class NoReturn:
    """The step after which there is no way back, when no single resource explains it."""

    clause: Clause


@dataclass(frozen=True, slots=True)
class NeverStarts:
    """No skill can run even from the initial state."""


Fault = Leak | OneWay | IllegalMove | NoEnding | NoReturn | NeverStarts


@dataclass(frozen=True, slots=True)
class Witness:
    """A fault, seen on a path."""

    fault: Fault
    path: Path
    stuck: frozenset[str] = frozenset()
    """The states that the fault's resource is confined to from then on."""
    setter: Clause | None = None
    """The clause that put the resource in those states."""


@dataclass(slots=True)
class Lockup:
    """One cause, with all that follows from it."""

    witnesses: list[Witness] = field(default_factory=list)
    blocked: dict[str, Witness] = field(default_factory=dict)
    """The skills that can never start again, each with the path that shows it."""
    lost: dict[str, States] = field(default_factory=dict)
    """For each blocked skill, all the settled states from which it can never start."""
    endless: dict[str, Witness] = field(default_factory=dict)
    deadset: Witness | None = None
    deadlock: Witness | None = None

    @property
    def fault(self) -> Fault:
        return self.witnesses[0].fault

    @property
    def stuck(self) -> frozenset[str]:
        """The states that the fault's resource is confined to, on any of the paths."""
        return frozenset[str]().union(*(witness.stuck for witness in self.witnesses))

    @property
    def clauses_lacking_the_move(self) -> list[Clause]:
        faults = (witness.fault for witness in self.witnesses)
        return list(dict.fromkeys(fault.clause for fault in faults if isinstance(fault, IllegalMove)))

    def absorb(self, consequence: "Lockup") -> None:
        def own(witness: Witness | None) -> Witness | None:
            return witness and replace(witness, fault=self.fault, stuck=self.witnesses[0].stuck)

        self.blocked = consequence.blocked | self.blocked
        self.lost |= consequence.lost
        self.deadset = self.deadset or own(consequence.deadset)
        self.deadlock = self.deadlock or own(consequence.deadlock)
