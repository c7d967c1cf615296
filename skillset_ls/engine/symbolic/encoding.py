"""The states of a folded net as decision diagrams."""

from collections.abc import Iterable, Mapping, Sequence

from skillset_ls.budget import Budget
from skillset_ls.engine.symbolic.diagrams import Diagrams, Key, States, memory_guard, refuse_too_many
from skillset_ls.engine.symbolic.ordering import variable_order
from skillset_ls.petri.folded import FoldedNet, State
from skillset_ls.petri.formula import And, Formula, Is, Not, variables_of

__all__ = ["Encoding", "States", "memory_guard"]


class Encoding(Diagrams):
    def __init__(self, net: FoldedNet, budget: Budget, order: Sequence[str] | None = None) -> None:
        """`order` is for a language that knows a better one than the net's structure shows."""
        self.variables = {variable.name: variable for variable in net.variables}
        widths = {variable.name: (len(variable.values) - 1).bit_length() for variable in net.variables}
        refuse_too_many(sum(widths.values()))
        order = order or variable_order(widths, {step.variables for step in net.steps}, budget)
        super().__init__({name: widths[name] for name in order}, budget)
        self._values = {
            (name, value): self._spelling(self.bits[name], code)
            for name, variable in self.variables.items()
            for code, value in enumerate(variable.values)
        }

    def where(self, formula: Formula) -> States:
        """All states in which the formula holds, reachable or not."""
        if isinstance(formula, Is):
            return self._values[formula.variable, formula.value]
        if isinstance(formula, Not):
            return ~self.where(formula.operand)
        parts = [self.where(operand) for operand in formula.operands]
        return self.intersection(parts) if isinstance(formula, And) else self.union(parts)

    def assignment(self, values: Iterable[tuple[str, str]]) -> States:
        return self.intersection(self._values[pair] for pair in values)

    def only(self, state: State) -> States:
        return self.assignment((name, state[name]) for name in self.position)

    def count_assignments(self, condition: States, variables: Sequence[str]) -> int:
        """How many assignments of `variables` satisfy a condition that depends on no other."""
        for name in variables:
            values = self.variables[name].values
            if len(values) != 1 << len(self.bits[name]):
                condition &= self.union(self._values[name, value] for value in values)
        return self.count(condition) >> (self._bit_count - sum(len(self.bits[name]) for name in variables))

    def pick(self, states: States) -> State:
        """One member of a set of reachable states."""
        codes = self.pick_codes(states)
        return {name: variable.values[codes[name]] for name, variable in self.variables.items()}

    def values_in(self, states: States, variable: str) -> list[str]:
        values = self.variables[variable].values
        return [value for value in values if states & self._values[variable, value]]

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
            if projected.and_exists(self.where(conditions[key]), others) == assignments
        }
