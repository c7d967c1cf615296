"""The kinds of finding that only GenoM3 components have."""

from skillset_ls.diagnostics.rules import Rule, Severity

MISSING_INCLUDE = Rule(
    "missing-include",
    Severity.INFORMATION,
    "An included file was not found, so the names that it may declare are taken on trust.",
)
PREPROCESSOR_ERROR = Rule(
    "preprocessor-error",
    Severity.ERROR,
    "A '#' directive or a macro cannot be carried out.",
    can_be_silenced=False,
)
INVALID_DECLARATION = Rule(
    "invalid-declaration",
    Severity.ERROR,
    "A declaration breaks a rule of GenoM3, or has an impossible value.",
    can_be_silenced=False,
)
BAD_SCENARIO = Rule(
    "bad-scenario",
    Severity.ERROR,
    "A '@platform', '@run', '@wcet' or '@delay' comment is malformed.",
    can_be_silenced=False,
)
CODEL_MISMATCH = Rule("codel-mismatch", Severity.ERROR, "Two codels give one function different parameters.")
ASYNC_CONFLICT = Rule("async-conflict", Severity.ERROR, "An 'async' codel shares a lock with another task.")
UNREACHABLE_CODEL = Rule(
    "unreachable-codel", Severity.ERROR, "No path from 'start' or 'stop' leads to a state."
)
CANNOT_STOP = Rule("cannot-stop", Severity.ERROR, "An activity that is told to stop cannot reach 'ether'.")
LOOP_WITHOUT_PAUSE = Rule(
    "loop-without-pause", Severity.WARNING, "Codels can follow each other for ever within one cycle."
)
IMPOSSIBLE_SERVICE = Rule(
    "impossible-service",
    Severity.WARNING,
    "The 'before' and 'after' rules refuse every request for a service.",
)
OVERRUN = Rule("overrun", Severity.ERROR, "A cycle of a periodic task can take longer than its period.")
STARVED_TASK = Rule("starved-task", Severity.ERROR, "A periodic task can wait a whole period for a core.")
APERIODIC_TASK = Rule(
    "aperiodic-task", Severity.WARNING, "A task has no period, so the timing leaves it out."
)
NOT_TIMED = Rule("not-timed", Severity.INFORMATION, "The file lacks something that its timing needs.")
