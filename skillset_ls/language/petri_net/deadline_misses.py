"""`deadline-miss`: the late run in words and as a schedule, with what held it up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.schedule import Bar, Milestone, Schedule
from skillset_ls.engine.verdicts import DeadlineVerdict, TimedStep
from skillset_ls.language.petri_net.faults import MOST_RELATED, net_finding
from skillset_ls.language.petri_net.phrases import Phrases, instant
from skillset_ls.language.petri_net.rules import DEADLINE_MISS
from skillset_ls.language.petri_net.tasks import Tasks
from skillset_ls.petri.firing import TokenGame
from skillset_ls.text.english import listed


class _Wait(NamedTuple):
    """A transition that lacks only a lock."""

    transition: str
    lock: str
    taker: str | None
    """The transition that took the lock."""


class _Stretch(NamedTuple):
    """The time between two firings."""

    start: Fraction
    end: Fraction
    running: tuple[str, ...]
    enabled: tuple[str, ...]
    waits: tuple[_Wait, ...]


def deadline_miss(words: Phrases, index: int, verdict: DeadlineVerdict) -> Finding:
    return _Miss(words, index, verdict).finding()


class _Miss:
    def __init__(self, words: Phrases, index: int, verdict: DeadlineVerdict) -> None:
        self._words, self._net, self._verdict = words, words.net, verdict
        self._deadline = deadline = words.net.deadlines[index]
        self._span = words.located.deadlines[index].span
        self._tasks = tasks = Tasks(words.net)
        self._names = tasks.names(words.plain)
        self._way, self._late = tasks.between(deadline), tasks.serving(deadline)
        self._priorities = words.net.code_priorities
        run = verdict.miss
        answered = sum(step.transition == deadline.end for step in run[:-1])
        self._release = [step.time for step in run if step.transition == deadline.start][answered]
        self._end = run[-1].time
        self._stretches = list(self._stretches_of(run))
        self._during = [each for each in self._stretches if each.start >= self._release]

    def finding(self) -> Finding:
        words, (start, end, within), verdict = self._words, self._deadline, self._verdict
        delay, due = self._end - self._release, f"its deadline of {self._time(within)}"
        if verdict.miss[-1].transition != end:
            late = f"has still not fired {self._time(delay)} after {words.quoted(start)}, past {due}."
        else:
            near = "up to " if verdict.worst == delay else "almost "
            figure = near + self._time(verdict.worst or 0) if verdict.is_tight else self._time(delay)
            late = f"can fire {figure} after {words.quoted(start)}, past {due}."
        sentences, related, causes = self._blame()
        fired = [step for step in verdict.miss if step.transition]
        trace, _ = words.trace([step.transition or "" for step in fired], [step.time for step in fired])
        message = " ".join([f"{words.quoted(end)} {late}", *sentences])
        about = f"{start} -> {end}"
        finding = net_finding(words, DEADLINE_MISS, message, self._span, related[:MOST_RELATED], trace, about)
        return replace(finding, schedule=self._schedule(causes))

    def _blame(self) -> tuple[list[str], list[Related], set[str]]:
        """The sentences, their places in the text, and the code that runs while the late task cannot."""
        words, tasks = self._words, self._tasks
        own, preempted = Fraction(0), Fraction(0)
        ahead, blocked, meanwhile = dict[str, Fraction](), dict[_Wait, Fraction](), dict[_Wait, set[str]]()
        for start, end, running, enabled, waits in self._during:
            if any(tasks.of_code[name] in self._late for name in running):
                own += end - start
            elif wait := next((w for w in waits if tasks.owners[w.transition] in self._late), None):
                blocked[wait] = blocked.get(wait, 0) + end - start
                holding = [n for n in running if tasks.of_code[n] == tasks.owners.get(wait.taker or "")]
                meanwhile.setdefault(wait, set()).update(holding or running)
            elif running and any(tasks.of_code.get(name) in self._late for name in enabled):
                preempted += end - start
                for name in running:
                    ahead[name] = ahead.get(name, 0) + end - start
        parts = [f"runs for {self._time(own)}"] * bool(own)
        related = [words.note(n, f"has a core for {self._time(t)} meanwhile") for n, t in ahead.items()]
        if preempted:
            rivals = dict.fromkeys(self._task(tasks.of_code[name]) for name in ahead)
            parts.append(f"waits {self._time(preempted)} for a core behind {listed(rivals, noun='tasks')}")
        for lock in dict.fromkeys(wait.lock for wait in blocked):
            total = sum(time for wait, time in blocked.items() if wait.lock == lock)
            parts.append(f"waits {self._time(total)} for {words.quoted(lock)}")
        sentences = [f"In the trace, its code {listed(parts)}."] if parts else []
        inverted = [wait for wait in blocked if self._is_inversion(wait)]
        if inverted:
            wait = max(inverted, key=blocked.__getitem__)
            sentences.append(self._inversion(wait, meanwhile[wait]))
            related.insert(0, words.note(wait.taker or "", f"takes {words.quoted(wait.lock)} first"))
            related.insert(0, words.note(wait.transition, f"waits for {words.quoted(wait.lock)}"))
        return sentences, related, set(ahead).union(*meanwhile.values())

    def _is_inversion(self, wait: _Wait) -> bool:
        owners, code = self._tasks.owners, self._net.code
        return (
            wait.taker in owners
            and code[owners[wait.taker]].priority < code[owners[wait.transition]].priority
        )

    def _inversion(self, wait: _Wait, running: set[str]) -> str:
        tasks, code = self._tasks, self._net.code
        waiter, holder = tasks.owners[wait.transition], tasks.owners[wait.taker or ""]
        between = sorted(
            {
                tasks.of_code[n]
                for n in running
                if code[holder].priority < self._priorities[n] < code[waiter].priority
            }
        )
        sentence = (
            f"This is a priority inversion: {self._task(waiter)} waits for {self._words.quoted(wait.lock)}, "
            f"which the less urgent {self._task(holder)} holds"
        )
        if not between:
            return f"{sentence}."
        return f"{sentence} while it is preempted by {listed(map(self._task, between), noun='tasks')}."

    def _stretches_of(self, run: Sequence[TimedStep]) -> Iterator[_Stretch]:
        game, tasks, transitions = TokenGame.of(self._net), self._tasks, self._words.transitions
        marking, now = game.initial, Fraction(0)
        holders: dict[str, list[str]] = {lock: [] for lock in tasks.locks}
        for name, time, running in run:
            if time > now:
                tokens, waits = game.tokens(marking), []
                for waiter in tasks.owners:
                    needs = transitions[waiter].needs
                    lacks = [place for place, count in needs if tokens[place] < count]
                    if lacks and tasks.locks.issuperset(lacks) and not tasks.locks.issuperset(dict(needs)):
                        waits.append(_Wait(waiter, lacks[0], next(iter(holders[lacks[0]]), None)))
                enabled = game.named(t for t, rule in enumerate(game.rules) if rule.is_enabled(marking))
                yield _Stretch(now, time, running, enabled, tuple(sorted(waits)))
            if name:
                marking, now = game.rules[game.numbers[name]].fired(marking), time
                for place, change in transitions[name].changes.items():
                    if place in holders:
                        holders[place] = [*holders[place], name] if change < 0 else holders[place][1:]

    def _schedule(self, causes: set[str]) -> Schedule:
        words, (start, end, within) = self._words, self._deadline
        subject, due = f"{words.plain(start)} -> {words.plain(end)}", self._release + within
        row = self._row(self._late[-1]) if self._late else subject
        # It starts where the processor was last idle, unless that would dwarf the late run.
        idle = (each.end for each in self._stretches if not each.running and each.end <= self._release)
        first = max([self._release - (self._end - self._release), Fraction(0), *idle])
        bars: list[Bar] = []
        growing: dict[Bar, int] = {}
        cores: dict[int, int] = {}
        for stretch in (each for each in self._stretches if each.end > first):
            since, until = float(max(stretch.start, first)), float(stretch.end)
            before, growing = growing, {}
            for bar in self._bars(stretch, row, cores, causes if stretch.start >= self._release else set()):
                growing[bar] = index = before.get(bar, len(bars))
                if index == len(bars):
                    bars.append(replace(bar, start=since))
                bars[index] = replace(bars[index], end=until)
        milestones = Milestone(row, "release", float(self._release)), Milestone(row, "deadline", float(due))
        title = f"{subject} misses its deadline of {self._time(within)}"
        overrun = float(due), float(self._end)
        return Schedule(subject, title, self._net.unit, self._net.cores, tuple(bars), milestones, overrun)

    def _bars(self, stretch: _Stretch, row: str, cores: dict[int, int], causes: set[str]) -> Iterator[Bar]:
        """They have no times yet. `cores` has the core that each task had last, and is brought up to date."""
        words, tasks = self._words, self._tasks
        kept = {tasks.of_code[n]: n for n in stretch.running if tasks.of_code[n] in cores}
        taken = {name: cores[task] for task, name in kept.items()}
        for name in stretch.running:
            taken.setdefault(name, min(set(range(len(taken) + 1)) - set(taken.values())))
        cores.clear()
        cores.update({tasks.of_code[name]: core for name, core in taken.items()})
        for name in stretch.enabled:
            label, span = words.plain(name), words.sites[name].span
            if name in taken:
                task = self._row(tasks.of_code[name])
                yield Bar(task, "running", 0, 0, taken[name], label, span, is_cause=name in causes)
            elif name in tasks.of_code:
                yield Bar(self._row(tasks.of_code[name]), "queued", 0, 0, None, label, span)
            elif name in self._way[1:] and stretch.start >= self._release:
                yield Bar(row, "blocked", 0, 0, None, label, span, "is enabled, and has yet to fire")
        for name, lock, _ in stretch.waits:
            task, detail = self._row(tasks.owners[name]), f"is needed by {words.quoted(name)}"
            yield Bar(task, "blocked", 0, 0, None, words.plain(lock), words.sites[name].span, detail)

    def _row(self, task: int) -> str:
        return f"{self._names[task]} (priority {self._net.code[task].priority})"

    def _task(self, task: int) -> str:
        return f"'{self._names[task]}' (priority {self._net.code[task].priority})"

    def _time(self, time: int | Fraction) -> str:
        return f"{instant(Fraction(time))} {self._net.unit}"
