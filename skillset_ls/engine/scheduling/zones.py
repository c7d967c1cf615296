"""Difference bound matrices. They are quick and finite in number, but blur a stopped clock's past."""

from collections.abc import Iterable, Sequence
from math import inf
from operator import ge

from skillset_ls.engine.scheduling.regions import Constraint, Number, Term

_UNIT = 1 << 12
"""`<= c` is stored as `c * _UNIT`, and `< c` as a little less, so that bounds add and compare as numbers."""


class Zone:
    """A `Region`. Entry [i][j] is the tightest bound on `x_i - x_j`. All times are whole."""

    __slots__ = ("_entries", "_rows", "is_exact", "size")

    def __init__(self, rows: Sequence[Sequence[float]] = ((0,),), is_exact: bool = True) -> None:
        self._rows = rows
        self._entries: list[float] = []
        self.size = len(rows)
        self.is_exact = is_exact

    def waiting(self) -> "Zone":
        return Zone([*([*row, inf] for row in self._rows), [*self._rows[0], 0]], self.is_exact)

    def where(self, constraints: Iterable[Constraint]) -> "Zone | None":
        rows = self._rows
        for i, j, limit, strict in constraints:
            bound = limit.numerator * _UNIT - strict
            if bound < rows[i][j]:
                onward = rows[j]
                if bound + onward[i] < 0:
                    return None
                rows = [
                    [old if old <= via + rest else via + rest for old, rest in zip(row, onward, strict=True)]
                    if (via := row[i] + bound) < row[j]
                    else row
                    for row in rows
                ]
        return self if rows is self._rows else Zone(rows, self.is_exact)

    def upper(self, i: int, j: int) -> int | None:
        bound = self._rows[i][j]
        return None if bound == inf else -int(-bound // _UNIT)

    def gap(self, i: int, j: int, k: int, m: int) -> int | None:
        rows = self._rows
        most = min(rows[i][j] + rows[m][k], rows[i][k] + rows[m][j])
        least = -min(rows[j][i] + rows[k][m], rows[k][i] + rows[j][m])
        return int(most // _UNIT) if most == least else None

    def image(self, terms: Sequence[Term]) -> "Zone":
        """The least zone around the image. It is the image itself if all terms advance together."""
        old, shifted = self._rows, [(0, 0, 0), *((i, j, offset.numerator * _UNIT) for i, j, offset in terms)]
        rows = [
            [
                _rounded(min(old[i][j] + old[m][k], old[i][k] + old[m][j]) + own - other)
                for k, m, other in shifted
            ]
            for i, j, own in shifted
        ]
        bases = {j for _, j, _ in terms}
        return Zone(rows, self.is_exact and (len(bases) < 2 or self.gap(max(bases), 0, 0, 0) is not None))

    def includes(self, other: "Zone", terms: Sequence[tuple[int, Number]] = ()) -> bool:
        if not terms:
            return all(map(ge, self._entries or self._flattened(), other._entries or other._flattened()))
        for row, (i, own) in zip(self._rows, terms, strict=True):
            inner = other._rows[i]
            for bound, (j, offset) in zip(row, terms, strict=True):
                if inner[j] + (own - offset) * _UNIT > bound:
                    return False
        return True

    def _flattened(self) -> list[float]:
        self._entries = [bound for row in self._rows for bound in row]
        return self._entries


def _rounded(bound: float) -> float:
    """A sum of strict bounds is no stricter than one."""
    return bound if bound == inf or not bound % _UNIT else int(bound) | (_UNIT - 1)
