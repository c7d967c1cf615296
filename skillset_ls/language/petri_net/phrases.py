"""A net's nodes and firings in the user's words."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import zip_longest

from skillset_ls.diagnostics.findings import Change, TraceStep
from skillset_ls.engine.timed.timing import earliest_times
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.petri.net import PagePath, Transition
from skillset_ls.text.english import counted, listed

Marking = dict[str, int]


def page_title(path: PagePath) -> str:
    return " / ".join(path)


def changes_of(transition: Transition) -> dict[str, int]:
    changes = {place: -weight for place, weight in transition.inputs}
    for place, weight in transition.outputs:
        changes[place] = changes.get(place, 0) + weight
    return {place: change for place, change in changes.items() if change}


def tokens(count: int) -> str:
    return "a token" if count == 1 else counted(count, "token")


class Phrases:
    def __init__(self, located: LocatedNet) -> None:
        self.located = located
        self.net = net = located.net
        self.transitions = {transition.name: transition for transition in net.transitions}
        self.initial = {place.name: place.tokens for place in net.places}
        self.sites = located.nodes
        self.pages = {place.name: place.page for place in net.places}
        self.pages |= {transition.name: transition.page for transition in net.transitions}

    def plain(self, name: str) -> str:
        """With the id, where the user's name is not unique."""
        label = self.sites[name].label
        return name if label == name else f"{label} ({name})"

    def quoted(self, name: str) -> str:
        label = self.sites[name].label
        return f"'{name}'" if label == name else f"'{label}' ({name})"

    def placed(self, name: str) -> str:
        page = self.pages[name]
        return f"{self.quoted(name)} on page '{page_title(page)}'" if page else self.quoted(name)

    def listed(self, names: Iterable[str], noun: str) -> str:
        return listed(map(self.quoted, names), noun=noun)

    def holdings(self, marking: Mapping[str, int]) -> str:
        return listed(
            (
                self.placed(p) if n == 1 else f"{self.placed(p)} ({n:,} tokens)"
                for p, n in marking.items()
                if n
            ),
            noun="places",
        )

    def trace(self, firings: Sequence[str]) -> tuple[tuple[TraceStep, ...], Marking]:
        """The steps to show for these firings, and the marking that they end in."""
        marking, steps = dict(self.initial), []
        times = earliest_times(self.net, firings) if self.net.is_timed else ()
        for name, time in zip_longest(firings, times):
            changes = []
            for place, change in changes_of(self.transitions[name]).items():
                before = marking.get(place, 0)
                marking[place] = before + change
                changes.append(Change(self.plain(place), str(before), str(before + change)))
            when = "" if time is None else f" at time {_instant(time)}"
            description = f"{self.plain(name)} fires{when}"
            steps.append(TraceStep(name, self.sites[name].span, description, tuple(changes)))
        return tuple(steps), marking


def _instant(time: Fraction) -> str:
    decimal = f"{float(time):.4f}".rstrip("0").rstrip(".")
    return decimal if Fraction(decimal) == time else str(time)
