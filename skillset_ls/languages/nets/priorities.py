"""Closes a priority relation transitively."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from skillset_ls.languages.nets.problems import Problems
from skillset_ls.petri.net import Priority
from skillset_ls.text.english import listed, quoted
from skillset_ls.text.spans import Span

_MOST_WORK = 5_000_000


def closed_priorities(
    rules: Sequence[tuple[Priority, Span]], order: Sequence[str], problems: Problems
) -> tuple[Priority, ...]:
    """Transitions that outrank the same ones share an entry. Names keep their `order`."""
    # A rule is a node between its two sides, so the graph is no larger than the text.
    below: dict[str | int, list[str | int]] = {}
    for number, (rule, _) in enumerate(rules):
        below[number] = list(rule.lower)
        for name in rule.higher:
            below.setdefault(name, []).append(number)
    try:
        upwards = list(TopologicalSorter(below).static_order())
    except CycleError as error:
        cycle = error.args[1][1:]
        names = listed(quoted(node for node in cycle if isinstance(node, str)))
        last = max(node for node in cycle if isinstance(node, int))
        problems.malformed(f"The priorities form a circle through {names}.", rules[last][1])
        return ()
    outranked: dict[str | int, frozenset[str]] = {}
    work = 0
    for node in upwards:
        parts = [outranked[other] for other in below.get(node, ())]
        if isinstance(node, int):
            parts.append(frozenset(rules[node][0].lower))
        if len(parts) == 1:
            outranked[node] = parts[0]
            continue
        distinct = set(parts)
        work += sum(map(len, distinct))
        if work > _MOST_WORK:
            problems.refuse(f"Priorities that relate over {_MOST_WORK:,} pairs one by one", rules[0][1])
            return ()
        outranked[node] = frozenset().union(*distinct)
    groups: dict[frozenset[str], list[str]] = {}
    for name in order:
        if lower := outranked.get(name):
            groups.setdefault(lower, []).append(name)
    rank = {name: number for number, name in enumerate(order)}
    return tuple(
        Priority(tuple(higher), tuple(sorted(lower, key=rank.__getitem__)))
        for lower, higher in groups.items()
    )
