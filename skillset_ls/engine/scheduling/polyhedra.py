"""Convex polyhedra in exact integers, by the double description method. They lose nothing.

A vector `(w, x_1, ...)` is the vertex `x / w`, or a direction if `w` is 0. A row `r` asks for `r . v >= 0`.
Each vector has a bit mask of the rows that it meets with equality, and a face is the mask of its rows.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import gcd, lcm
from operator import mul

from skillset_ls.engine.scheduling.regions import Constraint, Number, Term, simplest

Vector = tuple[int, ...]
Generators = list[tuple[Vector, int]]


class Polyhedron:
    """A `Region`: a closed polyhedron, less the faces that strict constraints leave out."""

    __slots__ = ("_generators", "_open", "_rows", "size")
    is_exact = True

    def __init__(
        self,
        generators: Sequence[tuple[Vector, int]] = (((1,), 0),),
        rows: Sequence[Vector] = ((1,),),
        open_faces: Sequence[int] = (),
    ) -> None:
        self._generators = generators
        self._rows = rows
        self._open = open_faces
        self.size = len(generators[0][0])

    def waiting(self) -> "Polyhedron":
        bit, backwards = 1 << len(self._rows), (*[0] * self.size, -1)
        generators = [((*vector, 0), mask | bit) for vector, mask in self._generators]
        rows = [(*row, 0) for row in self._rows]
        return Polyhedron([*generators, (backwards, bit - 1)], [*rows, backwards], self._open)

    def where(self, constraints: Iterable[Constraint]) -> "Polyhedron | None":
        result: Polyhedron | None = self
        for i, j, bound, strict in constraints:
            result = result and result.cut({i: -1, j: 1} if i != j else {}, bound, strict)
        return result

    def cut(self, factors: dict[int, int], constant: Number, strict: bool) -> "Polyhedron | None":
        """Keeps the points where `constant + sum(factor * variable)` is at least 0, or more if strict."""
        row = (constant.numerator, *[factors.get(i, 0) * constant.denominator for i in range(1, self.size)])
        values = [_dot(row, vector) for vector, _ in self._generators]
        if min(values) >= 0 and not (strict and self._touches(values)):
            return self
        bit = 1 << len(self._rows)
        generators = _cut(self._generators, values, bit)
        open_faces = [*self._open, bit] if strict else self._open
        if _is_empty(generators, open_faces):
            return None
        return Polyhedron(generators, [*self._rows, row], open_faces)

    def upper(self, i: int, j: int) -> Number | None:
        top, scale = 0, 0
        for vector, _ in self._generators:
            value = (i and vector[i]) - (j and vector[j])
            if not vector[0]:
                if value > 0:
                    return None
            elif not scale or value * scale > top * vector[0]:
                top, scale = value, vector[0]
        return simplest(top, scale)

    def gap(self, i: int, j: int, k: int, m: int) -> Number | None:
        values = [
            ((i and v[i]) - (j and v[j]) - (k and v[k]) + (m and v[m]), v[0]) for v, _ in self._generators
        ]
        top, scale = next(each for each in values if each[1])
        return simplest(top, scale) if all(value * scale == top * w for value, w in values) else None

    def image(self, terms: Sequence[Term]) -> "Polyhedron":
        if not terms:
            return Polyhedron()
        scale = lcm(*(offset.denominator for *_, offset in terms))
        whole = [(i, j, int(offset * scale)) for i, j, offset in terms]
        images = [
            _reduced([v[0] * scale, *[((i and v[i]) - (j and v[j])) * scale + c * v[0] for i, j, c in whole]])
            for v, _ in self._generators
        ]
        distinct = [vector for vector in dict.fromkeys(images) if any(vector)]
        equations, facets = _dual(distinct)
        rows = [row for row, _ in facets] + equations + [tuple([-x for x in row]) for row in equations]
        everywhere = (1 << len(rows)) - (1 << len(facets))
        masks = {
            vector: everywhere | sum(1 << row for row, (_, on) in enumerate(facets) if on >> index & 1)
            for index, vector in enumerate(distinct)
        }
        extreme = [
            (vector, mask)
            for vector, mask in masks.items()
            if not any(mask & other == mask != other for other in masks.values())
        ]
        open_faces: set[int] = set()
        for face in self._open:
            sides: tuple[list[tuple[int, int]], ...] = ([], [])
            for image, (_, mask) in zip(images, self._generators, strict=True):
                sides[mask & face == face].append((image[0], masks.get(image, -1)))
            kept, left_out = [mask for _, mask in sides[0]], [mask for w, mask in sides[1] if w]
            open_faces.update(_faces_without(kept, left_out, 0, len(facets)))
        widest = [f for f in open_faces if not any(f & other == other != f for other in open_faces)]
        return Polyhedron(extreme, rows, widest)

    def includes(self, other: "Polyhedron", terms: Sequence[tuple[int, Number]] = ()) -> bool:
        masks = []
        for v, _ in other._generators:
            vector = [v[0], *[(i and v[i]) + offset * v[0] for i, offset in terms[1:]]] if terms else v
            mask = 0
            for index, row in enumerate(self._rows):
                if (value := sum(map(mul, row, vector))) < 0:
                    return False
                mask |= (not value) << index
            masks.append(mask)
        return not any(other._touches([mask & face != face for mask in masks]) for face in self._open)

    def _touches(self, values: Sequence[int]) -> bool:
        """Whether the face that is spanned by the generators whose value is 0 has a point of the set."""
        face = [each for each, value in zip(self._generators, values, strict=True) if not value]
        return not _is_empty(face, self._open)


def _dot(row: Vector, vector: Vector) -> int:
    product: int = sum(map(mul, row, vector))
    return product


def _reduced(vector: list[int]) -> Vector:
    divisor = gcd(*vector)
    return tuple(vector if divisor < 2 else [x // divisor for x in vector])


def _mixed(first: Vector, a: int, second: Vector, b: int) -> Vector:
    return _reduced([a * x + b * y for x, y in zip(first, second, strict=True)])


def _is_empty(generators: Generators, open_faces: Sequence[int]) -> bool:
    shared = -1
    for _, mask in generators:
        shared &= mask
    return not any(vector[0] for vector, _ in generators) or any(shared & f == f for f in open_faces)


def _cut(generators: Sequence[tuple[Vector, int]], values: Sequence[int], bit: int) -> Generators:
    """Keeps those whose value is not negative, and adds one on each edge that crosses the new row."""
    rated = list(zip(generators, values, strict=True))
    kept = [(vector, mask if value else mask | bit) for (vector, mask), value in rated if value >= 0]
    masks = [mask for _, mask in generators]
    for (outer, outer_mask), below in rated:
        if below < 0:
            for (inner, inner_mask), above in rated:
                edge = inner_mask & outer_mask
                if above > 0 and len([mask for mask in masks if mask & edge == edge]) == 2:
                    kept.append((_mixed(inner, -below, outer, above), edge | bit))
    return kept


def _dual(vectors: Sequence[Vector]) -> tuple[list[Vector], Generators]:
    """The equations and the facets of the vectors' cone. A facet's mask has the vectors that lie on it."""
    size = len(vectors[0])
    lines = [tuple([int(i == j) for j in range(size)]) for i in range(size)]
    rays: Generators = []
    for index, vector in enumerate(vectors):
        bit = 1 << index
        pivot = next((line for line in lines if _dot(line, vector)), None)
        if pivot is None:
            rays = _cut(rays, [_dot(ray, vector) for ray, _ in rays], bit)
            continue
        lines.remove(pivot)
        if (value := _dot(pivot, vector)) < 0:
            pivot, value = tuple([-x for x in pivot]), -value
        lines = [_mixed(line, value, pivot, -_dot(line, vector)) for line in lines]
        rays = [(_mixed(ray, value, pivot, -_dot(ray, vector)), mask | bit) for ray, mask in rays]
        rays.append((pivot, bit - 1))
    return lines, rays


def _faces_without(kept: list[int], left_out: list[int], face: int, facets: int) -> Iterator[int]:
    """The faces within `face` that hold a vertex that is left out, and nothing that is kept."""
    if left_out and not kept:
        yield face
    elif left_out:
        for bit in (1 << facet for facet in range(facets) if not kept[0] >> facet & 1):
            on_it = [mask for mask in kept if mask & bit], [mask for mask in left_out if mask & bit]
            yield from _faces_without(*on_it, face | bit, facets)
