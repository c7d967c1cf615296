"""An event's guard, or a skill's preconditions or invariants, each read assuming the earlier ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from skillset_ls.languages.skillset.model import Clause
from skillset_ls.petri.formula import Formula, all_of
from skillset_ls.petri.sat import Assumptions


class Link(NamedTuple):
    clause: Clause
    guard: Formula
    earlier: Assumptions


@dataclass(frozen=True, slots=True)
class GuardChain:
    links: tuple[Link, ...]
    """The leading guards that can all hold together."""
    assumed: Assumptions
    """The assumption that all of `links` hold."""
    rest: Sequence[tuple[Clause, Formula]]
    """The first guard that is never true, and those after it. Anything would follow from assuming them."""

    @property
    def can_hold(self) -> bool:
        return not self.rest

    def conjunction(self, count: int | None = None) -> Formula:
        """The conjunction of the first `count` links, or of them all."""
        return all_of(link.guard for link in self.links[:count])


def chain_of(guards: Sequence[tuple[Clause, Formula]], assumed: Assumptions) -> GuardChain:
    links = []
    for clause, guard in guards:
        extended = assumed.given(guard)
        if extended.witness(()) is None:
            break
        links.append(Link(clause, guard, assumed))
        assumed = extended
    return GuardChain(tuple(links), assumed, guards[len(links) :])
