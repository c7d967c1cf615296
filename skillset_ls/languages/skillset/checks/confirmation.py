"""Turns a formula hint into a warning once its trouble is shown to be reachable."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from skillset_ls.diagnostics.rules import Severity
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.checks.effect_can_fail import failure_message
from skillset_ls.languages.skillset.checks.risk import Risk
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Effect
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.rules import INVARIANT_FAILS_AT_START


def confirmed_risks(
    risks: Iterable[Risk], exploration: Exploration, locations: Locations
) -> Iterator[Diagnosis]:
    space = exploration.space
    for risk in risks:
        exploration.budget.spend()
        states = exploration.tried(risk.clause) & space.encoding.where(risk.condition)
        if not states:
            continue
        if risk.hint.rule == INVARIANT_FAILS_AT_START:
            message, path = risk.confirmed, exploration.path_through(risk.clause, states)
        else:
            # A refused move is a step that cannot fire, so the trace stops short of it.
            path = exploration.paths.shortest(states)
            effect, sources = refused_move(risk, exploration)
            message = failure_message(risk.clause, effect, sources, reachable=True)
        trace = trace_of(path, exploration, locations)
        yield Diagnosis(
            replace(risk.hint.with_severity(Severity.WARNING), message=message, trace=trace), risk
        )


def refused_move(risk: Risk, exploration: Exploration) -> tuple[Effect, list[str]]:
    """For `effect-can-fail`: the effect, and the states that refuse it; the reachable ones, if any are."""
    encoding, name = exploration.space.encoding, risk.hint.subject.partition(":")[2]
    refusing = encoding.where(risk.condition)
    reached = encoding.values_in(refusing & exploration.tried(risk.clause), name)
    effect = Effect(name, dict(exploration.actions[risk.clause.id].effects)[name])
    return effect, reached or encoding.values_in(refusing, name)
