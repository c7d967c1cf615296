"""Random TDL programs, as nested tuples and as text. A program maps each name to a kind and statements."""

from itertools import count

from tests.support.task_tree import BASES, HANDLES, flattened, labels_in

ASPECTS = ("handling", "expansion", "execution")
COUNTERS = "ij"


def random_program(random, *, fails=False, recursion=None):
    """`recursion` is None, `direct` or `mutual`."""
    program = {
        "act": ("Command", []),
        "plan": ("Goal", [("spawn", "a", "act", [])]),
        "watch": ("Monitor", []),
    }
    for name in HANDLES if fails else ():
        passing_on = random.choice([[], [], [("FAIL", None)], [("if", [("FAIL", None)], [])]])
        program[name] = ("Handler", _Writer(random, program).body(random.randint(0, 2)) + passing_on)
    for name, size in (("low", 2), ("mid", 3), ("top", 3 if fails or recursion else 6)):
        kind = "Command" if name == "low" and random.random() < 0.3 else "Goal"
        again = {"direct": name, "mutual": random.choice(["mid", "top"]) if recursion else None}.get(
            recursion
        )
        writer = _Writer(random, program, fails=fails, again=again)
        program[name] = (kind, writer.body(random.randint(size // 2, size)))
    return program


def random_interruptions(random):
    """Tasks that postpone, are resumed, are terminated and clean up."""
    program = {
        "act": ("Command", []),
        "plan": ("Goal", [("spawn", "a", "act", [])]),
        "watch": ("Monitor", []),
        "pause": (random.choice(["Goal", "Command"]), [("POSTPONE",)]),
    }
    for name in ("low", "mid", "top"):
        body = _Writer(random, program, interrupts=True).body(random.randint(1, 3))
        if random.random() < 0.3:
            body.append(random.choice([("POSTPONE",), ("if", [("POSTPONE",)], [])]))
        if ("POSTPONE",) in flattened(body) and random.random() < 0.7:
            resume = _Writer(random, program, interrupts=True).body(random.randint(0, 2))
            program[f"Resume {name}"] = ("Resume", resume)
        program[name] = ("Command" if name == "low" and random.random() < 0.3 else "Goal", body)
    return program


def random_recovery(random):
    """A deep, narrow tree whose handlers wait, pass on and raise anew, under constraints on expansion."""

    def spawn(label, name, *constraints):
        handlers = [("handler", each) for each in random.sample(list(HANDLES), random.choice([0, 1, 1, 2]))]
        flags = random.choice([[], [], [("expand first",)], [("delay expansion",)]])
        return ("spawn", label, name, [*handlers, *flags, *constraints])

    def failure(*exceptions):
        return ("if", [("FAIL", random.choice(exceptions))], [])

    def pair(name):
        held = random.choice([[], [("sequential", "execution", ("t1", ()))]])
        wait = random.choice([("serial", ("t0", ())), ("sequential", "expansion", ("t0", ()))])
        return [spawn("t0", name, *held), ("spawn", "t1", "plan", random.choice([[], [wait]]))]

    program = {
        "act": ("Command", []),
        "plan": ("Goal", [("spawn", "a", "act", [])]),
        "watch": ("Monitor", []),
        "force": ("Goal", [failure("Jam")]),
    }
    waits, watches = ("spawn", "a", "act", [("wait",)]), ("spawn", "a", "watch", [])
    for name in HANDLES:
        raising = [[failure("Jam")], [spawn("t0", "force")]] if name == "regrip" else []
        body = random.choice([[], [], [waits], [waits], [waits], [watches]])
        program[name] = ("Handler", body + random.choice([[], [failure(None)], *raising]))
    program["low"] = (random.choice(["Goal", "Goal", "Command"]), [failure(*BASES)])
    program["mid"] = (random.choice(["Goal", "Goal", "Command"]), pair("low"))
    program["top"] = ("Goal", [spawn("t0", "mid")])
    return program


class _Writer:
    def __init__(self, random, program, *, fails=False, again=None, interrupts=False):
        self.random, self.fails, self.again, self.interrupts = random, fails, again, interrupts
        self.names = [name for name, (kind, _) in program.items() if kind in ("Goal", "Command")]
        self.labels = (f"t{number}" for number in count())

    def body(self, size):
        random, statements = self.random, self.statements(size, 0)
        if self.fails and random.random() < 0.7:
            failure = ("FAIL", random.choice(list(BASES)))
            statements.append(random.choice([failure, ("if", [failure], [])]))
            if statements[-1] != failure and not any(s[0] == "constrain" for s in statements):
                statements.insert(random.randrange(len(statements)), statements.pop())
        if self.again and random.random() < 0.6:
            again = ("again", [("spawn", next(self.labels), self.again, [])], [])
            statements.insert(random.choice([0, len(statements)]), again)
        self.order = labels_in(statements)
        self.loops = {label: [] for label in self.order}
        for statement in flattened(statements):
            for label in labels_in([statement]) if statement[0] == "for" else ():
                self.loops[label].append(id(statement))
        for statement in flattened(statements):
            if statement[0] == "spawn":
                statement[3].extend(self.constraints(*statement[1:3]))
            elif statement[0] == "constrain":
                reference = self.reference(statement[1])
                statement[2].extend(["expand first"] if reference == "previous" else ["serial", reference])
        return statements

    def statements(self, size, depth):
        """`depth` counts the loops around them."""
        random, statements = self.random, []
        kinds = {"spawn": 12, "if": 3, "with": 3, "for": 3, "switch": 2, "call": 1, "jump": 1, "await": 1}
        while size > 0:
            part = random.randint(1, size)
            (kind,) = random.choices(list(kinds), kinds.values())
            other = random.randint(0, part - 1)
            if kind == "if":
                statements.append(("if", self.statements(part - other, depth), self.statements(other, depth)))
            elif kind == "switch":
                cases = [self.statements(each, depth) for each in (other, part - other)]
                cases[0] += [("break",)] * random.randint(0, 1)
                statements.append(("switch", random.random() < 0.5, *cases))
            elif kind == "with":
                chain = random.choice(
                    [[], [("serial", "previous")], [("sequential", random.choice(ASPECTS), "previous")]]
                )
                statements.append(("with", chain, self.statements(part, depth)))
            elif kind == "for" and depth < len(COUNTERS):
                part = min(part, 3)
                rounds = random.choice([None, None, 1, 2, 3])
                statements.append(("for", rounds, self.statements(part, depth + 1)))
            else:
                part = 1
                statements += self.simple(kind, statements, depth)
            size -= part
        return statements

    def simple(self, kind, earlier, depth):
        random = self.random
        if kind == "call":
            return [("call", random.choice(self.names))]
        if kind == "jump":
            jumps = [
                "return",
                "SUCCESS",
                *["break", "continue"] * 2 * depth,
                *["POSTPONE"] * 3 * self.interrupts,
            ]
            return [("if", [(random.choice(jumps),)], [])]
        if kind == "await" and not depth and (labels := labels_in(earlier)):
            return [("await", (random.choice(labels), ()))]
        label, name = next(self.labels), "watch" if random.random() < 0.05 else random.choice(self.names)
        statements = [("spawn", label, name, [])]
        if not depth and name == "watch" and random.random() < 0.5:
            statements.append(random.choice([("stop", label), ("if", [("stop", label)], [])]))
        elif not depth and random.random() < 0.15:
            statements.insert(0, ("constrain", label, []))
        return statements

    def constraints(self, label, name):
        random = self.random
        if self.fails and random.random() < 0.7:
            yield ("handler", random.choice(list(HANDLES)))
        if name == "watch" and (reference := self.reference(label)) != "previous":
            yield ("terminate", reference)
        if self.interrupts and random.random() < 0.6:
            reference = self.reference(label)
            is_timed = reference == "previous" or random.random() < 0.6
            yield ("terminate in 1",) if is_timed else ("terminate", reference)
        if self.interrupts and random.random() < 0.4:
            yield ("on terminate", random.choice([*self.names, "act", "plan", "watch"]))
        for _ in range(random.choice([0, 1, 1, 2])):
            reference, aspect = self.reference(label), random.choice(ASPECTS)
            event = random.choice(ASPECTS), random.choice(["start", "end"])
            choices = {
                ("serial", reference): 6,
                ("sequential", aspect, reference): 6,
                ("disable", aspect, reference, *event): 6,
                ("disable", aspect, "this", "handling", "end"): 1,
                ("expand first",): 2,
                ("delay expansion",): 1,
                ("wait",): 3,
            }
            yield from random.choices(list(choices), choices.values())

    def reference(self, label):
        random, place = self.random, self.order.index(label)
        others = self.order[:place] * 3 + self.order[place + 1 :]
        if not others or random.random() < 0.3:
            return "previous"
        target = random.choice(others)
        shared = [loop for loop in self.loops[target] if loop in self.loops[label]]
        if shared == self.loops[target]:
            return (target, tuple(random.choice([0, 0, -1, 1]) for _ in shared))
        # Only a set of instances that is complete can be named.
        return (target, (0,) * len(shared)) if self.order.index(target) < place else "previous"


def text_of(program):
    lines = [f"Exception {name}(){f' : {base}()' if base else ''};" for name, base in BASES.items()]
    for name, (kind, statements) in program.items():
        settings = {"Monitor": " period 1", "Handler": f" handles {HANDLES.get(name)}"}.get(kind, "")
        lines.append(f"{kind} {name.split()[-1]}(){settings} {_block(statements)}")
    return "\n".join(lines)


def _block(statements, depth=0):
    return f"{{ {_sequence(statements, depth)} }}"


def _sequence(statements, depth):
    return " ".join(_statement(statement, depth) for statement in statements)


def _statement(statement, depth):
    match statement:
        case ("spawn", label, name, constraints):
            listed = ", ".join(map(_constraint, constraints))
            return f"{label}: spawn {name}(){listed and ' with '}{listed};"
        case ("call", name):
            return f"{name}();"
        case ("await", reference):
            return f"{_reference(reference)} wait;"
        case ("constrain", label, constraint):
            return f"{label} {_constraint(constraint)};"
        case ("stop", label):
            return f"{label} terminate;"
        case ("FAIL", exception):
            return f"FAIL {exception}();" if exception else "FAIL;"
        case ("if" | "again", then, otherwise):
            return f"if (sensed()) {_block(then, depth)} else {_block(otherwise, depth)}"
        case ("switch", has_default, first, second):
            last = "default" if has_default else "case 1"
            cases = f"case 0: ; {_sequence(first, depth)} {last}: {_sequence(second, depth)}"
            return f"switch (mode()) {{ {cases} }}"
        case ("with", constraints, body):
            return f"with ({', '.join(map(_constraint, constraints)) or 'parallel'}) {_block(body, depth)}"
        case ("for", rounds, body):
            i = COUNTERS[depth]
            return f"for (int {i} = 0; {i} < {rounds or 'count()'}; {i}++) {_block(body, depth + 1)}"
    return f"{statement[0]};"


def _constraint(constraint):
    match constraint:
        case ("disable", held, reference, aspect, edge):
            state = "completed" if edge == "end" else "active"
            return f"disable {held} until {_reference(reference)} {aspect} {state}"
        case ("handler", name):
            return f"exception handler {name}()"
        case ("on terminate", name):
            return f"on terminate {name}()"
        case ("terminate", reference):
            return f"terminate at {_reference(reference)} completed"
        case ("serial" | "sequential", *_, reference):
            return " ".join([*constraint[:-1], _reference(reference)])
    return constraint[0]


def _reference(reference):
    if isinstance(reference, str):
        return reference
    label, offsets = reference
    return label + "".join(f"[{i}{n:+}]" if n else "[.]" for i, n in zip(COUNTERS, offsets, strict=False))
