"""Graphviz's DOT. Transitions that have priority are filled, and the caption says what that means."""

from functools import cache

from skillset_ls.petri.net import PetriNet

# Graphviz reads backslash sequences and HTML entities even in a quoted label.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n", "\r": "\\r", "\0": "&#65533;"})
_PRIORITY_STYLE = ', style="filled,bold", fillcolor=orange'


def write_dot(net: PetriNet) -> str:
    quoted = cache(_quoted)
    higher = {name for priority in net.priorities for name in priority.higher}
    caption = f"{net.name}\nOrange transitions have priority." if higher else net.name
    lines = [f"digraph {quoted(net.name)} {{", f"  graph [rankdir=LR, label={quoted(caption)}];"]
    for name, tokens in net.places:
        label = f"{name}\n({tokens})" if tokens else name
        lines.append(f"  {quoted(name)} [shape=ellipse, label={quoted(label)}];")
    for transition in net.transitions:
        node = quoted(transition.name)
        style = _PRIORITY_STYLE if transition.name in higher else ""
        lines.append(f"  {node} [shape=box, label={node}{style}];")
        lines += [_edge(quoted(place), node, weight) for place, weight in transition.inputs]
        lines += [_edge(node, quoted(place), weight) for place, weight in transition.outputs]
    return "\n".join([*lines, "}", ""])


def _edge(source: str, target: str, weight: int) -> str:
    return f"  {source} -> {target};" if weight == 1 else f'  {source} -> {target} [label="{weight}"];'


def _quoted(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'
