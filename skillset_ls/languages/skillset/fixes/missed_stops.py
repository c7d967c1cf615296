"""Remedies that make the generated loop see an invariant which it misses."""

from collections.abc import Iterator

from skillset_ls.languages.skillset.checks.diagnosis import MissedStop
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.fixes.additions import AddEffect, MoveSkill, Remedy
from skillset_ls.languages.skillset.model import Clause, Effect
from skillset_ls.languages.skillset.phrases import named
from skillset_ls.languages.skillset.runtime import GIVE_UP, QUIET, is_broken
from skillset_ls.petri.formula import Not, any_of, variables_of
from skillset_ls.text.english import listed


def missed_stop_remedies(missed: MissedStop, exploration: Exploration) -> Iterator[Remedy]:
    breaker, first = missed.breaker.skill, missed.victims[0]
    yield Remedy(f"Declare {breaker} before {first}", (MoveSkill(breaker, first),))
    effects = tuple(_idle_effects(missed, exploration))
    where = listed(
        (f"'{a.effect.resource} -> {a.effect.state}' to {named(a.clause)}" for a in effects), most=2
    )
    yield Remedy(f"Add {where}: it changes nothing, but makes the loop go on", effects)


def _idle_effects(missed: MissedStop, exploration: Exploration) -> Iterator[AddEffect]:
    """For each invariant that ends the loop too soon, a move of a resource to where it already is."""
    space, runtime = exploration.space, exploration.runtime
    victims = any_of(is_broken(exploration.skills[name]) for name in missed.victims)
    giving_up = space.enabled(GIVE_UP) & space.encoding.where(victims)
    for name in runtime.marked:
        if not giving_up & space.encoding.where(runtime.stopped_last(name, QUIET)):
            continue
        for invariant in (each for each in exploration.skills[name].invariants if not each.effects):
            clause = Clause("invariant", name, invariant.name)
            broken = space.encoding.where(Not(invariant.guard))
            if not (giving_up & broken and exploration.fires(clause)):
                continue
            failing = exploration.tried(clause) & broken
            for resource in variables_of(invariant.guard):
                if len(states := space.encoding.values_in(failing, resource)) == 1:
                    yield AddEffect(clause, Effect(resource, states[0]))
                    break
