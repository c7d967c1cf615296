"""Checks one task's net. Apart from the steps that stand for "and so on" it has no cycle, so the task can
always complete exactly when it has completed in every state where nothing can fire."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.encoding import States, memory_guard
from skillset_ls.languages.tdl.hierarchy.outcome import Blocker, Outcome, Trace, Victim, WaitCycle
from skillset_ls.languages.tdl.hierarchy.task_space import task_space
from skillset_ls.languages.tdl.hierarchy.wait_graph import Edge, WaitGraph, shortest_cycle
from skillset_ls.languages.tdl.model import Site
from skillset_ls.languages.tdl.net.flag_rules import BODY, END, Link, is_set, owner_of
from skillset_ls.languages.tdl.net.lifecycle import Hang
from skillset_ls.languages.tdl.net.plan import Child
from skillset_ls.languages.tdl.net.summary import CompletionMode, EndlessCause, Ends, Summary
from skillset_ls.languages.tdl.net.translate import ALLOW_EXECUTION, TaskNet
from skillset_ls.languages.tdl.net.traversal import is_flag
from skillset_ls.petri.formula import Is

_EARLY_ENDS = {"handled": BODY, "expanded": "this.expanded"}


def explore_task(net: TaskNet, budget: Budget) -> Outcome:
    """Raises `LimitReached` when the budget is spent."""
    with memory_guard(budget):
        return _Exploration(net, budget).outcome()


class _Exploration:
    def __init__(self, net: TaskNet, budget: Budget) -> None:
        self._net = net
        self._space = space = task_space(net, budget)
        self._where = space.encoding.where
        self._resting = self._final = space.resting(ignoring=[ALLOW_EXECUTION])
        self._held = space.encoding.nothing
        if net.plan.expands:
            self._final &= ~space.moves[ALLOW_EXECUTION].guard
            self._held = ~self._where(is_set("this.executing"))
        self._stuck = self._final & ~self._where(is_set("this.done"))

    def outcome(self) -> Outcome:
        net, space = self._net, self._space
        cycles: tuple[WaitCycle, ...] = ()
        blockers: tuple[Blocker, ...] = ()
        if self._stuck:
            cycles, blockers = tuple(self._cycles()), tuple(self._blockers())
        sites = {blocker.site for blocker in blockers}
        hanging = [child.subtask.summary for child in net.children if child.node.site in sites]
        is_faulty = any(each.is_faulty for each in hanging) or any(each.is_reported for each in blockers)
        postpones = any(node.kind == "postpone" and node.site in sites for node, _ in net.stops.values())
        below = [child.subtask.summary for child in net.children]
        reasons = [each.endless for each in blockers if not each.is_reported]
        reasons += (each.endless for each in below if each.survives_kill and not each.is_faulty)
        best, worst = self._ends()
        summary = Summary(
            best,
            worst,
            endless=next(filter(None, reasons), None),
            is_faulty=bool(cycles) or is_faulty,
            survives_kill=bool(cycles) or any(summary.survives_kill for summary in below),
            is_partial=any(summary.is_partial for summary in below),
            is_abandoned=postpones or any(summary.is_abandoned for summary in hanging),
            gated=self._gated(worst),
            expanded_if_killed=self._expanded_if_killed(),
        )
        # A guard that needs the flag which its own step sets has no transition.
        transitions = sum(bool(move.guard) for move in space.moves.values())
        states = space.encoding.count(space.reachable)
        return Outcome(summary, states, net.folded.place_count, transitions, cycles, blockers)

    def _ends(self) -> tuple[Ends, Ends]:
        handled, done = self._completion_modes(Is(BODY, END)), self._completion_modes(is_set("this.done"))
        expanded = self._completion_modes(is_set("this.expanded")) if self._net.plan.expands else handled
        return Ends(handled[0], expanded[0], done[0]), Ends(handled[1], expanded[1], done[1])

    def _gated(self, worst: Ends) -> frozenset[str]:
        gated = {end for end in _EARLY_ENDS if getattr(worst, end) == CompletionMode.GATED}
        if self._net.plan.expands and worst.expanded == CompletionMode.NEVER:
            early = self._resting & self._held
            held = WaitGraph(self._net, self._space.encoding, early).held_up_by({"this.executing": early})
            gated.update(end for end, flag in _EARLY_ENDS.items() if flag in held)
        return frozenset(gated)

    def _expanded_if_killed(self) -> CompletionMode:
        """Termination ends the bodies in a task, but lifts no constraint on the Goals that they spawned."""
        goals = [child for child in self._net.children if child.subtask.expands and self._net.plan.expands]
        modes = [child.subtask.summary.expanded_if_killed for child in goals]
        for child in goals:
            constraints = (*child.subtask.constraints, *(use.constraint for use in child.uses))
            is_delayed = any(is_flag(constraint, "delay expansion") for constraint in constraints)
            if is_delayed or any(wait.holds != ("execution",) for wait in child.waits):
                spawned = self._resting & self._held & self._where(Is(f"{child.name}.status", "spawned"))
                if spawned & ~self._where(is_set(f"{child.name}.expanded")):
                    modes.append(CompletionMode.GATED)
        return max(modes, default=CompletionMode.FREELY)

    def _completion_modes(self, atom: Is) -> tuple[CompletionMode, CompletionMode]:
        """When the atom comes to hold, at best and at worst."""
        has = self._where(atom)
        early = self._resting & self._held
        is_last = atom.variable == "this.done" or not self._net.plan.expands
        best = CompletionMode.FREELY if is_last or early & has else CompletionMode.GATED
        worst = CompletionMode.FREELY if is_last or not early & ~has else CompletionMode.GATED
        return (
            best if self._final & has else CompletionMode.NEVER,
            CompletionMode.NEVER if self._final & ~has else worst,
        )

    @cached_property
    def _graph(self) -> WaitGraph:
        return WaitGraph(self._net, self._space.encoding, self._stuck)

    def _cycles(self) -> Iterator[WaitCycle]:
        """Each cycle's culprit is set aside before the next is sought, so that it is reported once."""
        graph, encoding = self._graph, self._space.encoding
        edges = graph.edges
        while leading := graph.leading_to_cycles(edges):
            steps, end = self._space.shortest(encoding.union(leading.values()))
            here = encoding.only(end)
            cycle = shortest_cycle(edge for edge in edges if edge.states & here)
            links = list(dict.fromkeys(edge.link for edge in cycle if edge.link))
            first = links.index(max(links, key=lambda link: (link.blame, -(link.site or 0))))
            links = links[first:] + links[:first]
            edges = [edge for edge in edges if not _is_same_cause(edge.link, links[0])]
            states = encoding.intersection(edge.states for edge in cycle)
            owners = {owner_of(edge.source) for edge in cycle}
            sites = {child.node.site for child in self._net.children if child.name in owners}
            held = graph.held_up_by({edge.source: states for edge in cycle})
            completed = [owner_of(id) for id in steps if id.split(".")[1] == "complete"]
            shown = {child.name: child.shown for child in self._net.children}
            yield WaitCycle(
                tuple(links),
                states == self._final,
                tuple(victim for victim in self._victims(held, owners) if victim.site not in sites),
                self._trace(steps),
                tuple(shown[name] for name in completed),
            )

    def _blockers(self) -> Iterator[Blocker]:
        graph, net = self._graph, self._net
        hangs: dict[Site, list[tuple[Hang, States]]] = defaultdict(list)
        for hang in net.hangs:
            if states := graph.rooted_in(hang):
                hangs[hang.child.node.site].append((hang, states))
        for site, found in hangs.items():
            roots: dict[str, States] = {}
            for hang, states in found:
                roots[hang.flag] = roots.get(hang.flag, states) | states
            hang = found[0][0]
            yield self._blocker(site, roots, hang.child, hang.endless)
        places: dict[Site, list[str]] = defaultdict(list)
        for place, (node, needs) in net.stops.items():
            if not needs:
                places[node.site].append(place)
        for site, found_at in places.items():
            states = self._space.encoding.union(graph.where([Is(BODY, place)]) for place in found_at)
            if states:
                predicate = "has a loop with no way out"
                if net.stops[found_at[0]][0].kind == "postpone":
                    predicate = "postpones, and no code resumes or ends it"
                yield self._blocker(site, {BODY: states}, None, EndlessCause(net.task.name, predicate))

    def _blocker(
        self, site: Site, roots: Mapping[str, States], child: Child | None, endless: EndlessCause | None
    ) -> Blocker:
        """With no child, it is the body that never ends."""
        held = self._graph.held_up_by(roots)
        owners = {owner_of(flag) for flag in roots}

        def is_direct(edge: Edge) -> bool:
            owner = owner_of(edge.target)
            is_near = owner in owners or not child
            return is_near and edge.target in held and bool(edge.states & held[edge.target])

        direct = [e for e in self._graph.edges if e.link and e.link.blame and is_direct(e)]
        links = tuple({edge.link.site: edge.link for edge in direct if edge.link}.values())
        victims = self._victims(held, owners if child else ())
        # Calling a Goal that runs for ever, with nothing after it, hands over to a main loop.
        is_monitor = child is not None and child.subtask.kind == "monitor"
        is_awaited = bool(links and (victims or is_monitor))
        is_reported = bool(endless) and (
            is_awaited or (child is not None and child.subtask.has_endless_handler)
        )
        trace: Trace = ()
        if is_reported and direct:
            waited = self._space.encoding.union(edge.states & held[edge.target] for edge in direct)
            trace = self._trace(self._space.shortest(waited)[0])
        if child and endless and child.kills and not child.subtask.summary.survives_kill:
            caveat = ", and its 'terminate' does not fire if the task that it names is skipped or terminated"
            endless = endless._replace(predicate=endless.predicate + caveat)
        shown, is_certain = (child.shown, not self._can_complete(child)) if child else ("", True)
        return Blocker(site, shown, endless, is_certain, links, victims, trace, is_reported)

    def _can_complete(self, child: Child) -> bool:
        """Whether the spawn can complete, in any round of the loops around it."""
        completed = self._space.encoding.union(
            self._where(is_set(f"{other.name}.done")) & self._where(Is(f"{other.name}.status", "spawned"))
            for other in self._net.children
            if other.node.slot == child.node.slot
        )
        return bool(self._final & completed)

    def _victims(self, held: Mapping[str, States], spared: Iterable[str]) -> tuple[Victim, ...]:
        net, spared = self._net, set(spared)
        # These wait only to be terminated or activated, and run meanwhile.
        spared.update(hang.child.name for hang in net.hangs if hang.rescues and not hang.child.waits)
        victims = {}
        for child in net.children:
            states = held.get(f"{child.name}.done", self._space.encoding.nothing)
            if child.name in spared:
                states &= self._where(Is(f"{child.name}.status", "pending"))
            if states:
                is_always = not self._can_complete(child) and child.subtask.summary.completes
                is_always &= child.subtask.kind != "monitor"
                victims[child.node.slot] = Victim(child.node.site, child.shown, is_always)
        return tuple(victims.values())

    def _trace(self, ids: Iterable[str]) -> Trace:
        return tuple((id, self._net.labels[id]) for id in ids)


def _is_same_cause(link: Link | None, culprit: Link) -> bool:
    return link is not None and link.site == culprit.site and bool(link.blame) == bool(culprit.blame)
