"""A net whose pages are replaced, one after the other, by what their parents can see of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from skillset_ls.engine.compositional.subnet import Subnet, subnet_of
from skillset_ls.engine.compositional.summary import Ending, Summary
from skillset_ls.petri.firing import Firings
from skillset_ls.petri.net import Arc, PagePath, PetriNet, Place, Transition


class Block(NamedTuple):
    """A page that the rest of the net touches only by filling `entry` and emptying `output`."""

    page: PagePath
    entry: str
    output: str
    subnet: Subnet
    transitions: dict[str, Transition]
    starters: frozenset[str]
    """The transitions that fill `entry`."""
    starts_marked: bool

    @property
    def finishers(self) -> frozenset[str]:
        return frozenset(t.name for t in self.transitions.values() if self.output in dict(t.outputs))


class ReplacedPage(NamedTuple):
    block: Block
    summary: Summary
    stand_ins: dict[str, Firings]
    """The transitions that stand for the endings of a page that does not always finish."""


class ReducedNet:
    def __init__(self, net: PetriNet) -> None:
        self.replaced: list[ReplacedPage] = []
        self._tokens = {place.name: place.tokens for place in net.places}
        self._priorities = list(net.priorities)
        self._finals = [{p.name: p.tokens for p in final if p.tokens} for final in net.final_markings]
        self._transitions: dict[str, Transition] = {}
        self._users: defaultdict[str, set[str]] = defaultdict(set)
        self._within: defaultdict[PagePath, dict[str, None]] = defaultdict(dict)
        self._weights: dict[str, int] = {}
        self._failures: set[str] = set()
        self._page_places: dict[str, tuple[PagePath, tuple[str, ...]]] = {}
        """For each place that stands for a page: that page, and all the places that do."""
        for transition in net.transitions:
            self._add(transition)

    def pages(self) -> list[PagePath]:
        """The pages that have a transition, the innermost first."""
        return sorted(filter(None, self._within), key=len, reverse=True)

    def page_behind(self, place: str) -> PagePath:
        return self._page_places[place][0]

    def subnet(self) -> Subnet:
        transitions, finals = tuple(self._transitions.values()), tuple(map(_places, self._finals))
        net = PetriNet("", _places(self._tokens), transitions, tuple(self._priorities), final_markings=finals)
        return subnet_of(net, self._weights, self._groups(self._tokens), self._failures)

    def judged_blocks(self) -> Iterator[Block]:
        """The pages of which it can be asked whether they finish, the innermost first."""
        return filter(None, (self.block(page, alone=False) for page in self.pages()))

    def block(self, page: PagePath, *, alone: bool = True) -> Block | None:
        """None if the page, as it is now, cannot be checked `alone`, or else not even be judged in place."""
        inside = {name: self._transitions[name] for name in self._within[page]}
        places = {place: self._tokens[place] for each in inside.values() for place, _ in each.arcs}
        border = [place for place in places if not self._users[place] <= inside.keys()]
        if len(border) != 2:
            return None
        users = {place: self._users[place].difference(inside) for place in border}
        entry, output = border if self._only_fill(users[border[0]], border[0]) else border[::-1]
        if not (self._only_fill(users[entry], entry) and self._only_empty(users[output], output)):
            return None
        rest = {place: count for place, count in places.items() if count and place != entry}
        groups = self._groups(places)
        priorities = [p for p in self._priorities if not inside.keys().isdisjoint((*p.higher, *p.lower))]
        finals = ({p: count for p, count in final.items() if p in places} for final in self._finals)
        if any(name not in inside for p in priorities for name in (*p.higher, *p.lower)):
            return None
        if not alone:
            groups = [group for group in groups if places.keys() >= set(group)]
            # A marked place that the page never fills is a supply. A final marking inside is an ending.
            is_supply = output in rest and not any(output in dict(t.outputs) for t in inside.values())
            if is_supply or any(final | {output: 0} != rest | {output: 0} for final in finals):
                return None
        elif (
            places[entry] > 1
            or any(place == output or place in self._page_places for place in rest)
            or any(place not in places for group in groups for place in group)
            # Such a transition would hold others back while the page is still running.
            or any(not users[output].isdisjoint(priority.higher) for priority in self._priorities)
            or any(final not in (rest, {**rest, output: 1}) for final in finals)
        ):
            return None
        net = PetriNet("", _places({**places, entry: 1}), tuple(inside.values()), tuple(priorities))
        subnet = subnet_of(net, self._weights, groups, self._failures, (entry, output))
        return Block(page, entry, output, subnet, inside, frozenset(users[entry]), places[entry] == 1)

    def replace(self, block: Block, summary: Summary) -> None:
        output_weight = self._weights.get(block.output, 1)
        for name in block.transitions:
            self._remove(name)
        self._priorities = [p for p in self._priorities if p.higher[0] not in block.transitions]
        for place in block.subnet.places:
            del self._tokens[place]
            self._page_places.pop(place, None)
            for final in self._finals if place != block.output else ():
                final.pop(place, None)
        if summary.always_finishes:
            stand_ins, weights = {}, {block.output: summary.states}
            for name in sorted(block.starters):
                starter = self._remove(name)
                arcs = (Arc(block.output, a.weight) if a.place == block.entry else a for a in starter.outputs)
                self._add(starter._replace(outputs=tuple(arcs)))
        else:
            # The input place counts every busy state, so the places for its bad endings count none.
            weights = {block.entry: summary.busy_states, block.output: output_weight}
            stand_ins = dict(self._add_endings(block, summary, weights))
        self._weights |= weights
        self._tokens |= dict.fromkeys(weights, 0) | {next(iter(weights)): int(block.starts_marked)}
        self._page_places |= dict.fromkeys(weights, (block.page, tuple(weights)))
        self.replaced.append(ReplacedPage(block, summary, stand_ins))

    def _add_endings(
        self, block: Block, summary: Summary, weights: dict[str, int]
    ) -> Iterator[tuple[str, Firings]]:
        for ending, path in summary.endings.items():
            name = f"\0{len(self.replaced)} {ending}"  # No reader lets such a name through.
            after: dict[Ending, tuple[Arc, ...]] = {"finishes": (Arc(block.output),), "vanishes": ()}
            outputs = after.get(ending, (Arc(f"{name} here"),))
            self._add(Transition(name, (Arc(block.entry),), outputs, page=block.page))
            yield name, block.subnet.named(path)
            if ending != "finishes":
                self._failures.add(name)
            if ending not in after:
                weights[outputs[0].place] = 0
            if ending == "loops":
                self._add(Transition(f"{name} again", outputs, outputs, page=block.page))
                yield f"{name} again", ()

    def _groups(self, places: Iterable[str]) -> list[tuple[str, ...]]:
        return list(
            dict.fromkeys(self._page_places[place][1] for place in places if place in self._page_places)
        )

    def _only_fill(self, names: Iterable[str], place: str) -> bool:
        users = map(self._transitions.__getitem__, names)
        return all(arc.place != place for t in users for arc in t.needs + t.inhibitors)

    def _only_empty(self, names: Iterable[str], place: str) -> bool:
        users = map(self._transitions.__getitem__, names)
        return all(arc.place != place for t in users for arc in (*t.outputs, *t.tests, *t.inhibitors))

    def _add(self, transition: Transition) -> None:
        self._transitions[transition.name] = transition
        for place, _ in transition.arcs:
            self._users[place].add(transition.name)
        for depth in range(len(transition.page)):
            self._within[transition.page[: depth + 1]][transition.name] = None

    def _remove(self, name: str) -> Transition:
        transition = self._transitions.pop(name)
        for place, _ in transition.arcs:
            self._users[place].discard(name)
        for depth in range(len(transition.page)):
            del self._within[transition.page[: depth + 1]][name]
        return transition


def _places(tokens: dict[str, int]) -> tuple[Place, ...]:
    return tuple(Place(name, count) for name, count in tokens.items())
