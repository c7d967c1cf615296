"""What the generated manager does, state by state, written from its description and not from the net."""

from functools import cached_property

import networkx as nx

from skillset_ls.petri.formula import holds


class RuntimeGame:
    """A state is (the resources' (name, value) pairs, the frozenset of running skills)."""

    def __init__(self, model):
        self.model = model
        self.resources = {resource.name: resource for resource in model.resources}
        self.initial = tuple((r.name, r.initial) for r in model.resources), frozenset()

    def moves(self, state):
        """Each step that can be taken, refused preconditions included, with where it leads."""
        values, running = dict(state[0]), state[1]
        for event in self.model.events:
            if (event.guard is None or holds(event.guard, values)) and self._legal(event.effects, values):
                yield f"event.{event.name}", self._settled(values | dict(event.effects), running)
        for skill in self.model.skills:
            if skill.name in running:
                endings = {f"{e.kind}.{e.name}".rstrip("."): e.effects for e in skill.endings}
                for name, effects in {"interrupt": (), **endings}.items():
                    after = self._applied(effects, values)
                    yield f"{skill.name}.{name}", self._settled(after, running - {skill.name})
                continue
            refusing = [p.name for p in skill.preconditions if not holds(p.guard, values)]
            yield from ((f"{skill.name}.precondition.{name}", state) for name in refusing)
            if not refusing and self._legal(skill.start, values):
                yield f"{skill.name}.start", self._settled(values | dict(skill.start), running | {skill.name})

    @cached_property
    def graph(self):
        """Edges are keyed by step id."""
        graph, todo = nx.MultiDiGraph(), [self.initial]
        graph.add_node(self.initial)
        while todo:
            state = todo.pop()
            for step, after in self.moves(state):
                if after not in graph:
                    todo.append(after)
                graph.add_edge(state, after, key=step)
        return graph

    def replay(self, steps):
        state = self.initial
        for step in steps:
            state = dict(self.moves(state))[step]
        return state

    def cut_off_from(self, goal):
        reaching = {state for state in self.graph if goal(state)}
        for layer in nx.bfs_layers(self.graph.reverse(copy=False), list(reaching)):
            reaching.update(layer)
        return set(self.graph) - reaching

    def deadlocks(self):
        edges = self.graph.out_edges
        return {s for s in self.graph if all(".precondition." in step for _, _, step in edges(s, keys=True))}

    def fields(self):
        names = sorted(skill.name for skill in self.model.skills)
        runs = [name for name in names if any(name in running for _, running in self.graph)]
        return {
            "states": str(len(self.graph)),
            "deadlock": bool(self.deadlocks()),
            "deadset": bool(self.cut_off_from(lambda state: state[1])),
            "unreachable_skills": [name for name in names if name not in runs],
            "blockable_skills": [name for name in runs if self.cut_off_from(lambda s, n=name: n in s[1])],
            "endless_skills": [name for name in runs if self.cut_off_from(lambda s, n=name: n not in s[1])],
        }

    def _legal(self, effects, values):
        return all(self.resources[name].allows(values[name], state) for name, state in effects)

    def _applied(self, effects, values):
        return values | dict(effects) if self._legal(effects, values) else values

    def _settled(self, values, running):
        for skill in self.model.skills:
            if skill.name in running and not all(holds(i.guard, values) for i in skill.invariants):
                for invariant in skill.invariants:
                    if not holds(invariant.guard, values):
                        values = self._applied(invariant.effects, values)
                return self._settled(values, running - {skill.name})
        return tuple(values.items()), running
