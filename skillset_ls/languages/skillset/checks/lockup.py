"""`deadlock`, `dead-skillset`, `endless-skill` and `blocked-skill`: one finding for each cause.

A cause with several consequences takes the gravest code, and its message names them all.
"""

from collections.abc import Iterator
from typing import NamedTuple

from skillset_ls.backports import assert_never
from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import DEADLOCK, Rule
from skillset_ls.languages.skillset.causes.faults import (
    IllegalMove,
    Leak,
    Lockup,
    NeverStarts,
    NoEnding,
    NoReturn,
    OneWay,
    Witness,
)
from skillset_ls.languages.skillset.causes.lockups import find_lockups
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.checks.obstacle_text import transitions_note
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.phrases import happening, named, skill_list, state_list
from skillset_ls.languages.skillset.rules import BLOCKED_SKILL, DEAD_SKILLSET, ENDLESS_SKILL
from skillset_ls.petri.value_ranges import may_be
from skillset_ls.text.english import capitalised
from skillset_ls.text.spans import Span


class _Account(NamedTuple):
    span: Span
    subject: str
    cause: str
    """The start of a sentence that goes on with `, and <consequences>`."""
    remedy: str
    related: tuple[Related, ...] = ()


def lockups(exploration: Exploration, locations: Locations) -> Iterator[Diagnosis]:
    return (lockup_diagnosis(lockup, exploration, locations) for lockup in find_lockups(exploration))


def lockup_diagnosis(lockup: Lockup, exploration: Exploration, locations: Locations) -> Diagnosis:
    views = _applicable_rules(lockup, exploration)
    findings, sentences = zip(*(_finding(*v, lockup, exploration, locations) for v in views), strict=True)
    home = locations.resource(lockup.fault.resource) if isinstance(lockup.fault, OneWay) else None
    return Diagnosis(findings[0], lockup, home, findings[1:], sentences)


def _finding(
    rule: Rule, shown: Witness, lockup: Lockup, exploration: Exploration, locations: Locations
) -> tuple[Finding, tuple[str, str]]:
    account = _account(lockup, shown, exploration, locations)
    sentences = f"{account.cause}, and {_consequences(lockup, shown, exploration)}.", account.remedy
    related = (*account.related, *_affected(lockup, exploration, locations))
    trace = trace_of(shown.path, exploration, locations)
    return Finding(
        rule, " ".join(sentences), account.span, related, trace, subject=account.subject
    ), sentences


def _applicable_rules(lockup: Lockup, exploration: Exploration) -> Iterator[tuple[Rule, Witness]]:
    """Each code that applies, the gravest first, with the path that shows it."""
    if lockup.deadlock:
        yield DEADLOCK, lockup.deadlock
    if lockup.deadset:
        yield DEAD_SKILLSET, lockup.deadset
    if lockup.endless:
        yield ENDLESS_SKILL, next(iter(lockup.endless.values()))
    if lockup.blocked:
        # The shortest path that blocks a skill, and of those the one that blocks the most.
        counts = [(witness, len(_blocked_by(witness, lockup, exploration))) for witness in lockup.witnesses]
        yield BLOCKED_SKILL, max(counts, key=lambda c: (c[1] > 0, -len(c[0].path.steps), c[1]))[0]


def _blocked_by(shown: Witness, lockup: Lockup, exploration: Exploration) -> list[str]:
    end = exploration.space.only(shown.path.end)
    return [skill for skill, lost in lockup.lost.items() if lost & end]


def _consequences(lockup: Lockup, shown: Witness, exploration: Exploration) -> str:
    if isinstance(lockup.fault, NeverStarts):
        return "nothing can happen at all" if lockup.deadlock else "none ever runs"
    lost = set(_blocked_by(shown, lockup, exploration))
    certain = [skill for skill in exploration.skills if skill in lost]
    named_already = lost | lockup.endless.keys()
    possible = [skill for skill in exploration.skills if skill in lockup.blocked.keys() - named_already]
    parts = []
    if lockup.endless:
        parts.append(f"{skill_list(lockup.endless)} can never stop")
    if certain:
        parts.append(f"{skill_list(certain)} can never start again")
    if possible:
        parts.append(f"{skill_list(possible)} can be blocked for good")
    text = ", so ".join(parts) if len(parts) == 2 and lockup.endless else "; ".join(parts)
    if lockup.deadlock:
        worst = "the robot can end up where nothing can happen at all"
    elif lockup.deadset and len(certain) < len(exploration.skills):
        worst = "the robot can end up where no skill ever runs"
    elif lockup.deadset and len(certain) > 1:
        return f"{text}: no skill is left"
    else:
        return text
    return f"{text}. From there {worst}" if text else worst


def _account(lockup: Lockup, shown: Witness, exploration: Exploration, locations: Locations) -> _Account:
    match fault := shown.fault:
        case Leak(clause, resource, held) if exploration.is_implicit(clause):
            return _Account(
                locations.clause(clause),
                f"leak:{clause.id}:{resource}",
                f"If {happening(clause)}, '{resource}' stays {held}, since it has no interrupt block",
                f"Add an interrupt block that releases '{resource}'.",
            )
        case Leak(clause, resource, held):
            start = Clause("start", clause.skill)
            sets_it = resource in exploration.effects_of(clause)
            remedy = "Change this effect so that it" if sets_it else "Add an effect that"
            return _Account(
                locations.effect(clause, resource) if sets_it else locations.clause(clause),
                f"leak:{clause.id}:{resource}",
                f"If {happening(clause)}, '{resource}' stays {held}",
                f"{remedy} releases '{resource}'.",
                (Related(f"{clause.skill} takes '{resource}' here.", locations.effect(start, resource)),),
            )
        case OneWay():
            return _one_way(fault, lockup, shown, exploration, locations)
        case IllegalMove(clause, resource, target, refusing):
            sources = state_list(exploration.resources[resource], refusing)
            needing = (
                Related(f"{capitalised(named(other))} needs it too.", locations.effect(other, resource))
                for other in lockup.clauses_lacking_the_move
                if other != clause
            )
            return _Account(
                locations.effect(clause, resource),
                f"illegal:{resource}:{target}",
                f"'{resource}' has no transition from {sources} to {target}, which {named(clause)} needs",
                "Add the transition, or change the effect.",
                (transitions_note(resource, locations), *needing),
            )
        case NoEnding(skill):
            return _Account(
                locations.skill(skill),
                f"no-ending:{skill}",
                f"Skill {skill} has no success, failure or interrupt",
                "Add an ending.",
            )
        case NoReturn(clause):
            return _Account(
                locations.clause(clause),
                f"no-return:{clause.id}",
                f"There may be no way back once {happening(clause)}",
                "Add a way back, or guard this step more tightly.",
            )
        case NeverStarts():
            model = exploration.model
            cause = (
                f"No skill of '{model.name}' can start" if model.skills else f"'{model.name}' has no skill"
            )
            remedy = "Check the initial states and the events." if model.skills else "Add one."
            return _Account(locations.skillset(), "never-starts", cause, remedy)
        case _:
            assert_never(fault)


def _one_way(
    fault: OneWay, lockup: Lockup, shown: Witness, exploration: Exploration, locations: Locations
) -> _Account:
    name = fault.resource
    resource = exploration.resources[name]
    assert shown.setter is not None

    state = exploration.effects_of(shown.setter)[name]
    stays = "stays there" if len(shown.stuck) == 1 else f"stays {state_list(resource, shown.stuck)}"
    ways_out = any(
        resource.allows(a, b) for a in shown.stuck for b in resource.states if b not in shown.stuck
    )
    related = [
        Related(
            f"{capitalised(named(action.clause))} also sets '{name}' to {target}.",
            locations.effect(action.clause, name),
        )
        for action, target in exploration.writers[name]
        if target in lockup.stuck and action.clause != shown.setter and exploration.fires(action.clause)
    ]
    return _Account(
        locations.effect(shown.setter, name),
        f"one-way:{name}:{','.join(fault.ends)}",
        f"Once {named(shown.setter)} sets '{name}' to {state}, it {stays}",
        f"Add {'an' if ways_out else 'a transition and an'} effect that brings it back, "
        "or allow this finding if it is intended.",
        tuple(related),
    )


def _affected(lockup: Lockup, exploration: Exploration, locations: Locations) -> Iterator[Related]:
    for skill in exploration.skills:
        if skill in lockup.endless and not isinstance(lockup.fault, NoEnding):
            yield Related(f"{skill} can never stop.", locations.skill(skill))
        if witness := lockup.blocked.get(skill):
            yield _blocked_skill(skill, witness, exploration, locations)


def _blocked_skill(skill: str, witness: Witness, exploration: Exploration, locations: Locations) -> Related:
    """On the precondition that stays false: one on the fault's own resource, if there is one."""
    box = dict(exploration.entered)
    if (
        isinstance(witness.fault, Leak | OneWay | IllegalMove)
        and witness.path.end[witness.fault.resource] in witness.stuck
    ):
        box[witness.fault.resource] = witness.stuck
    preconditions = exploration.skills[skill].preconditions
    false = [p for p in preconditions if not may_be(True, p.guard, box)]
    if not false:
        future = exploration.futures.of(witness.path.end)
        false = [p for p in preconditions if not may_be(True, p.guard, future)]
    if not false:
        return Related(f"{skill} can never start again.", locations.skill(skill))
    clause = Clause("precondition", skill, false[0].name)
    return Related(f"{skill} can never start again: '{clause.name}' stays false.", locations.clause(clause))
