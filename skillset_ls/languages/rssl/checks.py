"""The findings on subsystems that get stuck and behaviours that never run."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from math import inf
from typing import NamedTuple

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.findings import Finding, Related, TraceStep
from skillset_ls.diagnostics.report import FieldValue, ModelReport, Report
from skillset_ls.diagnostics.rules import DEADLOCK
from skillset_ls.languages.rssl import WORDING
from skillset_ls.languages.rssl.model import Port, Subsystem
from skillset_ls.languages.rssl.net import LayeredNet
from skillset_ls.languages.rssl.progress import Progress
from skillset_ls.languages.rssl.rules import DEAD_BEHAVIOUR, PARTNER_ENDED
from skillset_ls.languages.rssl.runs import Game, Run
from skillset_ls.text.english import listed, quoted

FIELDS = ("states", "bounded", "one_safe", "deadlock", "quasi_live", "live", "stuck_subsystems")
_SMALL_GROUP = 3
MOST_TRACED_STEPS = 50_000
"""Once the traces of the findings are this long together, no more causes are shown."""


class Outcome(NamedTuple):
    report: Report
    waits: dict[str, tuple[Port, ...]]
    """The ports that each finding with a trace is about, by its subject."""
    ports: list[Port]
    has_every_cause: bool


def check_system(layers: LayeredNet, budget: Budget, is_allowed: Callable[[Finding], bool]) -> Outcome:
    system, progress, game = layers.system, Progress(layers.system, budget), Game(layers, budget)
    subsystems, stuck, room = system.subsystems, set(progress.stuck), MOST_TRACED_STEPS
    explained: set[Port] = set()
    witnessed = (
        (game.witness(cause, is_circular=cause in progress.circular), cause.subsystem, cause)
        for cause in progress.causes
        if room > 0 and cause not in explained
    )
    limits: list[str] = []
    searched = ((run, who, None) for run, who in _convictions(game, progress, limits))
    found: dict[tuple[Port, ...], tuple[list[TraceStep], set[Subsystem]]] = {}
    for run, who, cause in chain(witnessed, searched):
        stuck.add(who)
        explained.update(waits := run.blame(who, cause))
        _, stopped = found.setdefault(waits, (run.trace[:], set()))
        stopped.update([who], *(progress.causes.get(port, ()) for port in (*waits, cause) if port))
        room -= 0 if is_allowed(_stuck(waits, (), ())) else len(run.trace)
    findings = [_stuck(waits, trace, stopped) for waits, (trace, stopped) in found.items()]
    blamed = {finding.subject: waits for finding, waits in zip(findings, found, strict=True)}
    if room <= 0:
        findings[-1] = replace(findings[-1], message=f"{findings[-1].message} There may be more causes.")
    findings += (dead for s in subsystems for dead in dead_behaviours(s, progress.always_stuck.get(s, inf)))
    endless = {each for each in subsystems if not each.nearest_end}
    # The net is safe by construction, and its first transition fires only once.
    fields: dict[str, FieldValue] = dict.fromkeys(FIELDS)
    fields |= {"bounded": True, "one_safe": True, "live": False, "quasi_live": False if endless else None}
    fields |= {"deadlock": bool(stuck) and endless <= stuck, "stuck_subsystems": sorted(map(str, stuck))}
    if limits:
        fields |= {"deadlock": fields["deadlock"] or None, "stuck_subsystems": None}
    model = ModelReport(system.name, system.span, not limits, fields)
    findings += (WORDING.incomplete(model, limit) for limit in limits)
    return Outcome(Report(tuple(findings), (model,)), blamed, system.ports, room > 0 and not limits)


def _convictions(game: Game, progress: Progress, limits: list[str]) -> Iterator[tuple[Run, Subsystem]]:
    """Decides those that the bounds leave open. A limit ends that, and is added to `limits`."""
    suspects = dict.fromkeys(each for each in game.layers.system.subsystems if each in progress.undecided)
    try:
        hunted: set[Subsystem] = set()
        for group in map(progress.group, list(suspects)):
            # The search of a small group is quick, and gives a shorter trace.
            if len(group) > _SMALL_GROUP:
                fresh = [each for each in group if each in suspects and each not in hunted]
                hunted.update(fresh)
                for run, who in game.hunt(fresh, list(group)):
                    del suspects[who]
                    yield run, who
        yield from ((found, who) for who in suspects if (found := game.search(who, progress.group(who))))
    except LimitReached as limit:
        limits.append(str(limit))


def _stuck(waits: Sequence[Port], trace: Iterable[TraceStep], stopped: Collection[Subsystem]) -> Finding:
    """`waits` is a circle, or one wait for a subsystem that has ended. It can stop those in `stopped`."""
    first = waits[0]
    clauses = [f"'{port.subsystem}' waits for {port.awaited}" for port in waits]
    related = [Related(f"{clause}.", port.span) for clause, port in zip(clauses, waits, strict=True)]
    if is_circle := waits[-1].partner is first.subsystem:
        message = f"Blocking channels can deadlock: {listed(clauses, most=8, noun='waits')}."
        if all(port.sends for port in waits):
            message += " A subsystem sends before it receives, so this happens in the first round."
        elif missed := next((port.peer for port in waits if port.sends and not port.peer.blocks), None):
            message += f" '{missed.subsystem}' can pass '{missed.buffer.name}' just before the value comes."
    else:
        message = f"If '{first.partner}' ends, '{first.subsystem}' can wait for ever for {first.awaited}."
        related = [Related(f"'{first.partner}' can end.", first.partner.span)]
    if others := sorted(map(str, set(stopped) - {p.subsystem for p in waits} - {first.partner})):
        message += f" That can stop {listed(quoted(others), noun='subsystems')} too."
    rule, subject = DEADLOCK if is_circle else PARTNER_ENDED, " ".join(f"{p}>{p.peer}" for p in waits)
    return Finding(rule, message, first.span, tuple(related), tuple(trace), subject=subject)


def dead_behaviours(subsystem: Subsystem, last_phase: float = inf) -> Iterator[Finding]:
    """`last_phase` is the furthest that its channels let the subsystem get."""
    depths = subsystem.depths
    endless = quoted(dict.fromkeys(s.behaviour.name for s in depths if s.behaviour.ends is False))
    why = f", and {listed(endless)} never {'end' if endless[1:] else 'ends'}" if endless else ""
    reasons = {s.behaviour: f"no transition that can fire leads to '{s.name}'{why}" for s in subsystem.stages}
    reasons |= {s.behaviour: f"'{subsystem}' is always stuck on a channel before that" for s in depths}
    running = {stage.behaviour for stage, depth in depths.items() if 2 * depth < last_phase}
    for behaviour in (each for each in subsystem.behaviours if each not in running):
        reason = reasons.get(behaviour, f"no place in the net of '{subsystem}' names it")
        message = f"Behaviour '{behaviour.name}' never runs: {reason}."
        yield Finding(DEAD_BEHAVIOUR, message, behaviour.span, subject=f"{subsystem}::{behaviour.name}")
