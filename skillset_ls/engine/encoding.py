"""Sets of states as binary decision diagrams."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TypeAlias, TypeVar

from oxidd.bcdd import BCDDFunction, BCDDManager, BCDDSubstitution
from oxidd.util import BooleanOperator, DDMemoryError

from skillset_ls.engine.ordering import variable_order
from skillset_ls.petri.folded import FoldedNet, State
from skillset_ls.petri.formula import And, Formula, Is, Not, variables_of
from skillset_ls.source.budget import Budget, LimitReached, memory_limit

States: TypeAlias = BCDDFunction
"""Combine them with `&`, `|` and `~`; `satisfiable()` says whether one has a member."""

AND = BooleanOperator.AND

# The library recurses once for each bit, on the caller's stack.
MAX_BITS = 5000
# A node, its entries in the unique table as that grows, and its share of the operation cache.
_BYTES_PER_NODE = 64
_FIRST_COLLECTION = 1 << 20

Key = TypeVar("Key")


@contextmanager
def memory_guard(budget: Budget) -> Iterator[None]:
    """Turns a full node table into `LimitReached`."""
    try:
        yield
    except (DDMemoryError, MemoryError) as error:
        raise LimitReached(memory_limit(budget.megabytes)) from error


class Encoding:
    """Each variable takes a few bits. Each bit is followed by a copy, for the next state in relations."""

    def __init__(self, net: FoldedNet, budget: Budget, order: Sequence[str] | None = None) -> None:
        """`order` is for a language that knows a better one than the net's structure shows."""
        self.variables = {variable.name: variable for variable in net.variables}
        widths = {variable.name: (len(variable.values) - 1).bit_length() for variable in net.variables}
        self._bit_count = sum(widths.values())
        if self._bit_count > MAX_BITS:
            raise LimitReached(f"the size limit of {MAX_BITS:,} bits for one state")
        self.budget = budget
        self.position = {name: index for index, name in enumerate(order or variable_order(net, budget))}
        self.bits: dict[str, range] = {}
        start = 0
        for name in self.position:
            self.bits[name] = range(start, start + 2 * widths[name], 2)
            start += 2 * widths[name]
        self._capacity = min(1 << 30, max(1024, (budget.megabytes << 20) // _BYTES_PER_NODE))
        # Creating the cache takes time in proportion to its size, and small models should be instant.
        cache = min(self._capacity // 4, 1 << 22, max(1 << 14, 3 * self._bit_count**2))
        self._manager = BCDDManager(self._capacity, cache, 1)
        self._manager.add_vars(start)
        self._collect_at = min(_FIRST_COLLECTION, self._capacity // 2)
        self.everything = self._manager.true()
        self.nothing = self._manager.false()
        self._cubes = {name: self._cube(bits, -1) for name, bits in self.bits.items()}
        self._values = {
            (name, value): self._cube(self.bits[name], code)
            for name, variable in self.variables.items()
            for code, value in enumerate(variable.values)
        }

    def spend(self) -> None:
        """Called between operations: minds the time, and frees dead nodes."""
        self.budget.spend()
        if self._manager.approx_num_inner_nodes() > self._collect_at:
            self._manager.gc()
            live = self._manager.num_inner_nodes()
            self._collect_at = min(max(self._collect_at, 3 * live), (live + self._capacity) // 2)

    def where(self, formula: Formula) -> States:
        """Reachable or not."""
        if isinstance(formula, Is):
            return self._values[formula.variable, formula.value]
        if isinstance(formula, Not):
            return ~self.where(formula.operand)
        parts = [self.where(operand) for operand in formula.operands]
        return self.intersection(parts) if isinstance(formula, And) else self.union(parts)

    def assignment(self, values: Iterable[tuple[str, str]]) -> States:
        return self.intersection(self._values[pair] for pair in values)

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
        var = self._manager.var
        return self.intersection(
            var(bit).equiv(var(bit + 1)) for name in self.in_order(variables) for bit in self.bits[name]
        )

    def renaming(self, variables: Iterable[str], *, to_next: bool) -> BCDDSubstitution:
        pairs = [(bit, bit + 1) if to_next else (bit + 1, bit) for v in variables for bit in self.bits[v]]
        return States.make_substitution([(old, self._manager.var(new)) for old, new in pairs])

    def count(self, states: States) -> int:
        return states.sat_count(2 * self._bit_count) >> self._bit_count

    def count_assignments(self, condition: States, variables: Sequence[str]) -> int:
        """How many assignments of `variables` satisfy a condition that depends on no other."""
        for name in variables:
            values = self.variables[name].values
            if len(values) != 1 << len(self.bits[name]):
                condition &= self.union(self._values[name, value] for value in values)
        return self.count(condition) >> (self._bit_count - sum(len(self.bits[name]) for name in variables))

    def pick(self, states: States) -> State:
        """One member of a set of reachable states."""
        bits = states.pick_cube()
        if bits is None:
            raise ValueError("the set is empty")
        return {
            name: variable.values[sum(bool(bits[bit]) << i for i, bit in enumerate(self.bits[name]))]
            for name, variable in self.variables.items()
        }

    def values_in(self, states: States, variable: str) -> list[str]:
        values = self.variables[variable].values
        return [value for value in values if (states & self._values[variable, value]).satisfiable()]

    def occurring(self, states: States, conditions: Mapping[Key, Formula]) -> set[Key]:
        """The keys of the conditions that hold somewhere in `states`."""
        return self.meeting(states, {key: (self.where(f), variables_of(f)) for key, f in conditions.items()})

    def occurring_with_all(
        self, states: States, conditions: Mapping[Key, Formula], variables: frozenset[str]
    ) -> set[Key]:
        """The keys of the conditions that hold somewhere for each assignment of `variables` in `states`."""
        others = self.cube(self.variables.keys() - variables)
        assignments = states.exists(others)
        needs = {key: variables.union(variables_of(formula)) for key, formula in conditions.items()}
        return {
            key
            for key, projected in self._projections(states, needs, variables)
            if projected.apply_exists(AND, self.where(conditions[key]), others) == assignments
        }

    def meeting(self, states: States, sets: Mapping[Key, tuple[States, Iterable[str]]]) -> set[Key]:
        """The keys of the sets, each given with the variables that it depends on, that meet `states`."""
        needs = {key: frozenset(names) for key, (_, names) in sets.items()}
        return {key for key, part in self._projections(states, needs) if (part & sets[key][0]).satisfiable()}

    def _projections(
        self, states: States, needs: Mapping[Key, frozenset[str]], shared: frozenset[str] = frozenset()
    ) -> Iterator[tuple[Key, States]]:
        """For each key, `states` projected on the variables that it needs and a few more.

        Halving the keys costs a few passes over the diagram, where one by one would cost a pass each.
        """
        depth = self.position.__getitem__
        keys = sorted(needs, key=lambda key: max(map(depth, needs[key] - shared), default=0))
        stack = [(states, frozenset(self.variables), keys)]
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

    def _cube(self, bits: range, code: int) -> States:
        manager = self._manager
        return self.intersection(
            manager.var(bit) if code >> i & 1 else manager.not_var(bit) for i, bit in enumerate(bits)
        )

    def _fold(self, parts: list[States], combine: Callable[[States, States], States], unit: States) -> States:
        # Pairwise, since a running result would be walked again for every part.
        while len(parts) > 4:
            self.spend()
            parts = [*map(combine, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
        for part in reversed(parts):
            unit = combine(unit, part)
        return unit
