"""The naive checker: it plays the token game on an exported `.net` text, one marking at a time.

It imports nothing from the product, so that the two can be compared.
"""

import re
from collections import Counter
from functools import cached_property
from typing import NamedTuple

import networkx as nx

_WORD = re.compile(r"(\{(?:\\.|[^\\}])*\}|[^\s*]+)(?:\*(\d+))?")


class Transition(NamedTuple):
    step: str | None
    takes: Counter
    gives: Counter


def _name(word):
    return re.sub(r"\\(.)", r"\1", word[1:-1]) if word.startswith("{") else word


def _arcs(words):
    return Counter({_name(word): int(weight or 1) for word, weight in words})


class TokenGame:
    """A marking is a sorted tuple with a place's name for each of its tokens."""

    def __init__(self, net_text):
        self.places = {}
        self.transitions = {}
        self.priorities = []
        self.steps = []
        step = None
        for line in net_text.split("\n"):
            if not line:
                step = None
            elif line.startswith("# step "):
                step = line.split()[2]
                self.steps.append(step)
            else:
                self._declare(_WORD.findall(line), step)
        self.initial = tuple(sorted(Counter(self.places).elements()))

    def _declare(self, words, step):
        keyword, *plain = [word for word, _ in words]
        name = _name(plain[0])
        if keyword in ("pl", "tr"):
            assert name not in self.places and name not in self.transitions, f"{name} is declared twice"
        if keyword == "pl":
            self.places[name] = int(plain[1].strip("()")) if plain[1:] else 0
        elif keyword == "tr":
            arrow = words.index(("->", ""))
            self.transitions[name] = Transition(step, _arcs(words[2:arrow]), _arcs(words[arrow + 1 :]))
        elif keyword == "pr":
            sign = plain.index(">")
            self.priorities.append((set(map(_name, plain[:sign])), set(map(_name, plain[sign + 1 :]))))
        else:
            assert keyword == "net", f"unknown declaration {keyword}"
            self.name = name

    def moves(self, marking):
        """Each transition that can fire, with the marking that it leads to."""
        tokens = Counter(marking)
        enabled = [
            name
            for name, transition in self.transitions.items()
            if all(tokens.get(place, 0) >= weight for place, weight in transition.takes.items())
        ]
        held_back = [lower for higher, lower in self.priorities if not higher.isdisjoint(enabled)]
        for name in enabled:
            if not any(name in lower for lower in held_back):
                _, takes, gives = self.transitions[name]
                yield name, tuple(sorted((tokens - takes + gives).elements()))

    @cached_property
    def graph(self):
        """The reachable markings. An edge's key is its transition, and it has a `step`."""
        graph = nx.MultiDiGraph()
        graph.add_node(self.initial)
        waiting = [self.initial]
        while waiting:
            marking = waiting.pop()
            for name, after in self.moves(marking):
                if after not in graph:
                    waiting.append(after)
                graph.add_edge(marking, after, name, step=self.transitions[name].step)
        return graph

    @cached_property
    def fired(self):
        """The transitions that are not dead."""
        return {name for _, _, name in self.graph.edges(keys=True)}

    def replay(self, steps):
        """The marking after these step ids, in a net without exit places. Fails if one cannot fire."""
        marking = self.initial
        for index, step in enumerate(steps):
            found = [after for name, after in self.moves(marking) if self.transitions[name].step == step]
            assert len(found) == 1, f"step {index}, {step}, has {len(found)} ways to fire in {marking}"
            (marking,) = found
        return marking

    @cached_property
    def _distances(self):
        return nx.single_source_shortest_path_length(self.graph, self.initial)

    def distance(self, *markings):
        """The fewest steps that reach any of these markings."""
        return min(self._distances[marking] for marking in markings)

    def never_reaching(self, goals):
        """The markings from which none of `goals` can be reached."""
        layers = nx.bfs_layers(self.graph.reverse(copy=False), list(goals))
        return set(self.graph).difference(*layers)

    @property
    def skills(self):
        return sorted(step.removesuffix(".start") for step in self.steps if step.split(".")[1:] == ["start"])

    def running(self, *skills):
        """The markings in which any of these skills runs."""
        places = {f"i_{skill}" for skill in skills}
        assert places <= self.places.keys()
        return {marking for marking in self.graph if not places.isdisjoint(marking)}

    def deadlocks(self):
        return {
            marking
            for marking in self.graph
            if all(".precondition." in step for _, _, step in self.graph.out_edges(marking, data="step"))
        }

    def without_skills(self):
        return self.never_reaching(self.running(*self.skills))

    def blocking(self, skill):
        return self.never_reaching(self.running(skill))

    def trapping(self, skill):
        return self.never_reaching(set(self.graph) - self.running(skill))

    def fields(self):
        """The verdicts as the JSON report names them, for a net without exit places."""
        return {
            "states": str(len(self.graph)),
            "deadlock": bool(self.deadlocks()),
            "deadset": bool(self.without_skills()),
            "unreachable_skills": [skill for skill in self.skills if not self.running(skill)],
            "blockable_skills": [s for s in self.skills if self.running(s) and self.blocking(s)],
            "endless_skills": [skill for skill in self.skills if self.trapping(skill)],
            "dead_steps": sorted(set(self.steps) - {self.transitions[name].step for name in self.fired}),
        }
