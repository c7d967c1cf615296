"""The explicit search on a model that is no net: numbers modulo 10, which can be doubled or incremented."""

from itertools import islice

import pytest

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.explicit.search import Search, StateGraph

DOUBLE, INCREMENT = 0, 1


def successors(number):
    return [(DOUBLE, 2 * number % 10), (INCREMENT, (number + 1) % 10)]


def test_paths_are_shortest_from_the_nearest_initial_state():
    search = Search([1, 7], successors, Budget())
    assert list(search.explore()) == list(range(10))
    assert search.path_to(search.numbers[6]) == (INCREMENT, DOUBLE)
    assert [search.states[each] for each in search.lineage(search.numbers[6])] == [7, 8, 6]


def test_a_search_resumes_after_a_slice_and_after_a_limit():
    whole, sliced = Search([1], successors, Budget()), Search([1], successors, Budget())
    numbers = list(whole.explore())
    found = list(islice(sliced.explore(), 3))
    sliced.budget = Budget(seconds=0)
    with pytest.raises(LimitReached):
        for number in sliced.explore():
            found.append(number)
    sliced.budget = Budget()
    assert [*found, *sliced.explore()] == numbers
    assert (sliced.states, sliced.actions, sliced.targets) == (whole.states, whole.actions, whole.targets)


def test_questions_to_a_finished_graph():
    edges = {"a": "bc", "b": "d", "c": "e", "d": "b", "e": ""}
    graph = StateGraph("a", lambda state: enumerate(edges[state]), Budget())
    list(graph.explore())
    assert [graph.states[each] for each in graph.stops()] == ["e"]
    assert graph.states[graph.first_cut_off_from(graph.stops())] == "b"
    assert sorted(graph.states[each] for each in graph.bottoms()) == ["b", "e"]
    assert [graph.states[each] for each in graph.subgraph([0], {0}).states] == ["a", "b", "d"]
