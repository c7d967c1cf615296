"""Finds a loop of `[0,0]` transitions that has no way out, so that time never passes again."""

from collections.abc import Callable, Iterable

from skillset_ls.engine.explicit.search import State, StateGraph
from skillset_ls.engine.timed.clocks import Clocks
from skillset_ls.engine.verdicts import TimeStop
from skillset_ls.graphs import has_cycle


def on_instant_loops(
    graph: StateGraph[State], clocks: Clocks, enabled: Callable[[State], Iterable[int]]
) -> list[int]:
    """The states in which a `[0,0]` transition is enabled, if some of them form a loop."""
    due = [n for n, state in enumerate(graph.states) if not clocks.instant.isdisjoint(enabled(state))]
    return due if has_cycle({n: [graph.targets[edge] for edge in graph.edges_from(n)] for n in due}) else []


def time_stop(
    graph: StateGraph[State],
    clocks: Clocks,
    enabled: Callable[[State], Iterable[int]],
    is_real: Callable[[State], bool] = lambda state: True,
) -> TimeStop | None:
    instant, count = clocks.instant, len(clocks.intervals)
    free = [number for number, state in enumerate(graph.states) if instant.isdisjoint(enabled(state))]
    if len(free) == len(graph.states):
        return None
    hopeful = graph.leading_to(free)
    here = next((n for n, state in enumerate(graph.states) if n not in hopeful and is_real(state)), None)
    if here is None:
        return None
    actions, visited = list(graph.path_to(here)), dict[int, int]()
    while here not in visited:
        visited[here] = len(actions)
        edge = min(graph.edges_from(here), key=lambda each: graph.actions[each] not in instant)
        actions += [graph.actions[edge]] * (graph.actions[edge] < count)
        here = graph.targets[edge]
    return TimeStop(clocks.game.named(actions[: visited[here]]), clocks.game.named(actions[visited[here] :]))
