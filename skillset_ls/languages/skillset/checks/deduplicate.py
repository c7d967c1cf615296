"""One cause should be one finding. Drops, lowers or folds in those that only repeat another."""

from dataclasses import replace

from skillset_ls.diagnostics.findings import Related
from skillset_ls.diagnostics.rules import DEAD_TRANSITION
from skillset_ls.languages.skillset.causes.faults import IllegalMove, Leak, Lockup
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, NeverFires
from skillset_ls.languages.skillset.checks.draft import Draft
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.phrases import skill_list
from skillset_ls.languages.skillset.rules import (
    EFFECT_CAN_FAIL,
    GUARD_ALWAYS_TRUE,
    GUARD_NEVER_TRUE,
    INVARIANT_FAILS_AT_START,
    MISSING_INTERRUPT,
    UNREACHABLE_SKILL,
)
from skillset_ls.petri.formula import variables_of
from skillset_ls.petri.value_ranges import may_be


def deduplicated(
    diagnoses: list[Diagnosis], exploration: Exploration, locations: Locations
) -> list[Diagnosis]:
    drafts = [(d.cause, d.finding) for d in diagnoses if isinstance(d.cause, Draft)]
    constant = {draft.clause for draft, _ in drafts if draft.rule in (GUARD_NEVER_TRUE, GUARD_ALWAYS_TRUE)}
    stopped_at_once = {
        draft.clause.skill for draft, f in drafts if f.rule == INVARIANT_FAILS_AT_START and f.severity.fails
    }
    lockups = [d.cause for d in diagnoses if isinstance(d.cause, Lockup)]
    illegal = {
        (clause, lockup.fault.resource)
        for lockup in lockups
        if isinstance(lockup.fault, IllegalMove)
        for clause in lockup.clauses_lacking_the_move
    }
    leaking = {lockup.fault.clause for lockup in lockups if isinstance(lockup.fault, Leak)}
    kept = []
    for diagnosis in diagnoses:
        finding, cause = diagnosis.finding, diagnosis.cause
        if finding.rule == DEAD_TRANSITION and isinstance(cause, NeverFires):
            if (
                (cause.steps[0] in constant and not finding.trace)
                or set(cause.steps) <= {clause for clause, _ in illegal}
                or (not cause.obstacles and cause.steps[0].skill in stopped_at_once)
            ):
                continue
        elif isinstance(cause, Draft):
            if cause.rule == MISSING_INTERRUPT and Clause("interrupt", cause.clause.skill) in leaking:
                continue
            if cause.rule == EFFECT_CAN_FAIL and (cause.clause, cause.resource) in illegal:
                diagnosis = replace(diagnosis, finding=finding.with_severity(finding.rule.severity))
        kept.append(diagnosis)
    for leak in [d for d in kept if isinstance(d.cause, Lockup) and isinstance(d.cause.fault, Leak)]:
        followers = [
            d for d in kept if d.finding.rule == UNREACHABLE_SKILL and _follows_from(d, leak, exploration)
        ]
        if followers:
            steps = (step for d in followers if isinstance(d.cause, NeverFires) for step in d.cause.steps)
            merged = _with_consequence(leak, list(dict.fromkeys(step.skill for step in steps)), locations)
            kept = [merged if d is leak else d for d in kept if all(d is not other for other in followers)]
    return kept


def _follows_from(unreachable: Diagnosis, leak: Diagnosis, exploration: Exploration) -> bool:
    """Whether, after the leak, the skills would lack nothing but the leaked resource."""
    if not (isinstance(unreachable.cause, NeverFires) and isinstance(leak.cause, Lockup)):
        return False
    fault, obstacle = leak.cause.fault, next(iter(unreachable.cause.obstacles), None)
    if not (isinstance(fault, Leak) and obstacle and obstacle.kind == "apart"):
        return False
    future = exploration.futures.of(leak.cause.witnesses[0].path.end)
    false = [c.formula for c in obstacle.conditions if not may_be(True, c.formula, future)]
    return bool(false) and all(variables_of(formula) == (fault.resource,) for formula in false)


def _with_consequence(leak: Diagnosis, skills: list[str], locations: Locations) -> Diagnosis:
    notes = tuple(Related(f"{skill} can never run.", locations.skill(skill)) for skill in skills)

    also = f"It also keeps {skill_list(skills)} from ever running."
    gravest, *milder = (
        replace(finding, message=f"{problem} {also} {remedy}", related=finding.related + notes)
        for finding, (problem, remedy) in zip((leak.finding, *leak.milder), leak.sentences, strict=True)
    )
    return replace(leak, finding=gravest, milder=tuple(milder))
