"""`assumption`: where code that was generated in 2024 would miss a stop that the check takes for granted.

In that code, a start does not test the other skills that are winding down after an interrupt.
"""

from collections.abc import Iterator

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import ASSUMPTION
from skillset_ls.engine.symbolic.traces import Path
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Clause, Skill
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.runtime import kept
from skillset_ls.languages.skillset.translate import idle, running
from skillset_ls.petri.formula import variables_of


def untested_while_winding_down(exploration: Exploration, locations: Locations) -> Iterator[Diagnosis]:
    for skill in exploration.model.skills:
        if skill.winds_down and (path := _stopped_by_a_start(skill, exploration)):
            start = exploration.clause_of(next(step for step in reversed(path.steps) if not step.forced))
            finding = Finding(
                ASSUMPTION,
                f"The check assumes that {skill.name} is stopped when the start of {start.skill} breaks one "
                "of its invariants. Code that was generated in 2024 skips that test while "
                f"{skill.name} winds down after an interrupt, so it would keep running. With such code, "
                f"write 'interrupting false', or add a precondition that makes {start.skill} wait.",
                locations.clause(Clause("interrupt", skill.name)),
                (Related(f"This start can stop {skill.name}.", locations.clause(start)),),
                trace_of(path, exploration, locations),
                subject=f"winding down:{skill.name}",
            )
            yield Diagnosis(finding)


def _stopped_by_a_start(skill: Skill, exploration: Exploration) -> Path | None:
    space, others = exploration.space, [other for other in exploration.skills if other != skill.name]
    read = variables_of(kept(skill))
    writers = [action.clause for name in read for action, _ in exploration.writers[name]]
    writers = [clause for clause in writers if clause.skill != skill.name]
    # A start can break an invariant by its own effects, or by those of any stop that it sets off.
    if not any(clause.kind == "invariant" for clause in writers):
        others = list(dict.fromkeys(clause.skill for clause in writers if clause.kind == "start"))
    if not others:
        return None
    stopped = space.settling_into(space.where(idle(skill.name)))
    runs = space.settled & space.where(running(skill.name))
    starts = [Clause("start", other) for other in others]
    for start in starts:
        space.encoding.spend()
        if sources := space.moves[start.id].before(stopped) & runs:
            return exploration.path_through(start, sources)
    return None
