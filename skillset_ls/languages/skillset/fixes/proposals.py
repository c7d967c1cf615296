"""Which remedies to try for a finding, the least invasive first."""

from collections.abc import Iterator, Sequence

from skillset_ls.languages.skillset.causes.faults import IllegalMove, Leak, Lockup, NoEnding, OneWay
from skillset_ls.languages.skillset.checks.confirmation import refused_move
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, MissedStop, NeverEntered, NeverFires
from skillset_ls.languages.skillset.checks.draft import Draft, Risk
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.fixes.additions import Remedy
from skillset_ls.languages.skillset.fixes.missed_stops import missed_stop_remedies
from skillset_ls.languages.skillset.fixes.new_moves import (
    achieving_remedies,
    entering_remedies,
    returning_remedies,
    transition_remedy,
)
from skillset_ls.languages.skillset.fixes.preconditions import exclusion_remedies, invariant_remedies
from skillset_ls.languages.skillset.fixes.releases import (
    interrupt_remedies,
    leak_remedies,
    release_with_transition,
)
from skillset_ls.languages.skillset.rules import INVARIANT_FAILS_AT_START, MISSING_INTERRUPT


def remedies(diagnosis: Diagnosis, others: Sequence[Diagnosis], exploration: Exploration) -> list[Remedy]:
    proposed = dict.fromkeys(_proposed(diagnosis, others, exploration))
    return sorted((remedy for remedy in proposed if remedy.additions), key=lambda r: r.changes_design)


def _proposed(
    diagnosis: Diagnosis, others: Sequence[Diagnosis], exploration: Exploration
) -> Iterator[Remedy]:
    match diagnosis.cause:
        case Lockup() as lockup:
            yield from _for_lockup(lockup, others, exploration)
        case NeverFires(obstacles=obstacles):
            for obstacle in obstacles:
                if obstacle.kind == "unset":
                    yield from _for_unset(obstacle.resource, obstacle.states, exploration)
                elif effect := obstacle.conditions[0].effect:
                    yield transition_remedy(effect.resource, obstacle.states, effect.state, exploration)
        case NeverEntered(state):
            yield from _for_unset(state.resource, (state.state,), exploration)
        case MissedStop() as missed:
            yield from missed_stop_remedies(missed, exploration)
        case Risk() as risk:
            yield from _for_risk(risk, exploration)
        case Draft(rule, clause=clause) if rule == MISSING_INTERRUPT:
            yield from interrupt_remedies(clause.skill, exploration)


def _for_lockup(lockup: Lockup, others: Sequence[Diagnosis], exploration: Exploration) -> Iterator[Remedy]:
    match lockup.fault:
        case Leak() as leak:
            faults = [other.cause.fault for other in others if isinstance(other.cause, Lockup)]
            yield from leak_remedies(
                leak, [fault for fault in faults if isinstance(fault, Leak)], exploration
            )
        case OneWay(resource):
            for setter in dict.fromkeys(witness.setter for witness in lockup.witnesses):
                if setter and setter.kind == "start":
                    yield from release_with_transition(setter.skill, resource, exploration)
            yield from returning_remedies(resource, lockup.stuck, exploration)
        case IllegalMove(clause, resource, target):
            moves = (witness.fault for witness in lockup.witnesses)
            sources = {state for move in moves if isinstance(move, IllegalMove) for state in move.sources}
            if lockup.endless:
                yield from exclusion_remedies(clause, resource, sources, exploration)
            yield transition_remedy(resource, sources, target, exploration)
        case NoEnding(skill):
            yield from interrupt_remedies(skill, exploration)


def _for_unset(name: str, states: tuple[str, ...], exploration: Exploration) -> Iterator[Remedy]:
    resource, entered = exploration.resources[name], exploration.entered[name]
    for target in dict.fromkeys(state for _, state in exploration.writers[name] if state in states):
        if not any(resource.allows(source, target) for source in entered):
            yield transition_remedy(name, entered, target, exploration)
    yield from achieving_remedies(name, states, exploration)
    yield from entering_remedies(name, states, exploration)


def _for_risk(risk: Risk, exploration: Exploration) -> Iterator[Remedy]:
    if risk.rule == INVARIANT_FAILS_AT_START:
        yield from invariant_remedies(risk.clause, exploration)
        return
    effect, sources = refused_move(risk, exploration)
    yield from exclusion_remedies(risk.clause, effect.resource, sources, exploration)
    yield transition_remedy(effect.resource, sources, effect.state, exploration)
