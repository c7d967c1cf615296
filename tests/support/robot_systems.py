"""RSSL systems as plain data, their text, and a naive checker that knows neither the net nor its bounds."""

from itertools import product
from typing import NamedTuple

import networkx as nx

from skillset_ls.budget import Budget
from skillset_ls.registry import LANGUAGES

MODES = {"NB": "NON-BLOCKING", "B": "BLOCKING", "BT": "BLOCKING /* @timeout 5 */"}
ENDLESS, MAY_END, ONCE = ([(code, [])] for code in ("false", "done()", "true"))


class Design(NamedTuple):
    machines: list
    """For each subsystem its places, each a terminal condition and (initial condition, next place) pairs."""
    channels: list
    """Each is (sender, its mode, receiver, its mode)."""

    @property
    def text(self):
        lines = ["ROBOTIC_SYSTEM site ROBOT_SYSTEM robot AGENT a"]
        for number, machine in enumerate(self.machines):
            lines.append(f"VE s{number} 10")
            for side, block in ((0, "OUTPUT_BUFFER"), (2, "INPUT_BUFFER")):
                own = (f"int v{n} link;" for n, each in enumerate(self.channels) if each[side] == number)
                lines.append(f"{block} {' '.join(own)} END_{block}")
            places, transitions, edges = [], [], []
            for n, (ending, switches) in enumerate(machine):
                ends = f"TERMINAL_CONDITION over CODE {ending} END_CODE END_TERMINAL_CONDITION"
                lines.append(f"BEHAVIOUR b{n} {ends}; END_BEHAVIOUR")
                places.append(f"p{n} {int(not n)} b{n};")
                for code, target in switches:
                    name = f"t{n}_{target}"
                    lines.append(f"INITIAL_CONDITION {name} CODE {code} END_CODE; END_INITIAL_CONDITION")
                    transitions.append(f"{name} {name};")
                    edges.append(f"p{n} -> {name}; p{target} <- {name};")
            sections = {"PLACES": places, "TRANSITIONS": transitions, "EDGES": edges}
            net = " ".join(f"{key} {' '.join(entries)} END_{key}" for key, entries in sections.items())
            lines.append(f"PETRI_NET main {net} END_PETRI_NET END_VE")
        for n, (sender, sends, receiver, receives) in enumerate(self.channels):
            channel = f"a::s{sender}::v{n}[{MODES[sends]}] -> a::s{receiver}::v{n}[{MODES[receives]}];"
            lines.append(f"COMMUNICATION_CHANNEL {channel} END_COMMUNICATION_CHANNEL")
        return "\n".join([*lines, "END_AGENT END_ROBOT_SYSTEM END_ROBOTIC_SYSTEM\n"])


def rounds(count):
    """A machine that runs for exactly so many rounds."""
    return [("true", [("true", n + 1)] * (n + 1 < count)) for n in range(count)]


def random_design(random, most_subsystems=3, most_channels=3):
    def machine():
        if random.random() < 0.75:
            return random.choice([ENDLESS, ENDLESS, MAY_END, *map(rounds, (1, 2, 3, 4))])
        codes, places = ["true", "true", "maybe()", "false"], range(3)
        exits = (
            [(random.choice(codes), m) for m in places if m != n and random.random() < 0.4] for n in places
        )
        return [(random.choice(codes), switches) for switches in exits]

    count, modes = random.randint(2, most_subsystems), ["B", "B", "B", "NB", "BT"]
    pairs = [random.sample(range(count), 2) for _ in range(random.randint(1, most_channels))]
    pairs = [(a, a if random.random() < 0.03 else b) for a, b in pairs]
    channels = [(a, random.choice(modes), b, random.choice(modes)) for a, b in pairs]
    return Design([machine() for _ in range(count)], channels)


def analysed(text):
    return LANGUAGES["rssl"].analyse(text)


def report_of(text):
    return analysed(text).final_report(Budget(600))


def naive_verdicts(design):
    """The stuck subsystems, the behaviours that run, and whether all can stop with one of them waiting."""
    nobody = frozenset()

    def entering(who, place, phase):
        side = 0 if phase == "send" else 2
        return place, phase, frozenset((n, phase) for n, c in enumerate(design.channels) if c[side] == who)

    def moves(who, local, data, receipts):
        place, phase, pending = local
        for n, task in pending:
            rest, (_, sends, _, receives) = pending - {(n, task)}, design.channels[n]
            if task == "send":
                yield (place, phase, rest if sends == "NB" else rest | {(n, "wait")}), data | {n}, receipts
            if task == "wait" and n in receipts:
                yield (place, phase, rest), data, receipts - {n}
            if task == "receive" and n in data:
                yield (place, phase, rest), data - {n}, receipts | {n}
            mode = {"send": None, "wait": sends, "receive": receives}[task]
            if mode == "BT" or (mode == "NB" and n not in data):
                yield (place, phase, rest), data, receipts
        if not pending and phase == "send":
            yield entering(who, place, "receive"), data, receipts
        if not pending and phase == "receive":
            ending, switches = design.machines[who][place]
            onward = [entering(who, target, "send") for code, target in switches if code != "false"]
            after = (onward or [(place, "ended", nobody)]) if ending != "false" else []
            after += [entering(who, place, "send")] * (ending != "true")
            yield from product(after, [data], [receipts])

    everyone = range(len(design.machines))
    graph = nx.DiGraph()
    graph.add_node((tuple(entering(who, 0, "send") for who in everyone), nobody, nobody))
    able = {who: set() for who in everyone}
    for state in (states := list(graph)):
        for who, local in enumerate(state[0]):
            for new, *channels in moves(who, local, *state[1:]):
                after = ((*state[0][:who], new, *state[0][who + 1 :]), *channels)
                states += [after] * (after not in graph)
                graph.add_edge(state, after)
                able[who].add(state)
    traps = list(nx.attracting_components(graph))
    halts = (who for who in everyone for trap in traps if able[who].isdisjoint(trap) and _is_on(who, trap))
    stuck = sorted({f"a::s{who}" for who in halts})
    running = {f"a::s{who}::b{local[0]}" for state in states for who, local in enumerate(state[0])}
    stops = (state for state in states if not graph.out_degree(state))
    return stuck, running, any(local[1] != "ended" for state in stops for local in state[0])


def _is_on(who, states):
    return any(state[0][who][1] != "ended" for state in states)
