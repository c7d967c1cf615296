"""Turns what fires in a reduced net into what fires in the flat net."""

from collections.abc import Sequence

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.graph import MarkingGraph
from skillset_ls.engine.compositional.reduction import Block, ReplacedPage
from skillset_ls.petri.firing import Firings


class Replay:
    """Level `n` is the net in which the first `n` pages are replaced. Level 0 is the flat net."""

    def __init__(self, replaced: Sequence[ReplacedPage], top: MarkingGraph) -> None:
        """`top` is the graph of the last level."""
        self._replaced, self._top = replaced, top
        names = top.subnet.transitions
        self.fired = {names[move]: (len(replaced), move, at) for move, at in top.first_firings.items()}
        """For each transition that can fire: the level that has it, and its number and a marking there."""
        self.started: dict[int, ReplacedPage] = {}
        """The pages that are ever started, by level, the outermost first."""
        for level, page in reversed(list(enumerate(replaced))):
            if page.block.starts_marked or not self.fired.keys().isdisjoint(page.block.starters):
                self.started[level] = page
                for move, at in page.summary.graph.first_firings.items():
                    self.fired[page.block.subnet.transitions[move]] = level, move, at

    def flat(self, path: Sequence[int]) -> Firings:
        """Follows a path in the top graph."""
        return self._lowered(self._top.subnet.named(path), len(self._replaced), 0)

    def into(self, level: int, path: Sequence[int]) -> Firings:
        """Starts that level's page for the first time, and follows a path in its graph."""
        legs = [(level, tuple(path))]
        while level < len(self._replaced) and not (block := self._replaced[level].block).starts_marked:
            level, move, at = max(self.fired[name] for name in block.starters if name in self.fired)
            graph = self._replaced[level].summary.graph if level < len(self._replaced) else self._top
            legs.append((level, (*graph.path_to(at), move)))
        trace: Firings = ()
        for inner, moves in reversed(legs):
            if inner == len(self._replaced):
                trace = self._top.subnet.named(moves)
            else:
                block = self._replaced[inner].block
                start = _until_started(self._lowered(trace, level, inner + 1), block)
                trace = start + block.subnet.named(moves)
            level = inner
        return self._lowered(trace, level, 0)

    def _lowered(self, trace: Firings, level: int, target: int) -> Firings:
        return lowered(trace, self._replaced[target:level], self._top.budget)


def lowered(trace: Firings, replaced: Sequence[ReplacedPage], budget: Budget) -> Firings:
    """The same run before these pages were replaced. Each runs to its end as soon as it is started."""
    for block, summary, stand_ins in reversed(replaced):
        budget.spend()
        if stand_ins:
            trace = tuple(real for name in trace for real in stand_ins.get(name, (name,)))
        elif block.starts_marked or not block.starters.isdisjoint(trace):
            run = block.subnet.named(summary.endings["finishes"])
            longer = list(run if block.starts_marked else ())
            for name in trace:
                longer += (name, *run) if name in block.starters else (name,)
            trace = tuple(longer)
    return trace


def _until_started(trace: Firings, block: Block) -> Firings:
    if block.starts_marked:
        return ()
    return trace[: next(index for index, name in enumerate(trace) if name in block.starters) + 1]
