"""`missed-stop`: the generated loop can leave a skill running with a broken invariant."""

from collections.abc import Iterator
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.engine.symbolic.traces import Path
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, MissedStop
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.narration import passes_of, trace_of
from skillset_ls.languages.skillset.phrases import named
from skillset_ls.languages.skillset.rules import MISSED_STOP
from skillset_ls.languages.skillset.runtime import is_broken
from skillset_ls.petri.formula import holds, variables_of
from skillset_ls.text.english import capitalised


class _Miss(NamedTuple):
    path: Path
    broken: Clause
    breaker: Clause
    resource: str
    """What the breaker's effect moves."""
    last: Clause
    """The last stop of the last pass."""


def missed_stops(exploration: Exploration, locations: Locations) -> Iterator[Diagnosis]:
    """The skills that one effect leaves running share a finding."""
    by_cause: dict[Clause, list[_Miss]] = {}
    for skill in exploration.missed_stops:
        miss = _shortest_miss(skill, exploration)
        by_cause.setdefault(miss.breaker, []).append(miss)
    for breaker, misses in by_cause.items():
        cause = MissedStop(breaker, tuple(miss.broken.skill for miss in misses))
        yield Diagnosis(_finding(misses, exploration, locations), cause)


def _shortest_miss(name: str, exploration: Exploration) -> _Miss:
    skill = exploration.skills[name]
    path = exploration.paths.shortest(exploration.observed & exploration.space.where(is_broken(skill)))
    clause, guard = next((c, guard) for c, guard in skill.guards("invariant") if not holds(guard, path.end))
    # Every invariant held at the skill's turn in the pass, so a later stop broke this one.
    time = max(index for index, state in enumerate(path.states) if holds(guard, state))
    start = max(index for index, step in enumerate(path.steps) if not step.forced)
    before, after = path.states[time : time + 2]
    resource = next(each for each in variables_of(guard) if before[each] != after[each])
    last = passes_of(path.steps[start:], exploration)[-1][-1]
    return _Miss(path, clause, exploration.setter(path.steps[time], resource), resource, last)


def _finding(misses: list[_Miss], exploration: Exploration, locations: Locations) -> Finding:
    (path, broken, breaker, resource, last), *others = misses
    state = exploration.effects_of(breaker)[resource]
    why = "its effects are not allowed then" if exploration.effects_of(last) else "it has no effect"
    message = (
        f"{broken.skill} can keep running with its invariant '{broken.name}' broken. "
        f"{capitalised(named(breaker))} sets '{resource}' to {state} after {broken.skill} has been tested. "
        "The generated loop only tests again if the last skill that it stopped applied an effect, and "
        f"{last.skill} applied none. Declare {breaker.skill} before {broken.skill}, or make "
        f"{named(last)} apply an effect."
    )
    related = (
        Related(f"This breaks '{broken.name}'.", locations.effect(breaker, resource)),
        Related(f"This is the last stop of the pass, and {why}.", locations.clause(last)),
        *(
            Related(f"{c.skill} can keep running with '{c.name}' broken too.", locations.clause(c), True)
            for c in (other.broken for other in others)
        ),
    )
    trace = trace_of(path, exploration, locations)
    return Finding(MISSED_STOP, message, locations.clause(broken), related, trace, subject=broken.skill)
