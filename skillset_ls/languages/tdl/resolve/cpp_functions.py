"""The C++ functions and macros that spawn, call or end tasks, themselves or through others."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from skillset_ls.languages.tdl.model import Callee
from skillset_ls.languages.tdl.resolve.declarations import Declaration, File
from skillset_ls.languages.tdl.resolve.names import Names, ResolvedCallee
from skillset_ls.languages.tdl.syntax.tree import CallExpression, Node, Token

RESUME_PREFIX = "TDL_RESUME_"

_COMPLETES = re.compile(r"(?:TCM|TDL)_(?:success|fail|complete)\w*", re.IGNORECASE)
_TERMINATES = re.compile(r"(?:TCM|TDL)_terminate\w*", re.IGNORECASE)
_ACTIVATES = re.compile(r"(?:TCM|TDL)_activate\w*", re.IGNORECASE)
_ANY_RESUME = "_TDL_INTERNAL_RESUME"


class Interventions(NamedTuple):
    """What the program's C++ can do to a task through the library. Which task it does it to is not known."""

    resumed: frozenset[str]
    """The x of each TDL_RESUME_x."""
    resumes_any: bool
    completes: bool
    """TCM_Success, TDL_SUCCESS, TDL_FAIL and the like."""
    terminates: bool
    activates: bool

    def resumes(self, task_name: str) -> bool:
        return self.resumes_any or task_name.rpartition(":")[2] in self.resumed


def interventions_in(files: Iterable[File]) -> Interventions:
    words = {
        token.text
        for file in files
        for tokens in (
            *(placed.piece.library_words for placed in file.tree.pieces),
            *(macro.library_words for macro in file.tree.macros),
        )
        for token in tokens
    }
    resumed = frozenset(word.removeprefix(RESUME_PREFIX) for word in words if word.startswith(RESUME_PREFIX))
    return Interventions(
        resumed,
        # A macro may paste the name on.
        _ANY_RESUME in words or "" in resumed,
        *(any(map(pattern.fullmatch, words)) for pattern in (_COMPLETES, _TERMINATES, _ACTIVATES)),
    )


def callee_of(call: Node, user: Declaration, names: Names) -> ResolvedCallee:
    """The task that a `call` node names."""
    name, has_receiver = written_name(call)
    return names.task(name, _arity(call.children[1].tokens), user, has_receiver=has_receiver)


def written_name(call: Node) -> tuple[str, bool]:
    """The name that a `call` node has in the text, and whether it has a receiver."""
    tokens = call.children[0].tokens
    first = len(tokens) - 1
    while first > 1 and tokens[first - 1].kind == "::":
        first -= 2
    return "".join([token.text for token in tokens[first:]]), first > 1


def _arity(group: Sequence[Token]) -> int:
    depth = commas = 0
    for token in group:
        depth += (token.kind in "([{") - (token.kind in ")]}")
        commas += token.kind == "," and depth == 1
    return commas + (len(group) > 2)


class Helpers:
    """Functions go by their bare names, so overloads and methods of one name count as one."""

    def __init__(self, files: Sequence[File], names: Names) -> None:
        self._names = names
        self._tasks: dict[Callee, tuple[int, ResolvedCallee]] = {}
        self._reached: dict[str, int] = {}
        """For each helper, a bit for each task that it starts."""
        self._callers: dict[str, set[str]] = defaultdict(set)
        self._answers: dict[int, tuple[ResolvedCallee, ...]] = {}
        for file in files:
            for function in file.declarations:
                if function.kind == "function":
                    name, node = function.path[-1], function.node
                    self._read(name, node.calls, function.placed.piece.library_words, function)
                    for spawn in node.all("spawn"):
                        self._starts(name, callee_of(spawn.children[1], function, names))
            if user := next(iter(file.declarations), None):
                for macro in file.tree.macros:
                    self._read(macro.name, macro.calls, macro.library_words, user)
        self._spread()

    def tasks_of(self, call: CallExpression) -> tuple[ResolvedCallee, ...] | None:
        """The tasks that the called function can start. None unless that function acts on tasks."""
        bits = self._reached.get(call.name.rpartition(":")[2])
        if bits is None or call.declared_as:
            return None
        if bits not in self._answers:
            self._answers[bits] = tuple(found for bit, found in self._tasks.values() if bits & bit)
        return self._answers[bits]

    def _read(
        self, name: str, calls: Iterable[CallExpression], words: Iterable[Token], user: Declaration
    ) -> None:
        for call in calls:
            if found := self._names.called_task(call, user):
                self._starts(name, found)
            elif not call.declared_as:
                self._callers[call.name.rpartition(":")[2]].add(name)
        for word in (token.text for token in words):
            if word.startswith(RESUME_PREFIX) or _COMPLETES.fullmatch(word) or _TERMINATES.fullmatch(word):
                self._reached.setdefault(name, 0)

    def _starts(self, name: str, found: ResolvedCallee) -> None:
        bit, _ = self._tasks.setdefault(found.callee, (1 << len(self._tasks), found))
        self._reached[name] = self._reached.get(name, 0) | bit

    def _spread(self) -> None:
        pending = list(self._reached)
        while pending:
            callee = pending.pop()
            for caller in self._callers.get(callee, ()):
                bits = self._reached.get(caller, 0) | self._reached[callee]
                if bits != self._reached.get(caller):
                    self._reached[caller] = bits
                    pending.append(caller)
