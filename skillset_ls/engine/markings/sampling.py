"""Random runs, which guess how many tokens each place can hold."""

import random

from skillset_ls.engine.markings.game import Game, Marking, Rule
from skillset_ls.source.budget import Budget

_RUNS = 12
_MOST_WORK = 150_000
_LONGEST_BURST = 1 << 20


def token_guesses(game: Game, budget: Budget) -> dict[str, int]:
    """Only a guess, and the same each time. Half of the runs move tokens in heaps, to find the extremes."""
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


def _heap(rule: Rule, marking: Marking) -> int:
    needs = dict(rule.needs)
    times = [(marking[place] - needs[place]) // -delta + 1 for place, delta in rule.changes if delta < 0]
    return 1 if rule.bans else min(_LONGEST_BURST, *times) if times else 1
