"""Leaves out orders of simultaneous firings that make no difference, by Valmari's stubborn sets.

Two transitions commute unless one changes a place that the other looks at. So every place goes through the
same counts in a run that is kept as in one that is not, and the same clocks restart. Transitions that one
deadline, end or property watches keep their order too.
"""

from collections.abc import Collection, Iterable, Sequence

from skillset_ls.engine.scheduling.rules import Control, Rules
from skillset_ls.engine.scheduling.valuations import Valuations


class StubbornSets:
    """For a net with no `pr` priorities. `watched` has the places of each property."""

    def __init__(self, rules: Rules, watched: Iterable[Collection[int]]) -> None:
        self._rules = rules
        game, transitions = rules.game, rules.net.transitions
        reads = [{game.numbers[arc.place] for arc in t.arcs} for t in transitions]
        writes = [{game.numbers[arc.place] for arc in t.inputs + t.outputs} for t in transitions]
        readers: list[set[int]] = [set() for _ in game.places]
        self._writers: list[set[int]] = [set() for _ in game.places]
        self._fillers: list[set[int]] = [set() for _ in game.places]
        for t, rule in enumerate(game.rules):
            for place in reads[t]:
                readers[place].add(t)
            for place in writes[t]:
                self._writers[place].add(t)
            for place in (place for place, change in rule.changes if change > 0):
                self._fillers[place].add(t)
        self._rivals = [
            {t}.union(*(readers[p] for p in writes[t]), *(self._writers[p] for p in reads[t]))
            for t in range(len(transitions))
        ]
        ends = [[place for place, _ in end] for end in game.ends]
        groups = [self._writing(places) for places in (*watched, *ends)] + [set(d) for d in rules.deadlines]
        for group in groups:
            for t in group:
                self._rivals[t] |= group
        # Code that may end early does so only while it has a core, which other code can take.
        self._flexible = {t for t in rules.priority if not rules.intervals[t].is_fixed}
        self._dispatchers = {t: self._writing(_conditions(rules, t)) | {t} for t in rules.priority}
        for t in set[int]().union(*self._dispatchers.values()):
            self._rivals[t] |= self._flexible
        self._takes_time = [bool(each.low or each.excludes_low) for each in rules.intervals]

    def choose(
        self, control: Control, clocks: Valuations, due: Sequence[int], stopped: Collection[int]
    ) -> tuple[list[int], bool]:
        """The transitions to fire at an instant at which some are due, and whether any was left out."""
        ready = {t for t in control.enabled if self._rules.may_be_ready(t, clocks)}
        best = ready
        for key in due:
            if len(best) == 1:
                break
            best = min(best, self._closure(key, control, ready, stopped), key=len)
        return sorted(best), len(best) < len(ready)

    def _closure(self, key: int, control: Control, ready: set[int], stopped: Collection[int]) -> set[int]:
        found, todo = {key}, [key]
        while todo:
            t = todo.pop()
            if t in ready:
                more = self._rivals[t]
                if t in stopped and t in self._flexible:
                    more = more.union(*(self._dispatchers[code] for batch in control.queue for code in batch))
            elif self._takes_time[t]:
                continue
            else:
                rule, marking = self._rules.game.rules[t], control.marking
                enablers = [self._fillers[place] for place, n in rule.needs if marking[place] < n]
                enablers += (self._writers[place] for place, n in rule.bans if marking[place] >= n)
                more = min(enablers, key=lambda each: len(each - found))
            todo += more - found
            found |= more
        return found & ready

    def _writing(self, places: Iterable[int]) -> set[int]:
        return set[int]().union(*(self._writers[place] for place in places))


def _conditions(rules: Rules, transition: int) -> list[int]:
    """The places that decide whether it asks for a core."""
    rule = rules.game.rules[transition]
    return [arc[0] for arc in (*rule.needs, *rule.bans, *rules.stopwatches.get(transition, ()))]
