"""Makes one search check a net that the other would win."""

import math

import pytest

from skillset_ls.engine.explicit import listing
from skillset_ls.engine.markings import early_verdicts, race
from skillset_ls.engine.symbolic.counters import search as counter_search
from skillset_ls.engine.symbolic.counters import space as counter_space
from skillset_ls.engine.symbolic.markings import race as orders
from skillset_ls.engine.symbolic.markings import space

SINGLE_ENGINES = ("listed", "diagrams", "diagrams without rings", "counters", "counters without rings")
ENGINES = (*SINGLE_ENGINES, "both")


def use_engine(patch: pytest.MonkeyPatch, engine: str):
    if engine == "listed":
        return
    patch.setattr(race, "_HEAD_START", 0)
    patch.setattr(early_verdicts, "_FIRST_WORK", 1000)
    patch.setattr(orders, "_SHUFFLES", 0)
    if engine == "both":
        patch.setattr("skillset_ls.engine.effort._TURN", 50)
        return
    patch.setattr(listing, "_MEMORY_SHARE", 0)
    if engine.startswith("counters"):
        patch.setattr(race, "_LARGE_COUNT", 0)
        patch.setattr(race, "_COUNTING_HEAD_START", math.inf)
        patch.setattr(counter_search, "_MOST_WIDTH", 7)
        for module in (counter_search, counter_space):
            patch.setattr(module, "LARGE_BITS", 3)
    if engine == "counters without rings":
        patch.setattr(counter_space, "_MOST_RING_WORK", 0)
        patch.setattr(counter_space, "_SWEEPS_WITHOUT_LOOPS", 0)
        patch.setattr(race, "_MOST_BOUNDS_WORK", 0)
        patch.setattr(counter_search, "_FIRST_SLICE", 1000)
        patch.setattr(counter_search, "token_guesses", lambda game, _: list(game.initial))
    if engine == "diagrams without rings":
        # Wrong guesses, lost races and long traces must not change a verdict.
        patch.setattr(space, "_MOST_RING_WORK", 0)
        patch.setattr(orders, "_FIRST_SLICE", 100)
        patch.setattr(race, "_MOST_BOUNDS_WORK", 0)
        patch.setattr(race, "_FIRST_PUMP_SEARCH", 1)
        patch.setattr(race, "token_guesses", lambda game, _: game.initial)
