"""Which codels of different tasks can keep each other waiting."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from skillset_ls.languages.genom.model import Access, Activity, Codel, Component


class Site(NamedTuple):
    """A codel, and where it runs."""

    component: str
    owner: str
    """The name of its service, or that of its task for a permanent activity."""
    activity: Activity | None
    """None if the control task runs it."""
    codel: Codel

    @property
    def task(self) -> tuple[str, str | None]:
        return self.component, self.activity.task if self.activity else None

    @property
    def label(self) -> str:
        """A state codel goes by the name that `@wcet` takes."""
        last = self.codel.states[0].text if self.codel.states else self.codel.function
        return ".".join(filter(None, (self.component, self.owner, last)))


class Conflict(NamedTuple):
    other: Site
    accesses: list[tuple[Access, Access]]
    """The pairs of accesses that clash: this codel's, and then the other's."""


def sites_of(components: Iterable[Component]) -> Iterator[Site]:
    for component in components:
        for activity in component.activities:
            yield from (Site(component.name, activity.name, activity, codel) for codel in activity.codels)
        for service in component.services:
            yield from (Site(component.name, service.name, None, codel) for codel in service.control_codels)


def conflicts_of(site: Site, others: Iterable[Site]) -> Iterator[Conflict]:
    for other in others:
        if other.task != site.task and (accesses := site.codel.conflicts(other.codel)):
            yield Conflict(other, accesses)
