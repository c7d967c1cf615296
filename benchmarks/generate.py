"""Scalable skillsets: `python -m benchmarks.generate FAMILY SKILLS [--leak] [--shuffle SEED]`.

A robot is made of cells of four skills. Each cell has a lock and a tool, and all share a supply and a safety
stop. Its working skill leans on the tool of another cell, and the family says which.
"""

import argparse
import random
from collections.abc import Callable

SKILLS_PER_CELL = 4

Supports = Callable[[int, int, random.Random], list[int]]

FAMILIES: dict[str, Supports] = {
    "tree": lambda cell, cells, rng: [(cell - 1) // 3] if cell else [],
    "ring": lambda cell, cells, rng: [(cell + 1) % cells],
    "random": lambda cell, cells, rng: [rng.randrange(cells)],
    # A ring in which each cell also commits, once and for good, to one of two ways of working.
    "choices": lambda cell, cells, rng: [(cell + 1) % cells],
    # Each cell leans on three others. No order of the variables is good for that.
    "mesh": lambda cell, cells, rng: rng.sample(range(cells), min(3, cells)),
}


def generate(family: str, skills: int, *, leak: bool = False, shuffle: int | None = None) -> str:
    """With `leak`, one invariant of the middle cell does not release its lock."""
    cells = max(1, skills // SKILLS_PER_CELL)
    rng = random.Random(0)
    resources = [_resource("supply", "Mains Backup Cut"), _resource("stop", "Clear Pressed")]
    events = [
        _event("mains_lost", "supply", "Mains", "Backup"),
        _event("backup_spent", "supply", "Backup", "Cut"),
        _event("mains_back", "supply", "Cut", "Mains"),
        _event("press", "stop", "Clear", "Pressed"),
        _event("clear", "stop", "Pressed", "Clear"),
    ]
    declared = []
    for cell in range(cells):
        lock, tool = f"lock_{cell}", f"tool_{cell}"
        resources += [_resource(lock, "Free Held"), _resource(tool, "Racked Mounted Worn")]
        events.append(_event(f"wear_{cell}", tool, "Mounted", "Worn"))
        safe = {"powered": "supply != Cut", "clear": "stop == Clear"}
        working = {"on_mains": "supply == Mains", "clear": "stop == Clear", "sharp": f"{tool} == Mounted"}
        for other in FAMILIES[family](cell, cells, rng):
            working[f"helped_by_{other}"] = f"tool_{other} == Mounted"
        if family == "choices":
            way = f"way_{cell}"
            resources.append(_resource(way, "Open Left Right", "{ Open -> Left Open -> Right }"))
            events += [_event(f"{side.lower()}_{cell}", way, "Open", side) for side in ("Left", "Right")]
            working["decided"] = f"{way} != Open"
        leaking = "on_mains" if leak and cell == cells // 2 else None
        declared += [
            _skill(f"mount_{cell}", lock, f"{tool} == Racked", safe, f"{tool} -> Mounted"),
            _skill(f"rack_{cell}", lock, f"{tool} == Mounted", safe, f"{tool} -> Racked"),
            _skill(
                f"grind_{cell}", lock, f"{tool} == Worn", {"powered": safe["powered"]}, f"{tool} -> Racked"
            ),
            _skill(f"work_{cell}", lock, None, working, "", leaking),
        ]
    if shuffle is not None:
        for section in (resources, events, declared):
            random.Random(shuffle).shuffle(section)
    return f"skillset {family}_{skills} {{\n{''.join(resources + events + declared)}}}\n"


def _resource(name: str, states: str, transitions: str = "all") -> str:
    initial = states.split()[0]
    return f"    resource {name} {{ state {{ {states} }} initial {initial} transition {transitions} }}\n"


def _event(name: str, resource: str, source: str, target: str) -> str:
    return f"    event {name} {{ guard {resource} == {source} effect {resource} -> {target} }}\n"


def _skill(
    name: str,
    lock: str,
    needs: str | None,
    invariants: dict[str, str],
    result: str,
    leaking: str | None = None,
) -> str:
    release = f"effect {lock} -> Free"
    preconditions = {"free": f"{lock} == Free", **({"ready": needs} if needs else {}), **invariants}
    lines = [
        *(f"precondition {label}: {guard}" for label, guard in preconditions.items()),
        f"start {lock} -> Held",
        *(
            f"invariant {label} {{ guard {guard} {'' if label == leaking else release} }}"
            for label, guard in invariants.items()
        ),
        f"interrupt {{ interrupting true {release} }}",
        f"success done {{ effect {{ {lock} -> Free {result} }} }}",
        f"failure gave_up {{ {release} }}",
    ]
    return f"    skill {name} {{\n" + "".join(f"        {line}\n" for line in lines) + "    }\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("skills", type=int)
    parser.add_argument("--leak", action="store_true")
    parser.add_argument("--shuffle", type=int, metavar="SEED")
    arguments = parser.parse_args()
    print(
        generate(arguments.family, arguments.skills, leak=arguments.leak, shuffle=arguments.shuffle), end=""
    )


if __name__ == "__main__":
    main()
