"""Bounds on places, from weighted sums of tokens that no firing raises."""

from collections.abc import Iterator

from skillset_ls.budget import Budget
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.invariants.farkas import semiflows

_MOST_CANDIDATES = 300


def place_rows(game: TokenGame) -> list[dict[int, int]]:
    """For each place, what each transition adds to it."""
    rows: list[dict[int, int]] = [{} for _ in game.places]
    for transition, rule in enumerate(game.rules):
        for place, change in rule.changes:
            rows[place][transition] = change
    return rows


def place_bounds(game: TokenGame, budget: Budget) -> Iterator[tuple[int, int]]:
    """Places with a bound each. A place may come several times, or never."""
    rows, unbounded = place_rows(game), set(range(len(game.places)))
    # Invariants come first. A row for what each transition loses then admits the sums that can also fall.
    for losses in ([], [{transition: 1} for transition in range(len(game.rules))]):
        for vector in semiflows(rows + losses, budget, _MOST_CANDIDATES).vectors if unbounded else ():
            weights = {place: weight for place, weight in vector.items() if place < len(rows)}
            total = sum(game.initial[place] * weight for place, weight in weights.items())
            unbounded -= weights.keys()
            yield from ((place, total // weight) for place, weight in weights.items())
