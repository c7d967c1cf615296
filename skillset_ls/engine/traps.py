"""Finds the few variables that keep some steps from ever firing again."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from skillset_ls.budget import Budget
from skillset_ls.petri.folded import Step
from skillset_ls.petri.value_ranges import Box, Futures, may_be


@dataclass(frozen=True, slots=True)
class Trap:
    box: Box
    """No step leads out of it, and none of the wanted steps can fire in it."""
    needed: tuple[str, ...]
    """The variables that it confines. Freeing any one of them would let a wanted step fire."""


class Traps:
    def __init__(self, entered: Box, futures: Futures, budget: Budget) -> None:
        self._entered = entered
        self._futures = futures
        self._budget = budget

    def freed(self, box: Box, names: Sequence[str]) -> Box:
        """The future if these variables could have any value that they ever have."""
        return self.widened(box, {name: self._entered[name] for name in names})

    def widened(self, box: Box, more: Box) -> Box:
        self._budget.spend()
        return self._futures.widened(box, more)

    def confined(self, box: Box) -> list[str]:
        return [name for name, values in box.items() if not values >= self._entered[name]]

    def widest(self, box: Box, wanted: Sequence[Step], suspicion: Callable[[str], int]) -> Trap:
        """Frees all that it can, the least suspect variables first."""
        needed: list[str] = []
        batches = [sorted(self.confined(box), key=suspicion)]
        while batches:
            batch = batches.pop()
            wider = self.freed(box, batch)
            if excludes(wider, wanted):
                box = wider
            elif len(batch) == 1:
                needed += batch
            else:
                batches += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
        return Trap(box, tuple(needed))


def excludes(box: Box, steps: Sequence[Step]) -> bool:
    return not any(may_be(True, step.guard, box) for step in steps)
