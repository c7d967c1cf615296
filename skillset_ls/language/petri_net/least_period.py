"""The least period with which a net has no error or warning. A longer one is not always safer."""

from dataclasses import replace
from itertools import count
from math import inf
from typing import NamedTuple

from skillset_ls.engine.scheduling.periods import next_hopeful_period
from skillset_ls.language.petri_net.trials import Trials
from skillset_ls.petri.net import Interval, PetriNet, Transition


class PeriodSearch(NamedTuple):
    least: int | None
    tried_up_to: int | None = None
    """If there is no period: how far the search went. None if it ruled out all longer ones too."""
    undecided: int | None = None
    """The first period that could be neither accepted nor ruled out."""


def moving_deadlines(net: PetriNet, periodic: Transition) -> list[int]:
    """Those that are as long as the period, and that it starts."""
    filled = {arc.place for arc in periodic.outputs}
    starts = {periodic.name, *(t.name for t in net.transitions if not filled.isdisjoint(dict(t.inputs)))}
    delay = periodic.interval.low if periodic.interval.is_fixed else None
    return [
        i for i, deadline in enumerate(net.deadlines) if deadline.within == delay and deadline.start in starts
    ]


def least_period(
    trials: Trials,
    periodic: Transition,
    step: int,
    most_trials: float = inf,
    *,
    above: int = 0,
    below: float = inf,
) -> PeriodSearch:
    """Goes up in steps. A faulty run rules out all the periods that have it, at one go."""
    net = trials.located.net
    moving = moving_deadlines(net, periodic)
    # Past this, all else in the net can have run its course twice within one period.
    times = [max(t.interval.low, t.interval.high or 0) for t in net.transitions]
    last = max(step, 2 * (sum(times) + sum(deadline.within for deadline in net.deadlines)))
    period, undecided = above + step, None
    for tried in count(1):
        trials.budget.progress(f"trying {period:,} {net.unit}")
        variant = replace(
            net,
            transitions=tuple(
                t._replace(interval=Interval(period, period)) if t == periodic else t for t in net.transitions
            ),
            deadlines=tuple(
                d._replace(within=period) if i in moving else d for i, d in enumerate(net.deadlines)
            ),
        )
        passes, _, fault = trials.of(variant)
        if passes:
            return PeriodSearch(period, undecided=undecided)
        if passes is None:
            undecided = undecided or period
        hopeful = (
            next_hopeful_period(variant, periodic.name, moving, *fault, trials.budget)
            if fault
            else period + 1
        )
        if hopeful is None or period >= last or tried >= most_trials:
            break
        if (following := -(-hopeful // step) * step) >= below:
            break
        period = following
    return PeriodSearch(None, hopeful and period, undecided)
