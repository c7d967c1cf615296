"""The dispatch of `hrrn`, which compares waits divided by periods.

If both tasks joined the queue at a release, that is a bound on the date of the dispatch, and a zone holds it
exactly. If one rejoined at the end of a cycle, it can cut a zone aslant. The zone is then covered from
inside, for runs that are real, or from outside, for bounds that are proved, in ever finer slices.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise
from math import ceil, floor, gcd, lcm
from typing import NamedTuple

from skillset_ls.engine.periodic.graph import Edge, Graph
from skillset_ls.engine.periodic.model import TaskSet
from skillset_ls.engine.periodic.zones import NOW, Bound, Shape, Zone

_FINEST = 2**40

Point = tuple[Fraction | int, Fraction | int]


class Cover(NamedTuple):
    is_outer: bool
    slice_width: int


class _Waits(NamedTuple):
    """The ranges of the winner's wait, the loser's, and the first less the second."""

    least_won: int
    most_won: int
    least_lost: int
    most_lost: int
    least_lead: int
    most_lead: int

    def corners(self) -> list[Point]:
        x0, x1, y0, y1, d0, d1 = self
        return [(x0, y0), (y0 + d1, y0), (x1, x1 - d1), (x1, y1), (y1 + d0, y1), (x0, x0 - d0)]


def subdivisions(tasks: TaskSet) -> int:
    """Into how many parts to cut the unit of time, for two ratios to become equal at a whole number."""
    parts = 1
    if tasks.policy == "hrrn" and tasks.cores < len(tasks.tasks):
        for a, b in combinations(sorted({task.period for task in tasks.tasks}), 2):
            finer = lcm(parts, *(time // gcd(a, b) for time in (a, b, b - a)))
            parts = finer if finer < _FINEST else parts
    return parts


def decided(graph: Graph, zone: Zone, shape: Shape, edge: Edge, cover: Cover) -> Iterator[Edge]:
    """Edges with guards in place of the contests of `edge`."""
    if not edge.contests:
        yield edge
        return
    zones, tasks = graph.zones, graph.tasks.tasks
    narrowed = zones.constrained(zone, shape, edge.guards)
    if not narrowed:
        return
    winner, loser = edge.contests[0]
    won, lost = zones.joining(winner), zones.joining(loser)
    pairs = (won, NOW), (NOW, won), (lost, NOW), (NOW, lost), (won, lost), (lost, won)
    signs = -1, 1, -1, 1, -1, 1
    waits = _Waits(*(sign * zones.most(narrowed, *pair) for sign, pair in zip(signs, pairs, strict=True)))
    for piece, is_real in _pieces(waits, tasks[winner].period, tasks[loser].period, cover):
        changes = zip(pairs, signs, piece, waits, strict=True)
        guards = (*edge.guards, *(Bound(*pair, sign * new) for pair, sign, new, old in changes if new != old))
        rest = edge._replace(guards=guards, contests=edge.contests[1:], is_real=edge.is_real and is_real)
        yield from decided(graph, zone, shape, rest, cover)


@lru_cache(maxsize=4096)
def _pieces(waits: _Waits, period: int, rival_period: int, cover: Cover) -> list[tuple[_Waits, bool]]:
    """Parts of `waits` that cover where the winner's ratio is no less, and whether it is so all over each."""

    def margin(point: Point) -> Fraction | int:
        return point[0] * rival_period - point[1] * period

    def is_real(piece: _Waits) -> bool:
        return all(margin(corner) >= 0 for corner in piece.corners())

    won = _clipped(waits.corners(), [margin(corner) for corner in waits.corners()])
    if not won:
        return []
    hull = _hull(won)
    if is_real(hull):
        return [(hull, True)]
    width = cover.slice_width
    inside = range((hull.least_lead // width + 1) * width, hull.most_lead, width)
    cuts = [hull.least_lead, *inside, hull.most_lead]
    if cover.is_outer:
        slices = []
        for low, high in pairwise(cuts):
            above = _clipped(won, [x - y - low for x, y in won])
            slices.append(_clipped(above, [high - x + y for x, y in above]))
        return [(piece, is_real(piece)) for piece in map(_hull, filter(None, slices))]
    pieces = []
    for lead in cuts:
        # With at least this lead, the ratios are in order on one side of a certain wait of the loser.
        turn = Fraction(lead * rival_period, period - rival_period)
        if period < rival_period:
            pieces.append(hull._replace(least_lead=lead, least_lost=max(hull.least_lost, ceil(turn))))
        else:
            pieces.append(hull._replace(least_lead=lead, most_lost=min(hull.most_lost, floor(turn))))
    return [(piece, True) for piece in pieces]


def _clipped(polygon: list[Point], margins: list[Fraction | int]) -> list[Point]:
    """The part of a convex polygon where a linear function, given at its corners, is not negative."""
    kept: list[Point] = []
    for index, (corner, here) in enumerate(zip(polygon, margins, strict=True)):
        (x, y), before = polygon[index - 1], margins[index - 1]
        if before * here < 0:
            share = Fraction(before) / (before - here)
            kept.append((x + share * (corner[0] - x), y + share * (corner[1] - y)))
        if here >= 0:
            kept.append(corner)
    return kept


def _hull(polygon: list[Point]) -> _Waits:
    ranges = zip(*((x, y, x - y) for x, y in polygon), strict=True)
    return _Waits(*(end for values in ranges for end in (floor(min(values)), ceil(max(values)))))
