"""The program's table of tasks, exceptions and C++ functions."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from skillset_ls.languages.tdl.model import Callee
from skillset_ls.languages.tdl.resolve.declarations import TASK_KINDS, Declaration, File
from skillset_ls.languages.tdl.syntax.tree import CallExpression


class ResolvedCallee(NamedTuple):
    callee: Callee
    declarations: tuple[Declaration, ...]
    """The definitions that it may mean, or else the `extern`s."""

    @property
    def name(self) -> str:
        """The task's name with its scopes, where they are known."""
        return self.declarations[0].name if self.declarations else self.callee.name


class _Table:
    def __init__(self, declarations: Iterable[Declaration]) -> None:
        self.by_word: dict[str, list[Declaration]] = defaultdict(list)
        self.by_path: dict[tuple[str, ...], list[Declaration]] = defaultdict(list)
        for declaration in declarations:
            self.by_word[declaration.path[-1]].append(declaration)
            self.by_path[declaration.path].append(declaration)

    def find(self, name: str, user: Declaration, *, has_receiver: bool = False) -> list[Declaration]:
        """Types are not known. So with a receiver, or after `using namespace`, any scope may be meant."""
        path = tuple(name.split("::"))
        candidates = self.by_word.get(path[-1], [])
        if not candidates:
            return []
        depths = () if has_receiver else range(len(user.scope), -1, -1)
        found = next(filter(None, (self.by_path.get((*user.scope[:depth], *path)) for depth in depths)), None)
        found = found or [d for d in candidates if d.path[-len(path) :] == path and d.scope]
        return self.preferred(found, user)

    @staticmethod
    def preferred(found: list[Declaration], user: Declaration) -> list[Declaration]:
        """Definitions come before `extern`s, and those of the user's own files before others."""
        defined = [d for d in found if not d.is_extern]
        return [d for d in defined if d.file.group == user.file.group] or defined or found


class Names:
    def __init__(self, files: Sequence[File]) -> None:
        every = [declaration for file in files for declaration in file.declarations]
        self.tasks = _Table(d for d in every if d.kind in TASK_KINDS or d.kind == "task")
        self.exceptions = _Table(d for d in every if d.kind == "exception")
        self.functions = _Table(d for d in every if d.kind == "function")
        self._found: dict[tuple[object, ...], ResolvedCallee] = {}
        count: Counter[str] = Counter()
        for declaration in every:
            if declaration.is_task:
                count[name := declaration.name] += 1
                declaration.key = name if count[name] == 1 else f"{name}#{count[name]}"

    def task(self, name: str, arity: int, user: Declaration, *, has_receiver: bool = False) -> ResolvedCallee:
        question = name, arity, () if has_receiver else user.scope, user.file.group, has_receiver
        if question not in self._found:
            found = self.tasks.find(name, user, has_receiver=has_receiver)
            if len(found) > 1:
                found = [declaration for declaration in found if declaration.accepts(arity)] or found
            keys = tuple(declaration.key for declaration in found if declaration.is_task)
            kind = TASK_KINDS.get(found[0].kind) if found else None
            self._found[question] = ResolvedCallee(Callee(name, keys, kind), tuple(found))
        return self._found[question]

    def called_task(self, call: CallExpression, user: Declaration) -> ResolvedCallee | None:
        """The task that a call without `spawn` means. None if it calls plain C++."""
        word = call.name.rpartition(":")[2]
        if call.declared_as or word not in self.tasks.by_word:
            return None
        found = self.task(call.name, call.arity, user, has_receiver=call.has_receiver)
        if not found.declarations or found.callee.kind == "handler":
            return None
        if not found.declarations[0].accepts(call.arity) and word in self.functions.by_word:
            return None
        return found

    def exception(self, name: str, user: Declaration) -> Declaration | None:
        return next(iter(self.exceptions.find(name, user)), None)
