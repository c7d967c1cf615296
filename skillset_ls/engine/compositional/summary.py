"""What a page does between a token in its input place and one in its output place."""

from typing import Literal, NamedTuple

from skillset_ls.engine.compositional.graph import MarkingGraph
from skillset_ls.petri.firing import Marking

Ending = Literal["finishes", "vanishes", "stops", "loops"]
"""A page that vanishes is back at rest, but has put no token in its output place."""


class StuckMarking(NamedTuple):
    """A marking from which the page cannot finish, with no inner page to blame."""

    marking: Marking
    path: tuple[int, ...]
    looping: frozenset[int]
    """The transitions that can still fire."""


class Summary(NamedTuple):
    graph: MarkingGraph
    endings: dict[Ending, tuple[int, ...]]
    """A path to each way in which the page can end."""
    busy_states: int
    """The states of the flat net in which the page is neither at rest nor finished."""
    states: int
    stuck: StuckMarking | None

    @property
    def always_finishes(self) -> bool:
        return list(self.endings) == ["finishes"]


def summary_of(graph: MarkingGraph) -> Summary | None:
    """None if the page acts while at rest, or hands over its token before it is back at rest."""
    subnet = graph.subnet
    entry, output = subnet.ports
    rest = _with(subnet.initial, entry, 0)
    finished = _with(rest, output, 1)
    if graph.restarted or graph.pump or subnet.enabled(rest) or subnet.enabled(finished):
        return None
    if any(marking[output] and marking != finished for marking in graph.states):
        return None
    done, gone, stops = graph.numbers.get(finished), graph.numbers.get(rest), graph.stops()
    examples: dict[Ending, int | None] = {
        "finishes": done,
        "vanishes": gone,
        "stops": next((number for number in stops if number not in (done, gone)), None),
        "loops": graph.first_cut_off_from(stops),
    }
    endings = {kind: graph.path_to(number) for kind, number in examples.items() if number is not None}
    stuck = None if list(endings) == ["finishes"] else _stuck(graph, done)
    return Summary(graph, endings, graph.flat_states(without=(done, gone)), graph.flat_states(), stuck)


def _stuck(graph: MarkingGraph, done: int | None) -> StuckMarking | None:
    not_looping = graph.leading_to([*graph.stops(), *graph.enabling(graph.subnet.failures)])
    for index, number in enumerate(graph.blameless.states):
        if number != done and (not graph.edges_from(number) or number not in not_looping):
            looping = frozenset(graph.subgraph([number]).actions)
            return StuckMarking(graph.states[number], graph.blameless.path_to(index), looping)
    return None


def _with(marking: Marking, place: int, count: int) -> Marking:
    return (*marking[:place], count, *marking[place + 1 :])
