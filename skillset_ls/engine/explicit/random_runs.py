"""Random runs. They are seeded, and no verdict rests on them."""

import random
from collections.abc import Callable, Iterator
from itertools import islice

from skillset_ls.budget import Budget
from skillset_ls.petri.firing import FiringRule, Firings, Marking, TokenGame

_RUNS = 12
_LONGEST_RUN = 3000
_MOST_WORK = 150_000
_LONGEST_BURST = 1 << 20


def token_guesses(game: TokenGame, budget: Budget) -> list[int]:
    """The most tokens seen in each place. Half of the runs fire in bursts, to find the extremes."""
    rng, most = random.Random(0), list(game.initial)
    length = min(400, max(20, _MOST_WORK // (_RUNS * (len(game.rules) + 1))))
    can_burst = not any(rule.above for rule in game.rules)
    for run in range(_RUNS):
        for transition, marking in islice(_run(game, rng, budget, can_burst and run % 2 == 1), length):
            for place, _ in game.rules[transition].changes:
                most[place] = max(most[place], marking[place])
    return most


def run_into(game: TokenGame, is_goal: Callable[[Marking], bool], budget: Budget) -> Firings | None:
    """The shortest of a few random runs that stop at a goal, with their detours cut out."""
    rng, found = random.Random(0), []
    for _ in range(_RUNS):
        marking = game.initial
        path: list[int] = []
        lengths = {marking: 0}
        for transition, marking in islice(_run(game, rng, budget, False), _LONGEST_RUN):
            path.append(transition)
            del path[lengths.setdefault(marking, len(path)) :]
            while len(lengths) > len(path) + 1:
                lengths.popitem()
        if is_goal(marking):
            found.append(game.named(path))
    return min(found, key=len, default=None)


def _run(game: TokenGame, rng: random.Random, budget: Budget, bursts: bool) -> Iterator[tuple[int, Marking]]:
    marking = game.initial
    while enabled := game.enabled(marking):
        budget.spend()
        rule = game.rules[transition := rng.choice(enabled)]
        marking = rule.fired(marking, _longest_burst(rule, marking) if bursts else 1)
        yield transition, marking


def _longest_burst(rule: FiringRule, marking: Marking) -> int:
    needs = dict(rule.needs)
    times = [(marking[place] - needs[place]) // -delta + 1 for place, delta in rule.changes if delta < 0]
    return 1 if rule.bans else min(_LONGEST_BURST, *times) if times else 1
