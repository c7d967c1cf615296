"""The lines that say in a comment what no format has: the processor, the deadlines and the properties."""

from collections.abc import Callable, Iterator

from skillset_ls.petri.net import DEFAULT_UNIT, PetriNet


def directives(net: PetriNet, name: Callable[[str], str]) -> Iterator[str]:
    """`name` writes the name of a transition."""
    if net.unit != DEFAULT_UNIT:
        yield f"@unit {net.unit}"
    if net.cores != 1:
        yield f"@cores {net.cores}"
    for transitions, priority in net.code:
        yield f"@code {' '.join(map(name, transitions))} priority {priority}"
    for start, end, within in net.deadlines:
        yield f"@deadline {name(start)} -> {name(end)} within {within}"
    for text in net.fairness:
        yield f"@fair {text}"
    for each in net.properties:
        yield f"@check {each.text}"
