"""The kinds of finding that only TDL programs have."""

from skillset_ls.diagnostics.rules import Rule, Severity

BAD_REFERENCE = Rule(
    "bad-reference",
    Severity.ERROR,
    "A constraint names a task in a way that TDL does not allow.",
    can_be_silenced=False,
)
NEVER_COMPLETES = Rule(
    "never-completes", Severity.WARNING, "A task can run for ever while something waits for it."
)
ENDLESS_RECURSION = Rule(
    "endless-recursion", Severity.WARNING, "Every path through a task starts that task again."
)
DROPPED_WAIT = Rule("dropped-wait", Severity.WARNING, "A constraint names a task that may not be spawned.")
UNHANDLED_EXCEPTION = Rule(
    "unhandled-exception", Severity.WARNING, "A task can fail with no handler above it."
)
SUSPECT_CONSTRAINT = Rule(
    "suspect-constraint", Severity.WARNING, "The constraint or statement may not do what it seems to."
)
