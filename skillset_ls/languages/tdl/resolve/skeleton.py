"""A body without its plain C++: the statements that bear on tasks, before their names are resolved."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from skillset_ls.diagnostics.rules import SYNTAX_ERROR
from skillset_ls.languages.tdl.resolve.cpp_functions import Helpers
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.resolve.loops import LoopHeader, header_of, truth
from skillset_ls.languages.tdl.resolve.names import Names, ResolvedCallee
from skillset_ls.languages.tdl.resolve.problems import Problems
from skillset_ls.languages.tdl.syntax.keywords import keyword_of
from skillset_ls.languages.tdl.syntax.tree import CallExpression, Node
from skillset_ls.syntax.spelling import is_slip_of
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

_EXITS = frozenset({"exit", "_exit", "_Exit", "abort", "quick_exit"})
_BRANCHING = frozenset({"if", "switch", "loop"})
_LOCAL = frozenset({"break", "continue", "case"})
_EFFECT = "effect"


@dataclass(eq=False, slots=True)
class RawStatement:
    kind: str
    node: Node
    """The statement that it is, or lies in."""
    span: Span
    body: list["RawStatement"] = field(default_factory=list)
    otherwise: list["RawStatement"] = field(default_factory=list)
    labels: tuple[Node, ...] = ()
    header: LoopHeader = LoopHeader()  # noqa: RUF009 (it is a tuple)
    call: CallExpression | None = None
    found: tuple[ResolvedCallee, ...] = ()
    is_alone: bool = False
    """It is the whole body of another statement, with no braces."""
    effects: frozenset[str] = frozenset()
    """Whether it has an effect on tasks, and which of its jumps and cases belong to a statement around it."""


class Skeleton:
    def __init__(self, owner: Declaration, names: Names, helpers: Helpers, problems: Problems) -> None:
        self.labels: list[Node] = []
        """Every label that stands before a statement."""
        self.bound: list[Node] = []
        """The arguments of each TDL_BIND."""
        self.label_macros: list[CallExpression] = []
        """The uses of library macros that take a label, such as TDL_REF."""
        self._owner = owner
        self._names = names
        self._helpers = helpers
        self._problems = problems

    def of(
        self, node: Node, around: frozenset[str] = frozenset(), *, is_alone: bool = False
    ) -> list[RawStatement]:
        """`around` has the jumps that have somewhere to go."""
        steps: list[RawStatement] = []
        labels: list[Node] = []
        if node.kind == "labelled":
            *markers, node = node.children
            labels = [marker.children[0] for marker in markers if marker.kind == "label"]
            self.labels += labels
            cases = [marker for marker in markers if marker.kind == "case"]
            for case in cases:
                if "case" in around:
                    steps.append(_step("case", case))
                else:
                    self._problems.add(SYNTAX_ERROR, f"This '{case.keyword}' is in no 'switch'.", case.span)
            is_alone = True
        if node.kind == "block":
            for child in node.children[1:-1]:
                steps += self.of(child, around)
            return steps
        steps += self._statement(node, around)
        if node.kind in ("spawn", "with", "constrain"):
            steps[-1].labels, steps[-1].is_alone = tuple(labels), is_alone
        return steps

    def calls(self, node: Node, calls: Iterable[CallExpression]) -> Iterator[RawStatement]:
        for call in calls:
            if step := self._call(node, call):
                yield _step("if", node, step.span, body=[step]) if call.is_conditional else step

    def calls_within(self, node: Node, *parts: Node) -> list[RawStatement]:
        return list(self.calls(node, (c for part in parts for each in part.walk() for c in each.calls)))

    def _statement(self, node: Node, around: frozenset[str]) -> list[RawStatement]:
        kind, children = node.kind, node.children
        if kind == "loop":
            return self._loop(node, around | {"break", "continue"})
        if kind in ("if", "switch", "with"):
            steps = self.calls_within(node, children[2 if kind == "with" else 1])
            inside = around | {"break", "case"} if kind == "switch" else around
            body = self.of(children[4 if kind == "with" else 2], inside, is_alone=True)
            otherwise = self.of(children[4], around, is_alone=True) if node.child("else") else []
            step = _step(kind, node, body=body, otherwise=otherwise)
            step.header = LoopHeader(truth(children[1].tokens[1:-1]))
            return [*steps, step] if step.effects else steps
        steps = self.calls_within(node, node)
        if kind in ("spawn", "constrain", "fail"):
            steps.append(_step(kind, node))
        elif kind == "bind":
            self.bound.append(children[1])
        elif kind == "jump" and node.keyword in _LOCAL - around:
            self._problems.warn(f"This '{node.keyword}' is in no loop, and is ignored.", children[0].span)
        elif kind == "jump":
            steps.append(_step("success" if node.keyword == "return" else node.keyword, node))
        return steps

    def _loop(self, node: Node, around: frozenset[str]) -> list[RawStatement]:
        is_do = node.keyword == "do"
        group = node.children[3 if is_do else 1]
        header = header_of(node.keyword, group)
        before: list[RawStatement] = []
        tests: list[RawStatement] = []
        after: list[RawStatement] = []
        for step in self.calls(node, group.calls):
            is_step = header.step_start is not None and step.span.start > header.step_start
            (before if step.span.start < header.condition_start else after if is_step else tests).append(step)
        body = self.of(node.children[1 if is_do else 2], around, is_alone=True)
        if is_do:
            after += tests
        elif tests:
            # The condition runs once more than the body, so the loop is left from within.
            body = [*tests, _step("if", node, body=[_step("break", node)]), *body]
            header = header._replace(constant=True)
        body += after
        loop = _step("loop", node, body=body)
        loop.header = header
        if header.constant and not any("break" in step.effects for step in body):
            loop.effects |= {_EFFECT}
        return [*before, loop] if loop.effects else before

    def _call(self, node: Node, call: CallExpression) -> RawStatement | None:
        kind = None
        found: tuple[ResolvedCallee, ...] = ()
        name = call.name
        if task := self._names.called_task(call, self._owner):
            kind, found = "call", (task,)
        elif call.declared_as:
            self._check_declaration(call, call.declared_as.text, call.declared_as.span)
        elif (tasks := self._helpers.tasks_of(call)) is not None:
            kind, found = "helper", tasks
        elif call.has_receiver:
            return None
        elif name.lower() == "trigger":
            kind = "trigger"
        elif name.removeprefix("std::") in _EXITS:
            kind = "exit"
        elif keyword_of(name).startswith("tdl_") and call.last_argument:
            self.label_macros.append(call)
        if kind is None:
            return None
        step = _step(kind, node, Span(call.extent.start, call.word.end))
        step.call, step.found = call, found
        return step

    def _check_declaration(self, call: CallExpression, type_name: str, span: Span) -> None:
        """`spwan lift();` is correct C++, and would drop a task without a word."""
        if is_slip_of(type_name, "spawn") and call.name in self._names.tasks.by_word:
            self._problems.add(
                SYNTAX_ERROR, f"{quote(type_name)} is not a keyword.", span, suggestion="spawn"
            )


def _step(
    kind: str,
    node: Node,
    span: Span | None = None,
    body: list[RawStatement] | None = None,
    otherwise: list[RawStatement] | None = None,
) -> RawStatement:
    step = RawStatement(kind, node, span or node.children[0].span, body or [], otherwise or [])
    effects = {word for inner in (*step.body, *step.otherwise) for word in inner.effects}
    if kind not in _BRANCHING:
        effects.add(kind if kind in _LOCAL else _EFFECT)
    step.effects = frozenset(
        effects - {"loop": {"break", "continue"}, "switch": {"break", "case"}}.get(kind, set())
    )
    return step
