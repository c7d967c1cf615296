"""The kinds of finding that only skillsets have."""

from skillset_ls.diagnostics.rules import Rule, Severity

CONFLICTING_EFFECTS = Rule(
    "conflicting-effects", Severity.ERROR, "One effect list moves a resource twice.", can_be_silenced=False
)
GUARD_NEVER_TRUE = Rule("guard-never-true", Severity.WARNING, "No combination of states satisfies the guard.")
GUARD_ALWAYS_TRUE = Rule(
    "guard-always-true", Severity.HINT, "Every combination of states satisfies the guard."
)
EFFECT_CAN_FAIL = Rule(
    "effect-can-fail", Severity.HINT, "The guard can hold while the effect's move is not allowed."
)
INVARIANT_FAILS_AT_START = Rule(
    "invariant-fails-at-start", Severity.HINT, "Starting the skill does not establish the invariant."
)
MISSING_INTERRUPT = Rule(
    "missing-interrupt", Severity.INFORMATION, "An interrupt would not undo what the skill's start did."
)
DEAD_SKILLSET = Rule("dead-skillset", Severity.ERROR, "A state can be reached from which no skill ever runs.")
UNREACHABLE_SKILL = Rule("unreachable-skill", Severity.WARNING, "The skill never runs.")
BLOCKED_SKILL = Rule(
    "blocked-skill", Severity.WARNING, "A state can be reached from which the skill never runs again."
)
ENDLESS_SKILL = Rule(
    "endless-skill", Severity.WARNING, "A state can be reached from which the skill never stops."
)
MISSED_STOP = Rule(
    "missed-stop", Severity.WARNING, "On the robot, the skill can keep running with an invariant broken."
)
UNREACHABLE_STATE = Rule("unreachable-state", Severity.HINT, "The resource never enters this state.")
POSTCONDITION_NEVER_TRUE = Rule(
    "postcondition-never-true", Severity.HINT, "The postcondition is false wherever its ending fires."
)
