"""Transition invariants: how often to fire each transition so that the marking returns."""

from collections.abc import Mapping
from math import prod
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.petri.invariants.farkas import CANDIDATE_LIMIT, semiflows
from skillset_ls.petri.invariants.incidence import effects_of
from skillset_ls.petri.net import PetriNet


class TransitionInvariants(NamedTuple):
    minimal: tuple[Mapping[str, int], ...]
    """The invariants, shortest first. Of transitions with equal effects, they name only the first."""
    alike: Mapping[str, tuple[str, ...]]
    """For each such first transition, its whole group. Any member can take its place in an invariant."""
    outside: tuple[str, ...]
    """The transitions that are in no invariant."""
    limit: str | None
    """The limit that ended the search early, if any. Some invariants may then be missing."""

    @property
    def expanded_count(self) -> int:
        """How many there are with every choice among alike transitions spelt out."""
        return sum(prod(len(self.alike.get(name, (name,))) for name in counts) for counts in self.minimal)


def transition_invariants(net: PetriNet, budget: Budget, most: int = CANDIDATE_LIMIT) -> TransitionInvariants:
    effects = effects_of(net)
    vectors, limit = semiflows([effect.change for effect in effects], budget, most)
    inside = {name for row in set().union(*vectors) for name in effects[row].transitions}
    return TransitionInvariants(
        tuple({effects[row].transitions[0]: vector[row] for row in sorted(vector)} for vector in vectors),
        {names[0]: names for _, names in effects if len(names) > 1},
        tuple(t.name for t in net.transitions if t.name not in inside),
        limit,
    )
