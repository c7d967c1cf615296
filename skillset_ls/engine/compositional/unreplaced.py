"""Finds the stuck pages among those that stay in the reduced net, such as one that is started twice."""

from collections.abc import Iterator

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.graph import MarkingGraph
from skillset_ls.engine.compositional.reduction import Block, ReducedNet
from skillset_ls.engine.compositional.shape import Subnet
from skillset_ls.engine.compositional.summary import Flaw
from skillset_ls.engine.compositional.verdicts import PagePath

Paths = dict[int, tuple[int, int] | None]
"""Markings, each with the marking and the move before it."""


def unreplaced_flaws(
    reduced: ReducedNet, subnet: Subnet, top: MarkingGraph, budget: Budget
) -> Iterator[tuple[Block, Flaw]]:
    """Each path is one of `top`. A page that only waits for an inner one is left out."""
    stalled: dict[PagePath, list[int]] = {}
    move_of = {name: move for move, name in enumerate(subnet.transitions)}
    for block in reduced.judged_blocks():
        budget.spend()
        inside = {move_of[name] for name in block.transitions}
        finishers = {move_of[name] for name in block.finishers}
        failures = {move for move in inside if top.shape.moves[move].is_failure}
        runs = _runs(top, subnet.places.index(block.entry), inside - finishers - failures)
        hopeful = top.leading_to(_firing(top, finishers))
        stuck = stalled[block.page] = [marking for marking in runs if marking not in hopeful]
        inner = [
            m for page, found in stalled.items() if page[:-1][: len(block.page)] == block.page for m in found
        ]
        excused = top.leading_to([*inner, *_firing(top, failures)])
        if failures:
            reached = _without(top, failures)
            stuck = [marking for marking in stuck if marking in reached]
        if own := [marking for marking in stuck if marking not in excused]:
            halted = (m for m in own if inside.isdisjoint(move for move, _ in top.edges[m]))
            yield block, _flaw(block, subnet, top, runs, next(halted, own[0]))


def _firing(top: MarkingGraph, moves: set[int]) -> Iterator[int]:
    return (marking for marking, edges in enumerate(top.edges) if any(move in moves for move, _ in edges))


def _runs(top: MarkingGraph, entry: int, steps: set[int]) -> Paths:
    return _closure(top, [index for index, marking in enumerate(top.markings) if marking[entry]], steps)


def _without(top: MarkingGraph, failures: set[int]) -> Paths:
    return _closure(top, [0], set(range(len(top.shape.moves))) - failures)


def _closure(top: MarkingGraph, queue: list[int], moves: set[int]) -> Paths:
    found: Paths = dict.fromkeys(queue)
    for source in queue:
        for move, target in top.edges[source]:
            if move in moves and target not in found:
                found[target] = source, move
                queue.append(target)
    return found


def _flaw(block: Block, subnet: Subnet, top: MarkingGraph, runs: Paths, end: int) -> Flaw:
    start, moves = end, []
    while arrival := runs[start]:
        start, move = arrival
        moves.append(move)
    tokens = dict(zip(subnet.places, top.markings[end], strict=True))
    rest = dict(zip(subnet.places, top.markings[0], strict=True))
    rest |= {block.entry: 0, block.output: tokens[block.output]}
    held = tuple(index for index, place in enumerate(block.subnet.places) if tokens[place] > rest[place])
    steps = {move for move, name in enumerate(subnet.transitions) if name in block.transitions}
    firing = {subnet.transitions[move] for m in _closure(top, [end], steps) for move, _ in top.edges[m]}
    looping = frozenset(index for index, name in enumerate(block.subnet.transitions) if name in firing)
    return Flaw((*top.path_to(start), *reversed(moves)), held, looping)
