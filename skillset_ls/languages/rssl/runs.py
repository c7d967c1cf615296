"""Plays the token game on a system's net, to reach a marking in which a subsystem waits for ever."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from random import Random

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import TraceStep
from skillset_ls.engine.explicit.search import StateGraph
from skillset_ls.languages.rssl.model import Port, Subsystem
from skillset_ls.languages.rssl.net import LayeredNet
from skillset_ls.petri.net import Transition

MOST_MARKINGS = 200_000
_MOST_VAIN_RUNS = 60
_TURNS = 12
_STEPS_IN_A_TURN = 60


class Game:
    """The net is safe, so a marking is a set of places. Only the subsystems that matter ever move."""

    def __init__(self, layers: LayeredNet, budget: Budget) -> None:
        self.layers, self.budget = layers, budget
        self.takers: defaultdict[str, list[Transition]] = defaultdict(list)
        """The transitions that each control place leads to."""
        self.starters: dict[str, Transition] = {}
        """The fork that starts each agent and each subsystem, by the input place of its page."""
        for transition in layers.net.transitions:
            self.takers[transition.inputs[0].place].append(transition)
            if len(transition.page) < 2:
                self.starters |= {arc.place: transition for arc in transition.outputs}

    def witness(self, cause: Port, *, is_circular: bool) -> "Run":
        """The partner goes as far as it can, or straight to its end, before the waiting subsystem moves."""
        run, partner = Run(self), cause.partner
        if not is_circular:
            goal, run.avoided = partner.nearest_end, {*partner.stages}
            for stage, depth in reversed(partner.depths.items()):
                if goal and depth < partner.depths[goal] and goal in stage.switches.values():
                    run.avoided |= {switch for switch, to in stage.switches.items() if to is not goal}
                    goal = stage
        elif not cause.peer.blocks:
            run.avoided = {cause}
        run.exhaust(partner)
        run.avoided.discard(cause)
        run.exhaust(cause.subsystem)
        return run

    def hunt(self, suspects: list[Subsystem], group: list[Subsystem]) -> Iterator[tuple["Run", Subsystem]]:
        """Seeded runs in which a suspect gets stuck. Values are lost when each goes far ahead in its turn."""
        random, vain = Random(0), 0
        while suspects and vain < _MOST_VAIN_RUNS:
            run, vain = Run(self), vain + 1
            for _ in range(_TURNS):
                for each in random.sample(group, len(group)):
                    run.advance(each, random.randint(1, _STEPS_IN_A_TURN))
                if caught := run.stuck_among(group).intersection(suspects):
                    for who in filter(caught.__contains__, suspects):
                        run.exhaust(who)
                        yield run, who
                    suspects, vain = [each for each in suspects if each not in caught], 0

    def search(self, who: Subsystem, group: Collection[Subsystem]) -> "Run | None":
        """Lists the markings of the group, and gives a run after which `who` is stuck, if there is one."""
        run, transitions = Run(self), self.layers.net.transitions
        for each in group:
            run.start(each)
        numbers = {transition.name: number for number, transition in enumerate(transitions)}

        def successors(marking: frozenset[str]) -> Iterator[tuple[int, frozenset[str]]]:
            moves = [t for place in sorted(marking) for t in self.takers[place] if _is_enabled(t, marking)]
            moves = [t for t in moves if len(t.page) > 1]
            # A step that no wait depends on commutes with all others, so it can go first.
            private = next((t.inputs[0] for t in moves if not self._is_awaited(t)), None)
            for t in (t for t in moves if private in (None, t.inputs[0])):
                kept = marking.difference(arc.place for arc in t.inputs)
                yield numbers[t.name], kept.union(arc.place for arc in t.outputs)

        graph = StateGraph([frozenset(self.layers.ports[each][0] for each in group)], successors, self.budget)
        if any(number > MOST_MARKINGS for number in graph.explore()):
            raise LimitReached(f"the limit of {MOST_MARKINGS:,} markings for the group of '{who}'")
        own = frozenset(numbers[t.name] for t in transitions if t.page[:2] == (who.agent, who.name))
        ended = (
            number for number, marking in enumerate(graph.states) if self.layers.ports[who][1] in marking
        )
        if (stuck := graph.first_cut_off_from([*graph.enabling(own), *ended])) is None:
            return None
        for number in graph.path_to(stuck):
            run.fire(transitions[number])
        run.exhaust(who)
        return run

    def _is_awaited(self, transition: Transition) -> bool:
        port = self.layers.origins[transition.name]
        return isinstance(port, Port) and (port.blocks or port.peer.blocks)


class Run:
    def __init__(self, game: Game) -> None:
        self._game, self._layers = game, game.layers
        self.trace: list[TraceStep] = []
        self.avoided: set[object] = set()
        """The origins of the transitions that are not to fire."""
        self._marking = {game.layers.net.places[0].name}
        self._fired: set[str] = set()
        self._tokens: defaultdict[tuple[str, ...], dict[str, None]] = defaultdict(dict)
        """The places that the transitions of each subsystem have marked."""

    def fire(self, transition: Transition) -> None:
        self._game.budget.spend()
        self.trace.append(self._layers.steps[transition.name])
        self._fired.add(transition.name)
        self._marking.difference_update(arc.place for arc in transition.inputs)
        self._marking.update(arc.place for arc in transition.outputs)
        tokens = self._tokens[transition.page[:2]]
        for place, _ in transition.inputs:
            tokens.pop(place, None)
        tokens |= {arc.place: None for arc in transition.outputs}

    def start(self, who: Subsystem) -> None:
        agent = self._game.starters[self._layers.ports[who][0]]
        for fork in (self._game.starters[agent.inputs[0].place], agent):
            if fork.name not in self._fired:
                self.fire(fork)

    def waits_of(self, who: Subsystem) -> list[Port]:
        return [self._layers.waits[p] for p in self._tokens[who.agent, who.name] if p in self._layers.waits]

    def advance(self, who: Subsystem, most_steps: int) -> None:
        while most_steps and self._move(who):
            most_steps -= 1

    def stuck_among(self, group: Iterable[Subsystem]) -> set[Subsystem]:
        """Those that cannot move, and wait for one that has ended or is stuck too."""
        halted = {each for each in group if not self._next(each)}
        waits = {each: {port.partner for port in self.waits_of(each)} for each in halted}
        while freed := {each for each in halted if waits[each] and waits[each].isdisjoint(halted)}:
            halted -= freed
        return {each for each in halted if waits[each]}

    def exhaust(self, who: Subsystem) -> None:
        """Runs the subsystem, and whichever it waits for, until it has ended or none of them can move."""
        stack, tried = [who], {who}
        while stack:
            if step := self._move(stack[-1]):
                if len(stack) > 1 and isinstance(self._layers.origins[step.name], Port):
                    stack.pop()  # The step may have served the subsystem that waits.
                tried = set(stack)
            elif wait := next((p for p in self.waits_of(stack[-1]) if p.partner not in tried), None):
                stack.append(wait.partner)
                tried.add(wait.partner)
            else:
                stack.pop()

    def blame(self, who: Subsystem, suspect: Port | None = None) -> tuple[Port, ...]:
        """Why an exhausted subsystem is stuck: a circle of waits, or one wait for a subsystem that ended."""
        waits = self.waits_of(who)
        wait = suspect if suspect in waits else waits[0]
        while further := self.waits_of(wait.partner):
            reached = {wait.partner}
            for chain in (chains := [[wait]]):
                if chain[-1].partner is wait.subsystem:
                    first = chain.index(min(chain, key=lambda port: (not port.sends, port.span)))
                    return (*chain[first:], *chain[:first])
                onward = {p.partner: p for p in self.waits_of(chain[-1].partner) if p.partner not in reached}
                reached |= onward.keys()
                chains += ([*chain, port] for port in onward.values())
            wait = further[0]
        return (wait,)

    def _move(self, who: Subsystem) -> Transition | None:
        if transition := self._next(who):
            self.fire(transition)
        return transition

    def _next(self, who: Subsystem) -> Transition | None:
        self.start(who)
        places: Iterable[str] = (self._layers.ports[who][0], *self._tokens[who.agent, who.name])
        for transition in (t for place in places for t in self._game.takers[place] if len(t.page) > 1):
            is_avoided = self._layers.origins[transition.name] in self.avoided
            if not is_avoided and _is_enabled(transition, self._marking):
                return transition
        return None


def _is_enabled(transition: Transition, marking: Collection[str]) -> bool:
    has_inputs = all(arc.place in marking for arc in transition.inputs)
    return has_inputs and not any(arc.place in marking for arc in transition.inhibitors)
