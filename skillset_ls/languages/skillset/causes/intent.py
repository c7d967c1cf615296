"""Tells a start that takes a lock from one that is meant to change a resource for good."""

import re

from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.model import Effect
from skillset_ls.petri.formula import Formula
from skillset_ls.petri.value_ranges import may_be

_LOCK_WORDS = re.compile(r"free|idle|avail|busy|used|taken|held|lock|mutex|occupied|reserved|ing$", re.I)


def is_meant_to_last(skill: str, taken: Effect, exploration: Exploration) -> bool:
    """Its successes promise the state; or other skills build on it, and no success gives it back."""
    successes = [ending for ending in exploration.skills[skill].endings if ending.kind == "success"]
    keeping = [s for s in successes if dict(s.effects).get(taken.resource, taken.state) == taken.state]
    if any(needs(formula, taken, exploration) for success in keeping for formula in success.postconditions):
        return True
    if not keeping or _releases(taken, exploration, ("success",)):
        return False
    guards = (exploration.start_guard(other) for other in exploration.skills if other != skill)
    return any(needs(guard, taken, exploration) for guard in guards)


def is_surely_a_lock(taken: Effect, exploration: Exploration) -> bool:
    """Whether a release may be added without asking: something else releases it, or its names say so."""
    names = (taken.resource, *exploration.resources[taken.resource].states)
    kinds = ("success", "failure", "interrupt", "invariant")
    return _releases(taken, exploration, kinds) or any(_LOCK_WORDS.search(name) for name in names)


def needs(formula: Formula, state: Effect, exploration: Exploration) -> bool:
    """Whether the formula can hold with the resource in this state, and in no other."""
    anything = exploration.anything
    others = anything[state.resource] - {state.state}
    return may_be(True, formula, anything) and not may_be(True, formula, {**anything, state.resource: others})


def _releases(taken: Effect, exploration: Exploration, kinds: tuple[str, ...]) -> bool:
    return any(
        action.clause.kind in kinds
        and state != taken.state
        and taken in exploration.skills[action.clause.skill].start
        for action, state in exploration.writers[taken.resource]
    )
