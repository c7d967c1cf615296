"""A quick lower bound on the number of a formula's solutions, for when listing them would be slow."""

from collections.abc import Hashable
from fractions import Fraction
from math import prod

from skillset_ls.petri.formula import Formula
from skillset_ls.petri.normal_form import ALWAYS, NEVER, Domains, Junction, joined, normalised

_EFFORT = 100_000
"""How many junctions the count may visit."""
_DEPTH = 200
"""How many variables to split on, which keeps the recursion safe."""


def fewest_solutions(formula: Formula, domains: Domains) -> int:
    """Exact unless the formula is very tangled: what there was no time for counts as nothing."""
    known: dict[Hashable, Fraction] = {}
    effort = _EFFORT

    def restricted(junction: Junction, name: str, value: str) -> Junction:
        nonlocal effort
        effort -= 1
        others = {other: values for other, values in junction.literals.items() if other != name}
        members = [Junction(junction.is_and, others, ())]
        members += [restricted(part, name, value) for part in junction.nested]
        if name in junction.literals:
            members.append(ALWAYS if value in junction.literals[name] else NEVER)
        return joined(junction.is_and, members, domains)

    def share(junction: Junction, depth: int) -> Fraction:
        if junction.size == 0:
            return Fraction(junction.is_and)
        if effort <= 0 or depth > _DEPTH:
            return Fraction(0)
        key = _key(junction)
        if key not in known:
            name = next(filter(junction.variables.__contains__, domains))
            shares = [share(restricted(junction, name, value), depth + 1) for value in domains[name]]
            known[key] = Fraction(sum(shares), len(shares))
        return known[key]

    return int(share(normalised(formula, domains), 0) * prod(map(len, domains.values())))


def _key(junction: Junction) -> Hashable:
    return junction.is_and, frozenset(junction.literals.items()), tuple(map(_key, junction.nested))
