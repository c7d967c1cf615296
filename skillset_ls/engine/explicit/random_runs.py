"""Random runs. They are seeded, and no verdict rests on them."""

import random
from collections.abc import Callable

from skillset_ls.budget import Budget
from skillset_ls.petri.firing import FiringRule, Firings, Marking, TokenGame

_RUNS = 12
_LONGEST_RUN = 3000
_MOST_WORK = 150_000
_LONGEST_BURST = 1 << 20


def token_guesses(game: TokenGame, budget: Budget) -> list[int]:
    """The most tokens seen in each place. Half of the runs fire in bursts, to find the extremes."""
    chance, most = random.Random(0), list(game.initial)
    length = min(400, max(20, _MOST_WORK // (_RUNS * (len(game.rules) + 1))))
    can_burst = not any(rule.above for rule in game.rules)
    for run in range(_RUNS):
        marking = game.initial
        for _ in range(length):
            budget.spend()
            if not (enabled := game.enabled(marking)):
                break
            rule = game.rules[chance.choice(enabled)]
            marking = rule.fired(marking, _longest_burst(rule, marking) if run % 2 and can_burst else 1)
            for place, _ in rule.changes:
                most[place] = max(most[place], marking[place])
    return most


def run_into(game: TokenGame, is_goal: Callable[[Marking], bool], budget: Budget) -> Firings | None:
    """The shortest of a few random runs that stop at a goal, with their detours cut out."""
    chance, found = random.Random(0), []
    for _ in range(_RUNS):
        marking = game.initial
        path: list[int] = []
        lengths = {marking: 0}
        for _ in range(_LONGEST_RUN):
            budget.spend()
            if not (enabled := game.enabled(marking)):
                break
            path.append(chance.choice(enabled))
            marking = game.rules[path[-1]].fired(marking)
            del path[lengths.setdefault(marking, len(path)) :]
            while len(lengths) > len(path) + 1:
                lengths.popitem()
        if is_goal(marking):
            found.append(game.named(path))
    return min(found, key=len, default=None)


def _longest_burst(rule: FiringRule, marking: Marking) -> int:
    needs = dict(rule.needs)
    times = [(marking[place] - needs[place]) // -delta + 1 for place, delta in rule.changes if delta < 0]
    return 1 if rule.bans else min(_LONGEST_BURST, *times) if times else 1
