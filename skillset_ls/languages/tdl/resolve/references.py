"""What the constraints of one body can name, and what each name means."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from skillset_ls.diagnostics.findings import Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME, UNKNOWN_NAME
from skillset_ls.languages.tdl.model import Reference, Site
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.resolve.loops import index_of
from skillset_ls.languages.tdl.resolve.names import ResolvedCallee
from skillset_ls.languages.tdl.resolve.problems import Problems, Suggester
from skillset_ls.languages.tdl.resolve.skeleton import RawStatement
from skillset_ls.languages.tdl.resolve.uses import Name, Use
from skillset_ls.languages.tdl.syntax.tree import Node, Token
from skillset_ls.text.english import counted, quote
from skillset_ls.text.spans import Span

Loops = tuple[RawStatement, ...]

_TAGS: dict[str, Literal["previous", "this", "child"]] = {
    "previous": "previous",
    "this": "this",
    "parent": "this",
    "child": "child",
    "self": "child",
}
_MOST_RELATED = 5


@dataclass(frozen=True, slots=True)
class Unit:
    """What a constraint can name: a spawn, a `with` block or an `on terminate` task."""

    site: Site
    kind: Literal["spawn", "with", "on terminate"]
    span: Span
    loops: Loops
    task: ResolvedCallee | None = None


class Target(NamedTuple):
    reference: Reference
    span: Span
    unit: Unit | None = None
    is_set: bool = False
    """It has fewer indexes than the unit has loops."""
    shared_loops: int = 0


class Units:
    def __init__(self, owner: Declaration, problems: Problems, suggester: Suggester, uses: list[Use]) -> None:
        self._owner = owner
        self._problems = problems
        self._suggester = suggester
        self._uses = uses
        self._declared: dict[str, Token] = {}
        self._labelled: dict[str, Unit] = {}
        self._bound: set[str] = set()
        self._by_task: dict[str, list[Unit]] = defaultdict(list)
        self._choices: list[str] | None = None

    @property
    def choices(self) -> list[str]:
        """The names that a reference can take. Ask once every unit was added."""
        if self._choices is None:
            tasks = [name for name in self._by_task if len(self._spawns_of(name)) == 1]
            self._choices = list(dict.fromkeys([*self._labelled, *sorted(self._bound), *tasks]))
        return self._choices

    def knows(self, name: str) -> bool:
        return name in self._declared or name in self._by_task

    def declare(self, labels: Iterable[Token]) -> None:
        for label in sorted(labels, key=lambda token: token.start):
            first = self._declared.setdefault(label.text, label)
            self._use_label(label, "declaration")
            if first is not label:
                message = f"The label {quote(label.text)} is used twice in this task. Rename one."
                self._problems.add(
                    DUPLICATE_NAME, message, label.span, Related("The first is here.", first.span)
                )

    def bind(self, name: Token) -> None:
        self._bound.add(name.text)
        self._use_label(
            name, "declaration" if self._declared.setdefault(name.text, name) is name else "mention"
        )

    def add(self, unit: Unit, labels: Iterable[Node]) -> None:
        for label in labels:
            self._labelled.setdefault(label.text, unit)
        if unit.task:
            self._by_task[unit.task.callee.name.rpartition(":")[2]].append(unit)

    def target(self, tag: Node, indexes: list[Node], loops: Loops) -> Target:
        word = tag.tokens[0]
        span = Span(tag.start, (indexes or [tag])[-1].end)
        text = word.text + "".join([index.text for index in indexes])
        if kind := _TAGS.get(word.text.lower()):
            if word.text.lower() != kind:
                self._problems.hint(f"{quote(word.text)} is an old word for '{kind}'.", span)
            return Target(Reference(kind, text), span)
        unit = self.find(word)
        if unit is None:
            return Target(Reference("bound", text), span)
        shared = sum(a is b for a, b in zip(unit.loops, loops, strict=False))
        if len(indexes) > len(unit.loops):
            lies = f"lies in {counted(len(unit.loops), 'loop')}" if unit.loops else "is in no loop"
            takes = "takes one index for each" if unit.loops else "takes no index"
            self._problems.bad(f"{quote(word.text)} {lies}, so it {takes}.", span)
        values = tuple(
            index_of(index, loops[depth].header if depth < shared else None)
            for depth, index in enumerate(indexes[: len(unit.loops)])
        )
        return Target(
            Reference("unit", text, unit.site, values), span, unit, len(values) < len(unit.loops), shared
        )

    def find(self, word: Token) -> Unit | None:
        """The spawn or block that a word names. None for a bound name, and after an error."""
        name = word.text
        if name in self._labelled or name in self._bound:
            self._use_label(word, "mention")
            return self._labelled.get(name)
        spawns = self._spawns_of(name)
        if spawns and spawns[0].task:
            task, at = spawns[0].task, self._owner.at
            use = Use(Name("task", task.name), at(word.span), "mention", self._owner, task.declarations)
            self._uses.append(use._replace(spawn=at(spawns[0].span)))
        if len(spawns) == 1:
            return spawns[0]
        self._explain(word, spawns)
        return None

    def _spawns_of(self, name: str) -> list[Unit]:
        units = self._by_task.get(name, [])
        if 1 < len(units) <= _MOST_RELATED:
            return [unit for unit in units if unit.kind == "spawn"] or units
        return units

    def _explain(self, word: Token, spawns: list[Unit]) -> None:
        name = quote(word.text)
        if spawns:
            message = f"{name} is spawned {len(spawns)} times here. Label the one you mean, and use that."
            related = (Related(f"{name} is spawned here.", unit.span) for unit in spawns[:_MOST_RELATED])
            self._problems.bad(message, word.span, *related)
        elif label := self._declared.get(word.text):
            self._use_label(word, "mention")
            message = f"The label {name} is not on a spawn or a 'with' block, so it names no task."
            self._problems.bad(message, word.span, Related("The label is here.", label.span))
        elif self._owner.kind == "function":
            message = f"Outside a task, a constraint cannot name {name}. It can only name 'previous'."
            self._problems.bad(message, word.span)
        else:
            guess = self._suggester.suggestion(word.text, self.choices)
            guess = guess or self._suggester.suggestion(word.text, ["previous"])
            message = f"{quote(self._owner.name)} has no spawn or label {name}."
            self._problems.add(UNKNOWN_NAME, message, word.span, suggestion=guess)

    def _use_label(self, word: Token, role: Literal["declaration", "mention"]) -> None:
        name = Name("label", word.text, self._owner.placed.span.start)
        self._uses.append(Use(name, self._owner.at(word.span), role, self._owner))
