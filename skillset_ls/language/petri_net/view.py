"""A plain net, to draw and to step through. Its groups are small pages, or else single transitions."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence

from skillset_ls.language.petri_net.frames import Replay
from skillset_ls.language.petri_net.located import LocatedNet, node_at
from skillset_ls.language.petri_net.phrases import Phrases, page_title
from skillset_ls.language.view import Drawing, DrawnArc, DrawnPlace, DrawnTransition, Frame, TransitionGroup
from skillset_ls.petri.net import ANY_TIME, PetriNet, Transition
from skillset_ls.petri.writers.tina import interval_text

_MOST_AT_FIRST = 30
"""The transitions in a page that is one group, and in the first drawing of a large net."""
_MOST_ARCS_AT_FIRST = 120
_MOST_ARCS_LAID_OUT_WHOLE = 300
_MOST_ARCS_PLACED_WHOLE = 2000
"""For a net whose author has placed its nodes."""


class PlainView:
    def __init__(self, located: LocatedNet, dead: Collection[str] | None, topic: Hashable) -> None:
        """`dead` is None until the fact with this `topic` has told the dead transitions."""
        self._located, self._net, self._words = located, located.net, Phrases(located)
        self._dead, self._topic = dead, topic
        self._replay = Replay(self._words, lambda name: self._group_of[name].id)
        self._touching: dict[str, list[Transition]] = defaultdict(list)
        for transition in self._net.transitions:
            for arc in transition.arcs:
                self._touching[arc.place].append(transition)
        sizes = Counter(transition.page for transition in self._net.transitions)
        self._group_of = {
            t.name: TransitionGroup(f"page {t.page}", page_title(t.page), "page")
            if t.page and sizes[t.page] <= _MOST_AT_FIRST
            else TransitionGroup(f"transition {t.name}", self._words.plain(t.name), "transition")
            for t in self._net.transitions
        }

    @property
    def groups(self) -> Sequence[TransitionGroup]:
        return list(dict.fromkeys(self._group_of.values()))

    def groups_for_cursor(self, offset: int | None) -> Collection[str]:
        enabled = [choice.step for choice in self.frames([])[0].enabled]
        return self._groups_around(self._focus(offset) or self._at(enabled[:1]))

    def groups_for_trace(self, steps: Sequence[str]) -> Collection[str]:
        last = self.frames(steps)[-1]
        return self._groups_around(
            self._at([last.transition, *last.stuck] if last.transition else last.stuck)
        )

    def drawing(self, groups: Collection[str], steps: Sequence[str]) -> Drawing:
        words, wanted, played, dead = self._words, set(groups), set(steps), self._dead or ()
        drawn = [t for t in self._net.transitions if self._group_of[t.name].id in wanted or t.name in played]
        arcs = [arc for transition in drawn for arc in self._arcs(transition)]
        touched, at = {arc.place for arc in arcs}, self._located.positions
        is_whole = len(drawn) == len(self._group_of)
        places = [
            DrawnPlace(name, site.label, page_title(page), tokens, site.span, at=at.get(name))
            for name, tokens, page in self._net.places
            if is_whole or name in touched
            for site in [words.sites[name]]
        ]
        higher = {name for priority in self._net.priorities for name in priority.higher}
        transitions = [
            DrawnTransition(
                t.name,
                words.sites[t.name].label,
                t.name,
                self._group_of[t.name].id,
                t.name in higher,
                t.name in dead,
                words.sites[t.name].span,
                page_title(t.page),
                at.get(t.name),
                "" if t.interval == ANY_TIME else interval_text(t.interval),
            )
            for t in drawn
        ]
        near = {self._group_of[transition.name].id for transition in self._at(touched)} - wanted
        missing = [self._topic] * (self._dead is None)
        return Drawing(groups, near, places, transitions, arcs, missing=missing, style="graph")

    def frames(self, steps: Sequence[str]) -> Sequence[Frame]:
        return self._replay.frames(steps)

    def exported_net(self) -> PetriNet:
        return self._net

    def _focus(self, offset: int | None) -> list[Transition]:
        if offset is None:
            return []
        if hit := node_at(self._located, offset, inside=True):
            return self._at([hit.name])
        pages = (path for path, site in self._located.pages.items() if site.extent.start <= offset)
        page = max((p for p in pages if offset < self._located.pages[p].extent.end), key=len, default=None)
        return [t for t in self._net.transitions if page and t.page[: len(page)] == page]

    def _at(self, nodes: Iterable[str]) -> list[Transition]:
        """These transitions, and those that touch these places."""
        known = self._words.transitions
        found = (t for node in nodes for t in ([known[node]] if node in known else self._touching[node]))
        return list({transition.name: transition for transition in found}.values())

    def _groups_around(self, focus: Sequence[Transition]) -> list[str]:
        """All of a net that can be read whole. Of any other, the focus and the nearest groups that fit."""
        transitions: Counter[str] = Counter()
        arcs: Counter[str] = Counter()
        for transition in self._net.transitions:
            transitions[self._group_of[transition.name].id] += 1
            arcs[self._group_of[transition.name].id] += len(transition.arcs)
        is_placed = 2 * len(set(self._located.positions.values())) > len(self._located.nodes)
        if arcs.total() <= (_MOST_ARCS_PLACED_WHOLE if is_placed else _MOST_ARCS_LAID_OUT_WHOLE):
            return list(transitions)
        shown: list[str] = []
        for group in self._nearest_groups(focus or self._net.transitions[:1]):
            wider = [*shown, group]
            if shown and (
                sum(transitions[id] for id in wider) > _MOST_AT_FIRST
                or sum(arcs[id] for id in wider) > _MOST_ARCS_AT_FIRST
            ):
                break
            shown = wider
        return shown

    def _nearest_groups(self, focus: Sequence[Transition]) -> Iterable[str]:
        """Breadth first. A place that fewer transitions share binds them more closely."""
        found, places = list(focus), set[str]()
        names = {transition.name for transition in found}
        for transition in found:
            for place in sorted((arc.place for arc in transition.arcs), key=lambda p: len(self._touching[p])):
                if place not in places:
                    places.add(place)
                    found += (t for t in self._at([place]) if t.name not in names)
                    names.update(t.name for t in self._touching[place])
        return dict.fromkeys(self._group_of[transition.name].id for transition in found)

    def _arcs(self, transition: Transition) -> Iterator[DrawnArc]:
        name, bends = transition.name, self._located.bends
        for place, weight in transition.inputs:
            yield DrawnArc(place, name, "in", weight, bends.get((place, name), ()))
        for place, weight in transition.outputs:
            yield DrawnArc(place, name, "out", weight, bends.get((name, place), ())[::-1])
        for place, weight in transition.tests:
            yield DrawnArc(place, name, "read", weight, bends.get((place, name), ()))
        for place, weight in transition.inhibitors:
            yield DrawnArc(place, name, "inhibit", weight, bends.get((place, name), ()))
        for place, weight in transition.stopwatches:
            yield DrawnArc(place, name, "stopwatch", weight, bends.get((place, name), ()))
        for place, weight in transition.stopwatch_inhibitors:
            yield DrawnArc(place, name, "stopwatch-inhibit", weight, bends.get((place, name), ()))
