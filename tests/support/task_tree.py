"""The naive TDL checker: it runs a whole task tree, once for each way that its conditions can fall.

It imports nothing from the product, uses no summaries, and works on the programs of random_tasks.py.
"""

MOST_ROUNDS = 3
MOST_RECURSION = 2
BASES = {"Fault": None, "Jam": "Fault", "Slip": None}
HANDLES = {"mend": "Fault", "unjam": "Jam", "regrip": "Slip"}


class TooManyRuns(Exception):
    pass


def runs_of(program, name, most_runs=150):
    pending = [()]
    for _ in range(most_runs):
        yield Run(program, name, pending)
        if not pending:
            return
    raise TooManyRuns


class Run:
    def __init__(self, program, name, pending):
        self.program, self.choices, self.pending = program, pending.pop(), pending
        self.made = []
        self.nodes = []
        self.has_unhandled = False
        root = Node(self, name, None)
        # A kill that is put off comes when nothing else can happen.
        while sum(node.advance() for node in list(self.nodes)) or any(
            n.die() for n in self.nodes if n.spared_at is not None
        ):
            pass
        self.has_finished = root.has("execution")

    def choose(self):
        if len(self.made) < len(self.choices):
            self.made.append(self.choices[len(self.made)])
        else:
            self.pending.append((*self.made, True))
            self.made.append(False)
        return self.made[-1]


class Node:
    def __init__(self, run, name, parent):
        self.run, self.name, self.parent = run, name, parent
        kind, self.statements = run.program[name]
        self.kind = "Goal" if kind == "Handler" else kind
        self.lineage = [self, *(parent.lineage if parent else [])]
        self.handlers = []
        self.further = None
        """In a handler, those that would have taken its exception next."""
        self.holds = {"handling": [], "expansion": [], "execution": []}
        self.kills = []
        self.events = set() if self.kind == "Goal" else {("expansion", "start"), ("expansion", "end")}
        self.children = []
        self.script = self.body = self.awaited = None
        self.cleanups = []
        self.is_killed = False
        self.spared_at = None
        run.nodes.append(self)
        if parent:
            parent.children.append(self)

    def has(self, aspect, edge="end"):
        return (aspect, edge) in self.events

    def allowed(self, aspect):
        inherited = aspect == "handling" or not self.parent or self.parent.has(aspect, "start")
        return inherited and all(condition() for condition in self.holds[aspect])

    def advance(self):
        before = len(self.events), self.is_killed
        if self.allowed("handling"):
            if self.allowed("execution"):
                self.events.add(("execution", "start"))
            if self.allowed("expansion" if self.kind == "Goal" else "execution"):
                self.events |= {("handling", "start"), ("expansion", "start")}
        if not self.is_killed and not self.has("execution") and any(condition() for condition in self.kills):
            self.consider_dying()
        is_new = self.cleanups and len(self.events) > before[0]
        has_moved = not is_new and self.has("handling", "start") and not self.has("handling") and self.work()
        if self.has("handling") and all(child.has("expansion") for child in self.children):
            self.events.add(("expansion", "end"))
        is_over = self.has("handling") and self.has("expansion") and self.has("execution", "start")
        if is_over and all(child.has("execution") for child in self.children):
            self.events.add(("execution", "end"))
        return has_moved or before != (len(self.events), self.is_killed)

    def consider_dying(self):
        """A kill races with the task. What matters is which of the tasks that clean up are then under way."""
        below = (node for node in self.run.nodes if self in node.lineage and node.cleanups)
        moment = [(node, *sorted(node.events)) for node in below if node.has("handling", "start")]
        if (self.kind == "Monitor" and not self.cleanups) or (moment != self.spared_at and self.run.choose()):
            self.die()
        self.spared_at = moment

    def die(self):
        """Ends the bodies in its subtree, but lifts no constraint. Returns whether that is news."""
        if self.is_killed or self.has("execution"):
            return False
        self.is_killed = True
        for child in self.children:
            child.die()
        if self.script:
            self.script.rounds = ()
            self.script.skip(self.statements)
        for name in self.cleanups if self.has("handling", "start") else ():
            Node(self.run, name, self)
        return True

    def fail(self, exception):
        attached = [name for node in self.lineage for name in node.handlers]
        able = [name for name in attached if HANDLES[name] in (exception, BASES.get(exception))]
        if able := able if exception else self.further:
            Node(self.run, able[0], self).further = able[1:]
        else:
            self.run.has_unhandled = True

    def work(self):
        if not self.is_killed:
            if self.kind == "Monitor" or (self.awaited and not self.awaited()):
                return False
            self.body = self.body or self.bodies()
            self.awaited = next(self.body, None)
        if self.is_killed or self.awaited is None:
            self.events.add(("handling", "end"))
        return True

    def bodies(self):
        """Other code resumes or ends a task that has a Resume. Any other stays postponed."""
        self.script = Body(self)
        if (yield from self.script.sequence(self.statements)) == "POSTPONE":
            if f"Resume {self.name}" not in self.run.program:
                yield lambda: False
            elif self.run.choose():
                self.script, (_, self.statements) = Body(self), self.run.program[f"Resume {self.name}"]
                yield from self.script.sequence(self.statements)


class Block:
    def __init__(self, constraints):
        self.constraints = constraints
        self.units = []
        """Each is the list of nodes that it has so far."""


class Body:
    def __init__(self, node):
        self.node = node
        self.slots = {}
        """Nodes, by label and by the rounds of the loops around it."""
        self.over = set()
        """Labels, each with the rounds in which it can no longer be spawned."""
        self.rounds = ()
        self.stated = {}
        """By label, the constraint that a statement has put on a spawn to come."""
        self.blocks = [Block(())]

    def skip(self, statements):
        self.over.update((label, self.rounds) for label in labels_in(statements))

    def sequence(self, statements):
        for index, statement in enumerate(statements):
            if jump := (yield from self.execute(*statement)):
                self.skip(statements[index + 1 :])
                return jump
        return None

    def execute(self, kind, *parts):
        if kind == "spawn":
            node = self.spawn(*parts)
            if ("wait",) in parts[2]:
                yield lambda: node.has("execution")
        elif kind == "call":
            node = Node(self.node.run, parts[0], self.node)
            yield lambda: node.has("execution")
        elif kind == "await":
            yield self.condition(parts[0], None, "execution", "end")
        elif kind == "constrain":
            self.stated[parts[0]] = parts[1]
        elif kind == "stop":
            self.slots[parts[0], self.rounds].kills.append(lambda: True)
        elif kind == "switch":
            return (yield from self.switch(*parts))
        elif kind == "FAIL":
            self.node.fail(parts[0])
            return kind
        elif kind in ("if", "again"):
            depth = sum(node.name == self.node.name for node in self.node.lineage)
            is_free = kind == "if" or depth <= MOST_RECURSION
            taken, other = parts if is_free and self.node.run.choose() else parts[::-1]
            self.skip(other)
            return (yield from self.sequence(taken))
        elif kind == "with":
            self.blocks[-1].units.append([])
            self.blocks.append(Block(parts[0]))
            jump = yield from self.sequence(parts[1])
            self.blocks.pop()
            return jump
        elif kind == "for":
            return (yield from self.loop(*parts))
        else:
            return kind
        return None

    def switch(self, has_default, *cases):
        entry = 0
        while entry < len(cases) - has_default and self.node.run.choose():
            self.skip(cases[entry])
            entry += 1
        jump = yield from self.sequence([statement for case in cases[entry:] for statement in case])
        return None if jump == "break" else jump

    def loop(self, count, statements):
        jump, outer = None, self.rounds
        for number in range(count or MOST_ROUNDS):
            self.rounds = (*outer, number)
            if not (count or self.node.run.choose()):
                break
            if (jump := (yield from self.sequence(statements))) not in (None, "continue"):
                break
        self.rounds = outer
        self.skip(statements)
        return None if jump in ("break", "continue") else jump

    def spawn(self, label, name, constraints):
        node = Node(self.node.run, name, self.node)
        earlier = [
            [unit for unit in block.units[: -1 if block is not self.blocks[-1] else None] if unit]
            for block in self.blocks
        ]
        for block, units in zip(self.blocks, earlier, strict=True):
            for constraint in block.constraints:
                self.constrain(node, constraint, units[-1] if units else [])
        previous = next((units[-1] for units in reversed(earlier) if units), [])
        for constraint in (*constraints, self.stated.pop(label, ())):
            self.constrain(node, constraint, previous)
        self.blocks[-1].units.append([])
        for block in self.blocks:
            block.units[-1].append(node)
        self.slots[label, self.rounds] = node
        return node

    def constrain(self, node, constraint, previous):
        match constraint:
            case ("serial", reference):
                for aspect in ("expansion", "execution"):
                    node.holds[aspect].append(self.condition(reference, previous, "execution", "end"))
            case ("sequential", aspect, reference):
                node.holds[aspect].append(self.condition(reference, previous, aspect, "end"))
            case ("disable", held, reference, aspect, edge):
                node.holds[held].append(self.condition(reference, previous, aspect, edge))
            case ("handler", name):
                node.handlers.insert(0, name)
            case ("on terminate", name):
                node.cleanups.append(name)
            case ("terminate in 1",):
                node.kills.append(lambda: True)
            case ("terminate", reference):
                node.kills.append(self.trigger(reference))
            case ("expand first",) if node.kind == "Goal":
                node.holds["execution"].append(lambda: node.has("expansion"))
            case ("delay expansion",) if node.kind == "Goal":
                node.holds["expansion"].append(lambda: node.has("execution", "start"))

    def trigger(self, reference):
        rounds = self.rounds
        is_forward = self.find(reference, rounds) is None

        def fires():
            nodes = self.find(reference, rounds)
            if nodes is None or (is_forward and not nodes):
                return False
            return all(node.has("execution") and not node.is_killed for node in nodes)

        return fires

    def find(self, reference, rounds):
        """The nodes that a label means, or None while that is open."""
        label, offsets = reference
        meant = tuple(number + offset for number, offset in zip(rounds, offsets, strict=False))
        nodes = [
            node for (name, at), node in self.slots.items() if (name, at[: len(meant)]) == (label, meant)
        ]
        is_over = any((label, meant[:depth]) in self.over for depth in range(len(meant) + 1))
        return nodes if nodes or is_over or min(meant, default=0) < 0 else None

    def condition(self, reference, previous, aspect, edge):
        rounds = self.rounds
        if reference in ("previous", "this"):
            nodes = previous if reference == "previous" else [self.node]
            return lambda: all(node.has(aspect, edge) for node in nodes)
        # A Command's expansion is over from the start, even before it is spawned.
        if aspect == "expansion" and self.kind_of(reference[0]) != "Goal":
            return lambda: True
        return lambda: (
            (nodes := self.find(reference, rounds)) is not None and all(n.has(aspect, edge) for n in nodes)
        )

    def kind_of(self, label):
        (name,) = (s[2] for s in flattened(self.node.statements) if s[0] == "spawn" and s[1] == label)
        return self.node.run.program[name][0]


def flattened(statements):
    for statement in statements:
        yield statement
        first = {"if": 1, "again": 1, "with": 2, "for": 2, "switch": 2}.get(statement[0], len(statement))
        for part in statement[first:]:
            yield from flattened(part)


def labels_in(statements):
    return [statement[1] for statement in flattened(statements) if statement[0] == "spawn"]
