"""Finds the states that are never reached, the stops that never end, and the loops that never pause."""

from collections.abc import Iterator
from itertools import pairwise

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.graphs import components, cycle_through, reachable
from skillset_ls.languages.genom.model import ETHER, START, STOP, Activity, Scenario, Target, Task
from skillset_ls.languages.genom.rules import CANNOT_STOP, LOOP_WITHOUT_PAUSE, UNREACHABLE_CODEL
from skillset_ls.text.english import listed, quoted
from skillset_ls.text.spans import Span

_MAX_NOTES = 10


def check_state_machine(activity: Activity, task: Task | None, scenario: Scenario) -> Iterator[Finding]:
    states = activity.states
    targets = {target.state for codel in activity.codels for target in codel.targets}
    # A misspelt target or a second codel for a state is reported already, and would be the cause.
    is_sound = targets <= {*states, ETHER} and sum(len(c.states) or 2 for c in activity.codels) == len(states)
    if START in states and ETHER not in states and is_sound:
        reached = set(activity.reachable_from(START, STOP))
        yield from _unreachable(activity, [state for state in states if state not in reached])
        yield from _endless_stop(activity)
        for loop in _loops(activity) if task else ():
            if finding := _loop_finding(activity, loop, bool(task and task.period), scenario):
                yield finding


def _span_of(activity: Activity, state: str) -> Span:
    return next(name.span for name in activity.states[state].states if name.text == state)


def _unreachable(activity: Activity, states: list[str]) -> Iterator[Finding]:
    for state in states:
        function = activity.states[state].function
        message = f"The state '{state}' of '{activity.name}' is unreachable: no path from 'start' or 'stop'"
        message += f" leads to it, so '{function}' never runs there. Yield to it, or remove it."
        yield Finding(
            UNREACHABLE_CODEL, message, _span_of(activity, state), subject=f"{activity.full_name}.{state}"
        )


def _endless_stop(activity: Activity) -> Iterator[Finding]:
    if STOP not in activity.states:
        return
    after_stop = activity.reachable_from(STOP)
    sources: dict[str, list[str]] = {}
    for state, codel in activity.states.items():
        for target in codel.targets:
            sources.setdefault(target.state, []).append(state)
    can_end = set(reachable([ETHER], lambda state: sources.get(state, ())))
    if not (trapped := [state for state in after_stop if state not in can_end]):
        return
    if STOP in trapped:
        message = f"'{activity.name}' cannot end once it is stopped: no path from 'stop' reaches 'ether'."
    else:
        message = f"'{activity.name}' may never end once it is stopped: 'stop' can lead to '{trapped[0]}'"
        message += ", from which no path reaches 'ether'."
    others = [state for state in trapped if state != STOP][:_MAX_NOTES]
    finding = Finding(
        CANNOT_STOP,
        f"{message} Let {listed(quoted(trapped), 'or')} yield 'ether'.",
        _span_of(activity, STOP),
        tuple(Related(f"It is trapped in '{state}'.", _span_of(activity, state)) for state in others),
        subject=activity.full_name,
    )
    # genom3 accepts a stop that has some way to end.
    yield finding if STOP in trapped else finding.with_severity(Severity.WARNING)


def _loops(activity: Activity) -> list[list[str]]:
    """The largest sets of states that lead to each other with no pause, each with its nearest state first."""
    states = activity.reachable_from(START, STOP)
    graph = {state: activity.next_states(state, through_pauses=False) for state in states}
    return [group for group in components(graph) if len(group) > 1 or group[0] in graph[group[0]]]


def _shortest_cycle(activity: Activity, loop: list[str]) -> list[Target]:
    """The yields that lead from the loop's first state back to it."""
    members = set(loop)
    yields = {
        state: {t.state: t for t in activity.states[state].targets if t.state in members and not t.pauses}
        for state in loop
    }
    return [yields[state][after] for state, after in pairwise(cycle_through(loop[0], yields.__getitem__))]


def _loop_finding(
    activity: Activity, loop: list[str], is_periodic: bool, scenario: Scenario
) -> Finding | None:
    """Real components often have a loop that their C code soon leaves, so not every loop is a warning."""
    codels, members = [activity.states[state] for state in loop], set(loop)
    has_exit = any(t.pauses or t.state not in members for codel in codels for t in codel.targets)
    if not is_periodic and (has_exit or any(codel.async_span for codel in codels)):
        return None  # This is how an aperiodic task polls a device.
    cycle = _shortest_cycle(activity, loop)
    names = [loop[0], *(target.state for target in cycle)]
    path = " -> ".join(names if len(names) <= 8 else [*names[:4], "...", *names[-2:]])
    if not is_periodic:
        effect = f"so the task '{activity.task}' never rests unless a codel blocks"
    elif has_exit:
        effect = f"so a cycle of the task '{activity.task}' lasts for as long as its codels choose that path"
    else:
        effect = f"and no way out, so a cycle of the task '{activity.task}' never ends"
    message = f"'{activity.name}' has a loop with no pause ({path}), {effect}."
    finding = Finding(
        LOOP_WITHOUT_PAUSE,
        f"{message} Yield 'pause::{loop[0]}' here to go on in the next cycle.",
        cycle[-1].span,
        tuple(Related(f"The loop goes on to '{each.state}'.", each.span) for each in cycle[:-1][:_MAX_NOTES]),
        subject=f"{activity.full_name}.{loop[0]}",
    )
    is_timed = all(scenario.duration(activity, state) for state in loop)
    is_likely_fault = is_periodic and (not has_exit or is_timed or len(cycle) == 1)
    return finding if is_likely_fault else finding.with_severity(Severity.INFORMATION)
