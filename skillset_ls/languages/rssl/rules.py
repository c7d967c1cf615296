"""The kinds of finding that only RSSL systems have."""

from skillset_ls.diagnostics.rules import Rule, Severity

PARTNER_ENDED = Rule("partner-ended", Severity.WARNING, "A subsystem can wait for one that has ended.")
DEAD_BEHAVIOUR = Rule("dead-behaviour", Severity.WARNING, "A behaviour never runs.")
UNCONNECTED_BUFFER = Rule("unconnected-buffer", Severity.WARNING, "An input or output buffer has no channel.")
TWICE_CONNECTED_BUFFER = Rule("twice-connected-buffer", Severity.WARNING, "A buffer has several channels.")
NOT_A_STATE_MACHINE = Rule(
    "not-a-state-machine",
    Severity.ERROR,
    "A subsystem's net does not run exactly one behaviour at a time.",
    can_be_silenced=False,
)
