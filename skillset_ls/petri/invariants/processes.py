"""Covers the transitions by sequential processes, after Montano, García and Villarroel.

The places of an invariant with one token are never marked together, so the transitions that take from them
are never concurrent. The token is the process's program counter.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from skillset_ls.petri.invariants.places import PlaceInvariant
from skillset_ls.petri.net import PetriNet


class Process(NamedTuple):
    places: tuple[str, ...]
    transitions: tuple[str, ...]


class Cover(NamedTuple):
    processes: tuple[Process, ...]
    """No process can be left out, though a smaller cover may exist."""
    uncovered: tuple[str, ...]
    shared: tuple[str, ...]
    """The transitions in which several processes meet."""
    other_places: tuple[str, ...]
    """The places that are in no process: buffers, locks and data."""


def cover(net: PetriNet, invariants: Iterable[PlaceInvariant]) -> Cover:
    takers = dict.fromkeys((place.name for place in net.places), 0)
    for number, transition in enumerate(net.transitions):
        for arc in transition.inputs:
            takers[arc.place] |= 1 << number
    options = [tuple(invariant.weights) for invariant in invariants if invariant.tokens == 1]
    masks = [reduce(or_, (takers[place] for place in places)) for places in options]
    coverable, contested = _once_and_twice(masks)
    chosen = _irredundant(masks, coverable, contested)

    def names(mask: int) -> tuple[str, ...]:
        bits = f"{mask:b}"[::-1]
        return tuple(t.name for t, bit in zip(net.transitions, bits, strict=False) if bit == "1")

    used = {place for index in chosen for place in options[index]}
    return Cover(
        tuple(Process(options[i], names(masks[i])) for i in chosen),
        names(((1 << len(net.transitions)) - 1) & ~coverable),
        names(_once_and_twice(masks[index] for index in chosen)[1]),
        tuple(place.name for place in net.places if place.name not in used),
    )


def _irredundant(masks: Sequence[int], coverable: int, contested: int) -> list[int]:
    """Picks the masks that alone cover some transition, then whichever covers most of the rest."""
    chosen = [index for index, mask in enumerate(masks) if mask & ~contested]
    greedy_from = len(chosen)
    left = coverable & ~reduce(or_, (masks[index] for index in chosen), 0)
    while left:
        gains = [(mask & left).bit_count() for mask in masks]
        chosen.append(gains.index(max(gains)))
        left &= ~masks[chosen[-1]]
    for index in chosen[greedy_from:]:
        if reduce(or_, (masks[other] for other in chosen if other != index), 0) == coverable:
            chosen.remove(index)
    return sorted(chosen)


def _once_and_twice(masks: Iterable[int]) -> tuple[int, int]:
    """The bits that are in at least one mask, and those in at least two."""
    once = twice = 0
    for mask in masks:
        twice |= once & mask
        once |= mask
    return once, twice
