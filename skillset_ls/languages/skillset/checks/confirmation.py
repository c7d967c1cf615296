"""Turns a formula hint into a warning once its trouble is shown to be reachable."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from skillset_ls.diagnostics.rules import Severity
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.checks.draft import Draft, Risk
from skillset_ls.languages.skillset.checks.effect_can_fail import failure_message
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Effect
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.rules import INVARIANT_FAILS_AT_START


def confirmed_risks(
    drafts: Iterable[Draft], exploration: Exploration, locations: Locations
) -> Iterator[Diagnosis]:
    for risk in (draft for draft in drafts if isinstance(draft, Risk)):
        exploration.budget.spend()
        states = exploration.tried(risk.step) & exploration.space.encoding.where(risk.condition)
        if not states:
            continue
        if risk.rule == INVARIANT_FAILS_AT_START:
            message, path = risk.warning, exploration.path_through(risk.step, states)
        else:
            # A refused move is a step that cannot fire, so the trace stops short of it.
            path = exploration.paths.shortest(states)
            effect, sources = refused_move(risk, exploration)
            message = failure_message(risk.step, effect, sources, reachable=True)
            risk = replace(risk, refused=tuple((source, effect.state) for source in sources))
        warning = risk.located(locations).with_severity(Severity.WARNING)
        yield Diagnosis(replace(warning, message=message, trace=trace_of(path, exploration, locations)), risk)


def refused_move(risk: Risk, exploration: Exploration) -> tuple[Effect, list[str]]:
    """For `effect-can-fail`: the effect, and the states that refuse it; the reachable ones, if any are."""
    encoding, name = exploration.space.encoding, risk.resource
    refusing = encoding.where(risk.condition)
    reached = encoding.values_in(refusing & exploration.tried(risk.step), name)
    effect = Effect(name, exploration.effects_of(risk.step)[name])
    return effect, reached or encoding.values_in(refusing, name)
