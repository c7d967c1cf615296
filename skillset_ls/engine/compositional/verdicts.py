"""What the check of a net page by page shows. All names are those of the flat net."""

from dataclasses import dataclass
from typing import NamedTuple

from skillset_ls.engine.verdicts import Firings, NetVerdicts

PagePath = tuple[str, ...]


class PageFault(NamedTuple):
    """After `trace`, a page has been started and can never put its token in its output place.

    It holds in the flat net, even where other pages keep running and so there is no deadlock.
    """

    page: PagePath
    output: str
    stops: bool
    """True if nothing in the page can fire any more; False if it runs for ever."""
    culprits: tuple[PagePath, ...]
    """The innermost pages that wait or loop: `page` itself, or some checked with it. Never empty."""
    places: tuple[str, ...]
    """Where its tokens lie, those in the culprits first. Empty if it has lost them all."""
    trace: Firings
    """From the initial marking of the flat net."""


class PageCheck(NamedTuple):
    """One page that was checked alone, from a token in its input place."""

    page: PagePath
    together: tuple[PagePath, ...]
    """The pages inside it that could not stand alone, such as those that share fused places."""
    copies: tuple[PagePath, ...]
    """The other pages of the same structure, for which this check stands too."""
    markings: int
    """How many were visited, with each inner page as one place."""
    states: int
    """How many of the flat net's these stand for."""
    one_safe: bool
    always_finishes: bool
    """Whether it can always still reach its output place."""


@dataclass(frozen=True, slots=True)
class PageVerdicts:
    whole: NetVerdicts
    """What `check_net` says of the flat net, but that a trace need not be a shortest one."""
    checks: tuple[PageCheck, ...]
    faults: tuple[PageFault, ...]
    """Each in the page that causes it, not in those around it. A deadlock or loss may only repeat one."""
