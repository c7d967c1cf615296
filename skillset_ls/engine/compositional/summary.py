"""What a page does between a token in its input place and one in its output place."""

from typing import Literal, NamedTuple

from skillset_ls.engine.compositional.graph import MarkingGraph, Tokens

Ending = Literal["finishes", "vanishes", "stops", "loops"]
"""A page that vanishes is back at rest, but has put no token in its output place."""


class Flaw(NamedTuple):
    """A marking from which the page cannot finish, with no inner page to blame."""

    path: tuple[int, ...]
    places: tuple[int, ...]
    """Those with more tokens than at rest."""
    looping: frozenset[int]
    """The moves that can still fire."""


class Summary(NamedTuple):
    graph: MarkingGraph
    endings: dict[Ending, tuple[int, ...]]
    """A path to each way in which it can end."""
    busy_states: int
    """The states of the flat net in which it is neither at rest nor finished."""
    states: int
    one_safe: bool
    first_firings: dict[int, int]
    flaw: Flaw | None

    @property
    def always_finishes(self) -> bool:
        return list(self.endings) == ["finishes"]


def summary_of(graph: MarkingGraph) -> Summary | None:
    """None if the page acts while at rest, or hands over its token before it is back at rest."""
    entry, output = graph.shape.ports
    rest = _with(graph.shape.tokens, entry, 0)
    finished = _with(rest, output, 1)
    if graph.enabled(rest) or graph.enabled(finished):
        return None
    if any(marking[output] and marking != finished for marking in graph.markings):
        return None
    done, gone = graph.number.get(finished), graph.number.get(rest)
    ends = [index for index, edges in enumerate(graph.edges) if not edges]
    ending = graph.leading_to(ends)
    examples: dict[Ending, int | None] = {
        "finishes": done,
        "vanishes": gone,
        "stops": next((index for index in ends if index not in (done, gone)), None),
        "loops": next((index for index in range(len(graph.markings)) if index not in ending), None),
    }
    return Summary(
        graph,
        {kind: graph.path_to(index) for kind, index in examples.items() if index is not None},
        graph.states(without=(done, gone)),
        graph.states(),
        all(max(marking) <= 1 for marking in graph.markings),
        graph.first_firings(),
        _flaw(graph, rest, ends, done),
    )


def _flaw(graph: MarkingGraph, rest: Tokens, ends: list[int], done: int | None) -> Flaw | None:
    moves = graph.shape.moves
    failing = [i for i, edges in enumerate(graph.edges) if any(moves[move].is_failure for move, _ in edges)]
    not_looping = graph.leading_to([*ends, *failing])
    for index in graph.arrivals(failures=False):
        if index != done and (not graph.edges[index] or index not in not_looping):
            places = tuple(p for p, count in enumerate(graph.markings[index]) if count > rest[p])
            return Flaw(graph.path_to(index, failures=False), places, graph.moves_after(index))
    return None


def _with(marking: Tokens, place: int, count: int) -> Tokens:
    return (*marking[:place], count, *marking[place + 1 :])
