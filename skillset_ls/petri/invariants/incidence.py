"""The incidence matrix. Tests, inhibitors, priorities and time move no tokens, so they play no part."""

from typing import NamedTuple

from skillset_ls.petri.invariants.farkas import Vector
from skillset_ls.petri.net import PetriNet


class Effect(NamedTuple):
    change: Vector
    """The tokens gained or lost, by the number of the place."""
    transitions: tuple[str, ...]
    """The transitions with just this change, such as variants that differ only in what they read."""


def effects_of(net: PetriNet) -> list[Effect]:
    numbers = {place.name: number for number, place in enumerate(net.places)}
    groups: dict[tuple[tuple[int, int], ...], list[str]] = {}
    for transition in net.transitions:
        key = tuple(sorted((numbers[place], change) for place, change in transition.changes.items()))
        groups.setdefault(key, []).append(transition.name)
    return [Effect(dict(change), tuple(names)) for change, names in groups.items()]
