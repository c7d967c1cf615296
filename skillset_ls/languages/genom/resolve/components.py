"""The second pass: builds a component's tasks and services, now that all its names are declared."""

from collections.abc import Sequence
from typing import Literal, cast

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME
from skillset_ls.language.navigation import Role, Symbol
from skillset_ls.languages.genom.model import (
    ALL_SERVICES,
    ETHER,
    START,
    Activity,
    Codel,
    Component,
    Name,
    Service,
    Task,
    Time,
)
from skillset_ls.languages.genom.resolve.blocks import Block, Unit, check_values
from skillset_ls.languages.genom.resolve.codels import CodelReader
from skillset_ls.languages.genom.resolve.constants import evaluate_time
from skillset_ls.languages.genom.resolve.context import Context
from skillset_ls.languages.genom.resolve.idl import Idl
from skillset_ls.languages.genom.resolve.symbols import KINDS, Declaration
from skillset_ls.languages.genom.syntax.source import extent
from skillset_ls.syntax.tree import Node
from skillset_ls.text.english import with_article

Blocks = Sequence[Block]
"""All that is written of one task or service. An interface may begin it, and the component add to it."""


class ComponentBuilder:
    def __init__(self, context: Context, idl: Idl, unit: Unit) -> None:
        self._context, self._unit = context, unit
        self._codels = CodelReader(context, idl, unit)
        self.states: dict[Activity, dict[str, Declaration]] = {}

    def build(self) -> Component:
        unit = self._unit
        groups: dict[tuple[bool, str], list[Block]] = {}
        for block in unit.blocks:
            check_values(block.properties, block.scope, self._context)
            if block.declaration.category != "port":
                groups.setdefault((block.declaration.category == "task", block.declaration.name), []).append(
                    block
                )
        services, permanent = list[Service](), dict[str, Activity | None]()
        for (is_task, name), blocks in groups.items():
            if is_task:
                permanent[name] = self._activity(blocks, name) if _nodes(blocks, "codel") else None
            else:
                services.append(self._service(blocks))
        activities: dict[str, list[Activity]] = {}
        for activity in filter(None, (service.activity for service in services)):
            activities.setdefault(activity.task, []).append(activity)
        tasks = [
            self._task(groups[True, name], own, activities.get(name, ())) for name, own in permanent.items()
        ]
        return Component(unit.name, unit.node.name.span, extent(unit.node), tuple(tasks), tuple(services))

    def _task(self, blocks: Blocks, permanent: Activity | None, activities: Sequence[Activity]) -> Task:
        name, span = blocks[-1].declaration.name, blocks[-1].declaration.span
        period, delay = self._time(blocks, "period"), self._time(blocks, "delay")
        return Task(
            self._unit.name, name, span, extent(blocks[-1].node), period, delay, permanent, tuple(activities)
        )

    def _time(self, blocks: Blocks, keyword: str) -> Time | None:
        for block, node in _nodes(blocks, keyword)[-1:]:
            what = f"The {keyword} of '{block.declaration.name}'"
            return evaluate_time(
                node.nodes()[0], block.scope, self._context, what, may_be_zero=keyword == "delay"
            )
        return None

    def _service(self, blocks: Blocks) -> Service:
        last = blocks[-1]
        kind = cast(Literal["attribute", "function", "activity"], last.declaration.category)
        control = [self._codels.attribute_copy(last)] if kind == "attribute" else []
        for earlier in blocks[:-1]:
            last.variables = earlier.variables | last.variables
        nodes = _nodes(blocks, "validate")
        for block, node in _nodes(blocks, "codel") if kind != "activity" else ():
            nodes.append((block, node))
            if node.nodes("states"):
                message = f"A codel of {with_article(kind)} has no state and yields nothing."
                self._context.invalid(f"{message} Make this service an activity.", extent(node.nodes()[0]))
        for block, node in nodes:
            control.append(codel := self._codels.codel(node, block))
            self._add_to_outline(codel, "validate" if node.children[0].kind == "validate" else "codel")
        activity = self._activity(blocks, self._task_name(blocks)) if kind == "activity" else None
        interrupts, before, after = (
            self._services(blocks, word) for word in ("interrupt", "before", "after")
        )
        name, span = last.declaration.name, last.declaration.span
        return Service(
            kind, name, span, extent(last.node), tuple(control), activity, interrupts, before, after
        )

    def _task_name(self, blocks: Blocks) -> str:
        unit, declaration = self._unit, blocks[-1].declaration
        for _, node in _nodes(blocks, "task")[-1:]:
            if task := unit.tasks.get(node.name.text):
                self._context.mention(node.name, task)
                return task.name
            if not unit.is_partial and unit.is_component:
                message = f"'{unit.name}' has no task '{node.name.text}'."
                self._context.unknown(
                    message, node.name, unit.tasks, f"Declare it: 'task {node.name.text};'."
                )
            return ""
        if self._is_implemented(blocks):
            message = f"The activity '{declaration.name}' names no task to run in."
            example = next(iter(unit.tasks), "main")
            self._context.invalid(f"{message} Add a line such as 'task {example};'.", declaration.span)
        return ""

    def _is_implemented(self, blocks: Blocks) -> bool:
        """An interface may give no more than an activity's parameters."""
        return self._unit.is_component and blocks[-1].scope is self._unit.scope

    def _services(self, blocks: Blocks, keyword: str) -> tuple[Name, ...]:
        unit, names = self._unit, []
        for token in (token for _, node in _nodes(blocks, keyword) for token in node.names):
            if service := unit.services.get(token.text):
                self._context.mention(token, service)
            if service or token.text == ALL_SERVICES:
                names.append(Name(token.text, token.span))
            elif not unit.is_partial and unit.is_component:
                self._context.unknown(f"'{unit.name}' has no service '{token.text}'.", token, unit.services)
        return tuple(names)

    def _activity(self, blocks: Blocks, task: str) -> Activity:
        context, declaration = self._context, blocks[-1].declaration
        codels = [self._codels.codel(node, block) for block, node in _nodes(blocks, "codel")]
        name, is_permanent = declaration.name, declaration.category == "task"
        states: dict[str, Declaration] = {}
        for codel in codels:
            self._add_to_outline(codel, f"codel<{', '.join(state.text for state in codel.states)}>")
            if not codel.states:
                message = f"A codel of {with_article(declaration.category)} needs a state and a target"
                context.invalid(
                    f"{message}, as in 'codel<start> {codel.function}() yield ether'.", codel.span
                )
            for state in codel.states:
                self._declare_state(state, states, name)
        for target in (target for codel in codels for target in codel.targets if target.state != ETHER):
            written = Name(target.state, target.span)
            if target.state in states:
                context.mention(written, states[target.state])
            elif target.state == "pause" and not target.pauses:
                context.invalid("'pause' needs the state to resume at, as in 'pause::start'.", target.span)
            else:
                advice = f"Add a 'codel<{target.state}>'."
                context.unknown(f"'{name}' has no state '{target.state}'.", written, [*states, ETHER], advice)
        if START not in states and all(codel.states for codel in codels) and self._is_implemented(blocks):
            context.invalid(f"'{name}' has no 'start' state. Add a 'codel<start>'.", declaration.span)
        whole = extent(blocks[-1].node)
        activity = Activity(self._unit.name, name, declaration.span, whole, task, tuple(codels), is_permanent)
        self.states[activity] = states
        return activity

    def _declare_state(self, state: Name, states: dict[str, Declaration], activity: str) -> None:
        if state.text == ETHER:
            self._context.invalid("'ether' is the end of an activity, so it can have no codel.", state.span)
        elif first := states.get(state.text):
            message = f"The state '{state.text}' of '{activity}' has a codel already. A state has only one."
            related = (Related("The first is here.", first.span),)
            self._context.findings.append(
                Finding(DUPLICATE_NAME, message, state.span, related, subject=message)
            )
            self._context.mention(state, first, Role.DECLARATION)
        else:
            self._context.declare(states, state, "state")

    def _add_to_outline(self, codel: Codel, detail: str) -> None:
        if codel.function and codel.extent.covers(codel.span):
            self._context.outline.append(
                Symbol(codel.function, KINDS["codel"], detail, codel.span, codel.extent)
            )


def _nodes(blocks: Blocks, keyword: str) -> list[tuple[Block, Node]]:
    return [(block, node) for block in blocks for node in block.properties.get(keyword, ())]
