"""Random runs. They are seeded, and no verdict rests on them."""

import random
from collections.abc import Callable

from skillset_ls.budget import Budget
from skillset_ls.engine.verdicts import Firings
from skillset_ls.petri.firing import FiringRule, Game, Marking

_RUNS = 12
_LONGEST_RUN = 3000
_MOST_WORK = 150_000
_LONGEST_BURST = 1 << 20


def token_guesses(game: Game, budget: Budget) -> dict[str, int]:
    """The most tokens in each place. Half of the runs move tokens in heaps, to find the extremes."""
    chance, most = random.Random(0), dict(game.initial)
    length = min(400, max(20, _MOST_WORK // (_RUNS * (len(game.rules) + 1))))
    for run in range(_RUNS):
        marking: Marking = game.initial
        for _ in range(length):
            budget.spend()
            if not (rules := game.enabled(marking)):
                break
            rule = chance.choice(rules)
            marking = rule.fired(marking, _heap(rule, marking) if run % 2 and not game.above else 1)
            most.update((place, marking[place]) for place, _ in rule.changes if marking[place] > most[place])
    return most


def run_into(game: Game, is_goal: Callable[[Marking], bool], budget: Budget) -> Firings | None:
    """The shortest of a few random runs that stop at a goal, with their detours cut out."""
    chance, found = random.Random(0), []
    for _ in range(_RUNS):
        marking: Marking = game.initial
        names: list[str] = []
        lengths = {tuple(marking.values()): 0}
        for _ in range(_LONGEST_RUN):
            budget.spend()
            if not (rules := game.enabled(marking)):
                break
            rule = chance.choice(rules)
            marking = rule.fired(marking)
            names.append(rule.name)
            del names[lengths.setdefault(tuple(marking.values()), len(names)) :]
            while len(lengths) > len(names) + 1:
                lengths.popitem()
        if is_goal(marking):
            found.append(tuple(names))
    return min(found, key=len, default=None)


def _heap(rule: FiringRule, marking: Marking) -> int:
    needs = dict(rule.needs)
    times = [(marking[place] - needs[place]) // -delta + 1 for place, delta in rule.changes if delta < 0]
    return 1 if rule.bans else min(_LONGEST_BURST, *times) if times else 1
