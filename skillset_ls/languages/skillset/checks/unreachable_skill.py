"""`unreachable-skill`: one finding for each cause, shared by the skills that it keeps from running."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.languages.skillset.causes.conditions import Obstacle, obstacles
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, NeverFires
from skillset_ls.languages.skillset.checks.obstacle_text import (
    evidence,
    setters_of,
    span_of,
    trace_to,
    why,
    why_unset,
)
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.phrases import shown, skill_list
from skillset_ls.languages.skillset.rules import UNREACHABLE_SKILL


@dataclass(slots=True, eq=False)
class _Cause:
    subject: str
    direct: dict[str, Obstacle] = field(default_factory=dict)
    indirect: dict[str, Obstacle] = field(default_factory=dict)
    """Skills that wait for a state which only skills stopped by this cause would set."""


def unreachable_skills(exploration: Exploration, locations: Locations) -> Iterator[Diagnosis]:
    causes: dict[str, _Cause] = {}
    for skill in exploration.unreachable_skills:
        if Clause("start", skill).id in exploration.live_steps:
            yield _stopped_at_once(skill, exploration, locations)
        for obstacle in obstacles(exploration, Clause("start", skill)):
            subject = _overlapping(obstacle, causes) or _subject(obstacle)
            causes.setdefault(subject, _Cause(subject)).direct.setdefault(skill, obstacle)
    for cause in _roots(list(causes.values()), exploration):
        yield _diagnosis(cause, exploration, locations)


def _stopped_at_once(skill: str, exploration: Exploration, locations: Locations) -> Diagnosis:
    """Only under the runtime semantics, where nobody sees a skill that ends in the step that starts it."""
    start = Clause("start", skill)
    finding = Finding(
        UNREACHABLE_SKILL,
        f"{skill} can never run: whenever it starts, a broken invariant stops it in the same step. "
        "Check its invariants against its start.",
        locations.skill(skill),
        trace=trace_of(exploration.path_through(start, exploration.enabled(start)), exploration, locations),
        subject=f"stopped:{skill}",
    )
    return Diagnosis(finding, NeverFires((start,), ()))


def _overlapping(obstacle: Obstacle, causes: dict[str, _Cause]) -> str | None:
    """The cause, if any, of skills that wait for one of the same states."""
    for subject, cause in causes.items() if obstacle.kind == "unset" else ():
        for other in cause.direct.values():
            if (
                other.kind == "unset"
                and other.resource == obstacle.resource
                and {*other.states} & {*obstacle.states}
            ):
                return subject
    return None


def _subject(obstacle: Obstacle) -> str:
    if obstacle.kind == "unset":
        return f"unset:{obstacle.resource}:{obstacle.states[0]}"
    parts = (
        f"{c.effect.resource} -> {c.effect.state}" if c.effect else shown(c.formula)
        for c in obstacle.conditions
    )
    return f"{obstacle.kind}:{';'.join(sorted(parts))}"


def _roots(causes: list[_Cause], exploration: Exploration) -> list[_Cause]:
    """Folds each cause that only follows from another into it. In a cycle, the first cause is the root."""
    waits_for = {cause: _awaited_skills(cause, exploration) for cause in causes}
    root_of = {cause: cause for cause in causes if not waits_for[cause]}
    while open_causes := [cause for cause in causes if cause not in root_of]:
        unexplained = {skill for cause in open_causes for skill in cause.direct}
        follower, skill = next(
            (
                (cause, skill)
                for cause in open_causes
                for skill in waits_for[cause]
                if skill not in unexplained
            ),
            (open_causes[0], None),
        )
        root = next((root for cause, root in root_of.items() if skill in cause.direct), follower)
        root_of[follower] = root
        if root is not follower:
            root.indirect.update({s: o for s, o in follower.direct.items() if s not in root.direct})
    return [cause for cause in causes if root_of[cause] is cause]


def _awaited_skills(cause: _Cause, exploration: Exploration) -> list[str]:
    """The skills that would set what is missing, if there are some for each state and none of them runs."""
    awaited = []
    for obstacle in cause.direct.values():
        is_unset = obstacle.kind == "unset"
        setters = setters_of(obstacle.resource, obstacle.states, exploration) if is_unset else []
        skills = [setter.skill for setter in setters if setter.skill in exploration.unreachable_skills]
        if not skills:
            return []
        awaited += skills
    return awaited


def _diagnosis(cause: _Cause, exploration: Exploration, locations: Locations) -> Diagnosis:
    (first, obstacle), *_ = cause.direct.items()
    start = Clause("start", first)
    affected = {**cause.direct, **cause.indirect}
    reason = why(obstacle, start, exploration)
    if obstacle.kind == "unset":
        needed = {state for other in cause.direct.values() for state in other.states}
        resource = exploration.resources[obstacle.resource]
        obstacle = replace(obstacle, states=tuple(state for state in resource.states if state in needed))
        if len({other.conditions[0].formula for other in cause.direct.values()}) > 1:
            reason = why_unset(obstacle.resource, obstacle.states, exploration)
    span = span_of(obstacle.conditions[-1 if obstacle.kind in ("apart", "contradictory") else 0], locations)
    related = [
        Related(f"{skill} never runs: {_need(own)}.", span_of(own.conditions[0], locations))
        for skill, own in affected.items()
        if skill != first
    ]
    related += (item for item in evidence(obstacle, exploration, locations) if item.span != span)
    finding = Finding(
        UNREACHABLE_SKILL,
        f"{skill_list(affected)} can never run: {reason}",
        span,
        tuple(related),
        trace_to(obstacle, start, exploration, locations),
        subject=cause.subject,
    )
    return Diagnosis(finding, NeverFires(tuple(Clause("start", s) for s in affected), (obstacle,)))


def _need(obstacle: Obstacle) -> str:
    if effect := obstacle.conditions[0].effect:
        return f"'{effect.resource}' cannot move to {effect.state}"
    return "it needs " + " and ".join(f"'{shown(c.formula)}'" for c in obstacle.conditions)
