"""The states that a plain net goes through on a firing sequence, in the user's words."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from skillset_ls.engine.scheduling.stepping import scheduled_moments
from skillset_ls.engine.timed.stepping import Moment, Window, moments
from skillset_ls.language.petri_net.faults import lacks
from skillset_ls.language.petri_net.phrases import Phrases, instant
from skillset_ls.language.view import Choice, Frame, Row
from skillset_ls.petri.firing import Marking, TokenGame
from skillset_ls.petri.net import ANY_TIME, PetriNet, Transition
from skillset_ls.petri.writers.tina import interval_text
from skillset_ls.text.english import counted, listed


class Replay:
    def __init__(self, words: Phrases, part_of: Callable[[str], str]) -> None:
        self._words, self._net, self._part_of = words, words.net, part_of
        self._game = TokenGame.of(words.net)

    def frames(self, steps: Sequence[str]) -> list[Frame]:
        """The last frame tells what is stuck."""
        play = scheduled_moments if self._net.needs_scheduler else moments
        timed = play(self._net, steps) if self._net.is_timed else None
        marking = self._game.initial
        frames = [self._frame(None, marking, timed[0] if timed else None)]
        for index, step in enumerate(steps, 1):
            if all(choice.step != step for choice in frames[-1].enabled):
                break
            marking = self._game.rules[self._game.numbers[step]].fired(marking)
            frames.append(self._frame(step, marking, timed[index] if timed else None))
        return [*frames[:-1], self._with_stuck(frames[-1], marking)]

    def _frame(self, step: str | None, marking: Marking, moment: Moment | None) -> Frame:
        words, tokens = self._words, self._game.tokens(marking)
        moved = words.transitions[step].changes if step else {}
        rows = [self._place_row(p, count) for p, count in tokens.items() if count]
        rows += (self._place_row(p, 0) for p in moved if not tokens[p])
        if moment:
            when = f" at time {instant(moment.time)}"
            choices = [self._choice(name, _when(window)) for name, window in moment.firable.items()]
            rows = [Row("time", instant(moment.time), "clock"), *rows, *self._clock_rows(moment)]
        else:
            when = ""
            choices = [self._choice(name, when) for name in self._game.named(self._game.enabled(marking))]
        held = {place: count for place, count in tokens.items() if count}
        return Frame(self._choice(step, when) if step else None, step, held, rows, choices)

    def _title(self, name: str) -> str:
        """The stepper's columns are narrow, and a path that ends in the label says it all."""
        return name if name.endswith(f".{self._words.sites[name].label}") else self._words.plain(name)

    def _choice(self, name: str, when: str) -> Choice:
        site = self._words.sites[name]
        event = site.event or f"{self._title(name)} fires"
        return Choice(name, f"{event}{when}", self._part_of(name), site.span)

    def _place_row(self, place: str, count: int) -> Row:
        return Row(self._title(place), counted(count, "token") if count else "empty", "place", count > 0)

    def _clock_rows(self, moment: Moment) -> Iterator[Row]:
        for name, since in moment.enabled_since.items():
            if (interval := self._words.transitions[name].interval) != ANY_TIME:
                title = f"{self._title(name)} {interval_text(interval)}"
                yield Row(title, f"enabled since {instant(since)}", "clock")

    def _with_stuck(self, frame: Frame, marking: Marking) -> Frame:
        """A token is stuck if nothing that wants it can ever fire, or if the net stops short of an end."""
        if self._game.is_final(marking):
            return frame._replace(is_end=True)
        words, tokens = self._words, self._game.tokens(marking)
        hopeful = _may_yet_fire(self._net, tokens) if frame.enabled else []
        movable = {arc.place for transition in hopeful for arc in transition.needs}
        wanted = {arc.place for transition in self._net.transitions for arc in transition.needs}
        places = [p for p in frame.marking if p not in movable and (p in wanted or not frame.enabled)]
        held = set(places)
        waiting = {
            t.name: missing
            for t in self._net.transitions
            if any(arc.place in held for arc in t.needs) and (missing := lacks(words, t, tokens))
        }
        names = set(map(self._title, places))
        rows = [
            row._replace(stuck="stuck") if row.kind == "place" and row.name in names else row
            for row in frame.rows
        ]
        rows += (
            Row(self._title(name), "waits", "transition", stuck=f"needs {listed(missing)}")
            for name, missing in waiting.items()
        )
        return frame._replace(rows=rows, stuck=[*places, *waiting])


def _may_yet_fire(net: PetriNet, tokens: Mapping[str, int]) -> list[Transition]:
    """Any other transition surely never fires again: it lacks tokens in a place that nothing can fill."""
    unmet = {t.name: {p for p, count in t.needs if tokens[p] < count} for t in net.transitions}
    waiting: dict[str, list[Transition]] = defaultdict(list)
    for transition in net.transitions:
        for place in unmet[transition.name]:
            waiting[place].append(transition)
    found = [t for t in net.transitions if not unmet[t.name]]
    for transition in found:
        for place in (place for place, change in transition.changes.items() if change > 0):
            for other in waiting.pop(place, ()):
                unmet[other.name].remove(place)
                if not unmet[other.name]:
                    found.append(other)
    return found


def _when(window: Window | None) -> str:
    if window is None:
        return ", if the steps so far take other times"
    earliest = instant(window.earliest)
    if window.latest == window.earliest:
        return f" at time {earliest}"
    start = f" {'after' if window.excludes_earliest else 'from'} time {earliest}"
    if window.latest is None:
        return start if window.excludes_earliest else f"{start} on"
    return f"{start} {'and before' if window.excludes_latest else 'to'} {instant(window.latest)}"
