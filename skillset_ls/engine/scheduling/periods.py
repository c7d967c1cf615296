"""How long a period can get while a faulty run stays possible. The period becomes a variable."""

from collections.abc import Collection, Sequence
from math import floor
from typing import cast

from skillset_ls.budget import Budget
from skillset_ls.engine.scheduling.polyhedra import Polyhedron
from skillset_ls.engine.scheduling.rules import NOTHING, Move, Rules
from skillset_ls.engine.scheduling.runs import paths_along, pinned
from skillset_ls.engine.scheduling.valuations import WAIT, Guard, Valuations
from skillset_ls.petri.net import PetriNet

_PERIOD = -3
"""The clock that holds the period as a variable. It never runs."""


def next_hopeful_period(
    net: PetriNet,
    transition: str,
    moving: Collection[int],
    trace: Sequence[str | None],
    missed: int | None,
    budget: Budget,
) -> int | None:
    """Each period from the present one up to this, which is left out, has the run too. None if all have.

    The run fires `trace`, which may end with None for a wait. Then the deadline `missed`, if any, is overdue.
    The deadlines in `moving` are as long as the period.
    """
    rules = Rules(net)
    rules.unwatched.update(index for index in range(len(net.deadlines)) if index != missed)
    periodic = rules.game.numbers[transition]
    present = rules.intervals[periodic].low
    tied = {periodic, *(rules.deadline_clock(index) for index in moving)}
    late = (
        []
        if missed is None
        else [Guard(rules.deadline_clock(missed), False, net.deadlines[missed].within, True)]
    )
    for path, control, clocks in paths_along(rules, [name for name in trace if name]):
        endings = [path]
        if None in trace:
            waits = (moment for moment in rules.moments(control, clocks, False) if moment.waits)
            endings = [(*path, Move(moment, NOTHING, (), (), control)) for moment in waits]
        for moves in endings:
            last = _replayed(rules, moves, tied, present, budget)
            if (last := last and _where(last, late, tied)) and pinned(last, (_PERIOD, present)):
                most = last.most(_PERIOD)
                if most is None:
                    return None
                return floor(most) + bool(most != floor(most) or pinned(last, (_PERIOD, most)))
    return present + 1


def _replayed(
    rules: Rules, moves: Sequence[Move], tied: Collection[int], least: int, budget: Budget
) -> Valuations | None:
    """The clocks at the last move."""
    _, start = rules.start(Polyhedron())
    _, i, _ = (free := start.waiting(start.terms)).terms[WAIT]
    last: Valuations | None = Valuations({**start.terms, _PERIOD: (0, i, least)}, free.region)
    carried = tuple((clock, clock) for clock in start.terms)
    for move in moves:
        if not last:
            break
        budget.spend()
        clocks = last.after(((_PERIOD, _PERIOD), *carried))
        if move.moment.waits:
            clocks = clocks.waiting(move.moment.stopped | {_PERIOD})
        last, carried = _where(clocks, move.moment.guards + move.guards, tied), move.carried
    return last


def _where(clocks: Valuations, guards: Sequence[Guard], tied: Collection[int]) -> Valuations | None:
    """The clocks in `tied` are compared with the period, in place of their guards' bounds."""
    result = clocks.where([guard for guard in guards if guard.clock not in tied])
    region = cast("Polyhedron | None", result and result.region)
    for guard in guards:
        if region and guard.clock in tied:
            pair = (_PERIOD, guard.clock) if guard.is_upper else (guard.clock, _PERIOD)
            (i, j, larger), (k, m, smaller) = (clocks.terms[clock] for clock in pair)
            factors = {v: (v == i) - (v == j) - (v == k) + (v == m) for v in (i, j, k, m)}
            region = region.cut(factors, larger - smaller, guard.strict)
    return Valuations(clocks.terms, region) if region else None
