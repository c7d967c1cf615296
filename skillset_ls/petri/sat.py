"""Satisfiability of formulas over finite domains, and their solutions."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import count

from skillset_ls.petri.formula import Formula
from skillset_ls.petri.normal_form import ALWAYS, NEVER, Domains, Junction, joined, normalised

CONFLICT_LIMIT = 10_000
"""The limit for one solver call. Conflicts, unlike seconds, give the same answer on every machine."""

Box = Mapping[str, Sequence[str]]
"""Stands for every assignment that gives each variable one of these values."""

_Narrowing = dict[str, frozenset[str]]


class TooHard(Exception):
    """Its text names the limit that the solver reached."""


@dataclass(frozen=True, slots=True)
class Assumptions:
    """A conjunction of formulas. Its questions raise `TooHard` rather than take long."""

    domains: Domains
    _formula: Junction = ALWAYS

    def given(self, formula: Formula) -> "Assumptions":
        members = (self._formula, normalised(formula, self.domains))
        return Assumptions(self.domains, joined(True, members, self.domains))

    def allow(self, formula: Formula) -> bool:
        """Whether the formula can hold together with the assumptions."""
        return self.given(formula)._solved() is not None

    def witness(self, variables: Iterable[str]) -> dict[str, str] | None:
        """The values of `variables` in one solution, if there is any."""
        found = self._solved()
        if found is None:
            return None
        return {name: _within(self.domains[name], found.get(name))[0] for name in variables}

    def _solved(self) -> _Narrowing | None:
        found = _first_choices(self._formula, {})
        if found is not None or self._formula == NEVER:
            return found
        with closing(_Solver(self.domains)) as solver:
            return solver.model() if solver.solve([solver.encode(self._formula)]) else None


def solution_boxes(formula: Formula, domains: Domains) -> Iterator[Box]:
    """Lazily splits the solutions, over all of `domains`, into boxes that are disjoint and not empty.

    Their order follows from the formula and the order of `domains`, never from the solver's choices.
    """
    normal = normalised(formula, domains)
    if normal == NEVER:
        return
    literals = normal.literals if normal.is_and else {}
    box: Box = {name: _within(values, literals.get(name)) for name, values in domains.items()}
    if normal.is_and and not normal.nested:
        yield box
        return
    rest = Junction(True, {}, normal.nested) if normal.is_and else normal
    entangled = rest.variables
    order = [name for name in domains if name in entangled]
    with closing(_Solver(domains)) as solver:
        root = solver.encode(rest)
        for name in order:
            solver.require(name, box[name])
        prefixes: list[tuple[str, ...]] = [()]
        while prefixes:
            prefix = prefixes.pop()
            chosen = list(zip(order, prefix, strict=False))
            assumed = [solver.atom(name, value) for name, value in chosen]
            if not solver.solve([root, *assumed]):
                continue
            if len(prefix) == len(order) or not solver.solve([-root, *assumed]):
                yield {**box, **{name: (value,) for name, value in chosen}}
            else:
                prefixes += [(*prefix, value) for value in reversed(box[order[len(prefix)]])]


def _within(values: Sequence[str], allowed: frozenset[str] | None) -> Sequence[str]:
    return values if allowed is None else [value for value in values if value in allowed]


def _first_choices(formula: Junction, chosen: _Narrowing) -> _Narrowing | None:
    """Satisfies each disjunction by its first member that fits. With no backtracking, None proves nothing."""
    if not formula.is_and:
        for name, values in formula.literals.items():
            if common := values & chosen.get(name, values):
                return {**chosen, name: common}
        for part in formula.nested:
            if (found := _first_choices(part, chosen)) is not None:
                return found
        return None
    narrowed = dict(chosen)
    for name, values in formula.literals.items():
        narrowed[name] = values & chosen.get(name, values)
        if not narrowed[name]:
            return None
    for part in formula.nested:
        if (found := _first_choices(part, narrowed)) is None:
            return None
        narrowed = found
    return narrowed


class _Solver:
    """One Boolean for each value of a variable, and one for each junction (Tseitin's encoding)."""

    def __init__(self, domains: Domains) -> None:
        # Imported on use: most files never need it.
        from pysat.solvers import Minisat22

        self._solver = Minisat22()
        self._domains = domains
        self._fresh = count(1)
        self._atoms: dict[str, dict[str, int]] = {}
        self._literals: dict[tuple[str, frozenset[str]], int] = {}

    def close(self) -> None:
        self._solver.delete()

    def atom(self, variable: str, value: str) -> int:
        if variable not in self._atoms:
            self._atoms[variable] = {each: next(self._fresh) for each in self._domains[variable]}
            self._exactly_one(list(self._atoms[variable].values()))
        return self._atoms[variable][value]

    def require(self, variable: str, values: Iterable[str]) -> None:
        self._solver.add_clause([self.atom(variable, value) for value in values])

    def encode(self, formula: Junction) -> int:
        """A Boolean that is true exactly when the formula is."""
        members = [*map(self._literal, formula.literals.items()), *map(self.encode, formula.nested)]
        return -self._any([-member for member in members]) if formula.is_and else self._any(members)

    def solve(self, assumed: list[int]) -> bool:
        self._solver.conf_budget(CONFLICT_LIMIT)
        answer: bool | None = self._solver.solve_limited(assumptions=assumed)
        if answer is None:
            raise TooHard(f"the SAT solver's limit of {CONFLICT_LIMIT:,} conflicts")
        return answer

    def model(self) -> _Narrowing:
        true = set(self._solver.get_model())
        return {
            variable: frozenset(value for value, atom in atoms.items() if atom in true)
            for variable, atoms in self._atoms.items()
        }

    def _literal(self, literal: tuple[str, frozenset[str]]) -> int:
        if literal not in self._literals:
            variable, values = literal
            # Sorted, since the order of a set differs from run to run, and witnesses must not.
            self._literals[literal] = self._any([self.atom(variable, value) for value in sorted(values)])
        return self._literals[literal]

    def _any(self, members: list[int]) -> int:
        if len(members) == 1:
            return members[0]
        gate = next(self._fresh)
        self._solver.append_formula([[-gate, *members], *([gate, -member] for member in members)])
        return gate

    def _exactly_one(self, atoms: list[int]) -> None:
        """A ladder, since forbidding each pair would be quadratic."""
        self._solver.add_clause(atoms)
        earlier = atoms[0]
        for atom in atoms[1:]:
            self._solver.add_clause([-earlier, -atom])
            earlier = self._any([earlier, atom])
