"""What the check of a place/transition net shows, whichever engine made it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from skillset_ls.budget import Budget, LimitReached, memory_limit
from skillset_ls.petri.firing import Firings, Marking
from skillset_ls.petri.net import Arc, PagePath
from skillset_ls.petri.temporal import EveryRun, Modal, Release

INFINITELY_MANY = "the net's infinitely many markings"
MOST_DEAD_ENDS = 12


class Pump(NamedTuple):
    """After `prefix`, `loop` can fire again and again. Each round adds tokens to `places`, and takes none."""

    prefix: Firings
    loop: Firings
    places: tuple[str, ...]


class Overflow(NamedTuple):
    """After `trace`, the place holds `tokens`, which is more than `cap`."""

    place: str
    tokens: int
    cap: int
    trace: Firings


class Clash(NamedTuple):
    """Some arcs of a transition that no reachable marking satisfies at once. None can be left out."""

    needs: tuple[Arc, ...]
    inhibitors: tuple[Arc, ...]


class Loss(NamedTuple):
    """After `trace`, these transitions can never fire again, though each could at first."""

    transitions: tuple[str, ...]
    trace: Firings


class PageFault(NamedTuple):
    """After `trace`, a page has been started and can never put its token in its output place.

    It holds in the flat net, even where other pages keep running and so there is no deadlock.
    """

    page: PagePath
    output: str
    stops: bool
    """True if nothing in the page can fire any more; False if it runs for ever."""
    culprits: tuple[PagePath, ...]
    """The innermost pages that wait or loop: `page` itself, or some checked with it. Never empty."""
    places: tuple[str, ...]
    """Where the page's tokens lie, those in the culprits first. Empty if it has lost them all."""
    trace: Firings


class PageCheck(NamedTuple):
    """One page that was checked alone, from a token in its input place."""

    page: PagePath
    together: tuple[PagePath, ...]
    """The pages inside it that could not stand alone, such as those that share fused places."""
    copies: tuple[PagePath, ...]
    """The other pages of the same structure, for which this check stands too."""
    markings: int
    """How many markings were visited, with each inner page as one place."""
    states: int
    """How many states of the flat net those markings stand for."""
    always_finishes: bool
    """Whether it can always still reach its output place."""


class TimeStop(NamedTuple):
    """After `prefix` time can never pass again, and `loop` is one of the ways to go round for ever."""

    prefix: Firings
    loop: Firings


class TimedStep(NamedTuple):
    transition: str | None
    """None at the end of a run, if it only waits until then."""
    time: Fraction
    running: tuple[str, ...]
    """The CODE transitions that have had a core since the step before, the most urgent first."""


class DeadlineVerdict(NamedTuple):
    met: bool | None = None
    worst: int | Fraction | None = None
    """An upper bound on the delay from the deadline's start to its end."""
    shown: int | Fraction = 0
    """Some run has this delay, or comes as close to it as one likes."""
    miss: tuple[TimedStep, ...] = ()
    """A run at whose last step the oldest unanswered start is overdue."""

    @property
    def is_tight(self) -> bool:
        return self.worst == self.shown


class PropertyOutcome(NamedTuple):
    """Whether a property holds. If it does not, the rest is as much of that as one run can show."""

    holds: bool | None = None
    trace: Firings = ()
    endless: Release | EveryRun | None = None
    """The operator that needs the run to go on for ever."""
    loop_start: int | None = None
    """The index of the first firing that repeats. An endless run with none stops in a dead end."""
    impossible: Modal | None = None
    """An operator that no run from the trace's end satisfies."""
    is_shown: bool = True
    """False if the trace stops short of showing the violation."""
    is_vacuous: bool = False
    """It holds only because no run is fair."""


@dataclass(slots=True)
class NetVerdicts:
    """A verdict that the check did not reach is None. All names are those of the flat net."""

    states: int | None = None
    """The number of reachable markings. Like every count, it is None for an unbounded net."""
    classes: int | None = None
    """The number of state classes of a timed net. `edges` counts the firings between them."""
    edges: int | None = None
    bounded: bool | None = None
    pump: Pump | None = None
    overflow: Overflow | None = None
    """A place of a timed net passed the cap, but no pump was proven, so `bounded` is None."""
    one_safe: bool | None = None
    deadlock: bool | None = None
    """Stopping in a final marking does not count as a deadlock."""
    dead_ends: dict[frozenset[int], Firings] = field(default_factory=dict)
    """A trace to each distinct deadlock, the nearest first, by the numbers of the places that hold tokens.

    It is a shortest one, unless the check went page by page or that would take too long to find.
    """
    has_more_dead_ends: bool = False
    """There are deadlocks, with tokens in other places, that `dead_ends` leaves out."""
    dead_transitions: tuple[str, ...] | None = None
    clashes: dict[str, Clash] = field(default_factory=dict)
    """For some of the dead transitions, why they are."""
    live: bool | None = None
    """For a timed net this may be None without a limit: a class graph does not always decide it."""
    loss: Loss | None = None
    """Why the net is not live, if neither a stop nor a dead transition says so already."""
    livelock: Firings | None = None
    """For a net that can stop, and only in final markings: a run after which it no longer can."""
    page_faults: tuple[PageFault, ...] | None = None
    """Each is in the page that causes it, not in those around it. A deadlock or loss may only repeat one."""
    page_checks: tuple[PageCheck, ...] = ()
    time_stop: TimeStop | None = None
    has_instant_loop: bool = False
    """Some loop of state classes takes no time, whether or not it has a way out."""
    deadlines: dict[int, DeadlineVerdict] = field(default_factory=dict)
    """By their index in the net. So it is with `properties`."""
    properties: dict[int, PropertyOutcome] = field(default_factory=dict)
    limit: str | None = None
    """What kept a verdict or a trace from being reached, such as `the time limit of 60 s`."""

    @property
    def deadlock_trace(self) -> Firings | None:
        return next(iter(self.dead_ends.values()), None)

    @contextmanager
    def noting_limit(self, budget: Budget) -> Iterator[None]:
        """A limit ends the block and is named in `limit`. What was found until then stays."""
        try:
            yield
        except LimitReached as limit:
            self.limit = str(limit)
        except MemoryError:
            self.limit = memory_limit(budget.megabytes)

    def add_dead_end(self, marking: Marking, trace: Callable[[], Firings]) -> None:
        """Records a stop that is not final. `trace` is called at once, and only if the stop is kept."""
        self.deadlock = True
        marked = frozenset(place for place, tokens in enumerate(marking) if tokens)
        if marked not in self.dead_ends:
            if len(self.dead_ends) < MOST_DEAD_ENDS:
                self.dead_ends[marked] = trace()
            else:
                self.has_more_dead_ends = True
