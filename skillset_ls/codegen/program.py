"""A net as every generated program holds it, and the nets that none can play."""

import unicodedata
from collections.abc import Iterator

from skillset_ls.codegen.identifiers import stems
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.net import Arc, PetriNet, Place, Transition

MAX_NODES = 1_000
"""Of places, and of transitions. A program looks at every transition after each firing."""
MAX_PRIORITY_PAIRS = 20_000
MAX_LEVELS = 90
"""Linux has 99 real-time priorities, and the program needs a few for itself."""
MAX_TOKENS = 10**15
NANOSECONDS = {"s": 10**9, "ms": 10**6, "us": 10**3}
_MAX_YEARS = 10


class Unimplementable(Exception):
    """The text gives the reason, in the net's names."""


class Program:
    """Raises Unimplementable. Times are in nanoseconds."""

    def __init__(self, net: PetriNet) -> None:
        _check_sizes(net)
        self.net = net
        # Neither language has an empty enumeration.
        self.places = net.places or (Place(""),)
        self.stems = stems(place.name for place in self.places) | stems(t.name for t in net.transitions)
        ranks = {priority: n for n, priority in enumerate(sorted({code.priority for code in net.code}), 1)}
        priorities = net.code_priorities
        self.levels = {t.name: ranks[priorities[t.name]] for t in net.transitions if t.name in priorities}
        """The rank of each CODE transition's priority, from 1 for the least urgent."""
        self.control_level = len(ranks) + 1
        self.priorities = _priority_pairs(net)
        """(higher, lower), closed transitively."""
        self._check_code()

    def span(self, time: int) -> int:
        return time * NANOSECONDS[self.net.unit]

    def least(self, transition: Transition) -> int:
        return self.span(transition.interval.low) + transition.interval.excludes_low

    def most(self, transition: Transition) -> int | None:
        high = transition.interval.high
        return None if high is None else self.span(high) - transition.interval.excludes_high

    def _check_code(self) -> None:
        higher = dict(self.priorities)
        for t in self.net.transitions:
            if t.name in self.levels and t.stopwatch_arcs:
                raise Unimplementable(
                    f"The CODE transition '{t.name}' has a stopwatch arc, but a program cannot "
                    "suspend a body."
                )
            if t.name in self.levels and t.name in higher and not t.interval.is_fixed:
                raise Unimplementable(
                    f"The CODE transition '{t.name}' has priority over '{higher[t.name]}', but a program "
                    "cannot know whether a body that still runs could have ended. Remove that priority."
                )


def arcs_by_kind(transition: Transition) -> Iterator[tuple[str, Arc]]:
    """The kinds are named as in the templates."""
    kinds = {
        "takes": transition.inputs,
        "tests": transition.tests,
        "inhibits": transition.inhibitors,
        "runs_clock": transition.stopwatches,
        "stops_clock": transition.stopwatch_inhibitors,
        "gives": transition.outputs,
    }
    return ((kind, arc) for kind, arcs in kinds.items() for arc in arcs)


def trace_line(name: str) -> bytes:
    """The name as the trace prints it, with a blank for what would break the line."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Zl", "Zp") else c for c in name)
    return "".join(kept).encode(errors="replace")


def _check_sizes(net: PetriNet) -> None:
    if not net.transitions:
        raise Unimplementable("The net has no transition, so a program would have nothing to do.")
    bounds = [bound or 0 for t in net.transitions for bound in (t.interval.low, t.interval.high)]
    longest = max(*bounds, *(deadline.within for deadline in net.deadlines)) * NANOSECONDS[net.unit]
    tokens = [p.tokens for p in net.places] + [arc.weight for t in net.transitions for arc in t.arcs]
    for size, limit, what in (
        (len(net.places), MAX_NODES, "places"),
        (len(net.transitions), MAX_NODES, "transitions"),
        (len({code.priority for code in net.code}), MAX_LEVELS, "different priorities"),
        (max(tokens, default=0), MAX_TOKENS, "tokens in a place or on an arc"),
        (longest / (365 * 86_400 * 10**9), _MAX_YEARS, "years in an interval or deadline"),
    ):
        if size > limit:
            raise Unimplementable(f"The net has more than {limit:,} {what}, the limit for a program.")


def _priority_pairs(net: PetriNet) -> list[tuple[str, str]]:
    game = TokenGame.of(net)
    if sum(len(rule.above) for rule in game.rules) > MAX_PRIORITY_PAIRS:
        raise Unimplementable(
            f"The net orders more than {MAX_PRIORITY_PAIRS:,} pairs of transitions, the limit for a program."
        )
    return [
        (game.transitions[higher], lower)
        for lower, rule in zip(game.transitions, game.rules, strict=True)
        for higher in sorted(rule.above)
    ]
