"""A task's control flow with its loops unrolled, so that every edge leads forwards."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from skillset_ls.budget import LimitReached
from skillset_ls.graphs import reachable
from skillset_ls.languages.tdl.model import (
    Body,
    Call,
    Callee,
    Case,
    Constrain,
    Fail,
    HelperCall,
    If,
    Jump,
    Loop,
    Site,
    Spawn,
    Statement,
    Switch,
    Task,
    Trigger,
    With,
)
from skillset_ls.languages.tdl.net.traversal import is_flag, statements_in
from skillset_ls.languages.tdl.net.unrolling import rounds_of

MOST_NODES = 4000

Kind = Literal[
    "start", "spawn", "wait", "constrain", "block", "choice",
    "fail", "trigger", "postpone", "exit", "forever", "end"
]  # fmt: skip
Slot = tuple[Site, int]
"""A statement, and which of the tasks that it can start."""


@dataclass(eq=False, slots=True)
class Node:
    """A statement in one round of the loops around it."""

    kind: Kind
    position: int
    statement: Statement | None = None
    rounds: tuple[tuple[Site, int], ...] = ()
    blocks: tuple["Node", ...] = ()
    """The `with` blocks around it, outermost first."""
    edges: list[tuple[str, "Node"]] = field(default_factory=list)
    """The successors, each with a word for the choice that leads to it."""
    sources: list["Node"] = field(default_factory=list)
    """The predecessors that control can reach."""
    ruled_out: list[range] = field(default_factory=list)
    """The positions of the `else` branches that were passed over on the way here."""
    callee: Callee | None = None
    slot: Slot = (-1, 0)

    @property
    def site(self) -> Site:
        return self.slot[0]

    def is_past(self, other: "Node") -> bool:
        """Whether control, on getting here, has either run or skipped `other`."""
        return other.position < self.position or any(other.position in part for part in self.ruled_out)


class ControlFlow:
    def __init__(self, task: Task) -> None:
        self.rounds = rounds_of(task)
        self.nodes: list[Node] = []
        self._open: list[tuple[Node, str]] = []
        self._jumps: dict[str, list[tuple[Node, str]]] = {"success": [], "postpone": []}
        self._rounds: tuple[tuple[Site, int], ...] = ()
        self._blocks: tuple[Node, ...] = ()
        self._entered: set[Node] = set()
        self._switch: Node | None = None
        self.start = self._add("start")
        self._bodies(task)
        self.end = self._add("end")
        self.reached = self._connect()

    def after(self, node: Node, avoiding: Collection[Node] = ()) -> set[Node]:
        """The nodes that control can get to from `node`. Those to avoid are included, but not passed."""
        first = (target for _, target in node.edges)
        return set(reachable(first, lambda one: () if one in avoiding else [t for _, t in one.edges]))

    def before(self, node: Node, avoiding: Collection[Node] = ()) -> set[Node]:
        return set(reachable(node.sources, lambda one: () if one in avoiding else one.sources))

    def _connect(self) -> set[Node]:
        # The extra round of a `while (1)` counts only on the paths that leave it.
        lost: set[Node] = set()
        for node in reversed(self.nodes):
            node.edges = [(word, target) for word, target in node.edges if target not in lost]
            if not node.edges and node.kind not in ("end", "forever"):
                lost.add(node)
        self.nodes = [node for node in self.nodes if node not in lost]
        reached = {self.start}
        for node in self.nodes:
            if node in reached:
                for _, target in node.edges:
                    reached.add(target)
                    target.sources.append(node)
        return reached

    def _add(self, kind: Kind, statement: Statement | None = None, callee: Callee | None = None) -> Node:
        if len(self.nodes) == MOST_NODES:
            raise LimitReached(f"the size limit of {MOST_NODES:,} statements in one task, loops unrolled")
        node = Node(kind, len(self.nodes), statement, self._rounds, self._blocks, callee=callee)
        if statement:
            node.slot = (statement.site, 0)
        for source, word in self._open:
            source.edges.append((word, node))
        if not self.nodes or any(source in self._entered for source, _ in self._open):
            self._entered.add(node)
        self.nodes.append(node)
        self._open = [(node, "")]
        return node

    def _bodies(self, task: Task) -> None:
        self._body(task.body)
        postponed: list[tuple[Node, str]] = []
        for resume in task.resumes:
            self._jump("success")
            postponed += self._jumps["postpone"]
            self._jumps["postpone"] = []
            self._open = [(node, "resume") for node, _ in postponed]
            self._body(resume)
        self._open += self._jumps["success"] + self._jumps["postpone"]

    def _jump(self, kind: str) -> None:
        # TDLC only warns of a stray `break`, which then does nothing.
        if kind in self._jumps:
            self._jumps[kind] += self._open
            self._open = []

    def _body(self, body: Body) -> None:
        for statement in body:
            self._statement(statement)

    def _statement(self, statement: Statement) -> None:
        match statement:
            case Spawn() | Call():
                self._add("spawn", statement, statement.callee)
                if isinstance(statement, Call) or any(is_flag(c, "wait") for c in statement.constraints):
                    self._add("wait", statement)
            case HelperCall():
                for index, callee in enumerate(statement.callees):
                    choice = self._add("choice", statement)
                    self._open = [(choice, "spawns")]
                    self._add("spawn", statement, callee).slot = (statement.site, index)
                    self._open.append((choice, "passes"))
            case With():
                self._blocks += (self._add("block", statement),)
                self._body(statement.body)
                self._blocks = self._blocks[:-1]
            case Constrain():
                self._add("wait" if is_flag(statement.constraint, "wait") else "constrain", statement)
            case If():
                self._branch(statement)
            case Switch():
                self._select(statement)
            case Case() if self._switch:
                self._open.append((self._switch, "default" if statement.is_default else "case"))
            case Loop():
                self._repeat(statement)
            case Jump(kind="postpone" | "exit" as kind):
                self._add(kind, statement)
                self._jump("postpone" if kind == "postpone" else "success")
            case Jump():
                self._jump(statement.kind)
            case Fail():
                self._add("fail", statement)
                self._jump("success")
            case Trigger():
                self._add("trigger", statement)

    def _branch(self, statement: If) -> None:
        choice = self._add("choice", statement)
        self._open = [] if statement.constant is False else [(choice, "then")]
        self._body(statement.then)
        middle, after_then = len(self.nodes), self._open
        self._open = [] if statement.constant else [(choice, "else")]
        self._body(statement.otherwise)
        self._open += after_then
        if statement.otherwise and not any(isinstance(s, Case) for s in statements_in(statement.otherwise)):
            for node in self.nodes[choice.position + 1 : middle]:
                node.ruled_out.append(range(middle, len(self.nodes)))

    def _select(self, statement: Switch) -> None:
        outer, jumps = self._switch, self._jumps
        self._switch = choice = self._add("choice", statement)
        self._open, self._jumps = [], {**jumps, "break": []}
        self._body(statement.body)
        self._open += self._jumps["break"]
        words = [word for word, _ in choice.edges]
        words += (
            word for pending in (self._open, *self._jumps.values()) for n, word in pending if n is choice
        )
        if "default" not in words:
            self._open.append((choice, "none"))
        self._switch, self._jumps = outer, jumps

    def _repeat(self, loop: Loop) -> None:
        outer, jumps = self._rounds, self._jumps
        leaving: list[tuple[Node, str]] = []
        self._jumps = {**jumps, "break": leaving}
        first = len(self.nodes)
        held = self.rounds[loop.site].held
        for number in range(held):
            if not (loop.constant or loop.count) and (number or not loop.runs_first):
                choice = self._add("choice", loop)
                leaving.append((choice, "leave"))
                self._open = [] if loop.constant is False else [(choice, "round")]
            self._round(loop, outer, number)
        if loop.constant and self._open:
            if self._can_leave(first, (leaving, jumps["success"], jumps["postpone"])):
                self._round(loop, outer, held)
            else:
                self._add("forever", loop)
            self._open = []
        self._open += leaving
        self._jumps = jumps

    def _round(self, loop: Loop, outer: tuple[tuple[Site, int], ...], number: int) -> None:
        self._rounds = (*outer, (loop.site, number))
        continuing: list[tuple[Node, str]] = []
        self._jumps["continue"] = continuing
        self._body(loop.body)
        self._open += continuing
        self._rounds = outer

    def _can_leave(self, first: int, ways_out: Iterable[list[tuple[Node, str]]]) -> bool:
        """Whether control can get from the nodes from `first` on to one of these jumps."""
        return any(node.position >= first and node in self._entered for way in ways_out for node, _ in way)


@lru_cache(maxsize=1024)
def flow_of(task: Task) -> ControlFlow:
    """Raises `LimitReached` if it is too large."""
    return ControlFlow(task)
