"""The kinds of finding that only place/transition nets have."""

from skillset_ls.diagnostics.rules import Rule, Severity

UNBOUNDED_PLACE = Rule(
    "unbounded-place", Severity.WARNING, "A sequence that can repeat for ever keeps filling a place."
)
OVERFLOWING_PLACE = Rule(
    "overflowing-place", Severity.WARNING, "A place of a timed net fills past the check's cap."
)
STUCK_PAGE = Rule("stuck-page", Severity.WARNING, "A page of a net can be started and then never finish.")
LIVELOCK = Rule("livelock", Severity.WARNING, "A net that is meant to stop can enter a loop with no way out.")
DEADLINE_MISS = Rule("deadline-miss", Severity.ERROR, "A timed run ends later than a '@deadline' allows.")
TIME_STOPS = Rule("time-stops", Severity.WARNING, "A loop of [0,0] transitions keeps time from ever passing.")
NOT_LIVE = Rule(
    "not-live", Severity.HINT, "A marking can be reached from which a transition never fires again."
)
UNDECIDED_LIVENESS = Rule(
    "undecided-liveness", Severity.HINT, "A timed net's state classes do not show whether it is live."
)
