"""Improves an order of the places by moving one at a time to where the diagram should be narrowest.

A level needs a node for each way in which the places above it can have traded tokens with those below. The
number of independent such trades is the rank of the incidence matrix above, plus that below, less that of the
whole, and the width grows exponentially with it. Ranks are taken modulo 2, which is close enough.
"""

import math
import random
from collections.abc import Sequence
from itertools import accumulate
from operator import add, or_

from skillset_ls.engine.effort import Effort
from skillset_ls.engine.symbolic.markings.steps import ranges_of
from skillset_ls.petri.firing import TokenGame

_MOST_ROUNDS = 6
_LEAST_GAIN = 0.02
_MOST_EXPONENT = 200


class Sifter:
    def __init__(self, game: TokenGame, effort: Effort) -> None:
        self._effort = effort
        self._random = random.Random(0)
        self._base = 2.0 if max(game.initial, default=0) < 4 else 4.0
        self._changers, self._users = [0] * len(game.places), [0] * len(game.places)
        for transition, rule in enumerate(game.rules):
            for place, _ in rule.changes:
                self._changers[place] |= 1 << transition
            for place in ranges_of(rule):
                self._users[place] |= 1 << transition

    def shuffled(self) -> list[int]:
        return self._random.sample(range(len(self._users)), len(self._users))

    def sifted(self, start: Sequence[int]) -> tuple[float, list[int]]:
        """The estimated cost, and the order."""
        order, cost = list(start), math.inf
        for _ in range(_MOST_ROUNDS):
            before = cost
            for place in self.shuffled():
                self._effort.add(25 * len(order))
                order.remove(place)
                costs = self._costs(place, order)
                cost = min(costs)
                ties = [index for index, each in enumerate(costs) if math.isclose(each, cost)]
                order.insert(self._random.choice(ties), place)
            if cost > before * (1 - _LEAST_GAIN):
                break
        return cost, order

    def _costs(self, place: int, others: list[int]) -> list[float]:
        """The cost of the whole order, for each position that the place can take among the others."""
        upper, upper_with = self._sides(place, others)
        lower, lower_with = (side[::-1] for side in self._sides(place, others[::-1]))
        whole = upper_with[-1][0]

        def cuts(above: list[tuple[int, int]], below: list[tuple[int, int]]) -> list[float]:
            return [
                self._base ** min(rank + other - whole, _MOST_EXPONENT) * (1 + (users & more).bit_count())
                for (rank, users), (other, more) in zip(above, below, strict=True)
            ]

        after = list(accumulate(reversed(cuts(upper_with, lower))))
        return list(map(add, accumulate(cuts(upper, lower_with)), reversed(after)))

    def _sides(self, place: int, others: list[int]) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        """The rank and the transitions of each first part of `others`: without the place, and with it."""
        pivots: dict[int, int] = {}
        own = self._changers[place]
        ranks, ranks_with = [0], [int(own != 0)]
        for other in others:
            row = self._changers[other]
            while pivot := pivots.get(row.bit_length()):
                row ^= pivot
            if row:
                pivots[row.bit_length()] = row
                while pivot := pivots.get(own.bit_length()):
                    own ^= pivot
            ranks.append(len(pivots))
            ranks_with.append(len(pivots) + (own != 0))
        users = [self._users[other] for other in others]
        return (
            list(zip(ranks, accumulate(users, or_, initial=0), strict=True)),
            list(zip(ranks_with, accumulate(users, or_, initial=self._users[place]), strict=True)),
        )
