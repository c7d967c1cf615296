"""Reports the progress of a search of state classes, and keeps it within the memory limit."""

import time
from collections.abc import Iterator

from skillset_ls.engine.explicit.search import Search, State

_SECONDS_BETWEEN_REPORTS = 0.25
_MEMORY_SHARE = 0.7
"""The share of the memory limit that the search may use. The rest is for liveness, and for growing tables."""


def with_progress(search: Search[State]) -> Iterator[int]:
    """Yields each new state, and reports the progress."""
    budget, next_report = search.budget, time.monotonic() + _SECONDS_BETWEEN_REPORTS
    for number in search.explore():
        yield number
        if time.monotonic() >= next_report:
            next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            budget.progress(f"{len(search.states):,} state classes")
            budget.check_memory(_MEMORY_SHARE)
