"""Hovers, lenses and the view of a net."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.report import names_in
from skillset_ls.diagnostics.wording import state_count
from skillset_ls.language.directives import PROPERTY_MARKER
from skillset_ls.language.insight import (
    Block,
    CheckResults,
    Facts,
    Hover,
    InlineCode,
    Insight,
    LensTarget,
    Line,
    Topic,
)
from skillset_ls.language.petri_net.analysis import PetriNetAnalysis
from skillset_ls.language.petri_net.located import node_at
from skillset_ls.language.petri_net.phrases import Phrases, page_title, tokens
from skillset_ls.language.petri_net.view import PlainView
from skillset_ls.language.petri_net.wording import WORDING
from skillset_ls.language.view import NetView
from skillset_ls.petri.net import ANY_TIME, Transition
from skillset_ls.petri.writers.tina import interval_text
from skillset_ls.text.english import counted

_MOST_NAMES = 12
_ANSWERS = {
    "deadlock": ("Can deadlock", "No deadlock"),
    "bounded": ("Bounded", "Unbounded"),
    "one_safe": ("One-safe: no place ever holds two tokens", "Not one-safe: a place can hold several tokens"),
    "quasi_live": ("Every transition can fire", "Some transition never fires"),
    "live": (
        "Live: every transition can always fire again",
        "Not live: some transition can be lost for good",
    ),
}


class DeadTransitions(NamedTuple):
    """The topic of the fact that lists the dead transitions of one net."""

    model: int


class NetInsight(Insight):
    def __init__(self, analysis: PetriNetAnalysis) -> None:
        self._analysis = analysis
        self._nets = analysis.located

    def lens_targets(self) -> Sequence[LensTarget]:
        targets = []
        for index, net in enumerate(self._nets):
            name = net.net.name if net.is_valid else None
            targets.append(LensTarget(net.site.span, net.site.extent, index, view_name=name))
            targets += (
                LensTarget(each.span, each.span, index, str(n)) for n, each in enumerate(net.deadlines)
            )
            targets += (
                LensTarget(span, span, index, PROPERTY_MARKER, n) for n, span in enumerate(net.properties)
            )
        return sorted(targets, key=lambda each: each.span)

    def facts(self, budget: Budget, topics: Sequence[Topic] = ()) -> Iterator[Facts]:
        dead = (verdicts.dead_transitions for verdicts in self._analysis.verdicts(budget))
        yield {DeadTransitions(i): frozenset(names) for i, names in enumerate(dead) if names is not None}

    def view(self, model: int, results: CheckResults) -> NetView:
        return PlainView(self._nets[model], _dead(model, results), DeadTransitions(model))

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        for index, located in enumerate(self._nets):
            site = located.site
            if site.span.touches(offset):
                return Hover(site.span, list(_net(Phrases(located), index, results)), index)
            if hit := node_at(located, offset, inside=True):
                words = Phrases(located)
                if transition := words.transitions.get(hit.name):
                    return Hover(hit.span, list(_transition(words, transition, _dead(index, results))), index)
                return Hover(hit.span, list(_place(words, hit.name)))
        return None


def _dead(model: int, results: CheckResults) -> frozenset[str] | None:
    dead = results.facts.get(DeadTransitions(model))
    return dead if isinstance(dead, frozenset) else None


def _net(words: Phrases, index: int, results: CheckResults) -> Iterator[Block]:
    net = words.net
    size = f": {counted(len(net.places), 'place')} and {counted(len(net.transitions), 'transition')}"
    yield Block(["Timed net " if net.is_timed else "Net ", InlineCode(net.name), size])
    fields = report.fields if (report := results.report(index)) else {}
    items = [[yes if fields[f] else no] for f, (yes, no) in _ANSWERS.items() if fields.get(f) is not None]
    if isinstance(states := fields.get("states"), str):
        items.insert(0, ["; ".join([state_count(int(states)), *WORDING.sizes(fields)])])
    items += (["Page ", InlineCode(page), " can get stuck"] for page in names_in(fields.get("stuck_pages")))
    items += ([figure.capitalize()[0] + figure[1:]] for figure in WORDING.figures(fields))
    if items:
        yield Block(["The check shows:"], items)


def _heading(words: Phrases, kind: str, name: str) -> Block:
    label, page = words.sites[name].label, words.pages[name]
    line = [f"{kind} ", InlineCode(label)]
    line += [" (", InlineCode(name), " in traces)"] if label != name else []
    line += [" on page ", InlineCode(page_title(page))] if page else []
    return Block(line)


def _place(words: Phrases, name: str) -> Iterator[Block]:
    yield _heading(words, "Place", name)
    roles = {"inputs": "Drained by", "outputs": "Filled by", "tests": "Tested by", "inhibitors": "Inhibits"}
    roles |= {"stopwatches": "Runs the clock of", "stopwatch_inhibitors": "Stops the clock of"}
    items = [
        line
        for kind, title in roles.items()
        for line in _row(
            words,
            title,
            ((t.name, n) for t in words.net.transitions for place, n in getattr(t, kind) if place == name),
        )
    ]
    count = words.initial[name]
    yield Block([f"It starts with {tokens(count)}." if count else "It starts empty."], items)


def _transition(words: Phrases, transition: Transition, dead: frozenset[str] | None) -> Iterator[Block]:
    name, priorities = transition.name, words.net.priorities
    items = [
        *_row(words, "Takes from", transition.inputs),
        *_row(words, "Gives to", transition.outputs),
        *_row(words, "Needs, but leaves,", transition.tests),
        *_row(words, "Is inhibited by", transition.inhibitors),
        *_row(words, "Its clock runs only with", transition.stopwatches),
        *_row(words, "Its clock is stopped by", transition.stopwatch_inhibitors),
        *_row(
            words, "Goes before", ((t, 1) for higher, lower in priorities if name in higher for t in lower)
        ),
        *_row(
            words, "Gives way to", ((t, 1) for higher, lower in priorities if name in lower for t in higher)
        ),
    ]
    if (level := words.net.code_priorities.get(name)) is not None:
        cost = InlineCode(interval_text(transition.interval))
        items.append([f"Is code of priority {level}, and needs a core for ", cost, f" {words.net.unit}"])
    elif transition.interval != ANY_TIME:
        items.append(
            ["Fires when it has been enabled for a time in ", InlineCode(interval_text(transition.interval))]
        )
    yield Block(_heading(words, "Transition", name).line, items)
    if dead is not None:
        yield Block(["It can never fire." if name in dead else "It can fire."])


def _row(words: Phrases, title: str, arcs: Iterable[tuple[str, int]]) -> list[Line]:
    """The line that lists these nodes after `title`, or no line if there are none."""
    found = list(arcs)
    pieces: list[str] = []
    for name, weight in found[:_MOST_NAMES]:
        pieces += [", " if pieces else f"{title} ", InlineCode(words.plain(name))]
        pieces += [f" ({counted(weight, 'token')})"] * (weight != 1)
    if len(found) > _MOST_NAMES:
        pieces.append(f" and {len(found) - _MOST_NAMES:,} more")
    return [pieces] if pieces else []
