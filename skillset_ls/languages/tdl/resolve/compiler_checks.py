"""What TDLC rejects or warns of, once references are resolved."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Related
from skillset_ls.diagnostics.rules import SYNTAX_ERROR
from skillset_ls.languages.tdl.model import Attached, Constraint, Maximum, Sequential, Timed
from skillset_ls.languages.tdl.net.traversal import is_flag
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.resolve.problems import Problems
from skillset_ls.languages.tdl.resolve.references import Target, Units
from skillset_ls.languages.tdl.syntax.lexer import on_one_line
from skillset_ls.languages.tdl.syntax.tree import Node
from skillset_ls.text.english import quote

_DATA = {"persistent", "format"}
_SIMPLE = {"expand", "delay", "handler", "on terminate", *_DATA}
ON_DEFINITIONS = {
    "goal": _SIMPLE,
    "command": _SIMPLE,
    "monitor": {*_SIMPLE, "serial", "sequential", "period", "maximum"},
    "handler": {*_DATA, "maximum", "handles"},
    "resume": set(),
}
_ONLY_ON_DEFINITIONS = {*_DATA, "handles"}
_ONLY_ON_SPAWNS = {"name", "parent", "tdl_ref"}
_SHORT_TIME = re.compile(r"[0-9]+:[0-9.]+")


class ReadConstraint(NamedTuple):
    """One constraint as written, and as understood."""

    node: Node
    constraint: Constraint | None
    """None if it has no bearing on order."""
    target: Target | None = None

    @property
    def word(self) -> str:
        return (
            "on terminate"
            if self.node.kind == "attached" and self.node.keyword == "on"
            else self.node.keyword
        )


class CompilerChecks:
    def __init__(self, owner: Declaration, problems: Problems, units: Units) -> None:
        self._owner = owner
        self._problems = problems
        self._units = units

    def definition(self, reads: Sequence[ReadConstraint]) -> None:
        kind = self._owner.kind
        for read in reads:
            self._time(read)
            if read.word not in ON_DEFINITIONS[kind] or read.node.child("reference"):
                advice = (
                    "" if read.word in _ONLY_ON_DEFINITIONS or kind == "resume" else " Put it on a spawn."
                )
                self._misplaced(read, f"cannot stand on the definition of a {kind.capitalize()}.{advice}")
        if kind == "handler" and not any(read.word == "handles" for read in reads):
            name = self._owner.node.all("SCOPED")[0]
            message = f"Say which exception {quote(name.text)} is for: add 'handles' and its name."
            self._problems.add(SYNTAX_ERROR, message, name.span)

    def spawn(self, node: Node, reads: Sequence[ReadConstraint], kind: str | None) -> None:
        wait = next((read for read in reads if is_flag(read.constraint, "wait")), None)
        for read in reads:
            self._any(read, node.start)
            self._for_monitors(read, kind)
            target = read.target
            if wait and target and target.unit and target.unit.span.start > node.end:
                message = (
                    f"'wait' stops this task here, but the spawn refers to {quote(target.reference.text)}, "
                    "which comes later. Remove 'wait', or move one of the spawns."
                )
                self._problems.bad(message, wait.node.span, Related("It is spawned here.", target.unit.span))
                wait = None
        self._parallel(reads, is_spawn=True)

    def block(self, node: Node, reads: Sequence[ReadConstraint]) -> None:
        for read in reads:
            self._any(read, node.start)
            if isinstance(read.constraint, Attached):
                message = f"A 'with' block cannot take {self._shown(read)}. Put it on a spawn."
                self._problems.bad(message, read.node.span)
            elif read.word in _ONLY_ON_SPAWNS:
                self._misplaced(read, "can only stand on a spawn.")
            elif is_flag(read.constraint, "wait"):
                message = "'wait' on a 'with' block does not wait. Put it on each spawn that needs it."
                self._problems.warn(message, read.node.span)
        self._parallel(reads, is_spawn=False)

    def statement(self, node: Node, subject: Target, read: ReadConstraint) -> None:
        unit, name = subject.unit, quote(subject.reference.text)
        self._any(read, max(node.start, unit.span.start if unit else 0))
        self._for_monitors(read, unit.task.callee.kind if unit and unit.task else None)
        if subject.reference.kind in ("previous", "child"):
            self._problems.bad(
                f"A constraint statement cannot be about {name}. Name a spawn or a label.", subject.span
            )
        if unit is None:
            return
        where = Related("It is spawned here.", unit.span)
        is_other_iteration = subject.shared_loops and any(
            index.kind != "relative" or index.value for index in subject.reference.indexes
        )
        if is_flag(read.constraint, "wait") and not is_other_iteration:
            if unit.span.start > node.start:
                message = (
                    f"{name} is not spawned yet, so waiting for it here would never end. Move this down."
                )
                self._problems.bad(message, node.span, where)
            elif subject.shared_loops and not subject.reference.indexes:
                self._needs_index(subject)
        elif _orders(read.constraint) and unit.span.start < node.start and not is_other_iteration:
            message = (
                f"{name} is already spawned, so it is too late to hold it back. Move this above its spawn."
            )
            self._problems.bad(message, node.span, where)

    def _any(self, read: ReadConstraint, position: int) -> None:
        self._time(read)
        if read.word in _ONLY_ON_DEFINITIONS:
            self._misplaced(read, "can only stand on a task's definition.")
        if read.target:
            self._itself(read, read.target)
            self._several(read.target, position)

    def _several(self, target: Target, position: int) -> None:
        unit, name = target.unit, quote(target.reference.text)
        if unit is None:
            return
        is_later = unit.span.start > position
        if target.shared_loops and not target.reference.indexes:
            self._needs_index(target)
        elif is_later and (unit.kind == "with" or target.is_set):
            what = "a 'with' block" if unit.kind == "with" else "all the spawns of a loop"
            message = (
                f"{name} names {what} further down. Only a single spawn can be named before it is reached."
            )
            self._problems.bad(message, target.span, Related("It is here.", unit.span))
        elif target.is_set:
            self._problems.hint(f"{name} lies in a loop, so this means all of its instances.", target.span)

    def _needs_index(self, target: Target) -> None:
        name = target.reference.text
        current = quote(name + "[.]" * target.shared_loops)
        message = (
            f"{quote(name)} lies in the same loop, so it needs an index. Write {current} for this iteration."
        )
        self._problems.bad(message, target.span)

    def _itself(self, read: ReadConstraint, target: Target) -> None:
        kind, constraint = target.reference.kind, read.constraint
        if kind not in ("this", "child"):
            return
        itself = "A task cannot wait for itself, and"
        parent = f"{quote(self._owner.name)} only gets there after this subtask does, so"
        complaint = f"{itself if kind == 'child' else parent} {self._shown(read)} would never be met."
        if isinstance(constraint, Sequential):
            message = f"{quote(read.word)} needs another subtask, not {quote(target.reference.text)}."
            self._problems.bad(message, read.node.span)
        if not isinstance(constraint, Timed) or constraint.event is None:
            return
        event = constraint.event
        is_end = (event.aspect, event.edge) == ("execution", "end")
        if constraint.kind != "disable":
            if is_end:
                message = f"By then the subtask has ended, so {self._shown(read)} does nothing."
                self._problems.hint(message, read.node.span)
        elif kind == "this":
            # With no aspect written, TDLC lets it pass, and it is found as a deadlock.
            names_aspect = any(each.child("aspect") for each in read.node.all("event"))
            if names_aspect and event.edge == "end" and event.aspect != "handling" and not constraint.delayed:
                self._problems.bad(complaint, read.node.span)
        elif constraint.aspect in ("handling", event.aspect) or is_end:
            self._problems.bad(complaint, read.node.span)

    def _for_monitors(self, read: ReadConstraint, kind: str | None) -> None:
        is_setting = isinstance(read.constraint, Maximum) or read.word in ("period", "activate")
        if is_setting and kind in ("goal", "command"):
            message = f"{self._shown(read)} is for a Monitor, and does nothing to a {kind.capitalize()}."
            self._problems.warn(message, read.node.span)

    def _parallel(self, reads: Sequence[ReadConstraint], *, is_spawn: bool) -> None:
        serial = next((read for read in reads if read.word == "serial"), None)
        for read in reads:
            if is_flag(read.constraint, "parallel") and serial:
                self._problems.warn(
                    f"'parallel' does not cancel {self._shown(serial)}. Remove one.", read.node.span
                )
            elif is_flag(read.constraint, "parallel") and is_spawn:
                message = "'parallel' does nothing on a spawn, and does not cancel a block's 'serial'."
                self._problems.hint(message, read.node.span)

    def _time(self, read: ReadConstraint) -> None:
        time = read.node.child("TIME")
        if time is None:
            return
        if _SHORT_TIME.fullmatch(time.text):
            message = f"A time has hours, minutes and seconds, as in {quote('0:' + time.text)}."
            self._problems.add(SYNTAX_ERROR, message, time.span)
        elif (read.node.child("until") or read.node.child("at")) and self._units.knows(time.text):
            meant = quote(f"{time.text} completed")
            message = f"Here {quote(time.text)} is read as a time of day. Did you mean {meant}?"
            self._problems.warn(message, time.span)

    def _misplaced(self, read: ReadConstraint, complaint: str) -> None:
        self._problems.add(SYNTAX_ERROR, f"{self._shown(read)} {complaint}", read.node.span)

    def _shown(self, read: ReadConstraint) -> str:
        return quote(on_one_line(self._owner.text(read.node)), longest=70)


def _orders(constraint: Constraint | None) -> bool:
    return isinstance(constraint, Sequential) or (
        isinstance(constraint, Timed) and constraint.kind == "disable"
    )
