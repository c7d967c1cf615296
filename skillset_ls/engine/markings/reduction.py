"""Shrinks a net with many tokens by two rules that keep its verdicts and let its markings be counted.

A place is redundant if its count is a sum of other counts, and it never is the only reason that a transition
cannot fire. A queue is a place whose tokens can only move on, one by one, to a place that nothing else fills.
The two become one place, and n tokens there stand for every way to spread them (Berthomieu and others).
"""

from collections.abc import Iterable
from math import comb

from skillset_ls.engine.effort import Effort
from skillset_ls.engine.markings.judge import record_dead_ends
from skillset_ls.engine.verdicts import Loss, NetVerdicts
from skillset_ls.petri.firing import FiringRule, Firings, TokenGame
from skillset_ls.petri.invariants.farkas import Vector, semiflows

_MOST_WORK = 2_000_000
_MOST_CANDIDATES = 100


class Reduction:
    """For a net without priorities, final markings and dead transitions."""

    def __init__(self, game: TokenGame, effort: Effort) -> None:
        self._whole, self._effort = game, effort
        self._tokens = dict(enumerate(game.initial))
        self._sizes = dict.fromkeys(self._tokens, 1)
        """How many places of the whole net each stands for."""
        self._needs: dict[int, dict[int, int]] = {place: {} for place in self._tokens}
        self._changes: dict[int, dict[int, int]] = {place: {} for place in self._tokens}
        self._inputs = [set(dict(rule.needs)) for rule in game.rules]
        for transition, rule in enumerate(game.rules):
            for table, counts in ((self._needs, rule.needs), (self._changes, rule.changes)):
                for place, count in counts:
                    table[place][transition] = count
        self._inhibiting = {place for rule in game.rules for place, _ in rule.bans}
        self._hidden: dict[int, set[int]] = {}
        """Each transition that emptied a queue, with those that filled it."""
        with effort.at_most(_MOST_WORK):
            while sum(map(self._fuse, list(self._tokens))) or self._drop_redundant():
                pass
        self.kept = list(self._tokens)
        """For each place of `game`, its number in the whole net."""
        self.game = self._reduced_game()

    def weight(self, place: int, tokens: int) -> int:
        """How many markings of the whole net so many tokens in a place of `game` stand for."""
        return comb(tokens + self._sizes[self.kept[place]] - 1, tokens)

    def lift(self, found: NetVerdicts, verdicts: NetVerdicts) -> None:
        """Adds to the whole net's verdicts what has been found on `game`, even if that is not all."""
        if found.dead_ends:
            traces = [self._lifted(trace) for trace in found.dead_ends.values()]
            record_dead_ends(self._whole, traces, verdicts, has_more=found.has_more_dead_ends)
        elif found.deadlock:
            verdicts.has_more_dead_ends = bool(verdicts.dead_ends)
        if found.loss:
            lost = {self._whole.numbers[name] for name in found.loss.transitions}
            for transition, fillers in reversed(self._hidden.items()):
                if fillers <= lost:
                    lost.add(transition)
            verdicts.loss = Loss(self._whole.named(sorted(lost)), self._lifted(found.loss.trace))
        if found.states is not None:
            verdicts.states, verdicts.bounded, verdicts.deadlock = found.states, True, found.deadlock
            verdicts.live = verdicts.live if found.live is None else found.live

    def _lifted(self, trace: Firings) -> Firings:
        """Tokens leave each queue as soon as they can."""
        whole, path = self._whole, list[int]()
        marking = whole.initial
        for step in ([], *([whole.numbers[name]] for name in trace)):
            while step := step or [t for t in self._hidden if whole.rules[t].is_enabled(marking)][:1]:
                path.append(step.pop())
                marking = whole.rules[path[-1]].fired(marking)
        return whole.named(path)

    def _fuse(self, queue: int) -> bool:
        self._effort.spend()
        if list(self._needs[queue].values()) != [1] or queue in self._inhibiting:
            return False
        (mover,) = self._needs[queue]
        changes = {place: row[mover] for place, row in self._changes.items() if mover in row}
        fillers = self._changes[queue].keys() - {mover}
        is_plain = self._inputs[mover] == {queue} and not self._whole.rules[mover].bans
        if not (is_plain and fillers and changes.pop(queue, 0) == -1 and list(changes.values()) == [1]):
            return False
        (place,) = changes
        takes = {t: -change for t, change in self._changes[place].items() if t != mover}
        # A token that is only read would have to stay behind the queue.
        if self._tokens[place] or place in self._inhibiting or takes != self._needs[place]:
            return False
        self._hidden[mover] = fillers
        row = {t: self._changes[queue].get(t, 0) - takes.get(t, 0) for t in sorted(fillers | takes.keys())}
        self._changes[place] = {transition: change for transition, change in row.items() if change}
        self._tokens[place] = self._tokens[queue]
        self._sizes[place] += self._sizes[queue]
        self._remove(queue)
        return True

    def _drop_redundant(self) -> bool:
        before = len(self._tokens)
        for place in list(self._tokens):
            is_plain = self._sizes[place] == 1 and place not in self._inhibiting
            if is_plain and all(len(self._inputs[t]) > 1 for t in self._needs[place]):
                others = [other for other in self._tokens if other != place]
                rows = [self._changes[other] for other in others]
                rows.append({transition: -change for transition, change in self._changes[place].items()})
                vectors = semiflows(rows, self._effort, _MOST_CANDIDATES).vectors
                if any(self._implies(vector, others, place) for vector in vectors if len(others) in vector):
                    self._remove(place)
        return len(self._tokens) < before

    def _implies(self, vector: Vector, others: list[int], place: int) -> bool:
        """The vector says that a multiple of the place changes just as a weighted sum of the others does."""
        times = vector[len(others)]
        terms = [(others[row], weight) for row, weight in vector.items() if row < len(others)]
        spare = times * self._tokens[place] - sum(weight * self._tokens[other] for other, weight in terms)
        return spare >= 0 and all(
            times * need <= spare + sum(weight * self._needs[other].get(t, 0) for other, weight in terms)
            for t, need in self._needs[place].items()
        )

    def _remove(self, place: int) -> None:
        for transition in self._needs.pop(place):
            self._inputs[transition].remove(place)
        del self._tokens[place], self._changes[place]

    def _reduced_game(self) -> TokenGame:
        whole, numbers = self._whole, {place: number for number, place in enumerate(self.kept)}
        shown = [transition for transition in range(len(whole.rules)) if transition not in self._hidden]

        def columns(table: dict[int, dict[int, int]]) -> Iterable[tuple[tuple[int, int], ...]]:
            arcs: dict[int, list[tuple[int, int]]] = {transition: [] for transition in shown}
            for place, row in table.items():
                for transition, count in row.items():
                    arcs[transition].append((numbers[place], count))
            return map(tuple, arcs.values())

        rules = tuple(
            FiringRule(needs, tuple((numbers[p], n) for p, n in whole.rules[t].bans), changes, frozenset())
            for t, needs, changes in zip(shown, columns(self._needs), columns(self._changes), strict=True)
        )
        places = tuple(whole.places[place] for place in self.kept)
        return TokenGame(tuple(self._tokens.values()), rules, places, whole.named(shown), frozenset())
