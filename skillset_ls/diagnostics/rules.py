"""Every finding code, with its usual severity and a one-line meaning."""

from typing import NamedTuple

from skillset_ls.diagnostics.findings import Severity


class Code(NamedTuple):
    severity: Severity
    meaning: str


UNSILENCEABLE = frozenset(
    {
        "syntax-error",
        "unknown-name",
        "duplicate-name",
        "bad-reference",
        "conflicting-effects",
        "unsupported",
        "incomplete",
    }
)
"""Each means that a model went unchecked, so hiding one would look like an all-clear."""

CODES: dict[str, Code] = {
    "syntax-error": Code(Severity.ERROR, "The text does not follow the language's grammar."),
    "unknown-name": Code(Severity.ERROR, "A name is used but not declared."),
    "duplicate-name": Code(Severity.ERROR, "A name is declared twice."),
    "bad-reference": Code(Severity.ERROR, "A constraint names a task in a way that TDL does not allow."),
    "conflicting-effects": Code(Severity.ERROR, "One effect list moves a resource twice."),
    "unsupported": Code(Severity.ERROR, "The net uses something that cannot be checked exactly."),
    "guard-never-true": Code(Severity.WARNING, "No combination of states satisfies the guard."),
    "guard-always-true": Code(Severity.HINT, "Every combination of states satisfies the guard."),
    "effect-can-fail": Code(Severity.HINT, "The guard can hold while the effect's move is not allowed."),
    "invariant-fails-at-start": Code(Severity.HINT, "Starting the skill does not establish the invariant."),
    "missing-interrupt": Code(
        Severity.INFORMATION, "An interrupt would not undo what the skill's start did."
    ),
    "deadlock": Code(
        Severity.ERROR, "A state can be reached in which nothing can happen, or tasks wait in a circle."
    ),
    "dead-skillset": Code(Severity.ERROR, "A state can be reached from which no skill ever runs."),
    "unreachable-skill": Code(Severity.WARNING, "The skill never runs."),
    "blocked-skill": Code(Severity.WARNING, "A state can be reached from which the skill never runs again."),
    "endless-skill": Code(Severity.WARNING, "A state can be reached from which the skill never stops."),
    "dead-transition": Code(Severity.WARNING, "The event, clause, spawn or transition never fires."),
    "unreachable-state": Code(Severity.HINT, "The resource never enters this state."),
    "postcondition-never-true": Code(Severity.HINT, "The postcondition is false wherever its ending fires."),
    "property-violated": Code(Severity.ERROR, "A property in a '@check' comment does not hold."),
    "never-completes": Code(Severity.WARNING, "A task can run for ever while something waits for it."),
    "endless-recursion": Code(Severity.WARNING, "Every path through a task starts that task again."),
    "dropped-wait": Code(Severity.WARNING, "A constraint names a task that may not be spawned."),
    "unhandled-exception": Code(Severity.WARNING, "A task can fail with no handler above it."),
    "suspect-constraint": Code(Severity.WARNING, "The constraint or statement may not do what it seems to."),
    "unbounded-place": Code(Severity.WARNING, "A sequence that can repeat for ever keeps filling a place."),
    "overflowing-place": Code(Severity.WARNING, "A place of a timed net fills past the check's cap."),
    "stuck-page": Code(Severity.WARNING, "A page of a net can be started and then never finish."),
    "livelock": Code(Severity.WARNING, "A net that is meant to stop can enter a loop with no way out."),
    "not-live": Code(Severity.HINT, "A marking can be reached from which a transition never fires again."),
    "undecided-liveness": Code(Severity.HINT, "A timed net's state classes do not show whether it is live."),
    "assumption": Code(Severity.INFORMATION, "The check takes something on trust that it cannot see."),
    "bad-directive": Code(Severity.WARNING, "An '@allow' comment is malformed or misplaced."),
    "incomplete": Code(Severity.INFORMATION, "A limit ended the check before it had every answer."),
}
