"""A plain net, to draw and to step through. Its parts are small pages, or else single transitions."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence

from skillset_ls.language.petri_net.located import LocatedNet, node_at
from skillset_ls.language.petri_net.phrases import Phrases, changes_of, page_title
from skillset_ls.language.view import (
    Choice,
    Drawing,
    DrawnArc,
    DrawnPlace,
    DrawnTransition,
    Frame,
    Row,
    TransitionGroup,
)
from skillset_ls.petri.net import ANY_TIME, PetriNet, Transition
from skillset_ls.petri.writers.tina import interval_text
from skillset_ls.text.english import counted

_MOST_AT_FIRST = 30


class PlainView:
    def __init__(self, located: LocatedNet, dead: Collection[str] | None, topic: Hashable) -> None:
        """`topic` is that of the fact which tells the dead transitions."""
        self._located, self._net, self._words = located, located.net, Phrases(located)
        self._dead, self._topic = dead, topic
        sizes = Counter(transition.page for transition in self._net.transitions)
        self._parts = {
            t.name: TransitionGroup(f"page {t.page}", page_title(t.page), "page")
            if t.page and sizes[t.page] <= _MOST_AT_FIRST
            else TransitionGroup(f"transition {t.name}", self._words.plain(t.name), "transition")
            for t in self._net.transitions
        }

    @property
    def groups(self) -> Sequence[TransitionGroup]:
        return list(dict.fromkeys(self._parts.values()))

    def groups_for_cursor(self, offset: int | None) -> Collection[str]:
        """All of a small net. Of a large one, what is at the cursor, and as many neighbours as fit."""
        sizes = Counter(part.id for part in self._parts.values())
        if len(self._parts) <= _MOST_AT_FIRST:
            return list(sizes)
        focus = self._focus(offset) or self._enabled(self._words.initial)[:1] or self._net.transitions[:1]
        shown: dict[str, int] = {}
        for transition in (*focus, *self._around({arc.place for t in focus for arc in _arcs(t)})):
            part = self._parts[transition.name].id
            if not shown or sum(shown.values()) + sizes[part] <= _MOST_AT_FIRST:
                shown[part] = sizes[part]
        return list(shown)

    def groups_for_trace(self, steps: Sequence[str]) -> Collection[str]:
        """What is around the last step, so that a deadlock's stuck transitions show."""
        last = self.frames(steps)[-1].fired
        return self.groups_for_cursor(last.span.start if last and last.span else None)

    def drawing(self, parts: Collection[str], steps: Sequence[str]) -> Drawing:
        words, wanted, played, dead = self._words, set(parts), set(steps), self._dead or ()
        drawn = [t for t in self._net.transitions if self._parts[t.name].id in wanted or t.name in played]
        arcs = [arc for transition in drawn for arc in _arcs(transition)]
        touched = {arc.place for arc in arcs}
        is_whole = len(drawn) == len(self._parts)
        places = [
            DrawnPlace(name, words.sites[name].label, page_title(page), tokens, words.sites[name].span)
            for name, tokens, page in self._net.places
            if is_whole or name in touched
        ]
        higher = {name for priority in self._net.priorities for name in priority.higher}
        transitions = [
            DrawnTransition(
                t.name,
                self._label(t),
                t.name,
                self._parts[t.name].id,
                t.name in higher,
                t.name in dead,
                words.sites[t.name].span,
            )
            for t in drawn
        ]
        near = {self._parts[transition.name].id for transition in self._around(touched)} - wanted
        return Drawing(parts, near, places, transitions, arcs, (), [self._topic] * (self._dead is None))

    def frames(self, steps: Sequence[str]) -> Sequence[Frame]:
        marking = dict(self._words.initial)
        frames = [self._frame(None, marking)]
        for step in steps:
            fired = next((choice for choice in frames[-1].enabled if choice.step == step), None)
            if fired is None:
                break
            for place, change in changes_of(self._words.transitions[step]).items():
                marking[place] += change
            frames.append(self._frame(fired, marking))
        return frames

    def exported_net(self) -> PetriNet:
        return self._net

    def _focus(self, offset: int | None) -> list[Transition]:
        if offset is None:
            return []
        if hit := node_at(self._located, offset, inside=True):
            transition = self._words.transitions.get(hit.name)
            return [transition] if transition else self._around({hit.name})
        pages = (path for path, site in self._located.pages.items() if site.extent.start <= offset)
        page = max((p for p in pages if offset < self._located.pages[p].extent.end), key=len, default=None)
        return [t for t in self._net.transitions if page and t.page[: len(page)] == page]

    def _around(self, places: Collection[str]) -> list[Transition]:
        return [t for t in self._net.transitions if any(arc.place in places for arc in _arcs(t))]

    def _label(self, transition: Transition) -> str:
        label = self._words.sites[transition.name].label
        return label if transition.interval == ANY_TIME else f"{label} {interval_text(transition.interval)}"

    def _enabled(self, marking: Mapping[str, int]) -> list[Transition]:
        ready = {
            t.name: t
            for t in self._net.transitions
            if all(marking[place] >= weight for place, weight in (*t.inputs, *t.tests))
            and all(marking[place] < weight for place, weight in t.inhibitors)
        }
        active = (lower for higher, lower in self._net.priorities if not ready.keys().isdisjoint(higher))
        held_back = {name for lower in active for name in lower}
        return [transition for name, transition in ready.items() if name not in held_back]

    def _frame(self, fired: Choice | None, marking: Mapping[str, int]) -> Frame:
        words, caveat = self._words, " (time is ignored)" if self._net.is_timed else ""
        choices = [
            Choice(name, f"{words.plain(name)} fires{caveat}", self._parts[name].id, words.sites[name].span)
            for name in (transition.name for transition in self._enabled(marking))
        ]
        held = {place: count for place, count in marking.items() if count}
        moved = changes_of(words.transitions[fired.step]) if fired else {}
        rows = [
            Row(words.plain(place), counted(count, "token") if count else "empty", "place", count > 0)
            for place, count in marking.items()
            if count or place in moved
        ]
        return Frame(fired, fired.step if fired else None, held, rows, choices)


def _arcs(transition: Transition) -> Iterator[DrawnArc]:
    name = transition.name
    yield from (DrawnArc(place, name, "in", weight) for place, weight in transition.inputs)
    yield from (DrawnArc(place, name, "out", weight) for place, weight in transition.outputs)
    yield from (DrawnArc(place, name, "read", weight) for place, weight in transition.tests)
    yield from (DrawnArc(place, name, "inhibit", weight) for place, weight in transition.inhibitors)
