"""A net's nodes and firings in the user's words."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import zip_longest

from skillset_ls.diagnostics.findings import Change, Related, TraceStep
from skillset_ls.engine.timed.timing import earliest_times
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.petri.net import PagePath
from skillset_ls.text.english import counted, listed


def page_title(path: PagePath) -> str:
    return " / ".join(path)


def tokens(count: int) -> str:
    return "a token" if count == 1 else counted(count, "token")


class Phrases:
    def __init__(self, located: LocatedNet) -> None:
        self.located = located
        self.net = net = located.net
        self.transitions = {transition.name: transition for transition in net.transitions}
        self.initial = {place.name: place.tokens for place in net.places}
        self.sites = located.nodes
        self.pages = {node.name: node.page for nodes in (net.places, net.transitions) for node in nodes}

    def plain(self, name: str) -> str:
        """The user's name for a node, with its id where that name is not unique."""
        label = self.sites[name].label
        return name if label == name else f"{label} ({name})"

    def quoted(self, name: str) -> str:
        label = self.sites[name].label
        return f"'{name}'" if label == name else f"'{label}' ({name})"

    def with_page(self, name: str) -> str:
        page = self.pages[name]
        return f"{self.quoted(name)} on page '{page_title(page)}'" if page else self.quoted(name)

    def at_least(self, place: str, count: int) -> str:
        return f"{tokens(count)} in {self.quoted(place)}"

    def fewer_than(self, place: str, count: int) -> str:
        return f"{'no token' if count == 1 else f'fewer than {count:,} tokens'} in {self.quoted(place)}"

    def note(self, name: str, predicate: str, *, shares_fault: bool = False) -> Related:
        return Related(
            f"{self.with_page(name)} {predicate}.", self.sites[name].span, shares_fault=shares_fault
        )

    def listed(self, names: Iterable[str], noun: str) -> str:
        return listed(map(self.quoted, names), noun=noun)

    def holdings(self, marking: Mapping[str, int]) -> str:
        held = (self.with_page(p) + (f" ({n:,} tokens)" if n > 1 else "") for p, n in marking.items() if n)
        return listed(held, noun="places")

    def trace(
        self, firings: Sequence[str], times: Sequence[Fraction] = ()
    ) -> tuple[tuple[TraceStep, ...], dict[str, int]]:
        """The steps to show for these firings, and the marking that they end in."""
        marking, steps = dict(self.initial), []
        if self.net.is_timed and not times:
            times = self._times(firings)
        for name, time in zip_longest(firings, times):
            changes = []
            for place, change in self.transitions[name].changes.items():
                before = marking[place]
                marking[place] = before + change
                changes.append(Change(self.plain(place), str(before), str(before + change)))
            when = "" if time is None else f" at time {instant(time)}"
            description = f"{self.plain(name)} fires{when}"
            steps.append(TraceStep(name, self.sites[name].span, description, tuple(changes)))
        return tuple(steps), marking

    def _times(self, firings: Sequence[str]) -> list[Fraction]:
        if not self.net.needs_scheduler:
            return earliest_times(self.net, firings)
        from skillset_ls.engine.scheduling.runs import timed_steps

        return [step.time for step in timed_steps(self.net, firings) or ()]


def instant(time: Fraction) -> str:
    decimal = f"{float(time):.4f}".rstrip("0").rstrip(".")
    return decimal if Fraction(decimal) == time else str(time)
