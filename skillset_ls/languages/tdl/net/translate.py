"""A task's folded net.

One variable says where control is. Every event has a flag that is set once, so each guard is a plain
conjunction, and each step unfolds to one transition however many children it joins.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from skillset_ls.languages.tdl.model import Call, Constrain, Fail, Site, Task
from skillset_ls.languages.tdl.net.flag_rules import (
    BODY,
    END,
    NO,
    OWN,
    YES,
    Blame,
    FlagRule,
    Link,
    Need,
    is_clear,
    is_set,
    owner_of,
)
from skillset_ls.languages.tdl.net.flow import Node, Slot
from skillset_ls.languages.tdl.net.lifecycle import TO_REACH, Hang, Lifecycle, atom_of, status
from skillset_ls.languages.tdl.net.plan import Fact, Plan
from skillset_ls.languages.tdl.net.summary import Subtask
from skillset_ls.languages.tdl.net.traversal import constraints_of, is_flag
from skillset_ls.petri.folded import FoldedNet, Step, Variable
from skillset_ls.petri.formula import And, Is

ALLOW_EXECUTION = "this.execute"
"""The step by which the spawner lets a Goal execute."""

_CHOICES = {
    "then": "the condition holds",
    "else": "the condition does not hold",
    "case": "a case is chosen",
    "default": "the default case is chosen",
    "none": "no case is chosen",
    "round": "the loop goes round",
    "leave": "the loop ends",
    "spawns": "the function starts a task",
    "passes": "the function starts no such task",
}


class Environment(NamedTuple):
    """All that a task's net depends on besides the task."""

    subtasks: tuple[tuple[Slot, Subtask], ...] = ()
    is_resumed: bool = True
    """Whether some code can end it after a POSTPONE."""


class StepLabel(NamedTuple):
    description: str
    site: Site | None
    """None if no statement causes the step: the task's name then stands for it."""
    constraints: frozenset[Site | None] = frozenset()
    """The constraints that the step's guard enforces."""


class TaskNet:
    """Raises `LimitReached` if the task is too large."""

    def __init__(self, task: Task, environment: Environment) -> None:
        self.task = task
        self.plan = plan = Plan(task, dict(environment.subtasks))
        self._is_resumed = environment.is_resumed
        self.rules: list[FlagRule] = []
        self.hangs: list[Hang] = []
        self.stalls: set[str] = set()
        self.stops: dict[str, tuple[Node, tuple[Need, ...]]] = {}
        """The values of `BODY` at which the body can wait, with what for."""
        self.repeats: list[str] = []
        """The steps that stand for going on for ever."""
        self.labels: dict[str, StepLabel] = {}
        self._steps: list[Step] = []
        self._ids: Counter[str] = Counter()
        self.children = [child for node, child in plan.children.items() if node in plan.flow.reached]
        self._add_children()
        self._add_own_rules()
        self._variables = self._declared()
        self.folded = self._built()

    def _add_children(self) -> None:
        plan = self.plan
        waits = (
            w for child in plan.children.values() for w in (*child.waits, *child.kills, *child.activations)
        )
        observed = {fact for wait in waits for option in wait.options for fact in option.facts}
        for child in self.children:
            lifecycle = Lifecycle(plan, child, observed)
            self.rules += lifecycle.rules
            self.hangs += lifecycle.hangs
            if lifecycle.stall:
                self.stalls.add(lifecycle.stall.flag)

    def _own_flag(self, kind: str, flag: str, text: str) -> tuple[Need, ...]:
        if not self.plan.expands:
            return ()
        sites = [constraint.site for constraint in self.task.constraints if is_flag(constraint, kind)]
        return tuple(Need(is_set(flag), Link(s, f"'{self.task.name}' {text}", Blame.FLAG)) for s in sites)

    def _add_own_rules(self) -> None:
        name = self.plan.shown(None)

        def joining(word: str, text: str, only_goals: bool) -> list[Need]:
            return [
                Need(
                    is_set(f"{child.name}.{word}"), Link(child.node.site, f"{name} {text} {child.shown} has")
                )
                for child in self.children
                if child.subtask.expands or not only_goals
            ]

        needs = [Need(Is(BODY, END))]
        if self.plan.expands:
            first = self._own_flag(
                "expand first", "this.expanded", "must finish expanding before it executes"
            )
            needs += joining("expanded", "finishes expanding only when", True)
            self.rules += [
                FlagRule("this.executing", "execute", f"{name} may execute", None, needs=first),
                FlagRule("this.expanded", "expand", f"{name} is fully expanded", None, needs=tuple(needs)),
            ]
            needs = [Need(is_set("this.expanded")), Need(is_set("this.executing"))]
        needs += joining("done", "completes only when", False)
        whole = f"an activation of {name}" if self.task.kind == "monitor" else name
        self.rules.append(FlagRule("this.done", "complete", f"{whole} completes", None, needs=tuple(needs)))

    def _declared(self) -> dict[str, Variable]:
        plan = self.plan
        self._awaited = {node: plan.awaited(node) for node in plan.flow.reached if node.kind == "wait"}
        names = dict.fromkeys(rule.flag for rule in self.rules)
        names |= {atom.variable: None for rule in self.rules for atom in rule.atoms}
        for node in plan.flow.nodes:
            names |= {atom_of(plan, fact).variable: None for fact in self._awaited.get(node, ())}
        statuses = {status(plan, node): node for node in plan.flow.nodes}
        self._tracked = {node: name for name, node in statuses.items() if name in names}
        # A spawn that control never reaches has no rules, but others may wait for it to be skipped.
        for node, child in plan.children.items():
            if any(f"{child.name}.{word}" in names for word in TO_REACH):
                self._tracked[node] = status(plan, node)
                names[status(plan, node)] = None
        return {
            name: _variable(name, ("pending", "spawned", "skipped") if name in statuses else (NO, YES))
            for name in names
            if name != BODY
        }

    def _built(self) -> FoldedNet:
        """The steps follow the text: each spawn, and then the rules of its child."""
        self._unplaced: dict[str, list[FlagRule]] = defaultdict(list)
        for rule in self.rules:
            self._unplaced["" if rule.flag == "this.executing" else owner_of(rule.flag)].append(rule)
        self._add_rules("")
        places = self._add_control()
        self._add_rules(OWN)
        if self.task.kind == "monitor":
            label = StepLabel(f"'{self.task.name}' is activated again, unless it has reached a maximum", None)
            self.repeats.append(self._step("this.repeat", [is_set("this.done")], {"this.done": YES}, label))
        variables = (_variable(BODY, places), *self._variables.values())
        return FoldedNet(self.task.key, variables, tuple(self._steps))

    def _add_rules(self, owner: str) -> None:
        for rule in self._unplaced.pop(owner, ()):
            if rule.is_possible:
                links = frozenset(need.link.site for need in rule.needs if need.link and need.link.blame)
                self._step(
                    f"{owner_of(rule.flag)}.{rule.word}",
                    [*rule.atoms, is_clear(rule.flag)],
                    {rule.flag: YES},
                    StepLabel(rule.description, rule.site, links),
                )

    def _step(self, id: str, atoms: Iterable[Is], effects: Mapping[str, str], label: StepLabel) -> str:
        self._ids[id] += 1
        if self._ids[id] > 1:
            id = f"{id}.{self._ids[id]}"
        guard = And(tuple(dict.fromkeys(atoms)))
        self._steps.append(Step(id, guard, tuple(effects.items()), f"t_{id.replace('.', '_')}"))
        self.labels[id] = label
        return id

    def _add_control(self) -> tuple[str, ...]:
        flow = self.plan.flow
        delay = self._own_flag("delay expansion", "this.executing", "must execute before it expands")
        # Control rests only at nodes where something happens or is decided.
        rest: dict[Node, Node] = {}
        for node in reversed(flow.nodes):
            targets = {rest[target] for _, target in node.edges}
            is_idle = node.kind in ("block", "choice", "constrain", "exit") and node not in self._tracked
            rest[node] = targets.pop() if is_idle and len(targets) == 1 else node
        nodes = [node for node in flow.nodes if node in flow.reached and rest[node] is node]
        places = {
            node: node.kind if node in (flow.start, flow.end) else f"p{i}" for i, node in enumerate(nodes)
        }
        for node, place in places.items():
            needs = delay if node is flow.start else self._body_needs(node)
            is_abandoned = node.kind == "postpone" and not self._is_resumed
            if needs or is_abandoned or node.kind == "forever":
                self.stops[place] = (node, needs)
            here = [Is(BODY, place), *(need.atom for need in needs)]
            if node.kind == "forever":
                label = StepLabel("the loop goes on like this for ever", node.site)
                self.repeats.append(self._step("this.repeat", here, {BODY: place}, label))
            for target, word in {rest[t]: word for word, t in node.edges if not is_abandoned}.items():
                changes = self._passing(node, target)
                old = (Is(name, self._variables[name].initial) for name in changes)
                id, label = self._control_label(node, word)
                self._step(id, [*here, *old], {BODY: places[target], **changes}, label)
            if child := self.plan.children.get(node):
                self._add_rules(child.name)
        return tuple(dict.fromkeys([*places.values(), END]))

    def _body_needs(self, node: Node) -> tuple[Need, ...]:
        plan = self.plan
        site = next((c.site for c in constraints_of(node.statement) if is_flag(c, "wait")), node.site)

        def link(fact: Fact) -> Link:
            text = f"the body of {plan.shown(None)} waits for {plan.shown(fact.node)} to complete"
            return Link(site, text, Blame.BODY if fact.node else Blame.FORWARD)

        return tuple(Need(atom_of(plan, fact), link(fact)) for fact in self._awaited.get(node, ()))

    def _passing(self, source: Node, target: Node) -> dict[str, str]:
        """A skipped spawn counts as over, so that nothing waits for it."""
        changes = {}
        for node, name in self._tracked.items():
            if node is source:
                changes[name] = "spawned"
            elif target.is_past(node) and not source.is_past(node):
                changes[name] = "skipped"
                if child := self.plan.children.get(node):
                    flags = (f"{child.name}.{word}" for word in TO_REACH)
                    changes |= {flag: YES for flag in flags if flag in self._variables}
        return changes

    def _control_label(self, node: Node, word: str) -> tuple[str, StepLabel]:
        plan, statement = self.plan, node.statement
        name, child = plan.shown(None), plan.children.get(node)
        id, description = f"this.{word or node.kind}", _CHOICES.get(word, "")
        if node.kind == "start":
            return id, StepLabel(f"the body of {name} starts", None)
        if isinstance(statement, Fail):
            description = f"{name} fails" + (f" with '{statement.exception}'" if statement.exception else "")
            description += f", and {child.shown} takes over" if child else ""
        elif child:
            verb = "called" if isinstance(statement, Call) else "spawned"
            id, description = f"{child.name}.spawn", f"{child.shown} is {verb}"
        elif node.kind == "wait":
            awaited = dict.fromkeys(plan.shown(fact.node) for fact in self._awaited[node])
            description = f"the body goes on after waiting for {', '.join(awaited) or 'nothing'}"
            links = (need.link.site for need in self._body_needs(node) if need.link)
            return id, StepLabel(description, node.site, frozenset(links))
        elif isinstance(statement, Constrain):
            description = "the constraint is applied"
        elif node.kind == "postpone":
            description = f"{name} postpones, and other code {'resumes' if word else 'ends'} it"
        elif node.kind == "trigger":
            description = f"{name} triggers"
        return id, StepLabel(description, node.site)


def _variable(name: str, values: tuple[str, ...]) -> Variable:
    owner, _, word = name.partition(".")
    if values == (NO, YES):
        return Variable(name, values, NO, (f"{owner}_not_{word}", f"{owner}_{word}"))
    stem = owner if word == "status" else word
    return Variable(name, values, values[0], tuple(f"{stem}_{value}" for value in values))
