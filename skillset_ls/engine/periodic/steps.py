"""The steps of a task set, without its times, and with needless orders of simultaneous steps left out.

Time passes only in a state where no release, dispatch or start is due. Every reduction here keeps the ways
from one such state to the next.
"""

from collections.abc import Iterator
from itertools import product
from typing import Literal, NamedTuple

from skillset_ls.engine.periodic.cycles import BLOCKED, IDLE, QUEUED, RUNNING, Cycle, Place, replaced
from skillset_ls.engine.periodic.model import TaskSet, bits

_MOST_MOVES = 20_000
"""In the steps from one state. They double with each task that has a choice at the same instant."""
_MOST_EVENTS = 200
"""In one step, which is worked out by recursion."""


class TooManySteps(Exception):
    """So many tasks can act at one instant that a search is hopeless."""


class State(NamedTuple):
    places: tuple[Place, ...]
    remembered: int
    """A bit for each task that has a release in store."""
    due: int
    """A bit for each task whose release is due at this instant, and has not had its effect yet."""


class Event(NamedTuple):
    kind: Literal["join", "dispatch", "start", "end", "finish"]
    """A segment starts and ends, and a cycle finishes."""
    task: int
    segment: int = -1


class Step(NamedTuple):
    """One free choice, and all that must follow from it at the same instant."""

    events: tuple[Event, ...]
    target: State
    passed_over: int = 0
    """If the choice is a dispatch, a bit for each other task in the queue. None of them may be better."""


class Steps:
    def __init__(self, tasks: TaskSet) -> None:
        self._tasks = tasks
        self._moves = 0
        self._cycles = [Cycle(tasks, index) for index in range(len(tasks.tasks))]
        periods = [task.period for task in tasks.tasks]
        prefers_short = tasks.policy in ("edf", "sjf")
        self._outranked = [
            sum(1 << other for other, theirs in enumerate(periods) if prefers_short and theirs > own)
            for own in periods
        ]
        """For each task, those that it may be better than at the instant when it joins the queue."""

    def initial_states(self) -> Iterator[State]:
        return (State(places, 0, 0) for places in product(*(c.initial_places() for c in self._cycles)))

    def is_urgent(self, state: State) -> bool:
        _, queued, on_core, held = _census(state.places)
        return bool(state.due or (queued and on_core < self._tasks.cores) or _startable(state.places, held))

    def releasing(self, state: State, released: int) -> list[Step]:
        """The steps that begin an instant with releases, from a state that is not urgent."""
        self._moves = 0
        return self._settled((), state._replace(due=released))

    def leaving(self, state: State) -> list[Step]:
        self._moves = 0
        places, remembered, due = state
        active, queued, on_core, held = _census(places)
        startable = _startable(places, held)
        candidates = queued | due & ~active if on_core < self._tasks.cores else 0
        steps: list[Step] = []
        movers = active | due
        if startable:
            is_contended = movers.bit_count() > self._tasks.cores
            choices = (self._entangled(state, task, held, is_contended) for task in startable)
            movers = min(choices, key=int.bit_count)
        for task in bits(movers):
            place = places[task]
            if place.status == RUNNING:
                steps += self._moved(state, task, (Event("end", task, place.segment),))
            elif task in startable:
                steps += self._moved(state, task, (Event("start", task, place.segment),))
            elif candidates >> task & 1:
                steps += self._dispatched(state, task, queued & ~(1 << task))
        if due and not startable and not candidates:
            steps += self._settled(*self._released((), State(places, remembered, due), due))
        return steps

    def _dispatched(self, state: State, task: int, passed_over: int) -> list[Step]:
        events: tuple[Event, ...] = ()
        if state.places[task].status == IDLE:
            # To join the queue sooner than it must would only keep other tasks from being chosen.
            events, state = self._released((), state, 1 << task)
        steps = self._moved(state, task, (*events, Event("dispatch", task)))
        return [step._replace(passed_over=passed_over) for step in steps]

    def _moved(self, state: State, task: int, events: tuple[Event, ...]) -> list[Step]:
        places, remembered, due = state
        bit, steps = 1 << task, []
        self._moves += 1
        if self._moves > _MOST_MOVES or len(events) > _MOST_EVENTS:
            raise TooManySteps
        for place in places[task].following:
            if place.status != IDLE:
                steps += self._settled(events, State(replaced(places, task, place), remembered, due))
            elif not remembered & bit:
                after = State(replaced(places, task, place), remembered, due)
                steps += self._settled((*events, Event("finish", task)), after)
            else:
                rejoined = replaced(places, task, place.following[0])
                # A release that is due comes after this step, or it came before and was lost.
                for still_due in {due, due & ~bit}:
                    after = State(rejoined, remembered ^ bit, still_due)
                    steps += self._settled((*events, Event("finish", task), Event("join", task)), after)
        return steps

    def _settled(self, events: tuple[Event, ...], state: State) -> list[Step]:
        """Goes on with each step that is due, and whose order among the others makes no difference."""
        places, remembered, due = state
        active, queued, _, held = _census(places)
        is_contended = (active | due).bit_count() > self._tasks.cores
        if due:
            wanting = queued | due | remembered if is_contended else 0
            if harmless := sum(1 << t for t in bits(due & ~remembered) if not self._outranked[t] & wanting):
                return self._settled(*self._released(events, state, harmless))
        if queued and not is_contended:
            task = next(bits(queued))
            return self._moved(state, task, (*events, Event("dispatch", task)))
        for task in _startable(places, held):
            if not self._thieves(state, task):
                return self._moved(state, task, (*events, Event("start", task, places[task].segment)))
        return [Step(events, state)]

    def _released(
        self, events: tuple[Event, ...], state: State, tasks: int
    ) -> tuple[tuple[Event, ...], State]:
        places, remembered, due = state
        for task in bits(tasks):
            if places[task].status == IDLE:
                places = replaced(places, task, places[task].following[0])
                events = (*events, Event("join", task))
            else:
                remembered |= 1 << task
        return events, State(places, remembered, due & ~tasks)

    def _thieves(self, state: State, task: int) -> int:
        """The tasks that may take a lock of this task's next segment before any time passes."""
        places, remembered, due = state
        rivals, again, found = places[task].rivals, remembered | due, 0
        if rivals:
            for other, place in enumerate(places):
                if rivals & (self._tasks.owned[other] if again >> other & 1 else place.imminent):
                    found |= 1 << other
        return found

    def _entangled(self, state: State, first: int, held: int, is_contended: bool) -> int:
        """A stubborn set: the tasks whose next steps must be tried before or after the start of `first`."""
        places, found, done = state.places, 1 << first, 0
        while found != done:
            task = next(bits(found & ~done))
            done |= 1 << task
            place = places[task]
            if place.status in (IDLE, QUEUED) or (is_contended and state.remembered >> task & 1):
                return (1 << len(places)) - 1
            if place.rivals & held:
                blockers = sum(1 << other for other, each in enumerate(places) if each.holds & place.rivals)
                found |= 0 if blockers & found else blockers & -blockers
            elif place.status == BLOCKED:
                found |= self._thieves(state, task)
        return found


def _census(places: tuple[Place, ...]) -> tuple[int, int, int, int]:
    """The tasks that are not idle, those that are queued, the number on a core, and the running segments."""
    active = queued = on_core = held = 0
    for task, place in enumerate(places):
        if place.status == QUEUED:
            queued |= 1 << task
        elif place.status != IDLE:
            active |= 1 << task
            on_core += 1
            held |= place.holds
    return active | queued, queued, on_core, held


def _startable(places: tuple[Place, ...], held: int) -> list[int]:
    return [task for task, place in enumerate(places) if place.status == BLOCKED and not place.rivals & held]
