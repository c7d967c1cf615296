"""What each child of a task waits for, with names, indexes and `previous` resolved on the unrolled flow."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from skillset_ls.languages.tdl.model import (
    Aspect,
    Constrain,
    Constraint,
    Event,
    Reference,
    Sequential,
    Site,
    Spawn,
    Task,
    Timed,
    With,
)
from skillset_ls.languages.tdl.net.flow import Node, Slot, flow_of
from skillset_ls.languages.tdl.net.summary import Subtask
from skillset_ls.languages.tdl.net.traversal import constraints_of, ends_itself

Milestone = Literal["started", "executing", "handled", "expanded", "done"]
Status = Literal["pending", "spawned", "skipped"]


class Fact(NamedTuple):
    node: Node | None
    """None for the task itself."""
    milestone: Milestone


class WaitCase(NamedTuple):
    """On the paths where `when` holds, these are the facts to wait for."""

    when: tuple[tuple[Node, Status], ...] = ()
    facts: tuple[Fact, ...] = ()


class AppliedConstraint(NamedTuple):
    """A constraint as it reaches one child."""

    constraint: Constraint
    source: Node
    """The spawn itself, a block around it, or a constraint statement."""
    block: Node | None = None
    """The `with` block that the constraint is on. `previous` looks only inside it."""

    @property
    def statement(self) -> Node | None:
        return self.source if self.source.kind == "constrain" else None


class Wait(NamedTuple):
    use: AppliedConstraint
    holds: tuple[Aspect, ...]
    """The starts that it holds back. Empty for `terminate` and `activate`."""
    options: tuple[WaitCase, ...]


@dataclass(eq=False, slots=True)
class Child:
    node: Node
    subtask: Subtask
    name: str = ""
    """The child's name in the net."""
    shown: str = ""
    """The child's name in messages, with its quotes."""
    uses: list[AppliedConstraint] = field(default_factory=list)
    waits: list[Wait] = field(default_factory=list)
    kills: list[Wait] = field(default_factory=list)
    activations: list[Wait] = field(default_factory=list)


class Plan:
    def __init__(self, task: Task, subtasks: Mapping[Slot, Subtask]) -> None:
        self.task = task
        self.flow = flow = flow_of(task)
        self.expands = task.kind in ("goal", "handler")
        self.children = {
            node: Child(node, subtasks[node.slot])
            for node in flow.nodes
            if node.kind in ("spawn", "fail") and node.slot in subtasks
        }
        self._spawns = {node for node in self.children if isinstance(node.statement, Spawn)}
        self._units: dict[Site | None, list[Node]] = defaultdict(list)
        self._members: dict[Node, list[Node]] = defaultdict(list)
        for node in flow.nodes:
            if node.kind == "block" or node in self._spawns:
                self._units[node.site].append(node)
            if node in self._spawns:
                for unit in (*node.blocks, node):
                    self._members[unit].append(node)
        self._name_children()
        self._hand_out_constraints()
        for child in self.children.values():
            for use in child.uses:
                if use.statement or child.node in flow.reached:
                    self._resolve(child, use)

    def units(self, reference: Reference, place: Node) -> list[Node]:
        """The spawns or blocks that a name means at that place."""
        units = self._units.get(reference.unit, [])
        for depth, index in enumerate(reference.indexes):
            if not units or depth >= len(units[0].rounds):
                break
            number: int | None = index.value
            if index.kind == "relative":
                beside = place.rounds[depth][1] if depth < len(place.rounds) else None
                current = dict(place.rounds).get(units[0].rounds[depth][0], beside)
                number = None if current is None else current + index.value
            units = [unit for unit in units if index.kind != "unknown" and unit.rounds[depth][1] == number]
        return units

    def members(self, units: Iterable[Node]) -> list[Node]:
        return [member for unit in units for member in self._members[unit]]

    def awaited(self, wait: Node) -> list[Fact]:
        """What the body waits for at a `wait` node."""
        statement = wait.statement
        if not isinstance(statement, Constrain):
            return [Fact(source, "done") for source in wait.sources]
        if statement.subject.kind == "this":
            return [Fact(None, "done")]
        return [Fact(node, "done") for node in self.members(self.units(statement.subject, wait))]

    def shown(self, node: Node | None) -> str:
        return self.children[node].shown if node else f"'{self.task.name}'"

    def _name_children(self) -> None:
        first = {node.slot: child for node, child in reversed(self.children.items())}
        spawned = Counter(child.subtask.name for child in first.values())
        slots, taken = sorted(first), {"this"}
        for node, child in self.children.items():
            name = child.subtask.name
            label = next(iter(node.statement.labels), "") if isinstance(node.statement, Spawn) else ""
            twins = [slot for slot in slots if first[slot].subtask.name == name] if spawned[name] > 1 else []
            child.shown = f"'{name}'"
            if twins:
                child.shown = f"'{label}' ({name})" if label else f"'{name}' #{twins.index(node.slot) + 1}"
            stem, suffix = label or name.rpartition("::")[2], "".join(f"_r{n}" for _, n in node.rounds)
            child.name, number = stem + suffix, 1
            while child.name in taken:
                number += 1
                child.name = f"{stem}_{number}{suffix}"
            taken.add(child.name)

    def _hand_out_constraints(self) -> None:
        for node in self.flow.nodes:
            statement = node.statement
            if node.kind == "block" or node in self._spawns:
                units = [node]
            elif node.kind == "constrain" and node in self.flow.reached and isinstance(statement, Constrain):
                units = self.units(statement.subject, node)
                if ends_itself(statement):
                    units = [spawn for spawn in self.children if spawn in self._spawns]
            else:
                continue
            for unit in units:
                block = unit if isinstance(unit.statement, With) else None
                for member in self._members[unit]:
                    self.children[member].uses += (
                        AppliedConstraint(c, node, block) for c in constraints_of(statement)
                    )

    def _resolve(self, child: Child, use: AppliedConstraint) -> None:
        constraint = use.constraint
        holds: tuple[Aspect, ...]
        if isinstance(constraint, Sequential):
            holds = (constraint.aspect,) if constraint.aspect else ("expansion", "execution")
            event: Event | None = Event(constraint.reference, constraint.aspect or "execution", "end")
        elif isinstance(constraint, Timed):
            holds, event = (constraint.aspect,), constraint.event
            if constraint.kind != "disable":
                waits = child.kills if constraint.kind == "terminate" else child.activations
                never = event and self._never_comes(event.reference, use.source)
                waits.append(Wait(use, (), () if never else self._options(child.node, use, event)))
                return
        else:
            return
        holds = tuple(aspect for aspect in holds if aspect != "expansion" or child.subtask.expands)
        options = self._options(child.node, use, event)
        if not holds or not any(option.facts for option in options):
            return
        if statement := use.statement:
            if not child.node.is_past(statement):
                return
            if self.flow.start in self.flow.before(child.node, {statement}):
                ran = [WaitCase((*o.when, (statement, "spawned")), o.facts) for o in options]
                options = (*ran, WaitCase(((statement, "skipped"),)))
        child.waits.append(Wait(use, holds, options))

    def _never_comes(self, reference: Reference, place: Node) -> bool:
        """Whether it names a round that lies ahead, past the last one of a counted loop."""
        units = self._units.get(reference.unit, [])
        if not units or self.units(reference, place):
            return False
        for index, (loop, _) in zip(reference.indexes, units[0].rounds, strict=False):
            real = self.flow.rounds[loop].real
            if real and index.kind == "relative" and index.value:
                return index.value > 0
            if real and index.kind == "absolute" and index.value >= real:
                return not place.is_past(units[-1])
        return False

    def _options(self, holder: Node, use: AppliedConstraint, event: Event | None) -> tuple[WaitCase, ...]:
        if event is None:
            return (WaitCase(),)
        kind = event.reference.kind
        if kind == "previous":
            return self._previous(holder, use.block, event)
        targets: Sequence[Node | None] = [None if kind == "this" else holder]
        if kind in ("unit", "bound"):
            targets = self.members(self.units(event.reference, use.source))
        return (WaitCase((), self._facts(targets, event)),)

    def _previous(self, holder: Node, block: Node | None, event: Event) -> tuple[WaitCase, ...]:
        """One option for each spawn that can be the last one executed."""
        anchor = holder
        if block:
            anchor = (*holder.blocks, holder)[holder.blocks.index(block) + 1]
        limit = block or self.flow.start
        seen = self.flow.before(anchor, self._spawns | {limit})
        last = sorted(seen & self._spawns, key=lambda node: -node.position)
        last = [node for node in last if not block or block in node.blocks]
        units = [next((b for b in node.blocks if b not in anchor.blocks), node) for node in last]
        if len(set(units)) < 2:
            return (WaitCase((), self._facts(self.members(units[:1]), event)),)
        options = []
        skipped: tuple[tuple[Node, Status], ...] = ()
        for node, unit in zip(last, units, strict=True):
            options.append(WaitCase((*skipped, (node, "spawned")), self._facts(self._members[unit], event)))
            skipped += ((node, "skipped"),)
        is_optional = limit in seen or len(last) < len(seen & self._spawns) or self.flow.start in seen
        return (*options, WaitCase(skipped)) if is_optional else tuple(options)

    def _facts(self, targets: Iterable[Node | None], event: Event) -> tuple[Fact, ...]:
        facts = []
        for target in targets:
            expands = self.children[target].subtask.expands if target else self.expands
            milestone = _milestone(event, expands)
            if milestone and (target or milestone != "started"):
                facts.append(Fact(target, milestone))
        return tuple(facts)


def _milestone(event: Event, expands: bool) -> Milestone | None:
    if event.aspect == "expansion" and not expands:
        return None
    if event.edge == "start":
        return "executing" if event.aspect == "execution" and expands else "started"
    ends: dict[Aspect, Milestone] = {"handling": "handled", "expansion": "expanded", "execution": "done"}
    return ends[event.aspect]
