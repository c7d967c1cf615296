"""The reachable states of a net that models one pass through a program.

Its steps are in program order, and most commute. So one sweep over them finds nearly all states,
where a search that knows nothing of their order takes a pass for each statement.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Set
from functools import cached_property
from itertools import groupby

from skillset_ls.engine.symbolic.encoding import Encoding, States
from skillset_ls.engine.symbolic.moves import Move, move_of
from skillset_ls.petri.folded import FoldedNet, State
from skillset_ls.petri.formula import Is, atoms


class SweptSpace:
    """Any method may raise `LimitReached`; use it under `memory_guard`."""

    def __init__(
        self, net: FoldedNet, encoding: Encoding, control: str, racing: Set[str], repeats: Collection[str]
    ) -> None:
        """`control` is the program counter: a step that writes it tests it first, and moves it forwards.

        Of the other steps, only those in `racing` can be pre-empted. Those in `repeats` change nothing.
        """
        self.encoding = encoding
        self.moves = {step.id: move_of(step, encoding) for step in net.steps}
        self._control, self._racing = control, racing
        self._moves = [move for id, move in self.moves.items() if id not in repeats]
        self._initial = encoding.only(net.initial)

    @cached_property
    def reachable(self) -> States:
        reached = self._swept()
        before = reached if self._is_in_order() else None
        while reached != before:
            before = reached
            for move in self._moves:
                self.encoding.spend()
                reached |= move.after(reached)
        return reached

    def _swept(self) -> States:
        """One sweep. Once the steps from a control point are past, the states at that point are set aside."""
        behind, states = [], self._initial
        for (is_control, place), moves in groupby(self._moves, self._source):
            self.encoding.spend()
            if is_control:
                here = self.encoding.where(Is(self._control, place))
                behind.append(states & here)
                states = self.encoding.union([states & ~here, *(move.after(behind[-1]) for move in moves)])
            else:
                states = self.encoding.union([states, *(move.after(states) for move in moves)])
        return self.encoding.union([*behind, states])

    def _is_in_order(self) -> bool:
        """Whether no step can enable or pre-empt an earlier one, so that one sweep finds every state."""
        last = {name: index for index, move in enumerate(self._moves) for name in move.writes}
        return not self._racing and all(
            last.get(name, -1) < index
            for index, move in enumerate(self._moves)
            for name in move.reads - move.writes
        )

    def resting(self, ignoring: Collection[str]) -> States:
        """The reachable states that no step changes, other than those to ignore."""
        states = self.reachable
        for move in self._moves:
            self.encoding.spend()
            if move.step.id not in ignoring:
                states &= ~move.guard
        return states

    def shortest(self, target: States) -> tuple[list[str], State]:
        """The fewest steps that lead to one of these states, in which nothing can fire, and that state."""
        seen, firings = self._runs
        length = min(length for length, states in seen.items() if states & target)
        end = self.encoding.pick(seen[length] & target)
        here, steps = self.encoding.only(end), []
        for earlier in reversed(range(length)):
            self.encoding.spend()
            sources = ((move, move.before(here) & states) for move, states in firings[earlier])
            move, states = next(found for found in sources if found[1])
            here = self.encoding.only(self.encoding.pick(states))
            steps.append(move.step.id)
        return steps[::-1], end

    @cached_property
    def _runs(self) -> tuple[dict[int, States], dict[int, list[tuple[Move, States]]]]:
        """By the length of a run: where it leads, and the steps that go on from there.

        A step that nothing can pre-empt fires on every run that comes to rest, so it is fired at once. That
        leaves out the other interleavings, but no state of rest and no length.
        """
        nothing = self.encoding.nothing
        seen, current = {0: self._initial}, {0: self._initial}
        firings: dict[int, list[tuple[Move, States]]] = defaultdict(list)
        is_growing = True
        while is_growing:
            is_growing = False
            for moves, is_sure in self._choices():
                for length in sorted(current, reverse=True):
                    self.encoding.spend()
                    states = current[length]
                    for move in moves:
                        known = seen.get(length + 1, nothing)
                        if new := move.after(states) & ~known:
                            is_growing = True
                            seen[length + 1] = known | new
                            current[length + 1] = current.get(length + 1, nothing) | new
                            firings[length].append((move, states))
                        if is_sure:
                            current[length] &= ~move.guard
                    if not current[length]:
                        del current[length]
        return seen, firings

    def _choices(self) -> Iterator[tuple[list[Move], bool]]:
        """The steps from one control point, or any other step; and whether nothing can pre-empt them."""
        for (is_control, name), moves in groupby(self._moves, self._source):
            yield list(moves), is_control or name not in self._racing

    def _source(self, move: Move) -> tuple[bool, str]:
        """Whether it is a control step; if so its control point, and otherwise its id."""
        is_control = self._control in move.writes
        return is_control, next(atoms(move.step.guard)).value if is_control else move.step.id
