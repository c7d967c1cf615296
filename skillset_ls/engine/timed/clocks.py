"""What time adds to the firing rule: which clocks run on through a firing, and which restart."""

from collections.abc import Sequence
from typing import NamedTuple

from skillset_ls.petri.firing import Marking, TokenGame
from skillset_ls.petri.net import ANY_TIME, AT_ONCE, PetriNet


class Arrival(NamedTuple):
    """What a firing leads to."""

    marking: Marking
    enabled: tuple[int, ...]
    restarted: frozenset[int]
    """The enabled transitions whose clocks start from zero."""


class Clocks:
    def __init__(self, net: PetriNet) -> None:
        self.game = game = TokenGame.of(net)
        self.intervals = [t.interval for t in net.transitions]
        self.has_clock = [interval != ANY_TIME for interval in self.intervals]
        """A transition that may fire at any time constrains nothing, so its clock is left out."""
        self.instant = frozenset(t for t, interval in enumerate(self.intervals) if interval == AT_ONCE)
        """No time passes while one of these is enabled."""
        self.outputs = [[game.numbers[place] for place, _ in t.outputs] for t in net.transitions]
        self._inputs = [[(game.numbers[place], n) for place, n in t.inputs] for t in net.transitions]
        self.watchers: list[list[int]] = [[] for _ in net.places]
        """For each place, the transitions that it can enable or disable."""
        for transition, rule in enumerate(game.rules):
            for place, _ in rule.needs + rule.bans:
                self.watchers[place].append(transition)
        self._neighbours: dict[int, frozenset[int]] = {}
        enabled = tuple(t for t, rule in enumerate(game.rules) if rule.is_enabled(game.initial))
        self.start = Arrival(game.initial, enabled, frozenset(enabled))

    def midway(self, marking: Marking, transition: int) -> list[int]:
        """The marking in the middle of a firing, with the inputs taken and no output given."""
        tokens = list(marking)
        for place, weight in self._inputs[transition]:
            tokens[place] -= weight
        return tokens

    def fire(self, marking: Marking, enabled: tuple[int, ...], fired: int) -> Arrival:
        rules, near, midway = self.game.rules, self._near(fired), self.midway(marking, fired)
        after = rules[fired].fired(marking)
        now = [t for t in near if rules[t].is_enabled(after)]
        restarted = frozenset(now).difference(
            [t for t in enabled if t in near and t != fired and rules[t].is_enabled(midway)]
        )
        now += [t for t in enabled if t not in near]
        now.sort()
        return Arrival(after, tuple(now), restarted)

    def ignore_growth(
        self, marking: Marking, fired: int, running: set[int], growing: set[int], matters: Sequence[bool]
    ) -> bool:
        """Whether the same clocks run and restart at a firing, however many tokens the growing places gain.

        `running` has the transitions that are enabled both before and after it.
        """
        rules, midway = self.game.rules, self.midway(marking, fired)
        watching = {t for place in growing for t in self.watchers[place] if matters[t]}
        return all(rules[t].ignores_growth(marking, growing) for t in watching) and all(
            rules[t].ignores_growth(midway, growing) for t in (watching & running) - {fired}
        )

    def _near(self, fired: int) -> frozenset[int]:
        """The transitions that its firing can enable, disable or restart."""
        if fired not in self._neighbours:
            places = [place for place, _ in self._inputs[fired]] + self.outputs[fired]
            self._neighbours[fired] = frozenset([fired]).union(*(self.watchers[place] for place in places))
        return self._neighbours[fired]
