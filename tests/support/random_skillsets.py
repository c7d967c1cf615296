"""Small random skillsets with no errors in their text, and every kind of flaw in their design."""

from random import Random

# States repeat between resources, and `arm` is also a skill, since each has its own namespace.
_RESOURCES = ["arm", "power", "mode"]
_STATES = ["Idle", "On", "Off", "Low"]
_SKILLS = ["go", "arm", "scan"]
# Beside a clause `ok` that has variants, `ok_0` wants the same transition name.
_CLAUSES = ["ok", "ok_0", "go"]


def random_skillset(seed):
    return _Writer(Random(seed)).skillset()


class _Writer:
    def __init__(self, random):
        self.random = random
        # A careful author makes few slips, so that sound designs and single flaws are common too.
        self.sloppiness = random.choice([0, 0.1, 0.3, 0.7])
        self.states = {
            name: random.sample(_STATES, 1 if self.slips(0.1) else random.randint(2, 3))
            for name in _RESOURCES[: random.randint(1, 3)]
        }

    def slips(self, weight=1.0):
        return self.random.random() < self.sloppiness * weight

    def skillset(self):
        members = ["resource lock { state { Idle Busy } initial Idle transition all }"]
        for name in self.states:
            members += [self.resource(name), *self.events(name)]
        members += map(self.skill, _SKILLS[: self.random.randint(1, 3)])
        self.random.shuffle(members)
        return "skillset robot {\n" + "".join(f"    {member}\n" for member in members) + "}\n"

    def cycle(self, resource):
        states = self.states[resource]
        return list(zip(states, [*states[1:], states[0]], strict=True))

    def resource(self, name):
        states = self.states[name]
        moves = "all"
        if self.slips() or self.random.random() < 0.2:
            kept = [f"{a} -> {b}" for a, b in self.cycle(name) if a != b and not self.slips(0.6)]
            moves = f"{{ {' '.join(kept)} }}"
        initial = self.random.choice(states)
        return f"resource {name} {{ state {{ {' '.join(states)} }} initial {initial} transition {moves} }}"

    def events(self, resource):
        for source, target in self.cycle(resource):
            if not self.slips():
                guard = f"guard {self.formula() if self.slips() else f'{resource} == {source}'}"
                guard = "" if self.random.random() < 0.1 else guard
                yield f"event {resource}_{target} {{ {guard} effect {resource} -> {target} }}"

    def formula(self, depth=2):
        if self.slips(0.08):
            return self.random.choice(["true", "false"])
        if depth == 0 or self.random.random() < 0.55:
            name = self.random.choice(list(self.states))
            return f"{name} {self.random.choice(['==', '!='])} {self.random.choice(self.states[name])}"
        operator = self.random.choice(["and", "or", "or", "=>", "not"])
        if operator == "not":
            return f"not ({self.formula(depth - 1)})"
        text = f"{self.formula(depth - 1)} {operator} {self.formula(depth - 1)}"
        return f"({text})" if self.random.random() < 0.5 else text

    def effects(self, keyword, lock):
        moves = [f"lock -> {lock}"] if lock and not self.slips(0.5) else []
        for name, states in self.states.items():
            if self.random.random() < 0.1 + self.sloppiness / 4:
                moves.append(f"{name} -> {self.random.choice(states)}")
        return f"{keyword} {{ {' '.join(moves)} }}" if moves else ""

    def skill(self, name):
        locks = self.random.random() < 0.7
        release = "Idle" if locks else None
        guards = {clause: self.formula() for clause in _CLAUSES[: self.random.randint(0, 2)]}
        clauses = ["precondition free: lock == Idle"] if locks else []
        clauses += [f"precondition {clause}: {guard}" for clause, guard in guards.items()]
        clauses.append(self.effects("start", "Busy" if locks else None))
        for clause in _CLAUSES[: self.random.randint(0, 2)]:
            guard = guards[clause] if clause in guards and not self.slips() else self.formula()
            clauses.append(f"invariant {clause} {{ guard {guard} {self.effects('effect', release)} }}")
        if not self.slips(0.4):
            if self.random.random() < 0.6:
                clauses.append(f"interrupt {{ {self.effects('effect', release)} }}")
            for kind, least in (("success", 1), ("failure", 0)):
                for clause in _CLAUSES[: self.random.randint(least, least + 1)]:
                    promise = f" postcondition {self.formula()}" if self.slips(0.3) else ""
                    clauses.append(f"{kind} {clause} {{ {self.effects('effect', release)}{promise} }}")
        return f"skill {name} {{\n" + "".join(f"        {clause}\n" for clause in clauses if clause) + "    }"


def chained_skillset(seed):
    """Skills that run side by side, whose stops break and mend each other's invariants."""
    random = Random(seed)
    names = ["a", "b", "c", "d"][: random.randint(2, 4)]

    def effects(keyword, counts):
        chosen = random.sample(names, random.choice(counts))
        moves = " ".join(f"{name} -> {random.choice(['Bad', 'Bad', 'Ok'])}" for name in chosen)
        return f"{keyword} {{ {moves} }}" if moves else ""

    def guard():
        return f" {random.choice(['and', 'or'])} ".join(
            f"{name} == Ok" for name in random.sample(names, random.choice([1, 1, 1, 2]))
        )

    def skill(name):
        guards = [guard() for _ in range(random.choice([1, 1, 1, 2]))]
        clauses = [f"precondition p{i}: {each}" for i, each in enumerate(guards) if random.random() < 0.8]
        clauses.append(effects("start", [0, 0, 0, 1]))
        for i, each in enumerate(guards):
            clauses.append(f"invariant i{i} {{ guard {each} {effects('effect', [0, 0, 1, 1, 2])} }}")
        if random.random() < 0.4:
            clauses.append(f"interrupt {{ interrupting {random.choice(['true', 'false'])} }}")
        return f"skill {name} {{ {' '.join(clauses)} success ok {{ {effects('effect', [0, 0, 1])} }} }}"

    members = []
    for name in names:
        moves = random.choice(["all"] * 5 + ["{ Ok -> Bad }", "{ Bad -> Ok }"])
        members.append(f"resource {name} {{ state {{ Ok Bad }} initial Ok transition {moves} }}")
    members += (f"event lose_{name} {{ effect {name} -> Bad }}" for name in random.sample(names, 2))
    members += (f"event mend_{name} {{ effect {name} -> Ok }}" for name in names if random.random() < 0.85)
    members += (skill(f"s{i}") for i in range(random.randint(3, 5)))
    return "skillset robot {\n" + "".join(f"    {member}\n" for member in members) + "}\n"
