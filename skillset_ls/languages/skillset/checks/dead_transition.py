"""`dead-transition`: an event, or a clause of a skill that runs, that never fires."""

from collections.abc import Hashable, Iterator

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import DEAD_TRANSITION, Severity
from skillset_ls.languages.skillset.causes.conditions import Obstacle, obstacles
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, NeverFires
from skillset_ls.languages.skillset.checks.obstacle_text import evidence, span_of, trace_to, why
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.phrases import named, shown
from skillset_ls.petri.formula import Not
from skillset_ls.text.english import capitalised

_NEVER_FAILING = "invariants and preconditions that never fail"


def dead_transitions(exploration: Exploration, locations: Locations) -> Iterator[Diagnosis]:
    running = {"", *exploration.reachable_skills}
    dead = exploration.dead_steps
    # Endings often die together: they share their skill's invariants, or lack the same transition.
    groups: dict[Hashable, tuple[tuple[Obstacle, ...], list[Clause]]] = {}
    for id, action in exploration.actions.items():
        clause = action.clause
        if id in dead and clause.skill in running:
            found = tuple(obstacles(exploration, clause))
            if clause.kind == "invariant" and not found and exploration.is_runtime:
                continue  # It does break, but is always mended before the robot looks at it.
            is_ending = action.stops_skill and clause.kind != "invariant"
            key = (clause.skill, tuple(map(_reason, found))) if is_ending else id
            groups.setdefault(key, (found, []))[1].append(clause)
    for found, clauses in groups.values():
        yield Diagnosis(_finding(clauses, found, exploration, locations), NeverFires(tuple(clauses), found))


def _reason(obstacle: Obstacle) -> Hashable:
    return (obstacle.conditions[0].effect, obstacle.states) if obstacle.kind == "illegal" else obstacle


def _finding(
    clauses: list[Clause], found: tuple[Obstacle, ...], exploration: Exploration, locations: Locations
) -> Finding:
    clause, *others = clauses
    check = clause.kind in ("precondition", "invariant")
    span = locations.clause(clause)
    title = capitalised(named(clause))
    related = [
        Related(f"{capitalised(named(c))} never fires either.", locations.clause(c), shares_fault=True)
        for c in others
    ]
    if not found and not check:
        message = (
            f"{title} never fires{_nor(others)}: a broken invariant always stops {clause.skill} first. "
            "Check what its start does to the invariants."
        )
        return Finding(DEAD_TRANSITION, message, span, tuple(related), subject=clause.id)
    if check and all(obstacle.kind != "illegal" for obstacle in found):
        holds = shown(Not(exploration.actions[clause.id].guard))
        when = f"while {clause.skill} runs" if clause.kind == "invariant" else f"when {clause.skill} is idle"
        message = f"{title} never fails: '{holds}' always holds {when}."
        hint = Finding(DEAD_TRANSITION, message, span, subject=clause.id, group=_NEVER_FAILING)
        return hint.with_severity(Severity.HINT)
    for obstacle in found:
        if obstacle is not found[0]:
            reason = f"Also, {why(obstacle, clause, exploration)}"
            related.append(Related(reason, span_of(obstacle.conditions[0], locations)))
        related += (item for item in evidence(obstacle, exploration, locations) if item.span != span)
    return Finding(
        DEAD_TRANSITION,
        f"{title} never fires{_nor(others)}: {why(found[0], clause, exploration)}",
        span,
        tuple(related),
        trace_to(found[0], clause, exploration, locations),
        subject=clause.id,
        severity_override=Severity.HINT if check else Severity.WARNING,
    )


def _nor(others: list[Clause]) -> str:
    if not others:
        return ""
    return f", nor does {named(others[0])}" if len(others) == 1 else f", nor do {len(others)} more endings"
