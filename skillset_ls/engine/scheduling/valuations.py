"""Sets of clock values. Clocks that differ by a constant share a variable, so fixed times need none."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from skillset_ls.engine.scheduling.regions import Constraint, Number, Region, Term

WAIT = -1
"""A clock that starts with the wait for the next firing."""
NEW = -2
"""In place of the clock that another goes on from: it starts from zero."""
Carried = tuple[tuple[int, int], ...]
"""Each clock after a firing, in order, with the clock that it goes on from."""


class Guard(NamedTuple):
    clock: int
    is_upper: bool
    bound: Number
    strict: bool = False

    @property
    def opposite(self) -> "Guard":
        return Guard(self.clock, not self.is_upper, self.bound, not self.strict)


class Valuations:
    """The values that some clocks can have together. Each clock is a term over the region's variables."""

    __slots__ = ("region", "terms")

    def __init__(self, terms: Mapping[int, Term], region: Region) -> None:
        self.terms = terms
        self.region = region

    @property
    def is_point(self) -> bool:
        return self.region.size == 1

    def waiting(self, stopped: Container[int]) -> "Valuations":
        """After a wait of any length, in which all clocks advance but these."""
        wait = self.region.size
        terms = {c: (i, 0 if c in stopped else wait, offset) for c, (i, _, offset) in self.terms.items()}
        terms[WAIT] = (0, wait, 0)
        return Valuations(terms, self.region.waiting())

    def where(self, guards: Iterable[Guard]) -> "Valuations | None":
        """None if no value is left, and the same object if none is lost."""
        tightest: dict[tuple[int, int], tuple[Number, bool]] = {}
        for clock, is_upper, bound, strict in guards:
            i, j, offset = self.terms[clock]
            pair, limit = ((i, j), bound - offset) if is_upper else ((j, i), offset - bound)
            if i == j:
                if limit < 0 or (strict and not limit):
                    return None
            elif pair not in tightest or (limit, not strict) < tightest[pair]:
                tightest[pair] = limit, not strict
        if not tightest:
            return self
        constraints: list[Constraint] = [(i, j, c, not closed) for (i, j), (c, closed) in tightest.items()]
        region = self.region.where(constraints)
        if region is None:
            return None
        return self if region is self.region else Valuations(self.terms, region)

    def most(self, clock: int) -> Number | None:
        """The least upper bound of a clock, if it has one."""
        i, j, offset = self.terms[clock]
        bound = 0 if i == j else self.region.upper(i, j)
        return None if bound is None else bound + offset

    def least(self, clock: int) -> Number:
        i, j, offset = self.terms[clock]
        return offset if i == j else offset - (self.region.upper(j, i) or 0)

    def after(self, carried: Carried) -> "Valuations":
        """In the one form that equal sets share: each variable is the first of its clocks."""
        region, old = self.region, self.terms
        variables: list[Term] = []
        known: dict[tuple[int, int], tuple[int, Number]] = {(0, 0): (0, 0)}
        terms: dict[int, Term] = {}
        for clock, source in carried:
            i, j, offset = old.get(source, (0, 0, 0))
            if (i, j) not in known:
                for variable, (k, m, own) in enumerate([(0, 0, 0), *variables]):
                    if (gap := region.gap(i, j, k, m)) is not None:
                        known[i, j] = variable, gap - own
                        break
                else:
                    variables.append((i, j, offset))
                    known[i, j] = len(variables), -offset
            variable, shift = known[i, j]
            terms[clock] = (variable, 0, offset + shift)
        is_same = variables == [(i, 0, 0) for i in range(1, region.size)]
        return Valuations(terms, region if is_same else region.image(variables))

    def includes(self, other: "Valuations") -> bool:
        """True only if it does. Both have come from `after`, with the same clocks."""
        is_alike = self.terms == other.terms and type(self.region) is type(other.region)
        return is_alike and self.region.includes(other.region)

    def seen_as(self, shape: Sequence[int]) -> tuple[tuple[Number, ...], list[tuple[int, Number]]] | None:
        """If a set whose clocks have these variables can include this one: its offsets, and its variables."""
        variables: list[tuple[int, Number]] = [(0, 0)]
        offsets = []
        for variable, (i, _, offset) in zip(shape, self.terms.values(), strict=True):
            if variable == len(variables):
                variables.append((i, offset))
            own, base = variables[variable]
            if own != i:
                return None
            offsets.append(offset - base)
        return tuple(offsets), variables
