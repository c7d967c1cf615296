"""Says why a step never fires."""

from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Related, TraceStep
from skillset_ls.languages.skillset.causes.conditions import Condition, Obstacle
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.phrases import named, shown, state_list
from skillset_ls.petri.formula import And, Not
from skillset_ls.text.english import capitalised, listed
from skillset_ls.text.spans import Span


def why(obstacle: Obstacle, step: Clause, exploration: Exploration) -> str:
    """Sentences that read on from `... never fires: `."""
    first = obstacle.conditions[0]
    formulas = listed((f"'{shown(c.formula)}'" for c in obstacle.conditions), noun="conditions")
    single = len(obstacle.conditions) == 1
    if obstacle.kind == "unset":
        return f"{formulas} never holds, since {why_unset(obstacle.resource, obstacle.states, exploration)}"
    if obstacle.kind == "illegal":
        assert first.effect is not None
        sources = state_list(exploration.resources[obstacle.resource], obstacle.states)
        return (
            f"whenever it is due, '{obstacle.resource}' is {sources}, and has no transition from there to "
            f"{first.effect.state}. Add the transition, or change the effect."
        )
    if obstacle.kind == "contradictory":
        if single:
            return f"{formulas} is never true. Check its states and operators."
        return f"{formulas} contradict each other. Change one of them."
    during = _whenever_tried(obstacle, step, exploration)
    if single:
        return f"{formulas} never holds {during}. Check it against what sets its resources."
    return f"{formulas} never hold together {during}. Check them against what sets their resources."


def _whenever_tried(obstacle: Obstacle, step: Clause, exploration: Exploration) -> str:
    together = And(tuple(condition.formula for condition in obstacle.conditions))
    if not exploration.space.where(together):
        return "in any reachable state"
    if exploration.actions[step.id].stops_skill:
        return f"while {step.skill} runs"
    return "except for the instant before a broken invariant stops a skill"


def why_unset(name: str, states: tuple[str, ...], exploration: Exploration) -> str:
    resource = exploration.resources[name]
    wanted = state_list(resource, states)
    setters = setters_of(name, states, exploration)
    if not setters:
        return f"nothing ever sets '{name}' to {wanted}. Add an event or an effect that does."
    entered = exploration.entered[name]
    if not any(resource.allows(source, target) for source in entered for target in states):
        sources = state_list(resource, entered)
        return f"'{name}' has no transition from {sources} to {wanted}. Add one."
    who = listed(map(named, setters), most=3, noun="steps")
    never = "that never fires" if len(setters) == 1 else "those never fire"
    return f"only {who} would set '{name}' to {wanted}, and {never}. Add another way to get there."


def setters_of(name: str, states: tuple[str, ...], exploration: Exploration) -> list[Clause]:
    return [action.clause for action, state in exploration.writers[name] if state in states]


def span_of(condition: Condition, locations: Locations) -> Span:
    if condition.effect:
        return locations.effect(condition.clause, condition.effect.resource)
    return locations.clause(condition.clause)


def transitions_note(resource: str, locations: Locations) -> Related:
    return Related(f"The transitions of '{resource}' are listed here.", locations.resource(resource))


def evidence(obstacle: Obstacle, exploration: Exploration, locations: Locations) -> Iterator[Related]:
    name = obstacle.resource
    if obstacle.kind == "unset":
        for state in obstacle.states:
            yield Related(f"'{name}' is never {state}.", locations.state(name, state))
        for clause in setters_of(name, obstacle.states, exploration):
            yield Related(f"{capitalised(named(clause))} never fires.", locations.effect(clause, name))
    elif obstacle.kind == "illegal":
        yield transitions_note(name, locations)
    else:
        for condition in obstacle.conditions:
            yield Related(f"This needs '{shown(condition.formula)}'.", span_of(condition, locations))


def trace_to(
    obstacle: Obstacle, step: Clause, exploration: Exploration, locations: Locations
) -> tuple[TraceStep, ...]:
    """A shortest way to where a move is refused. The other obstacles are about what never happens."""
    if obstacle.kind != "illegal":
        return ()
    move, *others = (condition.formula for condition in obstacle.conditions)
    refused = exploration.tried(step) & exploration.space.encoding.where(And((Not(move), *others)))
    return trace_of(exploration.paths.shortest(refused), exploration, locations)
