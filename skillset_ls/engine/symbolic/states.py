"""Sets of states. Code outside the engine sees these, and never the decision diagrams inside them."""

from oxidd.bcdd import BCDDFunction, BCDDSubstitution
from oxidd.util import BooleanOperator

_AND = BooleanOperator.AND


class States:
    """Works like a frozenset: `&`, `|`, `-` and `==`, and it is false when empty. `~` is the complement.

    The named methods and `diagram` are for the engine alone.
    """

    __slots__ = ("diagram",)

    def __init__(self, diagram: BCDDFunction) -> None:
        self.diagram = diagram

    def __bool__(self) -> bool:
        return self.diagram.satisfiable()

    def __and__(self, other: "States") -> "States":
        return States(self.diagram & other.diagram)

    def __or__(self, other: "States") -> "States":
        return States(self.diagram | other.diagram)

    def __sub__(self, other: "States") -> "States":
        return States(self.diagram & ~other.diagram)

    def __xor__(self, other: "States") -> "States":
        return States(self.diagram ^ other.diagram)

    def __invert__(self) -> "States":
        return States(~self.diagram)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, States) and self.diagram == other.diagram

    def __hash__(self) -> int:
        return hash(self.diagram)

    def exists(self, cube: "States") -> "States":
        """The set with the bits of `cube` free to take any value."""
        return States(self.diagram.exists(cube.diagram))

    def and_exists(self, other: "States", cube: "States") -> "States":
        """`(self & other).exists(cube)` in one pass."""
        return States(self.diagram.apply_exists(_AND, other.diagram, cube.diagram))

    def substitute(self, substitution: BCDDSubstitution) -> "States":
        return States(self.diagram.substitute(substitution))

    def node_count(self) -> int:
        return self.diagram.node_count()
