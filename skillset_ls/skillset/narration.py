"""Tells a path in the user's words."""

from skillset_ls.engine.traces import Path
from skillset_ls.skillset.exploration import Exploration
from skillset_ls.skillset.locations import Locations
from skillset_ls.skillset.phrases import happening
from skillset_ls.source.findings import Change, TraceStep


def trace_of(path: Path, exploration: Exploration, locations: Locations) -> tuple[TraceStep, ...]:
    trace = []
    for step, before in zip(path.steps, path.states, strict=False):
        rule = exploration.rules[step.id]
        changes = tuple(
            Change(name, before[name], state) for name, state in rule.effects if before[name] != state
        )
        trace.append(TraceStep(step.id, locations.clause(rule.clause), happening(rule.clause), changes))
    return tuple(trace)
