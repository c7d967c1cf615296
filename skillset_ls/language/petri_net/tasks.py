"""Sees tasks and locks in a scheduled net, only to explain a miss. No verdict rests on this.

A task is one `@code` line. A lock is a place that starts marked, and that several tasks take from.
"""

from collections.abc import Callable, Iterator
from itertools import takewhile

from skillset_ls.graphs import shortest_path
from skillset_ls.petri.net import Deadline, PetriNet


class Tasks:
    """Tasks are numbered as in `net.code`."""

    def __init__(self, net: PetriNet) -> None:
        self._net = net
        self._transitions = {t.name: t for t in net.transitions}
        self.of_code = {name: task for task, group in enumerate(net.code) for name in group.transitions}
        self._takers: dict[str, list[str]] = {place.name: [] for place in net.places}
        for transition in net.transitions:
            for arc in transition.inputs:
                self._takers[arc.place].append(transition.name)
        self.locks = {place.name for place in net.places if place.tokens and self._takers[place.name][1:]}
        self.owners: dict[str, int] = {}
        """For each transition that takes a lock, the task whose code comes next."""
        for name in {name for lock in self.locks for name in self._takers[lock]}:
            if way := shortest_path(name, self._after, self.of_code.__contains__):
                self.owners[name] = self.of_code[way[-1]]
        self.locks = {
            p for p in self.locks if len({self.owners.get(t) for t in self._takers[p]} - {None}) > 1
        }

    def between(self, deadline: Deadline) -> list[str]:
        """The transitions on a shortest way from its start to its end that passes through no lock."""
        way = shortest_path(deadline.start, self._after, deadline.end.__eq__)
        return way or [deadline.start, deadline.end]

    def serving(self, deadline: Deadline) -> list[int]:
        way = self.between(deadline)
        return list(dict.fromkeys(self.of_code[name] for name in way[1:] if name in self.of_code))

    def names(self, label: Callable[[str], str]) -> list[str]:
        """What the names of a task's transitions begin with, if that tells it from the others."""
        groups = [[label(name) for name in group.transitions] for group in self._net.code]
        stems = [_stem(group) for group in groups]
        return [
            stem if stem and stems.count(stem) == 1 else group[0] + ", …" * bool(group[1:])
            for stem, group in zip(stems, groups, strict=True)
        ]

    def _after(self, name: str) -> Iterator[str]:
        for place, _ in self._transitions[name].outputs:
            if place not in self.locks:
                yield from self._takers[place]


def _stem(names: list[str]) -> str:
    """The words that several names begin with."""
    columns = zip(*(name.split("_") for name in names), strict=False)
    shared = takewhile(lambda words: len(words) > 1 == len(set(words)), columns)
    return "_".join(words[0] for words in shared)
