"""Bounds how far each subsystem gets, from the blocking ends of its channels. docs/rssl.md has the argument.

Progress is counted in phases: a subsystem sends in phase 1, receives in phase 2, sends in phase 3, and so on.
"""

from collections.abc import Callable, Iterable
from functools import cache, partial
from math import inf

from skillset_ls.budget import Budget
from skillset_ls.graphs import reachable
from skillset_ls.languages.rssl.model import Port, Subsystem, System

_Bound = Callable[[Port, int], int]
"""The phase in which a blocking port is stuck, given the last phase that its partner enters."""


class Progress:
    def __init__(self, system: System, budget: Budget) -> None:
        self._budget = budget
        self.group = cache(partial(_awaited, budget, only_receipts=False))
        """A subsystem and all that it waits for, directly or not. No other can affect how far it gets."""
        subsystems, receivers = system.subsystems, cache(partial(_awaited, budget, only_receipts=True))
        waits = sorted((port for port in system.ports if port.blocks), key=lambda p: p.span)
        rings = [port for port in waits if port.sends and port.subsystem in receivers(port.partner)]
        missable = [p for p in waits if p.sends and not p.peer.blocks and self._is_mutual(p)]
        self.circular = dict.fromkeys(rings + missable)
        """The senders that can close a circle of waits."""
        sure, possible = partial(self._earliest, False), partial(self._earliest, True)
        causes = dict.fromkeys([*self.circular, *(p for p in waits if p.partner.nearest_end)])
        self.causes = {port: stuck for port in causes if (stuck := self._stuck_by(port, sure))}
        """Each wait that can last for ever with no other to blame, and the subsystems that it stops."""
        self.stuck = {each for stuck in self.causes.values() for each in stuck}
        self.undecided: set[Subsystem] = set()
        """The subsystems that the bounds neither clear nor convict."""
        if any(1 < each.most_rounds < inf for each in subsystems):
            self.undecided = {each for port in causes for each in self._stuck_by(port, possible)} - self.stuck
        starts = [(port, 1) for port in rings]
        starts += (
            (p, _in_step(p, 2 * int(p.partner.most_rounds))) for p in waits if p.partner.most_rounds < inf
        )
        self.always_stuck = self._spread(starts, _in_step)
        """The last phase that a subsystem can enter, if its channels set one."""

    def _is_mutual(self, port: Port) -> bool:
        return port.subsystem in self.group(port.partner)

    def _earliest(self, at_worst: bool, port: Port, last: int) -> int:
        """A partner that does not block can run ahead, so all but one of its values are lost.

        If it waits for this subsystem in another way, it may or may not get that far ahead.
        """
        if not port.peer.blocks and (port.sends or at_worst or not self._is_mutual(port)):
            return 1 if port.sends else 4
        return _in_step(port, last)

    def _stuck_by(self, cause: Port, bound: _Bound) -> dict[Subsystem, int]:
        if cause in self.circular or not (end := cause.partner.nearest_end):
            return self._spread([(cause, 1)], bound)
        return self._spread([(cause, bound(cause, 2 * cause.partner.depths[end] + 2))], bound, cause.partner)

    def _spread(
        self, starts: Iterable[tuple[Port, int]], bound: _Bound, ended: Subsystem | None = None
    ) -> dict[Subsystem, int]:
        self._budget.spend()
        stuck: dict[Subsystem, int] = {}
        for port, phase in (pending := list(starts)):
            who = port.subsystem
            if who is not ended and phase < stuck.get(who, inf) and phase <= 2 * who.most_rounds:
                stuck[who] = phase
                pending += [(waiter, bound(waiter, phase)) for waiter in who.waiters]
        return stuck


def _in_step(port: Port, last: int) -> int:
    """No value is lost, so each round of the partner serves one round of this subsystem."""
    return last // 2 * 2 + 1 if port.sends else (last + 1) // 2 * 2 + 2


def _awaited(budget: Budget, start: Subsystem, *, only_receipts: bool) -> dict[Subsystem, None]:
    budget.spend()

    def partners(subsystem: Subsystem) -> list[Subsystem]:
        return [port.partner for port in subsystem.ports if port.blocks and (port.sends or not only_receipts)]

    return dict.fromkeys(reachable([start], partners))
