"""Random nets with pages, sound and faulty, against a plain search of the flat net."""

import random
from collections import Counter
from itertools import count

import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.check import check_pages
from skillset_ls.engine.compositional.flat import check_flat
from skillset_ls.engine.compositional.reduction import ReducedNet
from skillset_ls.petri.net import Arc, PetriNet, Place, Priority, Transition
from tests.support.engines import SINGLE_ENGINES, use_engine

MOST_STATES = 400


class RandomNet:
    def __init__(self, seed):
        self.chance, self.numbers = random.Random(seed), count()
        self.places, self.transitions = {}, []
        start, end = self.place(()), self.place(())
        self.body((), start, end, 0)
        self.mark(self.chance.choice([start] * 9 + list(self.places)[:3]), self.chance.choice([1] * 9 + [2]))
        finals, priorities = (), ()
        if self.chance.random() < 0.7:
            self.step((), [end], [start])
        elif self.chance.random() < 0.7:
            finals = ((Place(self.chance.choice([end, end, self.some_place()]), 1),), ())
        if self.chance.random() < 0.2:
            beat = self.place(())
            self.mark(beat)
            self.step((), [beat], [beat])
        for _ in range(self.chance.choice([0, 1, 1, 1, 2, 3])):
            self.damage()
        if self.chance.random() < 0.25 and len(self.transitions) > 1:
            high, low = self.chance.sample(self.transitions, 2)
            priorities = (Priority((high.name,), (low.name,)),)
        self.net = PetriNet("", tuple(self.places.values()), tuple(self.transitions), priorities, (), finals)

    def place(self, page):
        name = f"p{next(self.numbers)}"
        self.places[name] = Place(name, 0, page)
        return name

    def mark(self, name, tokens=1):
        self.places[name] = self.places[name]._replace(tokens=tokens)

    def some_place(self):
        return self.chance.choice(list(self.places))

    def step(self, page, inputs, outputs):
        arcs = (tuple(map(Arc, places)) for places in (inputs, outputs))
        self.transitions.append(Transition(f"t{next(self.numbers)}", *arcs, page=page))

    def part(self, page, start, end, depth):
        if depth > 2 or self.chance.random() < 0.15 + 0.2 * depth:
            self.step(page, [start], [end])
        else:
            self.body((*page, f"g{next(self.numbers)}"), start, end, depth + 1)

    def body(self, page, start, end, depth):
        kind = self.chance.choice(["chain", "parallel", "choice", "loop", "lock", "pair"])
        a, b = self.place(page), self.place(page)
        self.part(page, a, b, depth)
        if kind == "chain":
            self.part(page, start, a, depth)
            self.part(page, b, end, depth)
        elif kind in ("parallel", "lock"):
            c, d = self.place(page), self.place(page)
            self.step(page, [start], [a, c])
            if kind == "lock":
                lock, held = self.place(page), self.place(page)
                self.mark(lock)
                self.step(page, [c, lock], [held])
                self.step(page, [held], [d, lock])
            else:
                self.part(page, c, d, depth)
            self.step(page, [b, d], [end])
        elif kind == "pair":
            c, d, message = self.place(page), self.place(page), self.place(page)
            self.step((*page, "send"), [start], [a, message, c])
            self.step((*page, "receive"), [c, message], [d])
            self.step(page, [b, d], [end])
        else:
            self.step(page, [start], [a])
            self.step(page, [b], [end])
            self.step(page, *(([start], [end]) if kind == "choice" else ([b], [a])))

    def damage(self):
        index = self.chance.randrange(len(self.transitions))
        old = self.transitions[index]
        nearby = [name for name, place in self.places.items() if place.page == old.page]
        place = self.chance.choice(nearby) if nearby and self.chance.random() < 0.6 else self.some_place()
        kind = self.chance.choice(["stop", "loop", "drop", "token", "cut", "arc", "arc", "arc"])
        field = self.chance.choice(["inputs", "outputs", "tests", "inhibitors"])
        inputs = [arc.place for arc in old.inputs]
        if kind in ("stop", "loop"):
            trap = self.place(old.page)
            self.step(old.page, inputs, [trap])
            if kind == "loop":
                self.step(old.page, [trap], [trap])
        elif kind == "drop":
            self.step(old.page, inputs, [])
        elif kind == "token":
            self.mark(place)
        elif kind == "cut":
            self.transitions[index] = old._replace(**{field: getattr(old, field)[1:]})
        else:
            arcs = dict(getattr(old, field)) | {place: self.chance.choice([1, 1, 1, 2])}
            self.transitions[index] = old._replace(**{field: tuple(Arc(*arc) for arc in arcs.items())})


def key(tokens):
    return frozenset((place, number) for place, number in tokens if number)


def successors(net, marking):
    tokens, found = Counter(dict(marking)), {}
    for t in net.transitions:
        needs = (*t.inputs, *t.tests)
        if all(tokens[p] >= n for p, n in needs) and all(tokens[p] < n for p, n in t.inhibitors):
            found[t.name] = key((tokens - Counter(dict(t.inputs)) + Counter(dict(t.outputs))).items())
    held = {name for p in net.priorities if found.keys() & p.higher for name in p.lower}
    return {name: after for name, after in found.items() if name not in held}


def flat_graph(net):
    graph, todo = {}, [key((place.name, place.tokens) for place in net.places)]
    while todo and len(graph) <= MOST_STATES:
        if (marking := todo.pop()) not in graph:
            graph[marking] = successors(net, marking)
            todo += graph[marking].values()
    return None if todo else graph


def future(graph, start):
    seen, todo = {start}, [start]
    while todo:
        new = set(graph[todo.pop()].values()) - seen
        seen |= new
        todo += new
    return {name for marking in seen for name in graph[marking]}


def after(graph, trace):
    marking = next(iter(graph))
    for name in trace:
        marking = graph[marking][name]
    return marking


def compare(seed):
    """Says which kinds of case the seed gave."""
    net = RandomNet(seed).net
    if not (graph := flat_graph(net)) or not (found := check_pages(net, Budget())):
        return []
    names = {transition.name for transition in net.transitions}
    finals = [key((place.name, place.tokens) for place in final) for final in net.final_markings]
    stops = [marking for marking, edges in graph.items() if not edges]
    deadlocks = [marking for marking in stops if marking not in finals]
    assert (found.states, found.bounded, found.limit) == (len(graph), True, None), seed
    assert found.one_safe == all(number == 1 for marking in graph for _, number in marking), seed
    assert found.deadlock == bool(deadlocks), seed
    assert set(found.dead_transitions) == names - future(graph, after(graph, ())), seed
    assert found.live == all(future(graph, marking) == names for marking in graph), seed
    assert not deadlocks or after(graph, found.deadlock_trace) in deadlocks, seed
    assert bool(found.loss) == (not (found.live or stops or found.dead_transitions)), seed
    if found.loss:
        assert found.loss.transitions, seed
        assert future(graph, after(graph, found.loss.trace)).isdisjoint(found.loss.transitions), seed
    for fault in found.page_faults:
        marking = after(graph, fault.trace)
        inside = [t for t in net.transitions if t.page[: len(fault.page)] == fault.page]
        assert set(fault.places) <= dict(marking).keys(), seed
        assert fault.stops == graph[marking].keys().isdisjoint(t.name for t in inside), seed
        if fault.places:
            finishing = (t.name for t in inside if fault.output in dict(t.outputs))
            assert future(graph, marking).isdisjoint(finishing), seed
    kinds = {
        "live": found.live,
        "deadlock": found.deadlock,
        "dead": found.dead_transitions,
        "unsafe": not found.one_safe,
        "masked fault": found.page_faults and not found.deadlock,
        "endless": any(not fault.stops for fault in found.page_faults),
        "together": any(check.together for check in found.page_checks),
        "copies": any(check.copies for check in found.page_checks),
    }
    return [kind for kind, holds in kinds.items() if holds]


@pytest.mark.parametrize("first", [0, 1000])
def test_pages_give_the_verdicts_of_the_flat_net(first):
    seen = Counter(kind for seed in range(first, first + 100) for kind in compare(seed))
    assert len(seen) == 8, seen


def can_get_stuck(graph, block):
    finishers = {t.name for t in block.transitions.values() if block.output in dict(t.outputs)}
    running = {marking for marking in graph if block.entry in dict(marking)}
    todo = list(running)
    while todo:
        new = {to for name, to in graph[todo.pop()].items() if name not in finishers} - running
        running |= new
        todo += new
    return {marking for marking in running if future(graph, marking).isdisjoint(finishers)}


def compare_flat(seed):
    """Says how many pages are stuck."""
    net = RandomNet(seed).net
    if not (graph := flat_graph(net)) or len(graph) > 100:
        return 0
    stuck = {block.page: can_get_stuck(graph, block) for block in ReducedNet(net).judged_blocks()}
    faults = check_flat(net, Budget()).page_faults
    for fault in faults:
        assert after(graph, fault.trace) in stuck[fault.page], seed
    for page, markings in stuck.items():
        assert bool(markings) <= any(fault.page[: len(page)] == page for fault in faults), seed
    if found := check_pages(net, Budget()):
        assert bool(faults) <= bool(found.page_faults), seed
    return len(faults)


@pytest.mark.parametrize("engine", SINGLE_ENGINES[:4])
def test_the_flat_check_finds_each_stuck_page_or_one_inside_it(monkeypatch, engine):
    use_engine(monkeypatch, engine)
    assert sum(map(compare_flat, range(60))) > 5
