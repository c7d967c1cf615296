"""What the check of a Time Petri net shows. Whatever it did not reach is None."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple


class Firing(NamedTuple):
    transition: str
    time: Fraction
    """Since the start. A whole number, unless an open bound is in play."""


Run = tuple[Firing, ...]
"""From the initial marking, with as few firings as possible."""


class TimedPump(NamedTuple):
    prefix: Run
    loop: Run
    """The first round. Its transitions can fire again and again in this order, though the delays may vary."""
    places: tuple[str, ...]
    """Each round adds tokens to these, and takes from none."""


class Overflow(NamedTuple):
    """After `trace`, the place holds `tokens`, which is more than `cap`."""

    place: str
    tokens: int
    cap: int
    trace: Run


class TimedLoss(NamedTuple):
    """After `trace`, these transitions can never fire again, though each could at first."""

    transitions: tuple[str, ...]
    trace: Run


@dataclass(slots=True)
class TimedVerdicts:
    classes: int | None = None
    edges: int | None = None
    states: int | None = None
    """Distinct markings. Like the classes and edges, None for an unbounded net too."""
    bounded: bool | None = None
    pump: TimedPump | None = None
    """The proof that it is unbounded."""
    overflow: Overflow | None = None
    """A place passed the cap, but no pump was proven: `bounded` is None, and `limit` names the cap."""
    one_safe: bool | None = None
    deadlock: bool | None = None
    """A final marking is none."""
    deadlock_trace: Run | None = None
    dead_transitions: tuple[str, ...] | None = None
    live: bool | None = None
    """May be None without a limit: a class graph does not always decide it."""
    loss: TimedLoss | None = None
    """Why it is not live, if neither a stop nor a dead transition says so already."""
    livelock: Run | None = None
    """Only if it can stop, and only in final markings: a run after which it no longer can."""
    limit: str | None = None
    """What kept a verdict or a trace from being reached, such as `the time limit of 60 s`."""
