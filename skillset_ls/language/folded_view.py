"""The view of any folded net. A language only says what its steps and variables stand for.

Exit places are left out, as they are when states are counted.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from skillset_ls.language.view import (
    MOST_VARIANTS,
    Choice,
    Drawing,
    DrawnArc,
    DrawnPlace,
    DrawnTransition,
    Firing,
    Frame,
    Omitted,
    Row,
)
from skillset_ls.petri.folded import FoldedNet, State, Step
from skillset_ls.petri.naming import Names
from skillset_ls.petri.sat import TooHard
from skillset_ls.petri.stepping import enabled, fired
from skillset_ls.petri.unfold import Unfolding, Variant
from skillset_ls.text.spans import Span

_MOST_VARIANTS_SEARCHED = 2000


class StepLegend(NamedTuple):
    group: str
    label: str
    description: str
    span: Span | None


class PlaceLegend(NamedTuple):
    cluster: str
    label: str
    span: Span | None
    owner: str | None = None
    """The id of the group whose own place this is, if it is not shared."""


class Stuck(NamedTuple):
    """What can never move on from a state."""

    rows: Mapping[tuple[str, str], str]
    """The words for `Row.stuck`, by the row's kind and name."""
    variables: Collection[str]
    steps: Collection[str] = ()


class FoldedView(ABC):
    def __init__(self, net: FoldedNet) -> None:
        self.net = net
        self._steps = {step.id: step for step in net.steps}
        self._places = Names(net).places
        self._unfolding = Unfolding(net, exit_places=False)

    @abstractmethod
    def step_legend(self, step: Step) -> StepLegend: ...

    @abstractmethod
    def place_legend(self, variable: str, value: str) -> PlaceLegend: ...

    @abstractmethod
    def rows(self, state: State) -> Sequence[Row]: ...

    @abstractmethod
    def firing(self, step: Step) -> Firing | Hashable:
        """Which of the step's transitions can fire, or else the topic of the fact that would tell."""

    @abstractmethod
    def groups_for_cursor(self, offset: int | None) -> Collection[str]: ...

    def groups_for_trace(self, steps: Sequence[str]) -> Collection[str]:
        last = self.frames(steps)[-1].fired
        return [last.part] if last else self.groups_for_cursor(None)

    def is_drawn_whole(self, variable: str) -> bool:
        """Whether an arc to one of its places brings in the others, so that its token is always in sight."""
        return False

    def stuck(self, state: State) -> Stuck:
        """Asked of the state that a run ends in."""
        return Stuck({}, ())

    def choices(self, state: State) -> dict[str, State]:
        """The ids of the steps that can fire, and where each leads."""
        return {step.id: fired(step, state) for step in enabled(self.net, state)}

    def choice(self, id: str) -> Choice:
        legend = self._legends[id]
        return Choice(id, legend.description, legend.group, legend.span)

    def frames(self, steps: Sequence[str]) -> list[Frame]:
        frames = []
        for id, variant, state in self._played(steps):
            marking = {self._places[item]: 1 for item in state.items()}
            choices = [self.choice(other) for other in self.choices(state)]
            name = variant.transition.name if variant else None
            frames.append(Frame(self.choice(id) if id else None, name, marking, self.rows(state), choices))
        return [*frames[:-1], self._with_stuck(frames[-1], state)]

    def drawing(self, groups: Collection[str], steps: Sequence[str]) -> Drawing:
        played = {variant.transition.name: variant for _, variant, _ in self._played(steps) if variant}
        variants = dict(played)
        dead: set[str] = set()
        omitted, missing = [], []
        for step in (step for step in self.net.steps if self._legends[step.id].group in groups):
            first = list(self._variants(step, MOST_VARIANTS + 1))
            names = [variant.transition.name for variant in first[:MOST_VARIANTS]]
            variants.update(zip(names, first, strict=False))
            known = self.firing(step)
            if isinstance(known, Firing):
                dead.update(name for name, fires in zip(names, known.can_fire, strict=False) if not fires)
            else:
                missing.append(known)
            if len(first) > MOST_VARIANTS:
                count = str(known.variant_count - MOST_VARIANTS) if isinstance(known, Firing) else "some"
                omitted.append(Omitted(step.id, self._legends[step.id].label, count))
        order = {id: index for index, id in enumerate(self._steps)}
        drawn = sorted(variants.values(), key=lambda v: (order[v.transition.step], v.transition.name))
        arcs = [arc for variant in drawn for arc in _arcs(variant)]
        transitions = [self._transition(variant, dead) for variant in drawn]
        touched = {name for variant in drawn for name in variant.state}
        near = {self._legends[s.id].group for s in self.net.steps if not touched.isdisjoint(s.variables)}
        places = self._drawn_places({arc.place for arc in arcs})
        return Drawing(groups, near - set(groups), places, transitions, arcs, omitted, missing)

    def _with_stuck(self, frame: Frame, state: State) -> Frame:
        notes, variables, steps = self.stuck(state)
        rows = [row._replace(stuck=notes.get((row.kind, row.name), "")) for row in frame.rows]
        places = [self._places[variable, state[variable]] for variable in variables]
        variants = (variant for id in steps for variant in self._variants(self._steps[id], MOST_VARIANTS))
        return frame._replace(rows=rows, stuck=[*places, *(variant.transition.name for variant in variants)])

    @cached_property
    def _legends(self) -> dict[str, StepLegend]:
        return {step.id: self.step_legend(step) for step in self.net.steps}

    def _played(self, steps: Sequence[str]) -> Iterator[tuple[str, Variant | None, State]]:
        state = self.net.initial
        yield "", None, state
        for id in steps:
            after = self.choices(state).get(id)
            if after is None:
                return
            variants = self._variants(self._steps[id], _MOST_VARIANTS_SEARCHED) if id in self._steps else ()
            yield id, next((v for v in variants if v.state.items() <= state.items()), None), after
            state = after

    def _variants(self, step: Step, most: int) -> Iterator[Variant]:
        with suppress(TooHard):
            yield from islice(self._unfolding.variants(step), most)

    def _transition(self, variant: Variant, dead: set[str]) -> DrawnTransition:
        name, step = variant.transition.name, self._steps[variant.transition.step]
        legend, number = self._legends[step.id], name.removeprefix(step.transition).lstrip("_")
        label = f"{legend.label} #{number}" if number else legend.label
        return DrawnTransition(name, label, step.id, legend.group, step.forced, name in dead, legend.span)

    def _drawn_places(self, names: set[str]) -> list[DrawnPlace]:
        initial, places = self.net.initial, []
        touched = {variable for (variable, _), name in self._places.items() if name in names}
        whole = set(filter(self.is_drawn_whole, touched))
        for (variable, value), name in self._places.items():
            if name in names or variable in whole:
                cluster, label, span, owner = self.place_legend(variable, value)
                places.append(DrawnPlace(name, label, cluster, int(initial[variable] == value), span, owner))
        return places


def _arcs(variant: Variant) -> Iterator[DrawnArc]:
    name, inputs, outputs = variant.transition.name, variant.transition.inputs, variant.transition.outputs
    for arc in inputs:
        yield DrawnArc(arc.place, name, "read" if arc in outputs else "in")
    yield from (DrawnArc(arc.place, name, "out") for arc in outputs if arc not in inputs)
