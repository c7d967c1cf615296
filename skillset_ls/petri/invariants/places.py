"""Place invariants, and conservativeness as Figat and Zieliński define it."""

from collections import Counter
from collections.abc import Mapping
from math import gcd
from typing import Literal, NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.petri.invariants.farkas import CANDIDATE_LIMIT, semiflows
from skillset_ls.petri.invariants.incidence import effects_of
from skillset_ls.petri.net import PetriNet


class PlaceInvariant(NamedTuple):
    weights: Mapping[str, int]
    """The weight of each place that has one, in the net's order."""
    tokens: int
    """The weighted sum of tokens, which no firing changes."""


class PlaceInvariants(NamedTuple):
    minimal: tuple[PlaceInvariant, ...]
    limit: str | None
    """The limit that ended the search early, if any. Some invariants may then be missing."""


class Conservativeness(NamedTuple):
    kind: Literal["strict", "weighted", "partial", "none"] | None
    """The kind is None if a limit left it open."""
    witness: PlaceInvariant
    """An invariant over as many places as possible."""
    outside: tuple[str, ...]
    """The places that the witness leaves out."""


def place_invariants(net: PetriNet, budget: Budget, most: int = CANDIDATE_LIMIT) -> PlaceInvariants:
    rows: list[dict[int, int]] = [{} for _ in net.places]
    for column, effect in enumerate(effects_of(net)):
        for place, change in effect.change.items():
            rows[place][column] = change
    vectors, limit = semiflows(rows, budget, most)
    minimal = (_invariant(net, vector) for vector in sorted(vectors, key=sorted))
    return PlaceInvariants(tuple(minimal), limit)


def conservativeness(net: PetriNet, invariants: PlaceInvariants) -> Conservativeness:
    # Asked of the net itself, since overlapping invariants add up to more than ones.
    if all(sum(a.weight for a in t.inputs) == sum(a.weight for a in t.outputs) for t in net.transitions):
        return Conservativeness("strict", _invariant(net, dict.fromkeys(range(len(net.places)), 1)), ())
    total: Counter[str] = Counter()
    for invariant in invariants.minimal:
        total.update(invariant.weights)
    divisor = gcd(*total.values())
    witness = _invariant(
        net, {n: total[p.name] // divisor for n, p in enumerate(net.places) if total[p.name]}
    )
    outside = tuple(place.name for place in net.places if place.name not in total)
    if not outside:
        return Conservativeness("weighted", witness, ())
    if invariants.limit:
        return Conservativeness(None, witness, outside)
    return Conservativeness("partial" if total else "none", witness, outside)


def _invariant(net: PetriNet, vector: Mapping[int, int]) -> PlaceInvariant:
    return PlaceInvariant(
        {net.places[place].name: vector[place] for place in sorted(vector)},
        sum(net.places[place].tokens * weight for place, weight in vector.items()),
    )
