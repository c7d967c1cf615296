"""Plays one firing sequence of a net with stopwatches, for the same view as `timed/stepping.py`."""

from collections.abc import Sequence
from fractions import Fraction

from skillset_ls.engine.scheduling.polyhedra import Polyhedron
from skillset_ls.engine.scheduling.rules import Control, Rules
from skillset_ls.engine.scheduling.runs import firings, paths_along, pinned, timed_run, unobserved
from skillset_ls.engine.scheduling.valuations import WAIT, Valuations
from skillset_ls.engine.timed.stepping import Moment, Window
from skillset_ls.petri.net import PetriNet


def scheduled_moments(net: PetriNet, steps: Sequence[str]) -> list[Moment]:
    """The start, and an early moment of each step. They stop before a step that cannot fire."""
    rules = unobserved(net)
    names, firable = rules.game.transitions, _firable(rules, steps)
    path, _, _ = next(paths_along(rules, steps[: len(firable) - 1]))
    control, clocks = rules.start(Polyhedron())
    now, since = Fraction(0), dict.fromkeys(control.enabled, Fraction(0))
    found = []
    for index, step in enumerate([None, *timed_run(rules, path)]):
        if step:
            move = path[index - 1]
            then = move.moment.applied(clocks)
            point = pinned(then, (WAIT, step.time - now)) if then and move.moment.waits else then
            assert point
            restarted = rules.clocks.fire(control.marking, control.enabled, move.transition).restarted
            control, clocks, now = move.target, point.after(move.carried), step.time
            since = {t: now if t in restarted else since[t] for t in control.enabled}
        windows = {names[t]: _window(rules, control, clocks, t, now) for t in firable[index]}
        found.append(Moment(now, {names[t]: start for t, start in since.items()}, windows))
    return found


def _firable(rules: Rules, steps: Sequence[str]) -> list[list[int]]:
    """What can fire after each step, in any run along the steps."""
    ways, found = [rules.start(Polyhedron())], []
    for step in (*steps, ""):
        moves = [each for way in ways for t in way[0].enabled for each in firings(rules, *way, t)]
        found.append(sorted({move.transition for move, _ in moves}))
        ways = []
        for move, firing in moves:
            if move.transition == rules.game.numbers.get(step):
                clocks = firing.after(move.carried)
                if not any(move.target == control and known.includes(clocks) for control, known in ways):
                    ways.append((move.target, clocks))
        if not ways:
            break
    return found


def _window(rules: Rules, control: Control, clocks: Valuations, t: int, now: Fraction) -> Window | None:
    starts, ends = [], []
    for move, firing in firings(rules, control, clocks, t):
        least, most = (firing.least(WAIT), firing.most(WAIT)) if move.moment.waits else (0, 0)
        starts.append((least, move.moment.waits and not pinned(firing, (WAIT, least))))
        ends.append(
            (most is None, most or 0, not move.moment.waits or bool(pinned(firing, (WAIT, most or 0))))
        )
    if not starts:
        return None
    (least, excludes_least), (is_endless, longest, includes_most) = min(starts), max(ends)
    return Window(
        now + least, None if is_endless else now + longest, excludes_least, is_endless or not includes_most
    )
