"""Unique names for the nodes of an unfolded net, found without listing any variant."""

from collections.abc import Container
from itertools import count

from skillset_ls.petri.folded import FoldedNet

RENAMED = "_alt"


class Names:
    """Places and transitions share one namespace. A name changes only if it would collide."""

    def __init__(self, net: FoldedNet) -> None:
        exits = [(step.id, step.exit) for step in net.steps if step.exit]
        wanted = {place for variable in net.variables for place in variable.places}
        wanted.update(step.transition for step in net.steps)
        wanted.update(name for _, way_out in exits for name in (way_out.place, way_out.reset))
        claimed: set[str] = set()

        def claim(name: str) -> str:
            claimed.add(name := unused_name(name, claimed, wanted))
            return name

        self.places = {
            (variable.name, value): claim(place)
            for variable in net.variables
            for value, place in zip(variable.values, variable.places, strict=True)
        }
        """The name of each place, by variable and value. The tables below are by step id."""
        self.transitions = {step.id: claim(step.transition) for step in net.steps}
        self.exit_places = {step: claim(way_out.place) for step, way_out in exits}
        self.resets = {step: claim(way_out.reset) for step, way_out in exits}
        self.variant_prefixes = _prefixes(self.transitions, claimed)
        """What comes before a variant's number, in a step that has several."""


def unused_name(name: str, taken: Container[str], reserved: Container[str] = ()) -> str:
    """`name` if it is free, or else one that ends in `_alt2` or the like: `_2` would read as a variant."""
    if name not in taken:
        return name
    others = (f"{name}{RENAMED}{number}" for number in count(2))
    return next(other for other in others if other not in taken and other not in reserved)


def _prefixes(transitions: dict[str, str], claimed: set[str]) -> dict[str, str]:
    """Beside a step `t_ok_1`, the variants of `t_ok` are `t_ok__0`, `t_ok__1` and so on."""
    taken = {name.rstrip("0123456789") for name in claimed if name[-1:].isdigit()}
    prefixes = {}
    for step, name in transitions.items():
        prefix = f"{name}_"
        while prefix in taken:
            prefix += "_"
        taken.add(prefix)
        prefixes[step] = prefix
    return prefixes
