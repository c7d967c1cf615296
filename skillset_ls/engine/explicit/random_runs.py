"""Random runs. They are seeded. A verdict may rest on what they meet, but never on what they miss."""

import random
from collections import deque
from collections.abc import Iterator
from itertools import islice

from skillset_ls.budget import Budget
from skillset_ls.petri.firing import FiringRule, Marking, TokenGame

_RUNS = 12
_FIRST_WALK = 250
_MOST_WALK_CELLS = 10_000_000
"""The limit on the length of a run times the size of a marking."""
_MOST_WORK = 150_000
_LONGEST_BURST = 1 << 20


def token_guesses(game: TokenGame, budget: Budget) -> list[int]:
    """The most tokens seen in each place. Half of the runs fire in bursts, to find the extremes."""
    rng, most = random.Random(0), list(game.initial)
    length = min(400, max(20, _MOST_WORK // (_RUNS * (len(game.rules) + 1))))
    can_burst = not any(rule.above for rule in game.rules)
    for run in range(_RUNS):
        steps = _run(game, game.initial, rng, budget, bursts=can_burst and run % 2 == 1)
        for transition, marking in islice(steps, length):
            for place, _ in game.rules[transition].changes:
                most[place] = max(most[place], marking[place])
    return most


def walks(game: TokenGame, budget: Budget) -> Iterator[tuple[list[int], list[Marking]]]:
    """One run after another, longer when one was cut off: its transitions, and the marking after each."""
    rng, length = random.Random(0), _FIRST_WALK
    longest = max(_FIRST_WALK, _MOST_WALK_CELLS // (len(game.places) + 50))
    while True:
        budget.spend()
        steps = list(islice(_run(game, game.initial, rng, budget), length))
        length = min(2 * length, longest) if len(steps) == length else length
        yield [transition for transition, _ in steps], [marking for _, marking in steps]


def wander(game: TokenGame, marking: Marking, budget: Budget) -> Marking:
    """Where a run from the marking is after a while. It tends to have made the choices that are for good."""
    steps = deque(islice(_run(game, marking, random.Random(0), budget), _FIRST_WALK), maxlen=1)
    return steps[0][1] if steps else marking


def _run(
    game: TokenGame, marking: Marking, rng: random.Random, budget: Budget, *, bursts: bool = False
) -> Iterator[tuple[int, Marking]]:
    while enabled := game.enabled(marking):
        budget.spend()
        rule = game.rules[transition := rng.choice(enabled)]
        marking = rule.fired(marking, _longest_burst(rule, marking) if bursts else 1)
        yield transition, marking


def _longest_burst(rule: FiringRule, marking: Marking) -> int:
    needs = dict(rule.needs)
    times = [(marking[place] - needs[place]) // -delta + 1 for place, delta in rule.changes if delta < 0]
    return 1 if rule.bans else min(_LONGEST_BURST, *times) if times else 1
