"""What the check of a place/transition net shows. Whatever it did not reach is None."""

from dataclasses import dataclass
from typing import NamedTuple

Firings = tuple[str, ...]
"""The names of transitions, fired from the initial marking unless it says otherwise."""


class Pump(NamedTuple):
    prefix: Firings
    loop: Firings
    """Can fire again and again after the prefix."""
    places: tuple[str, ...]
    """Each round adds tokens to these, and takes from none."""


class Loss(NamedTuple):
    """After `trace`, these transitions can never fire again, though each could at first."""

    transitions: tuple[str, ...]
    trace: Firings


class Routine(NamedTuple):
    """A part of a net that the rest touches only by filling `entry`, and emptying what `finishers` fill."""

    entry: str
    transitions: frozenset[str]
    finishers: frozenset[str]


class Stall(NamedTuple):
    """After `trace`, the routine has been started, and none of its finishers can ever fire."""

    routine: Routine
    trace: Firings
    looping: tuple[str, ...]
    """Those of its transitions that can still fire."""


@dataclass(slots=True)
class NetVerdicts:
    states: int | None = None
    """None for an unbounded net too."""
    bounded: bool | None = None
    pump: Pump | None = None
    one_safe: bool | None = None
    deadlock: bool | None = None
    """A final marking is none."""
    deadlock_trace: Firings | None = None
    """A shortest one, unless that would take too long to find. None if a limit came first."""
    dead_transitions: tuple[str, ...] | None = None
    live: bool | None = None
    loss: Loss | None = None
    """Why it is not live, if neither a stop nor a dead transition says so already."""
    livelock: Firings | None = None
    """Only if it can stop, and only in final markings: a run after which it no longer can."""
    stalls: tuple[Stall, ...] | None = None
    """Of the routines that the check was given."""
    limit: str | None = None
    """What kept a verdict or a trace from being reached, such as `the time limit of 60 s`."""
