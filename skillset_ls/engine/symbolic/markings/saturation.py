"""Saturation (Ciardo and others): a node is closed under the transitions that lie wholly at or below it.

What the levels above a node decide is its context: the part of a constraint that applies there, and the
transitions with priority that those levels do not rule out. So a priority does not make a transition wider.
"""

from collections import defaultdict
from collections.abc import Iterable
from heapq import heapify, heappop, heappush
from typing import NamedTuple
from weakref import proxy

from skillset_ls.engine.symbolic.markings.forest import EMPTY, LEAF, NODE_BITS, Forest, Node, Path
from skillset_ls.engine.symbolic.markings.steps import Step, Steps

ANYWHERE: Node = -1


class Event(NamedTuple):
    """A transition, with the highest level that its own arcs touch."""

    top: int
    chain: int
    rivals: int


class _Gain(NamedTuple):
    """`step` took `child`, at the count `source`, to `image`."""

    source: int
    child: Node
    step: Step
    image: Node
    is_event: bool
    """Whether a transition begins at this level. Otherwise it is on its way down from above."""


class _Context(dict[int, "_Context | None"]):
    """For each count, the context below it, or None if the constraint excludes that count."""

    __slots__ = ("_saturation", "events", "images", "level", "rivals", "within")

    def __init__(
        self, saturation: "Saturation", level: int, within: Node, rivals: tuple[int, ...], events: Step | None
    ) -> None:
        self._saturation = saturation
        self.level, self.within, self.rivals, self.events = level, within, rivals, events
        self.images: dict[int, Node] = {}

    def __missing__(self, count: int) -> "_Context | None":
        below = self[count] = self._saturation.context_below(self, count)
        return below


class Saturation:
    """Its results are kept, so a call that was broken off soon catches up when it is made again."""

    def __init__(self, forest: Forest, steps: Steps, events: Iterable[Event] = ()) -> None:
        """With no events, it gives plain images."""
        self._forest, self._steps = forest, steps
        self._events: dict[int, list[Event]] = defaultdict(list)
        self._lowest: dict[int, int] = {}
        """For each set of rivals, the level below which it holds nothing back."""
        for event in sorted(events):
            self._events[event.top].append(event)
            self._lowest[event.rivals] = event.top
        self._contexts: dict[tuple[int, Node, tuple[int, ...]], _Context] = {}
        self._weak_self: Saturation = proxy(self)
        self._futile: set[int] = set()
        self._gains: dict[tuple[Node, int, int], dict[int, list[_Gain]]] = {}

    def image(self, node: Node, step: Step, within: Node = ANYWHERE) -> Node:
        """What the step, and then any number of events, make of the set without leaving `within`."""
        if not node or not within or step.is_void:
            return EMPTY
        return self._fire(node, step, self._context(step.level, within, tuple(self._lowest)), None)

    def can_fire(self, node: Node, step: Step) -> bool:
        """Whether the image has any member, without building it."""
        if step.is_done:
            return True
        if (key := step.number << NODE_BITS | node) not in self._futile:
            self._forest.effort.add(10)
            for count, child in zip(*self._forest.edges[node], strict=True):
                for _, rest in step[count]:
                    if self.can_fire(child, rest):
                        return True
            self._futile.add(key)
        return False

    def history(self, node: Node, end: Path, within: Node = ANYWHERE) -> list[Path]:
        """A path of `node`, and those that one event after another makes of it, up to `end`."""
        trail = [end]
        self._undo(node, self._steps.step(0), self._context(0, within, tuple(self._lowest)), list(end), trail)
        return trail[::-1]

    def context_below(self, context: _Context, count: int) -> _Context | None:
        level, within = context.level, context.within
        self._forest.effort.add(10 + 3 * len(context.rivals))
        if within != ANYWHERE and not (within := self._forest.child(within, count)):
            return None
        pairs = zip(context.rivals, self._lowest.values(), strict=True)
        below = self._steps.rivals.below
        rivals = [below(each, level, count) if each and level < lowest else 0 for each, lowest in pairs]
        return self._context(level + 1, within, tuple(rivals))

    def _context(self, level: int, within: Node, rivals: tuple[int, ...]) -> _Context:
        key = level, within, rivals
        if key not in self._contexts:
            left = dict(zip(self._lowest, rivals, strict=True))
            firings = [(event.chain, left[event.rivals]) for event in self._events[level]]
            self._forest.effort.add(30 + 2 * len(firings))
            self._contexts[key] = _Context(
                self._weak_self, *key, self._steps.step(level, firings) if firings else None
            )
        return self._contexts[key]

    def _fire(
        self,
        node: Node,
        step: Step,
        context: _Context,
        closed_in: _Context | None,
        gains: dict[int, list[_Gain]] | None = None,
    ) -> Node:
        """`closed_in` is a context in which `node` is known to be saturated. This is the inner loop."""
        key = step.number << NODE_BITS | node
        if node == LEAF or (step.is_done and context is closed_in):
            context.images[key] = node
            return node
        forest = self._forest
        children: dict[int, Node] = {}
        counts, nodes = forest.edges[node]
        forest.effort.add(3 * len(counts))
        for count, child in zip(counts, nodes):  # noqa: B905
            for after, rest in step[count]:
                if (below := context[after]) is None:
                    continue
                if (image := below.images.get(rest.number << NODE_BITS | child)) is None:
                    image = self._fire(child, rest, below, None if closed_in is None else closed_in[count])
                if image:
                    if (known := children.setdefault(after, image)) != image:
                        children[after] = forest.union(known, image)
                    if gains is not None:
                        gains[after].append(_Gain(count, child, rest, image, False))
        if children and context.events is not None:
            self._saturate(children, context.events, context, gains)
        result = context.images[key] = forest.node(children) if children else EMPTY
        return result

    def _saturate(
        self, children: dict[int, Node], events: Step, context: _Context, gains: dict[int, list[_Gain]] | None
    ) -> None:
        union, add_work = self._forest.union, self._forest.effort.add
        # The highest count goes first, since tokens that drain away then pass each count once.
        waiting, queue = set(children), [-count for count in children]
        heapify(queue)
        while queue:
            add_work(8)
            waiting.remove(count := -heappop(queue))
            for after, rest in events[count]:
                if (below := context[after]) is None:
                    continue
                child = children[count]
                if (image := below.images.get(rest.number << NODE_BITS | child)) is None:
                    image = self._fire(child, rest, below, context[count])
                known = children.get(after, EMPTY)
                if image and image != known and (grown := union(known, image)) != known:
                    children[after] = grown
                    if after not in waiting:
                        waiting.add(after)
                        heappush(queue, -after)
                    if gains is not None:
                        gains[after].append(_Gain(count, child, rest, image, True))

    def _undo(self, node: Node, step: Step, context: _Context, path: list[int], trail: list[Path]) -> None:
        """Rewinds `path`, from this level down, out of what `_fire` made of `node` and into `node`."""
        level, holds = context.level, self._forest.holds
        if step.is_done and holds(node, path[level:]):
            return
        if (key := (node, step.number, id(context))) not in self._gains:
            gains: dict[int, list[_Gain]] = defaultdict(list)
            self._fire(node, step, context, None, gains)
            self._gains[key] = gains
        while True:
            # The first gain that holds the path came from an earlier one, so this ends.
            rest, below = path[level + 1 :], context[path[level]]
            gain = next(gain for gain in self._gains[key][path[level]] if holds(gain.image, rest))
            assert below is not None
            self._undo(gain.child, gain.step, below, path, trail)
            path[level] = gain.source
            if not gain.is_event:
                return
            trail.append(tuple(path))
