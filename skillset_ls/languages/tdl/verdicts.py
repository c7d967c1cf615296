"""A task's fields in a report."""

from skillset_ls.diagnostics.report import FieldValue, ModelReport
from skillset_ls.languages.tdl.checks.dead_transition import unreached
from skillset_ls.languages.tdl.document import ResolvedTask
from skillset_ls.languages.tdl.hierarchy.verification import Verification
from skillset_ls.languages.tdl.net.monitors import limits_of

_FIELDS = ("states", "places", "transitions", "terminable", "live", "can_get_stuck")


def model_report(task: ResolvedTask, verification: Verification | None) -> ModelReport:
    key = task.model.key
    if verification is None or key not in verification.outcomes:
        return ModelReport(key, task.name_span, False, dict.fromkeys(_FIELDS))
    is_complete = not verification.summaries[key].is_partial
    return ModelReport(key, task.name_span, is_complete, _verdicts(verification, key))


def _verdicts(verification: Verification, key: str) -> dict[str, FieldValue]:
    """With a subtask unchecked, a bad verdict stands and a good one is unknown."""
    program, outcome, summary = verification.program, verification.outcomes[key], verification.summaries[key]
    task = program.tasks[key].model
    terminable = summary.completes
    if task.kind == "monitor" and not program.stops_unseen(key):
        terminable &= limits_of(task.constraints, program.triggers(key)).activations is not None
    is_stuck = summary.is_faulty and not summary.completes
    is_abandoned = not terminable and summary.is_abandoned
    live = not (is_stuck or is_abandoned or unreached(task))
    good = None if summary.is_partial else True
    return {
        "states": str(outcome.states),
        "places": outcome.places,
        "transitions": outcome.transitions,
        "terminable": terminable and good,
        "live": live and good,
        "can_get_stuck": is_stuck or (None if summary.is_partial else False),
    }
