"""Random formulas, and the textbook fixpoints on an explicit graph. It imports nothing from the product.

A formula is a tuple: an operator and its operands, or ("==" | "!=", resource, state), or ("running", skill).
"""

import networkx as nx

PREFIXES = ["AG", "AF", "AX", "EG", "EF", "EX"]
PLAIN = ["always", "never", "reachable", "always reachable"]
_BINDING = {"=>": 1, "or": 2, "and": 3}


def random_formula(random, model, depth):
    if depth == 0:
        if random.random() < 0.35:
            return "running", random.choice(model.skills).name
        resource = random.choice(model.resources)
        return random.choice(["==", "!="]), resource.name, random.choice(resource.states)
    operator = random.choice([*PREFIXES, "A", "E", "not", *_BINDING])
    count = 2 if operator in ("A", "E", *_BINDING) else 1
    return operator, *(random_formula(random, model, random.randrange(depth)) for _ in range(count))


def written(formula, least=0):
    """With as few brackets as the precedence allows."""
    operator, *operands = formula
    if operator in ("==", "!="):
        return f"{operands[0]} {operator} {operands[1]}"
    if operator == "running":
        return f"running({operands[0]})"
    if operator in ("A", "E"):
        return f"{operator}[{written(operands[0])} U {written(operands[1])}]"
    if binding := _BINDING.get(operator):
        text = f"{written(operands[0], binding)} {operator} {written(operands[1], binding + 1)}"
        return f"({text})" if binding < least else text
    return f"{operator} {written(operands[0], 0 if operator in PLAIN else 4)}"


class NaiveCtl:
    def __init__(self, graph, initial, facts, settled):
        """`facts(state)` has each (resource, value), and ("running", skill) for each skill that runs."""
        self.graph, self.initial, self.settled = nx.DiGraph(graph), initial, settled
        self.states = set(graph)
        self.dead_ends = {state for state in graph if not graph[state]}
        self._next = {state: set(graph[state]) or {state} for state in graph}
        self._facts = {state: facts(state) for state in graph}

    def holds(self, formula):
        return self.initial in self.where(formula)

    def where(self, formula):
        operator, *operands = formula
        every = self.states
        if operator in ("==", "!=", "running"):
            fact = formula if operator == "running" else tuple(operands)
            return {state for state in every if (fact in self._facts[state]) != (operator == "!=")}
        p, q = self.where(operands[0]), self.where(operands[-1]) if operands[1:] else None
        step = self._all_next if operator[0] == "A" else self._some_next
        return {
            "not": lambda: every - p,
            "and": lambda: p & q,
            "or": lambda: p | q,
            "=>": lambda: (every - p) | q,
            "X": lambda: step(p),
            "F": lambda: _fixpoint(lambda z: p | step(z), set()),
            "G": lambda: _fixpoint(lambda z: p & step(z), every),
            "": lambda: _fixpoint(lambda z: q | (p & step(z)), set()),
            "always": lambda: every if self.settled <= p else set(),
            "never": lambda: set() if self.settled & p else every,
            "reachable": lambda: every if p else set(),
            "always reachable": lambda: self.where(("AG", ("EF", operands[0]))),
        }[operator.lstrip("AE")]()

    def distance(self, goals):
        lengths = nx.single_source_shortest_path_length(self.graph, self.initial)
        return min(lengths[state] for state in goals)

    def shortest_lasso(self, within):
        """The fewest steps that show a run which stays in `within` for ever."""
        graph = self.graph.subgraph(within).copy()
        lengths = []
        for state, stem in nx.single_source_shortest_path_length(graph, self.initial).items():
            onward = nx.single_source_shortest_path_length(graph, state)
            lengths += (stem + onward[last] + 1 for last in graph.pred[state] if last in onward)
            lengths += [stem] * (state in self.dead_ends)
        return min(lengths)

    def _some_next(self, states):
        return {state for state, following in self._next.items() if not following.isdisjoint(states)}

    def _all_next(self, states):
        return {state for state, following in self._next.items() if following <= states}


def _fixpoint(function, states):
    while (following := function(states)) != states:
        states = following
    return states
