"""Says what an event or a skill's clause does, with the names and formulas that its author wrote."""

from collections.abc import Iterator

from skillset_ls.language.insight import Block, InlineCode, Line, truncated
from skillset_ls.languages.skillset.actions import Action, move_allowed
from skillset_ls.languages.skillset.editing.formulas import formula_text
from skillset_ls.languages.skillset.model import Clause, Skillset
from skillset_ls.petri.formula import TRUE, Formula, Not

_MOST_CHARACTERS = 300
_MOST_EFFECTS = 12
_OUTCOMES = {
    "event": "happen",
    "start": "start",
    "precondition": "refuse the skill",
    "invariant": "stop the skill",
}


def describe(action: Action, skillset: Skillset, can_fire: bool | None) -> Iterator[Block]:
    """When it applies, what it changes, and what the check found of it, if `can_fire` is known."""
    yield Block(_condition(action.clause, action.guard))
    resources = {resource.name: resource for resource in skillset.resources}
    moves = []
    for effect in action.effects[:_MOST_EFFECTS]:
        allowed = move_allowed(effect, resources)
        only = [] if allowed == TRUE else [", which is allowed only when ", _code(allowed)]
        moves.append([InlineCode(effect.resource), " to ", InlineCode(effect.state), *only])
    if len(moves) > 1:
        yield Block(["It sets:"], truncated(moves, len(action.effects)))
    elif action.clause.kind != "precondition":
        yield Block(["It sets ", *moves[0], "."] if moves else ["It changes no resource."])
    if can_fire is not None:
        outcome = _OUTCOMES.get(action.clause.kind, "happen")
        yield Block([f"The check shows that it can {'' if can_fire else 'never '}{outcome}."])


def _condition(clause: Clause, guard: Formula) -> Line:
    skill, is_free = InlineCode(clause.skill), guard == TRUE
    written = _code(guard.operand if isinstance(guard, Not) else guard)
    match clause.kind:
        case "event":
            return ["It has no guard."] if is_free else ["It happens only when ", _code(guard), "."]
        case "start" if is_free:
            return [skill, " has no precondition."]
        case "start":
            return [skill, " starts only when ", _code(guard), "."]
        case "precondition":
            return [skill, " is refused unless ", written, "."]
        case "invariant":
            return [skill, " is stopped if ", written, " is false while it runs."]
    ends = {"success": " may succeed", "failure": " may fail", "interrupt": " may be interrupted"}
    return [skill, ends[clause.kind], " while it runs", *([] if is_free else [" and ", _code(guard)]), "."]


def _code(formula: Formula) -> InlineCode:
    text = formula_text(formula)
    return InlineCode(text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}…")
