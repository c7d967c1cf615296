"""SkiNet's translation of a skillset into a Petri net (Pelletier et al. 2022, section 4)."""

from collections import Counter
from collections.abc import Mapping

from skillset_ls.languages.skillset.actions import Action, actions_of, move_allowed
from skillset_ls.languages.skillset.model import Resource, Skillset
from skillset_ls.petri.folded import Exit, FoldedNet, Step, Variable
from skillset_ls.petri.formula import And, Is

IDLE = "idle"
RUNNING = "running"


def skill_variable(skill: str) -> str:
    # A resource may have the same name as a skill.
    return f"skill {skill}"


def running(skill: str) -> Is:
    return Is(skill_variable(skill), RUNNING)


def idle(skill: str) -> Is:
    return Is(skill_variable(skill), IDLE)


def translate(skillset: Skillset, *, events: bool = True) -> FoldedNet:
    resources = {resource.name: resource for resource in skillset.resources}
    uses = Counter(state for resource in skillset.resources for state in resource.states)
    variables = [
        Variable(r.name, r.states, r.initial, tuple(f"{r.name}_{s}" if uses[s] > 1 else s for s in r.states))
        for r in skillset.resources
    ]
    variables += [
        Variable(skill_variable(skill.name), (IDLE, RUNNING), IDLE, (f"e_{skill.name}", f"i_{skill.name}"))
        for skill in skillset.skills
    ]
    steps = [
        _step(action, resources) for action in actions_of(skillset) if events or action.clause.kind != "event"
    ]
    return FoldedNet(skillset.name, tuple(variables), tuple(steps))


def _step(action: Action, resources: Mapping[str, Resource]) -> Step:
    clause = action.clause
    name = clause.id.replace(".", "_")
    conditions = (action.guard, *(move_allowed(effect, resources) for effect in action.effects))
    effects = tuple((effect.resource, effect.state) for effect in action.effects)
    if clause.kind == "event":
        return Step(clause.id, And(conditions), effects, f"t_{name}")
    variable = skill_variable(clause.skill)
    guard = And((Is(variable, RUNNING if action.stops_skill else IDLE), *conditions))
    if clause.kind == "start":
        return Step(clause.id, guard, (*effects, (variable, RUNNING)), f"t_{name}")
    return Step(
        clause.id,
        guard,
        (*effects, (variable, IDLE)),
        f"t_{name}",
        forced=clause.kind == "invariant",
        exit=Exit(variable, f"x_{name}", f"t_{name}_reset"),
    )
