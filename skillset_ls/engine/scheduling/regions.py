"""What the two kinds of convex set share. Variables count from 1, and variable 0 is always zero."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Protocol

from skillset_ls.backports import Self

Number = int | Fraction
Constraint = tuple[int, int, Number, bool]
"""`(i, j, bound, strict)` says that `x_i - x_j` is at most `bound`, or less if it is strict."""
Term = tuple[int, int, Number]
"""`(i, j, offset)` stands for `x_i - x_j + offset`."""


def simplest(numerator: int, denominator: int) -> Number:
    """Whole numbers are far quicker than fractions."""
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator


class Region(Protocol):
    """A convex set that is not empty. It never changes."""

    size: int
    """The number of variables, with variable 0."""
    is_exact: bool
    """False once an `image` may have added points."""

    def waiting(self) -> Self:
        """With one more variable, which is minus the length of a wait."""

    def where(self, constraints: Iterable[Constraint]) -> Self | None:
        """None if no point is left, and the same object if none is lost."""

    def upper(self, i: int, j: int) -> Number | None:
        """The least upper bound of `x_i - x_j`, if it has one."""

    def gap(self, i: int, j: int, k: int, m: int) -> Number | None:
        """`(x_i - x_j) - (x_k - x_m)`, if that is the same everywhere."""

    def image(self, terms: Sequence[Term]) -> Self:
        """The values that the terms take together. They are the new variables, and are never negative."""

    def includes(self, other: Self, terms: Sequence[tuple[int, Number]] = ()) -> bool:
        """If their variables differ, `terms` gives each, from 0, as one of the other's plus an offset."""
