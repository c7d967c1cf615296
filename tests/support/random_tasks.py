"""Random TDL programs, as nested tuples and as text. A program maps each name to a kind and statements."""

from itertools import count

from tests.support.task_tree import flattened, labels_in

ASPECTS = ("handling", "expansion", "execution")


def random_program(random):
    program = {
        "act": ("Command", []),
        "plan": ("Goal", [("spawn", "a", "act", [])]),
        "watch": ("Monitor", []),
    }
    for name, size in (("low", 2), ("mid", 3), ("top", 6)):
        kind = "Command" if name == "low" and random.random() < 0.3 else "Goal"
        program[name] = (kind, _Writer(random, program).body(random.randint(size // 2, size)))
    return program


class _Writer:
    def __init__(self, random, program):
        self.random = random
        self.names = [name for name in program if name != "watch"]
        self.labels = (f"t{number}" for number in count())

    def body(self, size):
        statements = self.statements(size, False)
        self.order = labels_in(statements)
        self.loops = {label: s for s in flattened(statements) if s[0] == "for" for label in labels_in(s[1])}
        for statement in flattened(statements):
            if statement[0] == "spawn":
                statement[3].extend(self.constraints(*statement[1:3]))
        return statements

    def statements(self, size, in_loop):
        random, statements = self.random, []
        while size > 0:
            part = random.randint(1, size)
            kind = random.choices(
                ["spawn", "if", "with", "for", "call", "jump", "await"], [12, 3, 3, 2, 1, 1, 1]
            )[0]
            if kind == "if":
                other = random.randint(0, part - 1)
                statements.append(
                    ("if", self.statements(part - other, in_loop), self.statements(other, in_loop))
                )
            elif kind == "with":
                chain = random.choice(
                    [[], [("serial", "previous")], [("sequential", random.choice(ASPECTS), "previous")]]
                )
                statements.append(("with", chain, self.statements(part, in_loop)))
            elif kind == "for" and not in_loop:
                part = min(part, 3)
                statements.append(("for", self.statements(part, True)))
            else:
                part = 1
                statements.append(self.simple(kind, statements, in_loop))
            size -= part
        return statements

    def simple(self, kind, earlier, in_loop):
        random = self.random
        if kind == "call":
            return ("call", random.choice(self.names))
        if kind == "jump":
            return ("if", [(random.choice(["return", "break", "continue"] if in_loop else ["return"]),)], [])
        if kind == "await" and not in_loop and (labels := labels_in(earlier)):
            return ("await", (random.choice(labels), None))
        return (
            "spawn",
            next(self.labels),
            "watch" if random.random() < 0.04 else random.choice(self.names),
            [],
        )

    def constraints(self, label, name):
        random = self.random
        if name == "watch" and (reference := self.reference(label)) != "previous":
            yield ("terminate", reference)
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
        if target not in self.loops:
            return (target, None)
        if self.loops[target] is self.loops.get(label):
            return (target, random.choice([0, 0, -1, 1]))
        return (target, None) if self.order.index(target) < place else "previous"


def text_of(program):
    return "\n".join(
        f"{kind} {name}(){' period 1' * (kind == 'Monitor')} {_block(statements)}"
        for name, (kind, statements) in program.items()
    )


def _block(statements):
    return "{ " + " ".join(map(_statement, statements)) + " }"


def _statement(statement):
    match statement:
        case ("spawn", label, name, constraints):
            listed = ", ".join(map(_constraint, constraints))
            return f"{label}: spawn {name}(){listed and ' with '}{listed};"
        case ("call", name):
            return f"{name}();"
        case ("await", reference):
            return f"{_reference(reference)} wait;"
        case ("if", then, otherwise):
            return f"if (sensed()) {_block(then)} else {_block(otherwise)}"
        case ("with", constraints, body):
            return f"with ({', '.join(map(_constraint, constraints)) or 'parallel'}) {_block(body)}"
        case ("for", body):
            return f"for (int i = 0; i < count(); i++) {_block(body)}"
    return f"{statement[0]};"


def _constraint(constraint):
    match constraint:
        case ("disable", held, reference, aspect, edge):
            state = "completed" if edge == "end" else "active"
            return f"disable {held} until {_reference(reference)} {aspect} {state}"
        case ("terminate", reference):
            return f"terminate at {_reference(reference)} completed"
        case ("serial" | "sequential", *_, reference):
            return " ".join([*constraint[:-1], _reference(reference)])
    return constraint[0]


def _reference(reference):
    if isinstance(reference, str):
        return reference
    label, offset = reference
    return label + {None: "", 0: "[.]", -1: "[i-1]", 1: "[i+1]"}[offset]
