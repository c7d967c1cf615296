"""Finds the pages that a flat check has shown to be stuck."""

from skillset_ls.engine.markings.game import Game
from skillset_ls.engine.markings.verdicts import Loss
from skillset_ls.nets.hierarchy.outline import Block, Outline
from skillset_ls.nets.hierarchy.verdicts import PageFault
from skillset_ls.petri.net import PetriNet


def faults_behind(net: PetriNet, loss: Loss | None) -> list[PageFault]:
    """The innermost pages that are running after the trace, and have lost every way to their output."""
    if loss is None or not any(transition.page for transition in net.transitions):
        return []
    outline, lost = Outline(net), set(loss.transitions)
    marking = Game(net).markings_along(loss.trace)[-1]
    faults: list[PageFault] = []
    for page in outline.pages():
        if any(fault.page[: len(page)] == page for fault in faults) or not (block := outline.block(page)):
            continue
        inside = block.transitions.values()
        finishers = {t.name for t in inside if any(arc.place == block.output for arc in t.outputs)}
        if finishers and finishers <= lost and _is_running(block, finishers, loss):
            held = tuple(place for place in block.part.places if marking[place] and place != block.output)
            stops = lost.issuperset(block.transitions)
            faults.append(PageFault(page, block.output, stops, (page,), held, loss.trace))
    return faults


def _is_running(block: Block, finishers: set[str], loss: Loss) -> bool:
    last = next((name for name in reversed(loss.trace) if name in finishers or name in block.starters), None)
    return block.starts_marked if last is None else last in block.starters
