"""Finds the fewest conditions that never hold together in a set of states."""

from collections.abc import Callable, Iterable, Iterator

from skillset_ls.engine.symbolic.diagrams import Key, States
from skillset_ls.engine.symbolic.encoding import Encoding
from skillset_ls.petri.formula import And, Formula


def minimal_conflicts(
    encoding: Encoding, states: States, conditions: Iterable[Key], formula: Callable[[Key], Formula]
) -> Iterator[list[Key]]:
    """No two conflicts share a condition. Those of a single condition come first."""

    def conflict(chosen: list[Key]) -> bool:
        encoding.spend()
        return not states & encoding.where(And(tuple(map(formula, chosen))))

    def least(given: list[Key], candidates: list[Key]) -> list[Key]:
        """A minimal part of `candidates` that conflicts with `given`, found by halving (QuickXplain)."""
        if given and conflict(given):
            return []
        if len(candidates) == 1:
            return candidates
        first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        from_second = least(given + first, second)
        return least(given + from_second, first) + from_second

    remaining = []
    for condition in conditions:
        if conflict([condition]):
            yield [condition]
        else:
            remaining.append(condition)
    while remaining and conflict(remaining):
        yield (core := least([], remaining))
        remaining = [condition for condition in remaining if condition not in core]
