"""Lists the first transitions of a step, with no state space."""

import time
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from math import prod

from skillset_ls.language.view import MOST_VARIANTS
from skillset_ls.languages.skillset.model import Clause, Skillset
from skillset_ls.petri.folded import FoldedNet, Step
from skillset_ls.petri.naming import RENAMED
from skillset_ls.petri.sat import TooHard, solution_boxes
from skillset_ls.petri.unfold import Unfolding, Variant

_COUNTING_SECONDS = 0.02


class Variants:
    def __init__(self, net: FoldedNet) -> None:
        self.steps = {step.id: step for step in net.steps}
        self._values = {variable.name: variable.values for variable in net.variables}
        self._unfolding = Unfolding(net)

    def first(self, step: Step) -> list[Variant]:
        """Every process lists the same ones. A guard that is too hard cuts the list short."""
        found: list[Variant] = []
        with suppress(TooHard):
            found.extend(islice(self._unfolding.variants(step), MOST_VARIANTS))
        return found

    def count(self, step: Step) -> tuple[int, bool]:
        """How many there are at least, and whether that is all. A check counts the rest."""
        count, deadline = 0, time.monotonic() + _COUNTING_SECONDS
        with suppress(TooHard):
            for box in solution_boxes(step.guard, {name: self._values[name] for name in step.variables}):
                if count > MOST_VARIANTS and time.monotonic() > deadline:
                    return count, False
                count += prod(map(len, box.values()))
            return count, True
        return count, False


def part_for(model: Skillset, clause: Clause) -> Skillset:
    """As little of the model as gives the clause's transitions the names that they have in the whole net.

    A name changes only if it clashes with another, and names start with that of their skill or with `event`.
    """
    name = clause.id.replace(".", "_")
    skills = tuple(s for s in model.skills if name.startswith(f"{s.name}_") or RENAMED in s.name)
    return replace(model, events=model.events if name.startswith("event_") else (), skills=skills)
