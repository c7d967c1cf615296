"""Makes one search check a net that the other would win."""

import pytest

from skillset_ls.engine.explicit import listing
from skillset_ls.engine.markings import early_verdicts, race
from skillset_ls.engine.symbolic.markings import race as orders
from skillset_ls.engine.symbolic.markings import space

ENGINES = ("listed", "diagrams", "diagrams without rings", "both")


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
    if engine == "diagrams without rings":
        # Wrong guesses, lost races and long traces must not change a verdict.
        patch.setattr(space, "_MOST_RING_WORK", 0)
        patch.setattr(orders, "_FIRST_SLICE", 100)
        patch.setattr(race, "_MOST_BOUNDS_WORK", 0)
        patch.setattr(race, "_FIRST_PUMP_SEARCH", 1)
        patch.setattr(race, "token_guesses", lambda game, _: game.initial)
