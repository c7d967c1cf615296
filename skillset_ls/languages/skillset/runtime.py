"""The net of what ONERA's generated manager does, which differs from SkiNet's.

After a start, or any step that applied an effect, the manager makes passes over the running skills in file
order, and stops each that has a broken invariant. Another pass follows only if the last stop applied an
effect. Here the stops are forced steps, and the states between them are not counted.

One pass is enough unless a stop breaks a skill that the pass has left behind. Only for such *chains* does the
net follow the loop. It has no cursor, which would tie every skill to every other. Each stop leaves a *mark*
on its own skill instead, and one step at the end of the pass reads the marks and clears them.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from skillset_ls.languages.skillset.actions import actions_of
from skillset_ls.languages.skillset.model import Clause, Resource, Skill, Skillset
from skillset_ls.languages.skillset.runtime_cases import Case, ending_cases, legal, stop_cases
from skillset_ls.languages.skillset.translate import IDLE, running, skill_variable, translate
from skillset_ls.petri.folded import FoldedNet, State, Step, Variable
from skillset_ls.petri.formula import And, Formula, Is, Not, Or, all_of, any_of, holds, variables_of
from skillset_ls.petri.stepping import enabled, fired, settled

LOOP = Clause("invariant")
"""Stands for the steps of the loop itself, which no clause of the text makes."""
GIVE_UP = "loop gives up"
"""The step that ends the last pass while an invariant is still broken."""
MISSED = "missed stop"
"""The variable that says so, until the next test. It follows from the others, and so adds no states."""
_NO, _YES = "no", "yes"
_UNMARKED, QUIET, _APPLIED = "unmarked", "no effect", "effect"


class Chain(NamedTuple):
    """The stop of one skill breaks an invariant of a skill that is declared before it."""

    breaker: str
    victim: str


def mark_of(skill: str) -> str:
    return f"mark {skill}"


def kept(skill: Skill) -> Formula:
    return all_of(invariant.guard for invariant in skill.invariants)


def is_broken(skill: Skill) -> Formula:
    return And((running(skill.name), Not(kept(skill))))


def possible_chains(model: Skillset) -> list[Chain]:
    """All that the text allows, whether or not they can happen."""
    readers: dict[str, list[str]] = defaultdict(list)
    chains: list[Chain] = []
    for skill in model.skills:
        written = dict.fromkeys(name for invariant in skill.invariants for name, _ in invariant.effects)
        chains += (Chain(skill.name, victim) for name in written for victim in readers[name])
        for name in variables_of(kept(skill)):
            readers[name].append(skill.name)
    return list(dict.fromkeys(chains))


class RuntimeNet:
    """It is exact as long as no chain happens but the given ones."""

    def __init__(self, model: Skillset, chains: Collection[Chain], skinet: FoldedNet | None = None) -> None:
        self._model = model
        self._resources = {resource.name: resource for resource in model.resources}
        self._breakers = {s.name: [c.breaker for c in chains if c.victim == s.name] for s in model.skills}
        self.victims = [skill for skill in model.skills if self._breakers[skill.name]]
        breakers = {chain.breaker for chain in chains}
        first = next((i for i, skill in enumerate(model.skills) if skill.name in breakers), len(model.skills))
        self.marked = [skill.name for skill in model.skills[first:] if skill.invariants]
        """The skills that can be the last to stop in a pass that has a chain."""
        self.cases: dict[str, Case] = {}
        """The case of each step that ends a skill. A clause's first case has the clause's own id."""
        skinet = skinet or translate(model)
        others = {a.clause.id for a in actions_of(model) if not a.stops_skill}
        steps = [step for step in skinet.steps if step.id in others]
        # A start always has an effect here: it sets its skill running.
        steps = [self._testing(step) if step.effects else step for step in steps]
        self.net = FoldedNet(
            model.name,
            (*skinet.variables, *self._loop_variables()),
            (*steps, *self._exits(), *self._loop_steps()),
        )

    def clause_of(self, step: Step) -> Clause | None:
        """None for an event, a start or a precondition, whose step has the id of its clause."""
        return self.cases[step.id].clause if step.id in self.cases else LOOP if step.forced else None

    def whole_steps(self, state: State) -> dict[str, State]:
        """Where each clause that can fire leads, by its id. The states are those of SkiNet's variables."""
        missed = any(holds(is_broken(skill), state) for skill in self.victims)
        start = {**self.net.initial, **state, MISSED: _YES if missed else _NO}
        steps: dict[str, State] = {}
        for step in enabled(self.net, start):
            end = settled(self.net, fired(step, start))
            steps[(self.clause_of(step) or step).id] = {name: end[name] for name in state}
        return steps

    def ordered(self, variables: Sequence[str]) -> list[str]:
        """Adds the loop's variables to a good order for SkiNet's."""
        marks = {skill_variable(skill): [mark_of(skill)] for skill in self.marked}
        rest = [each for name in variables for each in (name, *marks.get(name, ()))]
        return [MISSED, *rest] if self.victims else rest

    def stopped_last(self, skill: str, mark: str) -> Formula:
        later = self.marked[self.marked.index(skill) + 1 :]
        return And((Is(mark_of(skill), mark), *map(_unmarked, later)))

    def _loop_variables(self) -> Iterator[Variable]:
        if self.victims:
            yield Variable(MISSED, (_NO, _YES), _NO, ())
        for skill in self.marked:
            yield Variable(mark_of(skill), (_UNMARKED, QUIET, _APPLIED), _UNMARKED, (), is_transient=True)

    def _testing(self, step: Step) -> Step:
        return replace(step, effects=(*step.effects, (MISSED, _NO))) if self.victims else step

    def _exits(self) -> Iterator[Step]:
        counts = Counter[Clause]()
        for skill, earlier in _stop_order(self._model, self._resources):
            ready = (running(skill.name), *self._not_passed(skill))
            turn = And(tuple(Not(self._is_due(other)) for other in earlier))
            for case in (*ending_cases(skill, self._resources), *stop_cases(skill, self._resources)):
                clause = case.clause
                id = f"{clause.id}#{counts[clause]}" if counts[clause] else clause.id
                counts[clause] += 1
                self.cases[id] = case
                effects = [(name, state) for name, (state, _) in case.effects.items()]
                effects.append((skill_variable(skill.name), IDLE))
                if clause.kind != "invariant":
                    ending = Step(id, And((running(skill.name), case.condition)), tuple(effects), id)
                    yield self._testing(ending) if case.effects else ending
                    continue
                if skill.name in self.marked:
                    effects.append((mark_of(skill.name), _APPLIED if case.effects else QUIET))
                yield Step(id, And((*ready, case.condition, turn)), tuple(effects), id, forced=True)

    def _not_passed(self, skill: Skill) -> list[Formula]:
        breakers = self._breakers[skill.name]
        return [Is(MISSED, _NO), *map(_unmarked, breakers)] if breakers else []

    def _is_due(self, skill: Skill) -> Formula:
        return And((is_broken(skill), *self._not_passed(skill)))

    def _loop_steps(self) -> Iterator[Step]:
        if not self.victims:
            return
        nobody_due = Not(any_of(self._is_due(skill) for skill in self._model.skills if skill.invariants))
        pass_is_over = And((nobody_due, Not(all_of(map(_unmarked, self.marked)))))
        left_broken = any_of(map(is_broken, self.victims))
        missing = And((left_broken, self._last_was_quiet(self.marked)))
        cleared = tuple((mark_of(skill), _UNMARKED) for skill in self.marked)
        for id, guard, effects in (
            ("loop goes on", And((pass_is_over, Not(missing))), cleared),
            (GIVE_UP, And((pass_is_over, missing)), (*cleared, (MISSED, _YES))),
            ("missed skill ends", And((Is(MISSED, _YES), Not(left_broken))), ((MISSED, _NO),)),
        ):
            yield Step(id, guard, effects, id, forced=True)

    def _last_was_quiet(self, skills: Sequence[str]) -> Formula:
        """It splits the skills in halves, which keeps the formula small and shallow."""
        if len(skills) == 1:
            return Is(mark_of(skills[0]), QUIET)
        early, late = skills[: len(skills) // 2], skills[len(skills) // 2 :]
        return Or((self._last_was_quiet(late), And((*map(_unmarked, late), self._last_was_quiet(early)))))


def _unmarked(skill: str) -> Formula:
    return Is(mark_of(skill), _UNMARKED)


def _stop_order(model: Skillset, resources: Mapping[str, Resource]) -> Iterator[tuple[Skill, list[Skill]]]:
    """Each skill, with the earlier ones that must be stopped before it.

    File order only matters among skills whose stops, directly or through others, set what another's reads or
    sets differently. Leaving it out elsewhere gives the same outcome, and keeps guards local.
    """
    written: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    readers: dict[str, set[str]] = defaultdict(set)
    for skill in model.skills:
        for invariant in skill.invariants:
            for name in variables_of(And((invariant.guard, legal(invariant.effects, resources)))):
                readers[name].add(skill.name)
            for name, state in invariant.effects:
                written[name][state].add(skill.name)
    group = {skill.name: {skill.name} for skill in model.skills}
    for name, writers in written.items():
        if readers[name] or len(writers) > 1:
            tied = set[str]().union(*(group[skill] for skill in readers[name].union(*writers.values())))
            group.update(dict.fromkeys(tied, tied))
    for index, skill in enumerate(model.skills):
        yield skill, [other for other in model.skills[:index] if other.name in group[skill.name]]
