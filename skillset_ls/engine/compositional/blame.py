"""Finds the pages to blame where a page cannot finish."""

from collections.abc import Iterable

from skillset_ls.engine.compositional.reduction import Block
from skillset_ls.engine.compositional.summary import Flaw
from skillset_ls.engine.compositional.verdicts import PageFault, PagePath
from skillset_ls.engine.verdicts import Firings
from skillset_ls.petri.net import PetriNet


def fault_of(net: PetriNet, block: Block, flaw: Flaw, trace: Firings) -> PageFault:
    places = [block.subnet.places[place] for place in flaw.places]
    if flaw.looping:
        suspects = [block.transitions[name].page for name in block.named(sorted(flaw.looping))]
    else:
        homes = {place.name: place.page for place in net.places}
        takers = [
            {t.page for t in block.transitions.values() if place in dict((*t.inputs, *t.tests))}
            or {max(homes[place], block.page, key=len)}
            for place in places
        ]
        # A token that several pages could take is a message, and says little about who is waiting.
        suspects = [page for pages in [own for own in takers if len(own) == 1] or takers for page in pages]
    culprits = _innermost(page for page in suspects if page[: len(block.page)] == block.page) or (block.page,)
    first = {a.place for t in block.transitions.values() if t.page in culprits for a in (*t.inputs, *t.tests)}
    places.sort(key=lambda place: (place not in first, place))
    trace = _causes(net, trace, block)
    return PageFault(block.page, block.output, not flaw.looping, culprits, tuple(places), trace)


def _causes(net: PetriNet, trace: Firings, block: Block) -> Firings:
    """Leaves out the firings in other pages that make no difference to this one."""
    if net.priorities:
        return trace
    transitions = {transition.name: transition for transition in net.transitions}
    kept, read, page = [], set(block.subnet.places), block.page
    for t in (transitions[name] for name in reversed(trace)):
        if t.page[: len(page)] == page or any(arc.place in read for arc in (*t.inputs, *t.outputs)):
            kept.append(t.name)
            read.update(arc.place for arc in (*t.inputs, *t.tests, *t.inhibitors))
    return tuple(reversed(kept))


def _innermost(pages: Iterable[PagePath]) -> tuple[PagePath, ...]:
    distinct = set(pages)
    return tuple(sorted(distinct - {page[:depth] for page in distinct for depth in range(len(page))}))
