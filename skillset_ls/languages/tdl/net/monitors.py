"""What ends a monitor, short of terminating it."""

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

from skillset_ls.languages.tdl.model import Constraint, Maximum
from skillset_ls.languages.tdl.net.summary import EndlessCause
from skillset_ls.languages.tdl.net.traversal import is_flag


class MonitorLimits(NamedTuple):
    is_periodic: bool
    activations: int | None
    """The fewest activations that can end the monitor. None if no number does."""
    lacks_trigger: bool

    def endless(self, name: str) -> EndlessCause:
        """Why the monitor of this name never completes."""
        if self.activations is not None:
            lack = "has no period, and is not activated often enough to reach its maximum"
        elif self.lacks_trigger:
            lack = "has a maximum trigger, but never calls TRIGGER()"
        else:
            lack = "has no 'maximum activate' or 'maximum trigger'"
        return EndlessCause(name, lack, "the monitor ", "this monitor")


def limits_of(constraints: Iterable[Constraint], triggers: float) -> MonitorLimits:
    """Later constraints override earlier ones. `triggers` is the most that one activation gives."""
    constraints = list(constraints)
    maxima = {c.kind: c.count for c in constraints if isinstance(c, Maximum)}
    counts = [max(maxima["activate"] or 1, 1)] if "activate" in maxima else []
    if "trigger" in maxima and triggers:
        counts.append(max(ceil((maxima["trigger"] or 1) / triggers), 1))
    is_periodic = any(is_flag(constraint, "period") for constraint in constraints)
    return MonitorLimits(is_periodic, min(counts, default=None), "trigger" in maxima and not triggers)
