"""The semiflows of minimal support of a sparse integer matrix, by Farkas' elimination.

A semiflow gives the rows weights, none negative, under which they add up to zero. Columns are cancelled one
at a time, and the candidates are always the minimal semiflows of the columns cancelled so far. So a candidate
that already cancels every column is part of the answer, whenever the work stops.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from heapq import heappop, heappush
from math import gcd
from operator import or_
from typing import NamedTuple

from skillset_ls.budget import Budget, LimitReached

Vector = Mapping[int, int]
"""A sparse vector, which leaves out its zeros."""

CANDIDATE_LIMIT = 10_000
_PAIRS_PER_CANDIDATE = 100
"""How many pairs one column may try, for each candidate that the limit allows."""


class Semiflows(NamedTuple):
    vectors: list[Vector]
    """Each has minimal support and coprime weights, even after a limit."""
    limit: str | None
    """The limit that ended the search early, if any. Some semiflows may then be missing."""


@dataclass(frozen=True, slots=True, eq=False)
class _Candidate:
    weights: Vector
    rest: Vector
    """The weighted sum of the rows."""
    support: int
    """The rows that have a weight, as a bit mask."""
    columns: int
    """The columns in which those rows have an entry, as a bit mask."""


def semiflows(rows: Sequence[Vector], budget: Budget, most: int = CANDIDATE_LIMIT) -> Semiflows:
    elimination = _Elimination(rows, budget, most)
    try:
        elimination.run()
    except LimitReached as limit:
        elimination.limit = str(limit)
    return Semiflows(sorted(elimination.found, key=lambda v: (len(v), sorted(v))), elimination.limit)


class _Supports:
    """For each row, the candidates that hold it as a bit mask, so that a query treats them all at once."""

    def __init__(self, candidates: Sequence[_Candidate]) -> None:
        self._count = len(candidates)
        bits: dict[int, bytearray] = defaultdict(lambda: bytearray(self._count // 8 + 1))
        for number, candidate in enumerate(candidates):
            byte, bit = number // 8, 1 << number % 8
            for row in candidate.weights:
                bits[row][byte] |= bit
        self._holders = {row: int.from_bytes(mask, "little") for row, mask in bits.items()}

    def count_within(self, first: _Candidate, second: _Candidate) -> int:
        outside = set(self._holders).difference(first.weights, second.weights)
        return self._count - reduce(or_, map(self._holders.__getitem__, outside), 0).bit_count()


class _Elimination:
    def __init__(self, rows: Sequence[Vector], budget: Budget, most: int) -> None:
        self.found: list[Vector] = []
        self.limit: str | None = None
        self._rows = rows
        self._budget = budget
        self._most = most
        self._cancelled = 0
        # Dictionaries serve as sets that keep their order, so that a partial answer is always the same one.
        self._positive: dict[int, dict[_Candidate, None]] = defaultdict(dict)
        self._negative: dict[int, dict[_Candidate, None]] = defaultdict(dict)
        self._changed: set[int] = set()
        self._filed_under: list[set[_Candidate]] = [set() for _ in rows]
        """Each candidate is filed under one of its rows."""
        self._file_of: dict[_Candidate, int] = {}

    def run(self) -> None:
        for number, row in enumerate(self._rows):
            self._add(_Candidate({number: 1}, row, 1 << number, sum(1 << column for column in row)))
        queue: list[tuple[tuple[int, int], int]] = []
        while True:
            for column in self._changed:
                if self._positive[column] or self._negative[column]:
                    heappush(queue, (self._cost(column), column))
            self._changed.clear()
            if not queue:
                return
            cost, column = heappop(queue)
            if cost == self._cost(column):
                self._cancel(column)

    def _cost(self, column: int) -> tuple[int, int]:
        """How many candidates this column can add. Ties go to short ones, which keeps a long chain cheap."""
        positive, negative = self._positive[column], self._negative[column]
        length = sum(len(next(iter(side)).weights) for side in (positive, negative) if side)
        return len(positive) * len(negative) - len(positive) - len(negative), length

    def _cancel(self, column: int) -> None:
        self._budget.spend()
        self._cancelled |= 1 << column
        positive, negative = list(self._positive[column]), list(self._negative[column])
        allowed = self._allowed()
        room = max(allowed - len(self._file_of), 0) + len(positive) + len(negative)
        nearby = _Supports(self._within(positive + negative) if positive and negative else [])
        made: dict[int, _Candidate] = {}
        for tried, (first, second) in enumerate(_shortest_first(positive, negative)):
            if tried >= allowed * _PAIRS_PER_CANDIDATE:
                self._give_up_completeness()
                break
            support = first.support | second.support
            columns = first.columns | second.columns
            # A minimal support has one row more than its rank.
            if support.bit_count() > (columns & self._cancelled).bit_count() + 1 or support in made:
                continue
            self._budget.spend()
            # A third candidate within their joint support shows that it is not minimal.
            if nearby.count_within(first, second) > 2:
                continue
            if len(made) == room:
                self._give_up_completeness()
                break
            a, b = -second.rest[column], first.rest[column]
            weights, rest = _sum(a, first.weights, b, second.weights), _sum(a, first.rest, b, second.rest)
            divisor = gcd(*weights.values())
            made[support] = _Candidate(_divided(weights, divisor), _divided(rest, divisor), support, columns)
        for candidate in positive + negative:
            self._remove(candidate)
        for candidate in made.values():
            self._add(candidate)

    def _allowed(self) -> int:
        # Once the answer cannot be whole, a smaller sample serves as well and comes sooner.
        return len(self._rows) + (self._most // 10 if self.limit else self._most)

    def _give_up_completeness(self) -> None:
        self.limit = f"the limit of {self._most:,} candidates"

    def _within(self, candidates: Sequence[_Candidate]) -> list[_Candidate]:
        """Every candidate that lies within their joint support."""
        outside = ~reduce(or_, (candidate.support for candidate in candidates))
        rows = set[int]().union(*(candidate.weights for candidate in candidates))
        return [other for row in rows for other in self._filed_under[row] if not other.support & outside]

    def _add(self, candidate: _Candidate) -> None:
        if not candidate.rest:
            # A candidate that was dropped might have shown that this one is not minimal.
            if self.limit and not self._is_minimal(candidate):
                return
            self.found.append(candidate.weights)
        row = min(candidate.weights, key=lambda row: len(self._filed_under[row]))
        self._filed_under[row].add(candidate)
        self._file_of[candidate] = row
        for column, entry in candidate.rest.items():
            (self._positive if entry > 0 else self._negative)[column][candidate] = None
        self._changed.update(candidate.rest)

    def _remove(self, candidate: _Candidate) -> None:
        self._filed_under[self._file_of.pop(candidate)].remove(candidate)
        for column, entry in candidate.rest.items():
            del (self._positive if entry > 0 else self._negative)[column][candidate]
        self._changed.update(candidate.rest)

    def _is_minimal(self, candidate: _Candidate) -> bool:
        """Whether its rows have no other linear dependency."""
        pivots: dict[int, Vector] = {}
        for number in candidate.weights:
            self._budget.spend()
            row = self._rows[number]
            while row and (column := min(row)) in pivots:
                row = _sum(pivots[column][column], row, -row[column], pivots[column])
                row = _divided(row, gcd(*row.values()))
            if row:
                pivots[min(row)] = row
        return len(pivots) == len(candidate.weights) - 1


def _shortest_first(
    left: list[_Candidate], right: list[_Candidate]
) -> Iterator[tuple[_Candidate, _Candidate]]:
    """Every pair, in an order that spreads an early stop over both sides."""
    few, many = sorted((sorted(side, key=lambda c: len(c.weights)) for side in (left, right)), key=len)
    is_swapped = len(left) > len(right)
    for shift in range(len(few)):
        for index, other in enumerate(many):
            one = few[(index + shift) % len(few)]
            yield (other, one) if is_swapped else (one, other)


def _sum(a: int, first: Vector, b: int, second: Vector) -> Vector:
    total = {key: a * value for key, value in first.items()}
    for key, value in second.items():
        if entry := total.get(key, 0) + b * value:
            total[key] = entry
        else:
            del total[key]
    return total


def _divided(vector: Vector, divisor: int) -> Vector:
    return vector if divisor <= 1 else {key: value // divisor for key, value in vector.items()}
