"""Tells a path in the user's words."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from skillset_ls.diagnostics.findings import Change, TraceStep
from skillset_ls.engine.symbolic.traces import Path
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.phrases import happening
from skillset_ls.languages.skillset.runtime import LOOP
from skillset_ls.petri.folded import Step
from skillset_ls.text.english import listed


def passes_of(steps: Sequence[Step], exploration: Exploration) -> list[list[Clause]]:
    """A whole step's own clause, and then the stops of each pass, in the order that the robot makes them."""
    first, *stops = map(exploration.clause_of, steps)
    # Stops that do not affect each other are fired in any order.
    rank = {name: index for index, name in enumerate(exploration.skills)} if stops else {}
    passes = (one for is_loop, one in groupby(stops, LOOP.__eq__) if not is_loop)
    return [[first], *(sorted(one, key=lambda clause: rank[clause.skill]) for one in passes)]


def trace_of(path: Path, exploration: Exploration, locations: Locations) -> tuple[TraceStep, ...]:
    """Under the runtime semantics, the stops that a step sets off are part of it."""
    starts = [index for index, step in enumerate(path.steps) if not (step.forced and exploration.is_runtime)]
    trace = []
    for start, end in pairwise([*starts, len(path.steps)]):
        steps, before, after = path.steps[start:end], path.states[start], path.states[end]
        clauses = [clause for one in passes_of(steps, exploration) for clause in one]
        names = dict.fromkeys(
            name for step in steps for name, _ in step.effects if name in exploration.resources
        )
        changes = tuple(
            Change(name, before[name], after[name]) for name in names if before[name] != after[name]
        )
        description = ", so ".join(filter(None, [happening(clauses[0]), listed(map(happening, clauses[1:]))]))
        trace.append(TraceStep(clauses[0].id, locations.clause(clauses[0]), description, changes))
    return tuple(trace)
