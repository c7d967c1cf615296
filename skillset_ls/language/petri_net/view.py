"""A plain net, to draw and to step through. Its groups are small pages, or else single transitions."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence

from skillset_ls.language.petri_net.located import LocatedNet, node_at
from skillset_ls.language.petri_net.phrases import Phrases, page_title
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
from skillset_ls.petri.firing import Marking, TokenGame
from skillset_ls.petri.net import ANY_TIME, PetriNet, Transition
from skillset_ls.petri.writers.tina import interval_text
from skillset_ls.text.english import counted

_MOST_AT_FIRST = 30


class PlainView:
    def __init__(self, located: LocatedNet, dead: Collection[str] | None, topic: Hashable) -> None:
        """`dead` is None until the fact with this `topic` has told the dead transitions."""
        self._located, self._net, self._words = located, located.net, Phrases(located)
        self._dead, self._topic, self._game = dead, topic, TokenGame.of(located.net)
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
        """All of a small net. Of a large one, what is at the cursor, and as many neighbours as fit."""
        sizes = Counter(group.id for group in self._group_of.values())
        if len(self._group_of) <= _MOST_AT_FIRST:
            return list(sizes)
        focus = self._focus(offset) or self._enabled(self._game.initial)[:1] or self._net.transitions[:1]
        shown: dict[str, int] = {}
        for transition in (*focus, *self._around({arc.place for t in focus for arc in t.arcs})):
            group = self._group_of[transition.name].id
            if not shown or sum(shown.values()) + sizes[group] <= _MOST_AT_FIRST:
                shown[group] = sizes[group]
        return list(shown)

    def groups_for_trace(self, steps: Sequence[str]) -> Collection[str]:
        """What is around the last step, so that a deadlock's stuck transitions show."""
        last = self.frames(steps)[-1].fired
        return self.groups_for_cursor(last.span.start if last and last.span else None)

    def drawing(self, groups: Collection[str], steps: Sequence[str]) -> Drawing:
        words, wanted, played, dead = self._words, set(groups), set(steps), self._dead or ()
        drawn = [t for t in self._net.transitions if self._group_of[t.name].id in wanted or t.name in played]
        arcs = [arc for transition in drawn for arc in _arcs(transition)]
        touched = {arc.place for arc in arcs}
        is_whole = len(drawn) == len(self._group_of)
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
                self._group_of[t.name].id,
                t.name in higher,
                t.name in dead,
                words.sites[t.name].span,
            )
            for t in drawn
        ]
        near = {self._group_of[transition.name].id for transition in self._around(touched)} - wanted
        return Drawing(groups, near, places, transitions, arcs, (), [self._topic] * (self._dead is None))

    def frames(self, steps: Sequence[str]) -> Sequence[Frame]:
        marking = self._game.initial
        frames = [self._frame(None, marking)]
        for step in steps:
            fired = next((choice for choice in frames[-1].enabled if choice.step == step), None)
            if fired is None:
                break
            marking = self._game.rules[self._game.numbers[step]].fired(marking)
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
        return [t for t in self._net.transitions if any(arc.place in places for arc in t.arcs)]

    def _label(self, transition: Transition) -> str:
        label = self._words.sites[transition.name].label
        return label if transition.interval == ANY_TIME else f"{label} {interval_text(transition.interval)}"

    def _enabled(self, marking: Marking) -> list[Transition]:
        return [self._net.transitions[number] for number in self._game.enabled(marking)]

    def _frame(self, fired: Choice | None, marking: Marking) -> Frame:
        words, caveat = self._words, " (time is ignored)" if self._net.is_timed else ""
        choices = [
            Choice(
                name, f"{words.plain(name)} fires{caveat}", self._group_of[name].id, words.sites[name].span
            )
            for name in (transition.name for transition in self._enabled(marking))
        ]
        tokens = self._game.tokens(marking)
        held = {place: count for place, count in tokens.items() if count}
        moved = words.transitions[fired.step].changes if fired else {}
        rows = [
            Row(words.plain(place), counted(count, "token") if count else "empty", "place", count > 0)
            for place, count in tokens.items()
            if count or place in moved
        ]
        return Frame(fired, fired.step if fired else None, held, rows, choices)


def _arcs(transition: Transition) -> Iterator[DrawnArc]:
    name = transition.name
    yield from (DrawnArc(place, name, "in", weight) for place, weight in transition.inputs)
    yield from (DrawnArc(place, name, "out", weight) for place, weight in transition.outputs)
    yield from (DrawnArc(place, name, "read", weight) for place, weight in transition.tests)
    yield from (DrawnArc(place, name, "inhibit", weight) for place, weight in transition.inhibitors)
