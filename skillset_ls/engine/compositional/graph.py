"""The markings of a small subnet, listed one by one."""

import math
from collections.abc import Container
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.subnet import Subnet
from skillset_ls.engine.explicit.pumps import pump_ending_at
from skillset_ls.engine.explicit.search import Search, StateGraph
from skillset_ls.engine.verdicts import Pump
from skillset_ls.petri.firing import Marking

MOST_MARKINGS = 30_000
_MOST_CELLS = 3_000_000
"""The limit on the number of markings times the number of places."""


class TooLarge(Exception):
    pass


class MarkingGraph(StateGraph[Marking]):
    """Copies of a page share one graph, so the names in `subnet` are those of the first copy only."""

    def __init__(self, subnet: Subnet, budget: Budget) -> None:
        super().__init__([subnet.initial], subnet.successors, budget)
        self.subnet = subnet
        self.restarted: list[tuple[int, ...]] = []
        """Inner pages that are started while they run. The search ends at the first, or at a pump."""
        self.pump: Pump | None = None
        room, most = min(MOST_MARKINGS, _MOST_CELLS // (len(subnet.places) + 1)), max((1, *subnet.initial))
        for number in self.explore():
            if number >= room:
                raise TooLarge
            marking = self.states[number]
            self.restarted = [own for own in subnet.inner_pages if sum(marking[p] for p in own) > 1]
            if max(marking) > most and not self.restarted:
                most, self.pump = max(marking), pump_ending_at(subnet, self, number)
            if self.restarted or self.pump:
                break

    @property
    def is_one_safe(self) -> bool:
        return all(max(marking) <= 1 for marking in self.states)

    def flat_states(self, without: Container[int | None] = ()) -> int:
        """How many states of the flat net the markings stand for."""
        heavy = [(place, weight) for place, weight in enumerate(self.subnet.weights) if weight != 1]
        return sum(
            math.prod(weight for place, weight in heavy if marking[place])
            for number, marking in enumerate(self.states)
            if number not in without
        )

    @cached_property
    def blameless(self) -> Search[int]:
        """The markings that are reached without any inner page going wrong."""
        return self.subgraph([0], set(range(len(self.subnet.rules))) - self.subnet.failures)

    @cached_property
    def first_firings(self) -> dict[int, int]:
        """For each transition that can fire, the nearest marking in which it does."""
        return {t: source for source in reversed(range(len(self.states))) for t in self.actions_from(source)}
