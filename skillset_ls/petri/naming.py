"""Unique names for the nodes of an unfolded net, found without listing any variant."""

from collections.abc import Iterable
from itertools import chain, count

from skillset_ls.petri.folded import FoldedNet


class Names:
    """Places and transitions share one namespace. A name changes only if it would collide."""

    def __init__(self, net: FoldedNet) -> None:
        exits = [(step.id, step.exit) for step in net.steps if step.exit]
        names = _Namespace(
            chain(
                (place for variable in net.variables for place in variable.places),
                (step.transition for step in net.steps),
                (name for _, way_out in exits for name in (way_out.place, way_out.reset)),
            )
        )
        self.places = {
            (variable.name, value): names.claim(place)
            for variable in net.variables
            for value, place in zip(variable.values, variable.places, strict=True)
        }
        """The name of each place, by variable and value. The tables below are by step id."""
        self.transitions = {step.id: names.claim(step.transition) for step in net.steps}
        self.exit_places = {step: names.claim(way_out.place) for step, way_out in exits}
        self.resets = {step: names.claim(way_out.reset) for step, way_out in exits}
        self.variant_prefixes = _prefixes(self.transitions, names.claimed)
        """What comes before a variant's number, in a step that has several."""


class _Namespace:
    def __init__(self, wanted: Iterable[str]) -> None:
        self._wanted = set(wanted)
        self.claimed: set[str] = set()

    def claim(self, name: str) -> str:
        if name in self.claimed:
            # Not `_2`, which would read as a variant.
            others = (f"{name}_alt{number}" for number in count(2))
            name = next(n for n in others if n not in self.claimed and n not in self._wanted)
        self.claimed.add(name)
        return name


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
