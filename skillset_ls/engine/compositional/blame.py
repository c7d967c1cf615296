"""Finds the pages to blame where a page cannot finish."""

from collections.abc import Collection, Iterable, Mapping

from skillset_ls.engine.compositional.reduction import Block
from skillset_ls.engine.verdicts import PageFault
from skillset_ls.petri.firing import Firings
from skillset_ls.petri.net import PagePath, PetriNet


def fault_of(
    net: PetriNet, block: Block, tokens: Mapping[str, int], looping: Collection[str], trace: Firings
) -> PageFault:
    """`trace` ends with these `tokens`, and `looping` are the page's transitions that can still fire."""
    rest = block.subnet.tokens(block.subnet.initial) | {block.entry: 0}
    places = [place for place, count in rest.items() if place != block.output and tokens[place] > count]
    if looping:
        suspects = [block.transitions[name].page for name in looping]
    else:
        homes = {place.name: place.page for place in net.places}
        takers = [
            {t.page for t in block.transitions.values() if place in dict(t.needs)}
            or {max(homes[place], block.page, key=len)}
            for place in places
        ]
        # A token that several pages could take is a message, and says little about who is waiting.
        suspects = [page for pages in [own for own in takers if len(own) == 1] or takers for page in pages]
    culprits = _innermost(page for page in suspects if page[: len(block.page)] == block.page) or (block.page,)
    first = {a.place for t in block.transitions.values() if t.page in culprits for a in t.needs}
    places.sort(key=lambda place: (place not in first, place))
    return PageFault(block.page, block.output, not looping, culprits, tuple(places), trace)


def relevant_firings(net: PetriNet, trace: Firings, block: Block) -> Firings:
    """Leaves out the firings in other pages that make no difference to this one."""
    if net.priorities:
        return trace
    transitions = {transition.name: transition for transition in net.transitions}
    kept, read, page = [], set(block.subnet.places), block.page
    for t in (transitions[name] for name in reversed(trace)):
        if t.page[: len(page)] == page or any(arc.place in read for arc in (*t.inputs, *t.outputs)):
            kept.append(t.name)
            read.update(arc.place for arc in t.needs + t.inhibitors)
    return tuple(reversed(kept))


def _innermost(pages: Iterable[PagePath]) -> tuple[PagePath, ...]:
    distinct = set(pages)
    return tuple(sorted(distinct - {page[:depth] for page in distinct for depth in range(len(page))}))
