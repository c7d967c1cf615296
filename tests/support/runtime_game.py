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

    def moves(self, state, skipped_by_starts=()):
        """Each step that can be taken, refused preconditions included, with where it leads."""
        values, running = dict(state[0]), state[1]
        for event in self.model.events:
            if (event.guard is None or holds(event.guard, values)) and self._legal(event.effects, values):
                yield f"event.{event.name}", self._after(event.effects, values, running)
        for skill in self.model.skills:
            if skill.name in running:
                endings = {f"{e.kind}.{e.name}".rstrip("."): e.effects for e in skill.endings}
                for name, effects in {"interrupt": (), **endings}.items():
                    yield f"{skill.name}.{name}", self._after(effects, values, running - {skill.name})
                continue
            refusing = [p.name for p in skill.preconditions if not holds(p.guard, values)]
            yield from ((f"{skill.name}.precondition.{name}", state) for name in refusing)
            if not refusing and self._legal(skill.start, values):
                after = self._tested(values | dict(skill.start), running | {skill.name}, skipped_by_starts)
                yield f"{skill.name}.start", after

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
            "missed_stops": sorted({name for state in self.graph for name in self.broken(state)}),
        }

    def broken(self, state):
        """The skills that run with an invariant broken."""
        values, running = dict(state[0]), state[1]
        skills = (skill for skill in self.model.skills if skill.name in running)
        return [skill.name for skill in skills if not all(holds(i.guard, values) for i in skill.invariants)]

    def changed_by_winding_down(self):
        """The skills for which it matters that code from 2024 skips them in another's start."""
        return {
            skill.name
            for skill in self.model.skills
            for state in self.graph
            if skill.winds_down and skill.name in state[1]
            if dict(self.moves(state)) != dict(self.moves(state, {skill.name}))
        }

    def _legal(self, effects, values):
        return all(self.resources[name].allows(values[name], state) for name, state in effects)

    def _after(self, effects, values, running):
        if effects and self._legal(effects, values):
            return self._tested(values | dict(effects), running)
        return tuple(values.items()), running

    def _tested(self, values, running, skipped=()):
        again = True
        while again:
            again = False
            for skill in self.model.skills:
                if skill.name not in running or skill.name in skipped:
                    continue
                stops = applied = False
                for invariant in skill.invariants:
                    if not holds(invariant.guard, values):
                        stops = True
                        if invariant.effects and self._legal(invariant.effects, values):
                            values, applied = values | dict(invariant.effects), True
                if stops:
                    running, again = running - {skill.name}, applied
        return tuple(values.items()), running
