"""Token counts as binary numbers in decision diagrams, and transitions as they act on sets of markings."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain

from oxidd.bcdd import BCDDSubstitution

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.diagrams import Diagrams, States
from skillset_ls.petri.firing import Counts, FiringRule, Marking


class Counters(Diagrams):
    def __init__(self, places: Sequence[str], widths: Mapping[str, int], budget: Budget) -> None:
        """`places` are in the order of their numbers, and `widths` in that of the diagram's variables."""
        super().__init__(widths, budget, least_cache=1 << 20 if sum(widths.values()) > 100 else 1 << 16)
        self.places = places
        self._bits = [self.bits[name] for name in places]

    def _layout(self, widths: Mapping[str, int]) -> list[tuple[str, int]]:
        # The high bits go first, since they say most about the rest of the marking.
        return [(name, index) for name, width in widths.items() for index in reversed(range(width))]

    def capacity(self, place: int) -> int:
        return (1 << len(self._bits[place])) - 1

    def only(self, marking: Marking) -> States:
        """The set of just this marking, which is empty if a count does not fit its counter."""
        if any(count >> len(bits) for count, bits in zip(marking, self._bits, strict=True)):
            return self.nothing
        tokens = dict(zip(self.places, marking, strict=True))
        return self.intersection(self._spelling(bits, tokens[name]) for name, bits in self.bits.items())

    def holding(self, counts: Counts) -> States:
        """Where each of these places holds exactly so many tokens."""
        return self.intersection(self.at_least(p, n) & ~self.at_least(p, n + 1) for p, n in counts)

    def marked_like(self, marking: Marking) -> States:
        """Where the same places hold tokens as in this marking."""
        numbers = {name: place for place, name in enumerate(self.places)}
        filled = ((self.at_least(numbers[name], 1), marking[numbers[name]]) for name in self.bits)
        return self.intersection(states if tokens else ~states for states, tokens in filled)

    def pick(self, markings: States) -> Marking:
        return tuple(map(self.pick_codes(markings).__getitem__, self.places))

    def at_least(self, place: int, count: int) -> States:
        if count > self.capacity(place):
            return self.nothing
        holds = self.everything
        for index, bit in enumerate(self._bits[place] if count > 0 else ()):
            holds = self._bit(bit) & holds if count >> index & 1 else self._bit(bit) | holds
        return holds

    def adding(self, deltas: Iterable[tuple[int, int]]) -> BCDDSubstitution:
        """Puts `count + delta`, modulo the counter's size, in place of each count."""
        pairs = []
        for place, delta in deltas:
            carry = self.nothing
            for index, bit in enumerate(self._bits[place]):
                own, is_one = self._bit(bit), delta >> index & 1
                pairs.append((bit, ~(own ^ carry) if is_one else own ^ carry))
                carry = own | carry if is_one else own & carry
        return self._substitution(pairs)

    def enabling(self, rule: FiringRule, earlier: int = 0) -> States:
        """Where the rule's arcs allow it to fire, once it has fired `earlier` times."""
        changes = dict(rule.changes)
        needs = [self.at_least(p, count - earlier * changes.get(p, 0)) for p, count in rule.needs]
        bans = [~self.at_least(p, count - earlier * changes.get(p, 0)) for p, count in rule.bans]
        return self.intersection([*needs, *bans])

    def room_for(self, place: int, more: int) -> States:
        return ~self.at_least(place, self.capacity(place) + 1 - more)


class _Burst:
    """A number of firings of one transition in a row."""

    def __init__(self, rule: FiringRule, times: int, allowed: States, counters: Counters) -> None:
        # Counts change steadily, so the arcs allow every firing if they allow the first and the last.
        rooms = (counters.room_for(place, times * delta) for place, delta in rule.changes if delta > 0)
        self.guard = allowed & counters.enabling(rule, times - 1) & counters.intersection(rooms)
        self._forward = counters.adding((place, times * delta) for place, delta in rule.changes)
        self._backward = counters.adding((place, -times * delta) for place, delta in rule.changes)

    def after(self, states: States) -> States:
        return (states & self.guard).substitute(self._backward)

    def before(self, states: States) -> States:
        return states.substitute(self._forward) & self.guard


class SymbolicTransition(_Burst):
    """A transition, as a burst of one firing. It does not fire where a counter would overflow."""

    def __init__(
        self, name: str, rule: FiringRule, outranked: States, reads: Iterable[str], counters: Counters
    ) -> None:
        """`outranked` is where a transition with priority is enabled. `reads` has that one's places too."""
        self.rule = rule
        self.id = name
        self.writes = frozenset(counters.places[place] for place, _ in rule.changes)
        self.reads = frozenset(reads)
        self.enabled = counters.enabling(rule) & ~outranked
        super().__init__(rule, 1, self.enabled, counters)
        self.changes_something = bool(self.writes) and bool(self.guard)
        self._can_burst = not outranked
        self._counters = counters

    def after_any(self, states: States) -> States:
        return self._repeated(states, forward=True)

    def before_any(self, states: States) -> States:
        return self._repeated(states, forward=False)

    def _repeated(self, states: States, *, forward: bool) -> States:
        """Bursts of 1, 2, 4 and so on add up to any number. Once one adds nothing, nor would a longer one."""
        bursts = chain([self], self._longer_bursts)
        while burst := next(bursts, None) if self._can_burst else self:
            self._counters.spend()
            grown = states | (burst.after(states) if forward else burst.before(states))
            if grown == states:
                break
            states = grown
        return states

    @cached_property
    def _longer_bursts(self) -> list[_Burst]:
        bursts: list[_Burst] = []
        while (longer := _Burst(self.rule, 2 << len(bursts), self.enabled, self._counters)).guard:
            bursts.append(longer)
        return bursts
