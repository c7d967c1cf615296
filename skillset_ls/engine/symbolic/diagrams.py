"""Binary decision diagrams over variables of a few bits each, whatever those stand for."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import count, islice
from typing import TypeVar

from oxidd.bcdd import BCDDFunction, BCDDSubstitution
from oxidd.util import DDMemoryError

from skillset_ls.budget import Budget, LimitReached, memory_limit
from skillset_ls.engine.symbolic.manager import new_manager, node_capacity
from skillset_ls.engine.symbolic.states import States

__all__ = ["MAX_BITS", "Diagrams", "Key", "States", "memory_guard", "refuse_too_many"]

# The library recurses once for each bit, on the caller's stack.
MAX_BITS = 5000
_FIRST_COLLECTION = 1 << 20

Key = TypeVar("Key")


@contextmanager
def memory_guard(budget: Budget) -> Iterator[None]:
    """Turns a full node table into `LimitReached`."""
    try:
        yield
    except (DDMemoryError, MemoryError) as error:
        raise LimitReached(memory_limit(budget.megabytes)) from error


def refuse_too_many(bits: int) -> None:
    if bits > MAX_BITS:
        raise LimitReached(f"the size limit of {MAX_BITS:,} bits for one state")


class Diagrams:
    """Each bit is followed by a copy, for the next state in relations."""

    def __init__(self, widths: Mapping[str, int], budget: Budget, *, least_cache: int = 1 << 14) -> None:
        """`widths` gives each variable's number of bits, in the order that they are to have."""
        self._bit_count = sum(widths.values())
        refuse_too_many(self._bit_count)
        self.budget = budget
        self.position = {name: index for index, name in enumerate(widths)}
        levels = count(0, 2)
        self.bits = {name: list(islice(levels, width)) for name, width in widths.items()}
        """Each variable's levels, the least significant first."""
        self._capacity = node_capacity(budget.megabytes)
        # Creating the cache takes time in proportion to its size, and small models should be instant.
        cache = min(self._capacity // 4, 1 << 22, max(least_cache, 3 * self._bit_count**2))
        self._manager = new_manager(self._capacity, cache)
        self._manager.add_vars(2 * self._bit_count)
        self._collect_at = min(_FIRST_COLLECTION, self._capacity // 2)
        self.everything = States(self._manager.true())
        self.nothing = States(self._manager.false())
        self._cubes = {name: self._spelling(bits, -1) for name, bits in self.bits.items()}

    def spend(self) -> None:
        """Called between operations: minds the time, and frees dead nodes."""
        self.budget.spend()
        if self._manager.approx_num_inner_nodes() > self._collect_at:
            self._manager.gc()
            live = self._manager.num_inner_nodes()
            self.budget.note_size(live)
            self._collect_at = min(max(self._collect_at, 3 * live), (live + self._capacity) // 2)

    def union(self, parts: Iterable[States]) -> States:
        return self._fold(list(parts), States.__or__, self.nothing)

    def intersection(self, parts: Iterable[States]) -> States:
        return self._fold(list(parts), States.__and__, self.everything)

    def cube(self, variables: Iterable[str]) -> States:
        """The variables' bits, in the form that quantification takes."""
        return self.intersection(self._cubes[name] for name in self.in_order(variables))

    def in_order(self, variables: Iterable[str]) -> list[str]:
        return sorted(variables, key=self.position.__getitem__)

    def unchanged(self, variables: Iterable[str]) -> States:
        """The relation in which these variables keep their values."""
        return self.intersection(
            ~(self._bit(bit) ^ self._bit(bit + 1))
            for name in self.in_order(variables)
            for bit in self.bits[name]
        )

    def renaming(self, variables: Iterable[str], *, to_next: bool) -> BCDDSubstitution:
        pairs = [(bit, bit + 1) if to_next else (bit + 1, bit) for v in variables for bit in self.bits[v]]
        return self._substitution((old, self._bit(new)) for old, new in pairs)

    def count(self, states: States) -> int:
        return states.diagram.sat_count(2 * self._bit_count) >> self._bit_count

    def pick_codes(self, states: States) -> dict[str, int]:
        """One member of the set: the number that each variable's bits spell."""
        bits = states.diagram.pick_cube()
        if bits is None:
            raise ValueError("the set is empty")
        return {
            name: sum(bool(bits[bit]) << i for i, bit in enumerate(own)) for name, own in self.bits.items()
        }

    def meeting(self, states: States, sets: Mapping[Key, tuple[States, Iterable[str]]]) -> set[Key]:
        """The keys of the sets, each given with the variables that it depends on, that meet `states`."""
        needs = {key: frozenset(names) for key, (_, names) in sets.items()}
        return {key for key, part in self._projections(states, needs) if part & sets[key][0]}

    def _projections(
        self, states: States, needs: Mapping[Key, frozenset[str]], shared: frozenset[str] = frozenset()
    ) -> Iterator[tuple[Key, States]]:
        """For each key, `states` projected on the variables that it needs and a few more.

        Halving the keys costs a few passes over the diagram, where one by one would cost a pass each.
        """
        depth = self.position.__getitem__
        keys = sorted(needs, key=lambda key: max(map(depth, needs[key] - shared), default=0))
        stack = [(states, frozenset(self.position), keys)]
        while stack:
            self.spend()
            projected, kept, group = stack.pop()
            needed = frozenset[str]().union(*(needs[key] for key in group))
            projected = projected.exists(self.cube(kept - needed))
            if len(group) <= 32:
                yield from ((key, projected) for key in group)
            else:
                middle = len(group) // 2
                stack += [(projected, needed, group[:middle]), (projected, needed, group[middle:])]

    def _bit(self, level: int) -> States:
        return States(self._manager.var(level))

    def _substitution(self, pairs: Iterable[tuple[int, States]]) -> BCDDSubstitution:
        return BCDDFunction.make_substitution([(level, value.diagram) for level, value in pairs])

    def _spelling(self, bits: Sequence[int], code: int) -> States:
        return self.intersection(
            self._bit(bit) if code >> i & 1 else ~self._bit(bit) for i, bit in enumerate(bits)
        )

    def _fold(self, parts: list[States], combine: Callable[[States, States], States], unit: States) -> States:
        # Pairwise, since a running result would be walked again for every part.
        while len(parts) > 4:
            self.spend()
            parts = [*map(combine, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
        for part in reversed(parts):
            unit = combine(unit, part)
        return unit
