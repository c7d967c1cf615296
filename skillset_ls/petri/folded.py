"""The folded net: finite-domain variables, and guarded steps that assign constants."""

from collections.abc import Mapping
from dataclasses import dataclass

from skillset_ls.petri.formula import Formula, variables_of

State = Mapping[str, str]
"""Each variable's value."""


@dataclass(frozen=True, slots=True)
class Variable:
    """Unfolds to one place for each value, which share one token."""

    name: str
    values: tuple[str, ...]
    initial: str
    places: tuple[str, ...]
    """The place name of each value. Unfolding makes them unique."""
    is_transient: bool = False
    """Only forced steps use it, and they have put it back to its initial value by the time that they end."""


@dataclass(frozen=True, slots=True)
class Exit:
    """A place where a step leaves `variable`'s token, until a reset transition moves it on."""

    variable: str
    place: str
    reset: str


@dataclass(frozen=True, slots=True)
class Step:
    """Unfolds to one transition, a variant, for each assignment of its variables that satisfies its guard."""

    id: str
    guard: Formula
    effects: tuple[tuple[str, str], ...]
    """(variable, new value) pairs."""
    transition: str
    """The transition's name. Several variants get `_0`, `_1` and so on."""
    forced: bool = False
    """While a forced step can fire, no other kind can. Forced steps never form a cycle."""
    exit: Exit | None = None
    """An exit shows in the unfolded net only. States are counted without exit places."""

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*variables_of(self.guard), *(name for name, _ in self.effects)]))


@dataclass(frozen=True, slots=True)
class FoldedNet:
    name: str
    variables: tuple[Variable, ...]
    steps: tuple[Step, ...]

    @property
    def initial(self) -> State:
        return {variable.name: variable.initial for variable in self.variables}

    @property
    def place_count(self) -> int:
        """The number of places in the unfolded net, exit places included."""
        return sum(len(v.values) for v in self.variables) + sum(s.exit is not None for s in self.steps)
