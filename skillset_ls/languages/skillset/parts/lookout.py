"""Tells when the exact check of a skillset is unlikely to end, so that a survey of its parts is due."""

import time
from collections.abc import Callable

from skillset_ls.budget import DEFAULT_SECONDS, Budget, LimitReached, time_limit
from skillset_ls.languages.skillset.model import Skillset

_LEAST_VARIABLES = 150
_NODES_PER_VARIABLE = 4000
"""Diagrams that are wider than this tend to grow exponentially. Those that are only long do not."""
_LATE = 0.75


def most_nodes(model: Skillset, seconds: float = DEFAULT_SECONDS) -> float:
    variables = max(_LEAST_VARIABLES, len(model.resources) + len(model.skills))
    return _NODES_PER_VARIABLE * variables * max(1, seconds / DEFAULT_SECONDS)


class Lookout(Budget):
    """Ends a check whose diagrams outgrow `nodes`, and calls `on_late` once when most of the time is gone."""

    def __init__(self, whole: Budget, nodes: float) -> None:
        super().__init__(whole.seconds, whole.megabytes, whole.progress)
        self.nodes = nodes
        self.is_outgrown = False
        self.on_late: Callable[[], None] | None = None
        self._whole = whole
        self._late = time.monotonic() + _LATE * whole.seconds

    def spend(self) -> None:
        self._whole.spend()
        if self.on_late and time.monotonic() >= self._late:
            on_late, self.on_late = self.on_late, None
            on_late()

    def note_size(self, nodes: int) -> None:
        if nodes > self.nodes:
            self.is_outgrown = True
            raise LimitReached(f"a growth of its states that is too fast for {time_limit(self.seconds)}")
