"""Searches for priorities that meet every deadline. The transitions of one `@code` line keep a common one.

It starts from the deadline-monotonic order. Each faulty run rules out the orders that dispatch it alike.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import inf
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import PROPERTY_VIOLATED
from skillset_ls.engine.scheduling.runs import timed_steps
from skillset_ls.engine.verdicts import TimedStep
from skillset_ls.language.petri_net.rules import DEADLINE_MISS, OVERFLOWING_PLACE, UNBOUNDED_PLACE
from skillset_ls.language.petri_net.tasks import Tasks
from skillset_ls.language.petri_net.trials import Trial, Trials
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.net import PetriNet

Order = tuple[tuple[int, ...], ...]
"""Tasks by rank, the most urgent first."""
Dispatch = frozenset[tuple[int, int, bool]]
"""Each task that had a core while another waited, that other, and whether it is enough that they tie."""

_TO_CURE = (DEADLINE_MISS, PROPERTY_VIOLATED, UNBOUNDED_PLACE, OVERFLOWING_PLACE)


class PrioritySearch(NamedTuple):
    priorities: tuple[int, ...] | None
    """One for each of `net.code`."""
    is_conclusive: bool = True
    """False if there are none, but some were neither accepted nor ruled out."""


def search_priorities(trials: Trials, most_trials: float = inf) -> PrioritySearch:
    """A problem of another kind that the net has already does not count against an assignment."""
    net = trials.located.net
    tasks, present = Tasks(net), tuple(group.priority for group in net.code)
    first = trials.of(net, lambda finding: finding.rule not in _TO_CURE)
    if first.passes:
        return PrioritySearch(present)
    old = {finding.key for finding in trials.problems(net, first.verdicts) if finding.rule not in _TO_CURE}

    def is_old(finding: Finding) -> bool:
        return finding.key in old

    tightest = [
        min((d.within for d in net.deadlines if task in tasks.serving(d)), default=inf)
        for task in range(len(present))
    ]
    ranking = sorted(range(len(present)), key=lambda task: (tightest[task], -present[task]))
    faulty, is_conclusive = list(_dispatch(net, tasks, first)), True
    orders = (order for ties in (False, True) for order in _orders((), ranking, faulty, ties, trials))
    for count, order in enumerate(orders, 1):
        if count > most_trials:
            return PrioritySearch(None, False)
        trials.budget.progress(f"trying assignment {count:,}")
        levels = sorted(set(present), reverse=True)
        levels = levels if len(levels) >= len(order) else list(range(len(order), 0, -1))
        chosen = {task: level for rank, level in zip(order, levels, strict=False) for task in rank}
        variant = replace(
            net, code=tuple(each._replace(priority=chosen[i]) for i, each in enumerate(net.code))
        )
        trial = trials.of(variant, is_old)
        if trial.passes:
            return PrioritySearch(tuple(group.priority for group in variant.code))
        is_conclusive &= trial.passes is False
        faulty += _dispatch(variant, tasks, trial)
    return PrioritySearch(None, is_conclusive)


def _orders(
    top: Order, rest: Sequence[int], faulty: list[Dispatch], ties: bool, trials: Trials
) -> Iterator[Order]:
    """The orders that begin with `top`: with `ties` those that have one. `faulty` grows as they are tried."""
    ranks, seen = {task: rank for rank, tasks in enumerate(top) for task in tasks}, 0

    def is_ruled_out() -> bool:
        nonlocal seen
        new, seen = faulty[seen:], len(faulty)
        return any(
            all(a in ranks and ranks[a] < ranks.get(b, inf) + tie for a, b, tie in each) for each in new
        )

    trials.budget.spend()
    if not rest and ties == (len(top) < len(ranks)) and not is_ruled_out():
        yield top
    for size in range(1, len(rest) + 1 if ties else 2):
        for rank in combinations(rest, size):
            if is_ruled_out():
                return
            yield from _orders(
                (*top, rank), [task for task in rest if task not in rank], faulty, ties, trials
            )


def _dispatch(net: PetriNet, tasks: Tasks, trial: Trial) -> Iterator[Dispatch]:
    """What the trial's faulty run needs of the priorities, if it has such a run."""
    if not trial.fault:
        return
    trace, missed = trial.fault
    run: Sequence[TimedStep] | None = (
        timed_steps(net, [name for name in trace if name])
        if missed is None
        else trial.verdicts.deadlines[missed].miss
    )
    if run is None:
        return
    game, levels = TokenGame.of(net), net.code_priorities
    flexible = {t.name for t in net.transitions if t.name in levels and not t.interval.is_fixed}
    pairs, now = set[tuple[int, int, bool]](), Fraction(0)
    for (name, time, running), marking in zip(run, game.markings_along(filter(None, trace)), strict=False):
        if time != now or name in flexible or net.priorities:
            enabled = {each for each in levels if game.rules[game.numbers[each]].is_enabled(marking)}
            pairs.update(
                (tasks.of_code[ahead], tasks.of_code[behind], levels[ahead] == levels[behind])
                for ahead in running
                for behind in enabled.difference(running)
                if tasks.of_code[ahead] != tasks.of_code[behind]
            )
        now = time
    yield frozenset(pairs)
