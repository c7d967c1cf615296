"""Lists the first transitions of a step, with no state space."""

import time
from contextlib import suppress
from itertools import islice
from math import prod

from skillset_ls.language.view import MOST_VARIANTS
from skillset_ls.languages.skillset.model import Skillset
from skillset_ls.languages.skillset.translate import translate
from skillset_ls.petri.folded import FoldedNet, Step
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


_latest: tuple[Skillset, Variants] | None = None


def variants_of(model: Skillset) -> Variants:
    """Kept by identity: hashing a model walks all of it, and an equal one is the same object."""
    global _latest
    latest = _latest
    if latest is None or latest[0] is not model:
        latest = _latest = model, Variants(translate(model))
    return latest[1]
