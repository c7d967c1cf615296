"""The findings on subsystems that get stuck and behaviours that never run, and the fixes of the former."""

from collections.abc import Collection, Iterator, Sequence
from math import inf

from skillset_ls.diagnostics.findings import Finding, Fix, Related, TraceStep
from skillset_ls.diagnostics.rules import DEADLOCK
from skillset_ls.languages.rssl.model import Behaviour, Port, Subsystem
from skillset_ls.languages.rssl.net import LayeredNet
from skillset_ls.languages.rssl.rules import DEAD_BEHAVIOUR, PARTNER_ENDED
from skillset_ls.text.english import listed, quoted
from skillset_ls.text.spans import Edit

_REMEDIES = {"Give {} a timeout": "BLOCKING /* @timeout 100 */", "Make {} non-blocking": "NON-BLOCKING"}


def stuck(
    waits: Sequence[Port], firings: Sequence[str], stopped: Collection[Subsystem], layers: LayeredNet
) -> Finding:
    """`waits` is a circle, or one wait for a subsystem that has ended. It can stop those in `stopped`."""
    start = min(range(len(waits)), key=lambda index: (not waits[index].sends, waits[index].span))
    first, *_ = waits = [*waits[start:], *waits[:start]]
    clauses = [f"'{port.subsystem}' waits for {port.awaited}" for port in waits]
    related = [Related(f"{clause}.", port.span) for clause, port in zip(clauses, waits, strict=True)]
    if is_circle := waits[-1].partner is first.subsystem:
        message = f"Blocking channels can deadlock: {listed(clauses, most=8, noun='waits')}."
        if all(port.sends for port in waits):
            message += " A subsystem sends before it receives, so this happens in the first round."
        elif missed := next((port.peer for port in waits if port.sends and not port.peer.blocks), None):
            message += f" '{missed.subsystem}' can pass '{missed.buffer.name}' just before the value comes."
    else:
        message = (
            f"'{first.subsystem}' can wait for ever for {first.awaited}, after '{first.partner}' has ended."
        )
        related = [Related(f"'{first.partner}' can end.", first.partner.span)]
    if others := sorted(map(str, set(stopped) - {p.subsystem for p in waits} - {first.partner})):
        message += f" That can stop {listed(quoted(others), noun='subsystems')} too."
    steps = ((name, layers.steps[name]) for name in firings)
    trace = tuple(TraceStep(name, step.origin.span, step.description) for name, step in steps)
    rule, subject = DEADLOCK if is_circle else PARTNER_ENDED, " ".join(f"{p}>{p.peer}" for p in waits)
    return Finding(rule, message, first.span, tuple(related), trace, subject=subject)


def relaxations(waits: Sequence[Port]) -> Iterator[Fix]:
    """Each changes the design, so none is preferred. A second channel to one partner may have to go too."""
    members = dict.fromkeys(port.subsystem for port in waits)
    parallel = tuple(p for p in waits[0].subsystem.ports if p.blocks and p.partner is waits[0].partner)
    among = tuple(p for each in members for p in each.ports if p.blocks and p.partner in members)
    for ports in dict.fromkeys([*((port,) for port in waits[:2]), parallel, among or parallel]):
        ends = listed(f"the {'output' if port.sends else 'input'} '{port}'" for port in ports)
        for title, mode in _REMEDIES.items():
            yield Fix(title.format(ends), tuple(Edit(port.mode_span, mode) for port in ports))


def dead_behaviours(subsystem: Subsystem, last_phase: float = inf) -> Iterator[Finding]:
    """`last_phase` is the furthest that its channels let the subsystem get."""
    running = {stage.behaviour for stage, route in subsystem.routes.items() if 2 * len(route) < last_phase}
    for behaviour in subsystem.behaviours:
        if behaviour not in running:
            message = f"Behaviour '{behaviour.name}' never runs: {_obstacle(subsystem, behaviour)}."
            yield Finding(DEAD_BEHAVIOUR, message, behaviour.span, subject=f"{subsystem}::{behaviour.name}")


def _obstacle(subsystem: Subsystem, behaviour: Behaviour) -> str:
    stages = [stage for stage in subsystem.stages if stage.behaviour is behaviour]
    if not stages:
        return f"no place in the net of '{subsystem}' names it"
    if any(stage in subsystem.routes for stage in stages):
        return f"'{subsystem}' is always stuck on a channel before it gets there"
    reason = f"no transition that can fire leads to {listed(quoted(stage.name for stage in stages), 'or')}"
    endless = dict.fromkeys(s.behaviour.name for s in subsystem.routes if s.behaviour.ends is False)
    verb = "end" if len(endless) > 1 else "ends"
    return f"{reason}, and {listed(quoted(endless))} never {verb}" if endless else reason
