"""Judges the stops of a net whose runs are over as soon as they meet one of its `ends`."""

from collections.abc import Callable
from dataclasses import replace

from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.petri.net import Arc, PetriNet, Place, Priority, Transition

_OVER = "\0over"  # No reader lets such a name through.


def check_with_ends(net: PetriNet, check: Callable[[PetriNet], NetVerdicts]) -> NetVerdicts:
    """Deadlocks and livelocks count only before an end. Every other verdict is on the whole net.

    `check` is only given nets in which nothing can fire in an end, so to it an end is just a final marking.
    """
    runs = check(_halting(net))
    whole = check(replace(net, ends=()))
    return replace(
        whole,
        deadlock=whole.deadlock is not False and runs.deadlock,
        dead_ends=runs.dead_ends,
        has_more_dead_ends=runs.has_more_dead_ends,
        livelock=runs.livelock,
        page_faults=runs.page_faults,
        limit=whole.limit or runs.limit,
    )


def _halting(net: PetriNet) -> PetriNet:
    """In an end, one more transition goes before all others, and stops them for good."""
    over = (Arc(_OVER),)
    halts = tuple(
        Transition(
            f"{_OVER} {number}",
            (),
            over,
            tests=tuple(Arc(place.name, place.tokens) for place in end if place.tokens),
            inhibitors=(*(Arc(place.name, place.tokens + 1) for place in end), *over),
        )
        for number, end in enumerate(net.ends)
    )
    own = tuple(t._replace(inhibitors=t.inhibitors + over) for t in net.transitions)
    first = Priority(tuple(t.name for t in halts), tuple(t.name for t in own))
    return replace(
        net,
        places=(*net.places, Place(_OVER)),
        transitions=own + halts,
        priorities=(*net.priorities, first) if own else (),
        ends=((Place(_OVER, 1),),),
    )
