"""Unfolds a folded net into places and transitions: one transition for each variant of each step."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, product
from math import prod
from typing import NamedTuple

from skillset_ls.petri.counting import fewest_solutions
from skillset_ls.petri.folded import FoldedNet, State, Step
from skillset_ls.petri.naming import Names
from skillset_ls.petri.net import Arc, PetriNet, Place, Priority, Transition
from skillset_ls.petri.normal_form import Domains
from skillset_ls.petri.sat import Box, TooHard, solution_boxes

TRANSITION_LIMIT = 100_000
_MANY_BOXES = 200
"""From this many boxes on, counting a step's variants is cheaper than listing them."""


class TooManyTransitions(Exception):
    """The net cannot be listed. Its text is for the user, and names the step to blame."""


class Variant(NamedTuple):
    state: State
    """The value that the variant needs of each variable that the step names."""
    transition: Transition
    """The transition has the same name and arcs as in the whole unfolded net."""


def unfold(net: FoldedNet, *, exit_places: bool = True, limit: int = TRANSITION_LIMIT) -> PetriNet:
    """Raises `TooManyTransitions`, before it builds any, if there would be more than `limit`."""
    return Unfolding(net, exit_places=exit_places).whole(limit)


class Unfolding:
    """Names the net's nodes once, for a caller that asks about several steps."""

    def __init__(self, net: FoldedNet, *, exit_places: bool = True) -> None:
        self._net = net
        self._exit_places = exit_places
        self._names = Names(net)
        self._values = {variable.name: variable.values for variable in net.variables}
        self._arcs = {key: Arc(place) for key, place in self._names.places.items()}

    def variants(self, step: Step) -> Iterator[Variant]:
        """Lists them lazily, and always in the same order. May raise `TooHard`."""
        return self._variants(step, solution_boxes(step.guard, self._domains(step)))

    def whole(self, limit: int) -> PetriNet:
        net, names = self._net, self._names
        boxes = self._boxes_within(limit)
        places = [
            Place(names.places[variable.name, value], int(value == variable.initial))
            for variable in net.variables
            for value in variable.values
        ]
        transitions = [v.transition for step in net.steps for v in self._variants(step, boxes[step.id])]
        for step in net.steps:
            if step.exit and self._exit_places:
                place = names.exit_places[step.id]
                home = self._arcs[step.exit.variable, dict(step.effects)[step.exit.variable]]
                places.append(Place(place))
                transitions.append(Transition(names.resets[step.id], (Arc(place),), (home,)))
        forced = {step.id for step in net.steps if step.forced}
        higher = tuple(t.name for t in transitions if t.step in forced)
        lower = tuple(t.name for t in transitions if t.step not in forced)
        return PetriNet(
            net.name,
            tuple(places),
            tuple(transitions),
            (Priority(higher, lower),) if higher and lower else (),
            tuple(step.id for step in net.steps if not boxes[step.id]),
        )

    def _domains(self, step: Step) -> Domains:
        written = dict(step.effects)
        # As in the paper's figure 4, a variant that moves a token comes before one that leaves it.
        return {
            name: sorted(self._values[name], key=lambda value: value == written.get(name))
            for name in step.variables
        }

    def _boxes_within(self, limit: int) -> dict[str, list[Box]]:
        boxes: dict[str, list[Box]] = {}
        counts: dict[str, int] = {}
        room = limit - (len(self._names.resets) if self._exit_places else 0)
        for step in self._net.steps:
            boxes[step.id], counts[step.id] = self._listed(step, room)
            room -= counts[step.id]
            if room < 0:
                widest = max(counts, key=counts.__getitem__)
                raise TooManyTransitions(
                    f"The net of '{self._net.name}' would have more than {limit:,} transitions, the limit "
                    f"for unfolding. '{widest}' alone needs at least {min(counts[widest], limit):,}: one for "
                    "each combination of states that its guard and effects allow. Checking has no such limit."
                )
        return boxes

    def _listed(self, step: Step, room: int) -> tuple[list[Box], int]:
        """The step's boxes and how many variants they hold. Stops as soon as those exceed `room`."""
        domains = self._domains(step)
        boxes: list[Box] = []
        count = 0
        try:
            for box in solution_boxes(step.guard, domains):
                boxes.append(box)
                count += prod(map(len, box.values()))
                if count > room:
                    break
                if len(boxes) == _MANY_BOXES and (fewest := fewest_solutions(step.guard, domains)) > room:
                    return boxes, fewest
        except TooHard as reason:
            message = f"The transitions of '{step.id}' cannot be listed within {reason}."
            raise TooManyTransitions(message) from None
        return boxes, count

    def _variants(self, step: Step, boxes: Iterable[Box]) -> Iterator[Variant]:
        states = (dict(zip(box, values, strict=True)) for box in boxes for values in product(*box.values()))
        first = list(islice(states, 2))
        written = {name: self._arcs[name, value] for name, value in step.effects}
        if step.exit and self._exit_places:
            written[step.exit.variable] = Arc(self._names.exit_places[step.id])
        only, prefix = self._names.transitions[step.id], self._names.variant_prefixes[step.id]
        for index, state in enumerate(chain(first, states)):
            inputs = tuple(self._arcs[item] for item in state.items())
            outputs = tuple(map(written.get, state, inputs))
            name = only if len(first) == 1 else f"{prefix}{index}"
            yield Variant(state, Transition(name, inputs, outputs, step.id))
