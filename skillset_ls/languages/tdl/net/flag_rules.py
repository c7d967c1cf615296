"""The net as rules. Each sets one flag for good, and says what it needs for that and why.

So one description gives both the steps and the graph of who waits for whom.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from skillset_ls.languages.tdl.model import Site
from skillset_ls.petri.formula import Is

OWN = "this"
"""Names and ids start with their owner: a child's name, or this word for the task itself."""
BODY = "this.body"
"""The variable that says where control is."""
END = "end"
YES, NO = "yes", "no"


class Blame(IntEnum):
    """How likely a wait is to be the mistake in a cycle."""

    BUILT_IN = 0
    BODY = 1
    BACKWARD = 2
    FLAG = 3
    FORWARD = 4
    """For a task that is spawned no earlier than the one that waits, or for the spawner."""


class Link(NamedTuple):
    """Why one thing waits for another."""

    site: Site | None
    """None if no statement causes the wait: the task's name then stands for it."""
    text: str
    blame: Blame = Blame.BUILT_IN
    holder: Site | None = None
    """The spawn that waits."""


class Need(NamedTuple):
    atom: Is
    link: Link | None = None


@dataclass(frozen=True, slots=True)
class FlagRule:
    flag: str
    word: str
    """The last part of the step's id."""
    description: str
    site: Site | None
    when: tuple[Is, ...] = ()
    """The conditions that select this rule among those of the same flag."""
    after: tuple[Need, ...] = ()
    """Statements that the body must have run."""
    needs: tuple[Need, ...] = ()
    is_possible: bool = True
    """If not, there is no step: this is where the flag would be set, if the subtask ever got that far."""

    @property
    def atoms(self) -> tuple[Is, ...]:
        return (*self.when, *(need.atom for need in (*self.after, *self.needs)))


def is_set(flag: str) -> Is:
    return Is(flag, YES)


def is_clear(flag: str) -> Is:
    return Is(flag, NO)


def owner_of(name: str) -> str:
    return name.partition(".")[0]
