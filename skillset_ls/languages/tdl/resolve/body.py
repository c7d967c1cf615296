"""Makes the model of one definition, Resume or C++ function."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Literal, NamedTuple, cast

from skillset_ls.diagnostics.rules import SYNTAX_ERROR
from skillset_ls.languages.tdl import model
from skillset_ls.languages.tdl.editing import SiteSyntax
from skillset_ls.languages.tdl.model import Aspect, Body, Constraint, Site, Statement
from skillset_ls.languages.tdl.resolve.compiler_checks import CompilerChecks, ReadConstraint
from skillset_ls.languages.tdl.resolve.cpp_functions import Helpers, callee_of, written_name
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.resolve.loops import integer, only_counts
from skillset_ls.languages.tdl.resolve.names import Names, ResolvedCallee
from skillset_ls.languages.tdl.resolve.problems import Problems, Suggester
from skillset_ls.languages.tdl.resolve.references import Loops, Target, Unit, Units
from skillset_ls.languages.tdl.resolve.skeleton import RawStatement, Skeleton
from skillset_ls.languages.tdl.resolve.uses import Name, Use
from skillset_ls.languages.tdl.syntax.keywords import TAGS, keyword_of
from skillset_ls.languages.tdl.syntax.tree import Node
from skillset_ls.text.spans import Span

_ASPECTS: dict[str, Aspect] = {
    "handling": "handling",
    "expansion": "expansion",
    "planning": "expansion",
    "execution": "execution",
    "achievement": "execution",
}
_FLAGS = {"expand": "expand first", "delay": "delay expansion"}
_UNMODELLED = ("detail", "handles")
_PREVIOUS = model.Reference("previous", "previous")


class SharedTables(NamedTuple):
    """What all bodies share."""

    names: Names
    helpers: Helpers
    suggester: Suggester
    uses: list[Use]


class BodyReader:
    """Sites are numbered in a first pass, since a constraint can name a later spawn."""

    def __init__(
        self, owner: Declaration, tables: SharedTables, places: list[SiteSyntax], *, in_handler: bool
    ) -> None:
        self.problems = Problems(owner)
        self.units = Units(owner, self.problems, tables.suggester, tables.uses)
        self.handles: str | None = None
        self._owner = owner
        self._tables = tables
        self._places = places
        self._in_handler = in_handler
        self._steps = Skeleton(owner, tables.names, tables.helpers, self.problems)
        self._checks = CompilerChecks(owner, self.problems, self.units)
        self._sites: dict[int, Site] = {}

    def task(self) -> tuple[tuple[Constraint, ...], Body]:
        node = self._owner.node
        block = node.child("block")
        if block is None:
            return (), ()
        self._steps.calls_within(node, *node.all("constraints"))
        steps = self._steps.of(block)
        self._number_constraints(node, ())
        self._number(steps, ())
        self._declare_names()
        reads = self._reads(node, ())
        self._checks.definition(reads)
        if self._in_handler:
            self._note_fields(block)
        return _modelled(reads), self._body(steps, ())

    def function(self) -> list[tuple[model.Spawn | model.Call, Span]]:
        """The spawns and task calls of a C++ function. Its control flow is not read."""
        node = self._owner.node
        steps = [step for spawn in node.all("spawn") for step in self._steps.of(spawn)]
        steps += self._steps.calls(node, node.calls)
        steps = [step.body[0] if step.kind == "if" else step for step in steps]
        steps = sorted((step for step in steps if step.kind in ("spawn", "call")), key=lambda step: step.span)
        for step in steps:
            self._place(step, step.span, step.node)
            self._number_constraints(step.node, (), are_units=False)
        return [
            (statement, self._owner.at(_underlined(step)))
            for step in steps
            if isinstance(statement := self._statement(step, ()), model.Spawn | model.Call)
        ]

    def _place(
        self, key: RawStatement | Node, span: Span, statement: Node, *, is_alone: bool = False
    ) -> Site:
        site = self._sites[id(key)] = len(self._places)
        constraint = key if isinstance(key, Node) else None
        self._places.append(SiteSyntax(self._owner.placed.span.start, span, statement, constraint, is_alone))
        return site

    def _number(self, steps: Iterable[RawStatement], loops: Loops) -> None:
        for step in steps:
            node, span = step.node, _underlined(step)
            if step.kind == "constrain" and node.children[-2].kind in _UNMODELLED:
                continue
            site = self._place(step, span, node, is_alone=step.is_alone)
            if step.kind == "spawn":
                self.units.add(Unit(site, "spawn", span, loops, self._callee(node.children[1])), step.labels)
            elif step.kind == "with":
                self.units.add(Unit(site, "with", span, loops), step.labels)
            if step.kind in ("spawn", "with", "constrain"):
                self._number_constraints(node, loops, is_alone=step.is_alone)
            self._number(step.body, (*loops, step) if step.kind == "loop" else loops)
            self._number(step.otherwise, loops)

    def _number_constraints(
        self, statement: Node, loops: Loops, *, is_alone: bool = False, are_units: bool = True
    ) -> None:
        for node in _constraints_of(statement):
            if node.kind not in _UNMODELLED:
                site = self._place(node, node.span, statement, is_alone=is_alone)
                if are_units and node.kind == "attached" and node.keyword == "on":
                    unit = Unit(site, "on terminate", node.span, loops, self._callee(node.children[-1]))
                    self.units.add(unit, node.all("LABEL"))
                    self._steps.labels += node.all("LABEL")

    def _declare_names(self) -> None:
        self.units.declare(label.tokens[0] for label in self._steps.labels)
        for group in self._steps.bound:
            if len(group.tokens) > 2 and group.tokens[-2].kind == "word" and group.tokens[-3].kind in "(,":
                self.units.bind(group.tokens[-2])
            else:
                self.problems.add(
                    SYNTAX_ERROR, "TDL_BIND ends with a name: TDL_BIND(node, name).", group.span
                )
        for call in self._steps.label_macros:
            word = call.last_argument
            if word and call.arity == 1 and word.text.lower() not in TAGS:
                is_reference = keyword_of(call.name) == "tdl_ref"
                if is_reference or (call.name.startswith("TDL_IS_") and self.units.knows(word.text)):
                    self.units.find(word)

    def _body(self, steps: Iterable[RawStatement], loops: Loops) -> Body:
        statements = []
        for step in steps:
            if statement := self._statement(step, loops):
                statements.append(statement)
        return tuple(statements)

    def _statement(self, step: RawStatement, loops: Loops) -> Statement | None:
        node, site = step.node, self._sites.get(id(step), -1)
        labels = tuple(label.text for label in step.labels)
        match step.kind:
            case "spawn":
                callee, reads = self._started(node.children[1]), self._reads(node, loops)
                self._checks.spawn(node, reads, callee.kind)
                return model.Spawn(site, callee, _modelled(reads), labels)
            case "with":
                reads = self._reads(node, loops)
                self._checks.block(node, reads)
                return model.With(site, _modelled(reads), self._body(step.body, loops), labels)
            case "constrain":
                subject = self.units.target(node.children[0], node.all("INDEX"), loops)
                [read] = self._reads(node, loops)
                self._checks.statement(node, subject, read)
                return model.Constrain(site, subject.reference, read.constraint) if read.constraint else None
            case "call" if step.call:
                self._use(step.found[0], step.call.word)
                return model.Call(site, step.found[0].callee)
            case "helper" if step.call:
                return model.HelperCall(site, step.call.name, tuple(found.callee for found in step.found))
            case "if":
                then, otherwise = self._body(step.body, loops), self._body(step.otherwise, loops)
                return model.If(site, then, otherwise, step.header.constant)
            case "switch":
                return model.Switch(site, self._body(step.body, loops))
            case "case":
                return model.Case(site, node.keyword == "default")
            case "loop":
                body = self._body(step.body, (*loops, step))
                return model.Loop(site, body, step.header.runs_first, step.header.constant, _count(step))
            case "fail":
                return model.Fail(site, self._failure(node))
            case "trigger":
                return model.Trigger(site)
        return model.Jump(site, cast(Literal["break", "continue", "success", "postpone", "exit"], step.kind))

    def _failure(self, node: Node) -> str | None:
        if call := node.child("call"):
            return self.exception(written_name(call)[0], call.children[0].tokens[-1].span)
        if not self._in_handler:
            message = "Outside a handler, a bare FAIL raises only the base exception. Name the one you mean."
            self.problems.warn(message, node.children[0].span)
        return None

    def exception(self, written: str, word: Span) -> str:
        found = self._tables.names.exception(written, self._owner)
        name = found.name if found else written
        targets = (found,) if found else ()
        self._tables.uses.append(
            Use(Name("exception", name), self._owner.at(word), "mention", self._owner, targets)
        )
        return name

    def _note_fields(self, block: Node) -> None:
        """A handler reads its exception as `E.field`."""
        for node in block.walk():
            for word, following in pairwise(node.tokens):
                if following.kind == "." and word.text in self._tables.names.exceptions.by_word:
                    self.exception(word.text, word.span)

    def _reads(self, statement: Node, loops: Loops) -> list[ReadConstraint]:
        return [self._read(node, loops) for node in _constraints_of(statement)]

    def _read(self, node: Node, loops: Loops) -> ReadConstraint:
        site, word, last = self._sites.get(id(node), -1), node.keyword, node.children[-1]
        match node.kind:
            case "flag":
                return ReadConstraint(node, model.Flag(site, _FLAGS.get(word, word)))  # type: ignore[arg-type]
            case "sequential":
                target = self._target(last, loops) if last.kind == "reference" else None
                reference = target.reference if target else _PREVIOUS
                return ReadConstraint(node, model.Sequential(site, _aspect(node), reference), target)
            case "disable" | "signal":
                event, target = self._event(last, loops) if last.kind == "event" else (None, None)
                kind = cast(Literal["disable", "terminate", "activate"], word)
                is_delayed = node.child("TIME") is not None
                return ReadConstraint(
                    node, model.Timed(site, kind, event, is_delayed, _aspect(node) or "handling"), target
                )
            case "maximum":
                counted: Literal["activate", "trigger"] = "trigger" if node.child("trigger") else "activate"
                return ReadConstraint(node, model.Maximum(site, counted, integer(last.text)))
            case "attached":
                labels = tuple(label.text for label in node.all("LABEL"))
                role: Literal["handler", "on terminate"] = "handler" if word == "handler" else "on terminate"
                return ReadConstraint(node, model.Attached(site, role, self._started(last), labels))
            case "handles":
                self.handles = self.exception(last.text, last.tokens[-1].span)
        return ReadConstraint(node, None)

    def _event(self, node: Node, loops: Loops) -> tuple[model.Event, Target]:
        target = self._target(node.children[0], loops)
        if node.child("completed"):
            return model.Event(target.reference, _aspect(node) or "execution", "end"), target
        return model.Event(target.reference, _aspect(node) or "handling", "start"), target

    def _target(self, reference: Node, loops: Loops) -> Target:
        return self.units.target(reference.children[0], reference.all("INDEX"), loops)

    def _callee(self, call: Node) -> ResolvedCallee:
        return callee_of(call, self._owner, self._tables.names)

    def _started(self, call: Node) -> model.Callee:
        found = self._callee(call)
        self._use(found, call.children[0].tokens[-1].span)
        return found.callee

    def _use(self, found: ResolvedCallee, word: Span) -> None:
        use = Use(Name("task", found.name), self._owner.at(word), "start", self._owner, found.declarations)
        self._tables.uses.append(use)


def _constraints_of(statement: Node) -> tuple[Node, ...]:
    if statement.kind == "constrain":
        return statement.children[-2:-1]
    listed = statement.child("constraints")
    return listed.children[::2] if listed else ()


def _modelled(reads: Iterable[ReadConstraint]) -> tuple[Constraint, ...]:
    return tuple(read.constraint for read in reads if read.constraint)


def _count(loop: RawStatement) -> int | None:
    count, counter = loop.header.rounds, loop.header.counter
    if count is None or counter is None:
        return None
    body = (token for node in loop.node.children[-1].walk() for token in node.tokens)
    return count if only_counts(counter, body) else None


def _aspect(node: Node) -> Aspect | None:
    aspect = node.child("aspect")
    return _ASPECTS[aspect.keyword] if aspect else None


def _underlined(step: RawStatement) -> Span:
    if step.kind == "spawn":
        return Span(step.node.start, step.node.children[1].children[0].end)
    return Span(step.node.start, step.node.children[-2].end) if step.kind == "constrain" else step.span
