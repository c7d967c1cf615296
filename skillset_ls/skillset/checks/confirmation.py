"""Turns a formula hint into a warning once its trouble is shown to be reachable."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from skillset_ls.skillset.checks.diagnosis import Diagnosis
from skillset_ls.skillset.checks.risk import Risk
from skillset_ls.skillset.exploration import Exploration
from skillset_ls.skillset.locations import Locations
from skillset_ls.skillset.narration import trace_of
from skillset_ls.source.findings import Severity


def confirmed_risks(
    risks: Iterable[Risk], exploration: Exploration, locations: Locations
) -> Iterator[Diagnosis]:
    space = exploration.space
    for risk in risks:
        exploration.budget.spend()
        states = exploration.tried(risk.clause) & space.encoding.where(risk.condition)
        if not states.satisfiable():
            continue
        # A refused move is a step that cannot fire, so the trace stops short of it.
        fires = risk.hint.code == "invariant-fails-at-start"
        path = exploration.path_through(risk.clause, states) if fires else exploration.paths.shortest(states)
        trace = trace_of(path, exploration, locations)
        yield Diagnosis(
            replace(risk.hint, severity=Severity.WARNING, message=risk.confirmed, trace=trace), risk
        )
