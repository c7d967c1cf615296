"""LTL on an explicit graph, with the textbook tableau of all truth assignments.

Formulas are those of naive_ctl.py, with the operators `G`, `F`, `X` and `U`.
"""

from itertools import product

import networkx as nx

_TEMPORAL = ("G", "F", "X", "U")
_OPERATORS = (*_TEMPORAL, "not", "and", "or", "=>")


def random_linear(random, atom, depth):
    if depth == 0:
        return atom()
    operator = random.choice([*_OPERATORS, "G", "F"])
    count = 1 if operator in ("G", "F", "X", "not") else 2
    return operator, *(random_linear(random, atom, random.randrange(depth)) for _ in range(count))


def linear_text(formula, atom_text):
    if formula[0] not in _OPERATORS:
        return atom_text(formula)
    parts = [linear_text(operand, atom_text) for operand in formula[1:]]
    return f"({parts[0]} {formula[0]} {parts[1]})" if parts[1:] else f"{formula[0]} {parts[0]}"


def _temporal_parts(formula):
    if formula[0] in _OPERATORS:
        yield from [formula] * (formula[0] in _TEMPORAL)
        for operand in formula[1:]:
            yield from _temporal_parts(operand)


def has_fair_violation(successors, initial, is_true, formula, fairness):
    """`successors` gives each state at least one. `is_true(atom, state)` decides the atoms."""
    parts = list(dict.fromkeys(_temporal_parts(formula)))
    guesses = [dict(zip(parts, bits, strict=True)) for bits in product([False, True], repeat=len(parts))]

    def value(f, node):
        """A node guesses, of each temporal part, what the next state has to bear out."""
        if f[0] not in _OPERATORS:
            return is_true(f, node[0])
        p, q = value(f[1], node), value(f[-1], node) if f[2:] else None
        later = guesses[node[1]].get(f)
        temporal = {"X": later, "G": p and later, "F": p or later, "U": q or (p and later)}
        return (temporal | {"not": not p, "and": p and q, "or": p or q, "=>": not p or q})[f[0]]

    nodes = list(product(successors, range(len(guesses))))
    bearing_out = {}
    for node in nodes:
        values = tuple(bool(value(f[1] if f[0] == "X" else f, node)) for f in parts)
        bearing_out.setdefault((node[0], values), []).append(node)
    graph = nx.DiGraph()
    graph.add_edges_from(("start", node) for node in nodes if node[0] == initial and not value(formula, node))
    for state, guess in nodes:
        for after in successors[state]:
            targets = bearing_out.get((after, tuple(guesses[guess].values())), ())
            graph.add_edges_from(((state, guess), target) for target in targets)
    if "start" not in graph:
        return False

    def keeps_promise(f, node):
        is_promised = bool(value(f, node)) != (f[0] == "G")
        return f[0] == "X" or not is_promised or bool(value(f[-1], node)) != (f[0] == "G")

    return any(
        graph.subgraph(component).number_of_edges()
        and all(any(keeps_promise(f, node) for node in component) for f in parts)
        and all(any(value(condition, node) for node in component) for condition in fairness)
        for component in nx.strongly_connected_components(graph.subgraph(nx.descendants(graph, "start")))
    )


def is_fair_violation(states, loop_start, is_true, formula, fairness):
    """Of one lasso. Its last state is that at `loop_start` again, or a dead end if that is None."""
    size = len(states) - (loop_start is not None)
    successors = {n: [n + 1] for n in range(size - 1)} | {
        size - 1: [size - 1 if loop_start is None else loop_start]
    }
    return has_fair_violation(successors, 0, lambda atom, n: is_true(atom, states[n]), formula, fairness)
