"""One missing transition is one finding: the gravest, with the clauses of the others as related places."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from skillset_ls.diagnostics.findings import Related
from skillset_ls.diagnostics.rules import DEAD_TRANSITION, Severity
from skillset_ls.languages.skillset.causes.faults import IllegalMove, Lockup
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, NeverFires
from skillset_ls.languages.skillset.checks.draft import Risk
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.phrases import named
from skillset_ls.text.english import capitalised

Transition = tuple[str, str, str]
"""A resource, a source and a target."""


def missing_transitions(diagnosis: Diagnosis) -> set[Transition]:
    """Empty unless they are the finding's only cause."""
    match diagnosis.cause:
        case Lockup(witnesses=witnesses, fault=IllegalMove()):
            moves = (witness.fault for witness in witnesses if isinstance(witness.fault, IllegalMove))
            return {(move.resource, source, move.target) for move in moves for source in move.sources}
        case NeverFires(obstacles=(obstacle,)) if effect := obstacle.conditions[0].effect:
            states = obstacle.states if obstacle.kind == "illegal" else ()
            return {(effect.resource, source, effect.state) for source in states}
        case Risk(resource=resource, refused=refused):
            return {(resource, source, target) for source, target in refused}
    return set()


def folded_by_transition(diagnoses: Sequence[Diagnosis], locations: Locations) -> list[Diagnosis]:
    """They are those that are shown, so that an `@allow` on one clause does not hide the others."""
    missing = {index: found for index, d in enumerate(diagnoses) if (found := missing_transitions(d))}

    def rank(index: int) -> tuple[int, bool, bool, bool, int]:
        finding, cause = diagnoses[index].finding, diagnoses[index].cause
        mildness = not isinstance(cause, Lockup), isinstance(cause, Risk), finding.rule == DEAD_TRANSITION
        return list(Severity).index(finding.severity), *mildness, -len(missing[index])

    followers: dict[int, list[Diagnosis]] = {}
    for index in sorted(missing, key=rank):
        lead = next((lead for lead in followers if missing[index] <= missing[lead]), None)
        if lead is None or isinstance(diagnoses[index].cause, Lockup):
            followers[index] = []
        else:
            followers[lead].append(diagnoses[index])
    folded = []
    for index, diagnosis in enumerate(diagnoses):
        if index not in missing:
            folded.append(diagnosis)
        elif index in followers:
            folded.append(_with_followers(diagnosis, followers[index], locations))
            # A dead clause is marked on its name, so a hint still points at the effect that kills it.
            risks = [each for each in followers[index] if isinstance(each.cause, Risk)]
            for risk in risks[:1] if diagnosis.finding.rule == DEAD_TRANSITION else ():
                folded.append(replace(risk, finding=risk.finding.with_severity(Severity.HINT)))
    return folded


def _with_followers(lead: Diagnosis, followers: Sequence[Diagnosis], locations: Locations) -> Diagnosis:
    told = set(_clauses(lead))
    related = []
    for follower in followers:
        for clause in (clause for clause in _clauses(follower) if clause not in told):
            told.add(clause)
            related.append(_note(clause, follower, locations))
    return replace(lead, finding=replace(lead.finding, related=(*lead.finding.related, *related)))


def _clauses(diagnosis: Diagnosis) -> Iterator[Clause]:
    match diagnosis.cause:
        case Lockup() as lockup:
            yield from lockup.clauses_lacking_the_move
        case NeverFires(steps=steps):
            yield from steps
        case Risk(clause=clause):
            yield clause


def _note(clause: Clause, follower: Diagnosis, locations: Locations) -> Related:
    if isinstance(follower.cause, Risk):
        return Related(f"{capitalised(named(clause))} needs that transition too.", follower.finding.span)
    if clause.kind == "start":
        return Related(f"Without it, {clause.skill} can never run.", locations.skill(clause.skill))
    return Related(f"Without it, {named(clause)} never fires.", locations.clause(clause), shares_fault=True)
