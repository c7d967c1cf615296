"""The rules by which one child starts, ends and is terminated."""

from collections.abc import Collection, Iterable, Iterator
from itertools import combinations, islice, product
from math import prod
from typing import NamedTuple

from skillset_ls.languages.tdl.model import Aspect, Maximum
from skillset_ls.languages.tdl.net.flag_rules import BODY, END, Blame, FlagRule, Link, Need, is_clear, is_set
from skillset_ls.languages.tdl.net.flow import Node
from skillset_ls.languages.tdl.net.monitors import limits_of
from skillset_ls.languages.tdl.net.plan import Child, Fact, Milestone, Plan, Wait, WaitCase
from skillset_ls.languages.tdl.net.summary import NO_ENDS, CompletionMode, EndlessCause, Ends
from skillset_ls.languages.tdl.net.traversal import is_flag
from skillset_ls.petri.formula import Is

_MOST_WAYS_TO_ACTIVATE = 64

TO_REACH: dict[Milestone, str] = {
    "started": "to start",
    "executing": "to start executing",
    "handled": "to finish its body",
    "expanded": "to finish expanding",
    "done": "to complete",
}
_HAS_REACHED = {"handled": "finishes its body", "expanded": "is fully expanded", "done": "completes"}


class Hang(NamedTuple):
    """A way for a child to run and never end."""

    child: Child
    flag: str
    atoms: tuple[Is, ...]
    rescues: tuple[str, ...]
    """Flags that would end it after all."""
    endless: EndlessCause | None
    """Why it never ends. None if that is reported inside the subtask."""


def status(plan: Plan, node: Node) -> str:
    child = plan.children.get(node)
    return f"{child.name}.status" if child else f"this.constraint{node.position}"


def atom_of(plan: Plan, fact: Fact) -> Is:
    if fact.node:
        return is_set(f"{plan.children[fact.node].name}.{fact.milestone}")
    return Is(BODY, END) if fact.milestone == "handled" else is_set(f"this.{fact.milestone}")


class Lifecycle:
    """A milestone has a flag only if something reads it. Otherwise its needs pass to the next one."""

    def __init__(self, plan: Plan, child: Child, observed: Collection[Fact]) -> None:
        self._plan, self._child, self._node = plan, child, child.node
        self._observed = observed
        self._spawned = (Need(Is(status(plan, child.node), "spawned"), self._unspawned()),)
        self.rules: list[FlagRule] = []
        self.hangs: list[Hang] = []
        self.stall: FlagRule | None = None
        """The choice by which the subtask takes its worst course."""
        self._held: dict[Aspect, list[Need]] = {"handling": [], "expansion": [], "execution": []}
        self._best, self._worst = child.subtask.summary.best, child.subtask.summary.worst
        self._endless = child.subtask.summary.endless
        self._limit: tuple[Need, ...] = ()
        for wait in child.waits:
            self._hold(wait)
        if child.subtask.kind == "monitor":
            self._bound()
        for wait in child.kills:
            for when, after, needs in self._triggers(wait, "is terminated"):
                unfinished = (*when, is_clear(self._flag("done")))
                self._add("killed", "terminate", "is terminated", needs, unfinished, after)
        self._end(*self._start())

    def _flag(self, word: str) -> str:
        return f"{self._child.name}.{word}"

    def _unspawned(self) -> Link:
        return Link(self._node.site, f"{self._child.shown} is not spawned until the body gets here")

    def _add(
        self,
        flag: str,
        word: str,
        event: str,
        needs: Iterable[Need],
        when: Iterable[Is] = (),
        after: Iterable[Need] = (),
        is_possible: bool = True,
    ) -> FlagRule:
        description, after = f"{self._child.shown} {event}", (*self._spawned, *after)
        site = self._node.site
        rule = FlagRule(
            self._flag(flag), word, description, site, tuple(when), after, tuple(needs), is_possible
        )
        self.rules.append(rule)
        return rule

    def _when(self, option: WaitCase) -> list[Is]:
        return [Is(status(self._plan, node), value) for node, value in option.when]

    def _link(self, wait: Wait, fact: Fact, verb: str) -> Link:
        is_forward = fact.node is None or fact.node.position >= self._node.position
        target = "itself" if fact.node is self._node else self._plan.shown(fact.node)
        target += other_round(self._node, fact.node)
        text = f"{self._child.shown} {verb} for {target} {TO_REACH[fact.milestone]}"
        blame = Blame.FORWARD if is_forward else Blame.BACKWARD
        return Link(wait.use.constraint.site, text, blame, self._node.site)

    def _needs(self, wait: Wait, option: WaitCase, verb: str = "waits") -> list[Need]:
        return [Need(atom_of(self._plan, fact), self._link(wait, fact, verb)) for fact in option.facts]

    def _hold(self, wait: Wait) -> None:
        needs = self._any_of([(self._when(o), self._needs(wait, o)) for o in wait.options])
        for option in wait.options:
            for fact in option.facts:
                needs += self._inherited(fact, {self._node})
        for aspect in wait.holds:
            self._held[aspect] += needs

    def _any_of(self, cases: list[tuple[list[Is], list[Need]]]) -> list[Need]:
        if len(cases) == 1 and not cases[0][0]:
            return cases[0][1]
        flag = f"wait{len({rule.flag for rule in self.rules}) + 1}"
        for when, needs in cases:
            self._add(flag, flag, "is released from a constraint", needs, when)
        return [Need(is_set(self._flag(flag)))]

    def _inherited(self, fact: Fact, seen: set[Node], skipped: tuple[Is, ...] = ()) -> list[Need]:
        """A later spawn that is skipped still passes on the waits that constraint statements put on it."""
        target = fact.node
        if target is None or target in seen or target.position < self._node.position:
            return []
        plan = self._plan
        child = plan.children[target]
        variable = status(plan, target)
        skipped += (Is(variable, "skipped"),)
        needs = []
        for other in child.waits:
            statement = other.use.statement
            is_early = fact.milestone not in ("done", "executing") and child.subtask.expands
            if statement is None or (is_early and other.holds == ("execution",)):
                continue
            if not any(node.position > target.position for node in plan.flow.after(statement, {target})):
                continue
            ran = Is(status(plan, statement), "spawned")
            passed = (*skipped, ran)
            cases: list[tuple[list[Is], list[Need]]]
            cases = [([Is(atom.variable, _OTHER[atom.value])], []) for atom in passed]
            for option in other.options:
                if all(node is not target for node, _ in option.when):
                    cases.append(([*passed, *self._when(option)], self._needs(other, option)))
            needs += self._any_of(cases)
            for option in other.options:
                for further in option.facts:
                    needs += self._inherited(further, seen | {target}, passed)
        return needs

    def _triggers(self, wait: Wait, verb: str) -> Iterator[tuple[list[Is], list[Need], list[Need]]]:
        """The cases in which a `terminate` or an `activate` fires."""
        plan, statement = self._plan, wait.use.statement
        phrase = f"waits to be {verb.removeprefix('is ')}, and so"
        for option in wait.options:
            when, after = self._when(option), []
            if statement:
                text = f"{self._child.shown} {verb} only once the body gets here"
                link = Link(wait.use.constraint.site, text)
                after.append(Need(Is(status(plan, statement), "spawned"), link))
            for fact in option.facts:
                if fact.node is None or fact.node is self._node:
                    continue
                target = plan.children[fact.node]
                if not wait.use.source.is_past(fact.node):
                    after.append(Need(Is(status(plan, fact.node), "spawned"), self._link(wait, fact, phrase)))
                if fact.milestone == "done" and target.kills:
                    when.append(is_clear(f"{target.name}.killed"))
            yield when, after, self._needs(wait, option, phrase)

    def _bound(self) -> None:
        """Leaves the monitor with no ends, unless something can bring it to its maximum."""
        child, subtask = self._child, self._child.subtask
        flow = self._plan.flow
        sure = [
            use.constraint
            for use in child.uses
            if not (use.statement and isinstance(use.constraint, Maximum))
            or flow.start not in flow.before(self._node, {use.statement})
            or flow.end not in flow.after(self._node, {use.statement})
        ]
        limits = limits_of([*subtask.constraints, *sure], subtask.triggers)
        hoped = limits_of([*subtask.constraints, *(use.constraint for use in child.uses)], subtask.triggers)
        self._best, self._worst = (Ends(*[ends.done] * 3) for ends in (self._best, self._worst))
        if subtask.stops_unseen:
            return
        count = limits.activations
        if count is not None and not limits.is_periodic and not subtask.activated_unseen:
            self._limit = self._activated(count)
            if self._limit:
                self._endless = self._endless or limits.endless(subtask.name)
                return
            hoped = hoped._replace(activations=None)
        elif count is not None:
            return
        self._endless, self._worst = limits.endless(subtask.name), NO_ENDS
        if hoped.activations is None:
            self._best = NO_ENDS

    def _activated(self, count: int) -> tuple[Need, ...]:
        waits = self._child.activations
        # A statement in a loop of its own can activate the monitor as often as that loop goes round.
        if any(len(wait.use.source.rounds) > len(self._node.rounds) for wait in waits):
            rounds = self._plan.flow.rounds
            loops = {wait.use.constraint.site: wait.use.source.rounds for wait in waits}
            if sum(prod(rounds[site].real or count for site, _ in each) for each in loops.values()) < count:
                return ()
            count = 1
        ways = (
            way
            for chosen in combinations(waits, count)
            for way in product(*(self._triggers(wait, "is activated") for wait in chosen))
        )
        rules = [
            self._add(
                "activated",
                "activate",
                "gets its last activation",
                [need for _, _, needs in way for need in needs],
                [atom for when, _, _ in way for atom in when],
                [need for _, after, _ in way for need in after],
            )
            for way in islice(ways, _MOST_WAYS_TO_ACTIVATE)
        ]
        return (Need(is_set(self._flag("activated"))),) if rules else ()

    def _flagged(self, kind: str, other: str, text: str) -> list[Need]:
        """The need that `expand first` or `delay expansion` adds."""
        child, text = self._child, f"{self._child.shown} {text}"
        own = [use.constraint.site for use in child.uses if is_flag(use.constraint, kind)]
        links = [Link(site, text, Blame.FLAG, self._node.site) for site in own]
        defined = [c for c in child.subtask.constraints if is_flag(c, kind) or is_flag(c, other)]
        # With both on its definition the task is stuck by itself, which its summary says.
        if defined and all(is_flag(constraint, kind) for constraint in defined):
            links.append(Link(self._node.site, f"{text}, as its definition says '{kind}'"))
        flag = "expanded" if kind == "expand first" else "executing"
        return [Need(is_set(self._flag(flag)), link) for link in links[:1]]

    def _start(self) -> tuple[list[Need], list[Need]]:
        """What the body needs, and what the execution needs."""
        plan, held = self._plan, self._held
        execution = [*held["handling"], *held["execution"]]
        if plan.expands:
            link = Link(self._node.site, f"{self._child.shown} cannot execute before {plan.shown(None)} does")
            execution.append(Need(is_set("this.executing"), link))
        body = execution
        if self._child.subtask.expands:
            first = self._flagged(
                "expand first", "delay expansion", "must finish expanding before it executes"
            )
            delay = self._flagged("delay expansion", "expand first", "must execute before it expands")
            body = [*held["handling"], *held["expansion"], *delay]
            is_gated = CompletionMode.GATED in self._best or self._child.subtask.summary.gated
            if first or delay or is_gated or Fact(self._node, "executing") in self._observed:
                self._add("executing", "execute", "may execute", [*execution, *first])
                execution = [Need(is_set(self._flag("executing")))]
        if Fact(self._node, "started") in self._observed:
            self._add("started", "start", "starts", body)
            body = [Need(is_set(self._flag("started")))]
        return body, execution

    def _end(self, body: list[Need], execution: list[Need]) -> None:
        child = self._child
        can_be_killed = bool(child.kills)
        killed_worst = Ends()
        if can_be_killed:
            summary = child.subtask.summary
            done = CompletionMode.NEVER if summary.survives_kill else CompletionMode.FREELY
            killed_worst = Ends(expanded=summary.expanded_if_killed, done=done)
        has_choice = self._best != self._worst or killed_worst != Ends()
        if has_choice:
            event = "takes a path that can hold it up"
            self.stall = self._add("stalled", "stall", event, body, [is_clear(self._flag("done"))])
        alive = [is_clear(self._flag("killed"))] if can_be_killed else []
        cases = self._cases(alive, self._best, self._worst)
        if can_be_killed:
            cases += self._cases([is_set(self._flag("killed"))], Ends(), killed_worst)
        earlier = body
        for milestone in ("handled", "expanded", "done"):
            is_needed = milestone == "done" or (milestone == "expanded" and child.subtask.expands)
            if is_needed or Fact(self._node, milestone) in self._observed:
                for when, ends in cases:
                    self._reach(milestone, when, getattr(ends, milestone), earlier, execution)
                earlier = [Need(is_set(self._flag(milestone)))]

    def _cases(self, when: list[Is], best: Ends, worst: Ends) -> list[tuple[list[Is], Ends]]:
        if best == worst:
            return [(when, best)]
        stalled = self._flag("stalled")
        return [([*when, is_clear(stalled)], best), ([*when, is_set(stalled)], worst)]

    def _reach(
        self,
        milestone: str,
        when: list[Is],
        mode: CompletionMode,
        earlier: list[Need],
        execution: list[Need],
    ) -> None:
        child = self._child
        needs = list(earlier)
        is_gated = mode == CompletionMode.GATED or (
            mode == CompletionMode.NEVER and milestone in child.subtask.summary.gated
        )
        if child.subtask.expands and milestone == "done":
            needs += execution
        elif child.subtask.expands and is_gated:
            text = f"{child.shown} waits inside for a task to execute, and so for its own execution to start"
            needs += (Need(need.atom, Link(self._node.site, text)) for need in execution)
        is_killed = is_set(self._flag("killed")) in when
        limit = () if is_killed else self._limit
        word = {"handled": "handle", "expanded": "expand", "done": "complete"}[milestone]
        event = _HAS_REACHED[milestone]
        rule = self._add(milestone, word, event, [*needs, *limit], when, (), mode != CompletionMode.NEVER)
        if mode == CompletionMode.NEVER or limit:
            rescues = [need.atom.variable for need in limit if mode != CompletionMode.NEVER]
            rescues += [self._flag("killed")] if is_clear(self._flag("killed")) in when else []
            atoms = (*when, *(need.atom for need in (*self._spawned, *needs)))
            self.hangs.append(Hang(child, rule.flag, atoms, tuple(rescues), self._endless))


def other_round(holder: Node, target: Node | None) -> str:
    """What follows the target's name, if it lies in another round of a loop around both."""
    for (loop, own), (other_loop, other) in zip(holder.rounds, target.rounds if target else (), strict=False):
        if loop == other_loop and own != other:
            return " of a later round" if other > own else " of an earlier round"
    return ""


_OTHER = {"spawned": "skipped", "skipped": "spawned"}
