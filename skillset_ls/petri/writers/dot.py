"""Graphviz's DOT. Pages are clusters; the caption gives the priorities and the final markings.

Transitions that have priority are filled. A test arc ends in a dot, an inhibitor arc in a ring,
and their stopwatch kinds in a full and an empty square.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import count

from skillset_ls.petri.net import ANY_TIME, PetriNet
from skillset_ls.petri.writers.directives import directives
from skillset_ls.petri.writers.pages import Page, page_tree
from skillset_ls.petri.writers.tina import interval_text

# Graphviz reads backslash sequences and HTML entities even in a quoted label.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n", "\r": "\\r", "\0": "&#65533;"})
_PRIORITY_STYLE = ', style="filled,bold", fillcolor=orange'


def write_dot(net: PetriNet) -> str:
    quoted = cache(_quoted)
    higher = {name for priority in net.priorities for name in priority.higher}
    clusters = count()

    def nodes(page: Page) -> Iterator[str]:
        for name, tokens, _ in page.places:
            label = f"{name}\n({tokens})" if tokens else name
            yield f"{quoted(name)} [shape=ellipse, label={quoted(label)}];"
        for t in page.transitions:
            label = t.name if t.interval == ANY_TIME else f"{t.name}\n{interval_text(t.interval)}"
            style = _PRIORITY_STYLE if t.name in higher else ""
            yield f"{quoted(t.name)} [shape=box, label={quoted(label)}{style}];"
        for title, inner in page.pages.items():
            yield from _block(
                f"subgraph cluster_{next(clusters)}", [f"label={quoted(title)};", *nodes(inner)]
            )

    lines = [f"graph [rankdir=LR, label={quoted(_caption(net))}];", *nodes(page_tree(net))]
    for transition in net.transitions:
        node = quoted(transition.name)
        lines += [_edge(quoted(place), node, weight) for place, weight in transition.inputs]
        lines += [_edge(node, quoted(place), weight) for place, weight in transition.outputs]
        for head, arcs in (
            ("dot", transition.tests),
            ("odot", transition.inhibitors),
            ("box", transition.stopwatches),
            ("obox", transition.stopwatch_inhibitors),
        ):
            lines += [_edge(quoted(place), node, weight, f"arrowhead={head}") for place, weight in arcs]
    return "\n".join([*_block(f"digraph {quoted(net.name)}", lines), ""])


def _caption(net: PetriNet) -> str:
    lines = [net.name]
    if net.priorities:
        lines.append("Orange transitions have priority.")
        higher, lower = net.priorities[0]
        if len(net.priorities) > 1 or len(higher) + len(lower) < len(net.transitions):
            lines += (f"{', '.join(higher)} > {', '.join(lower)}" for higher, lower in net.priorities)
    for title, markings in ("Final marking", net.final_markings), ("End", net.ends):
        for marking in markings:
            held = ", ".join(f"{place.name} ({place.tokens})" for place in marking)
            lines.append(f"{title}: {held or 'no token'}")
    return "\n".join([*lines, *directives(net, str)])


def _block(heading: str, lines: Iterable[str]) -> list[str]:
    return [f"{heading} {{", *(f"  {line}" for line in lines), "}"]


def _edge(source: str, target: str, weight: int, *attributes: str) -> str:
    attributes += () if weight == 1 else (f'label="{weight}"',)
    return f"{source} -> {target} [{', '.join(attributes)}];" if attributes else f"{source} -> {target};"


def _quoted(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'
