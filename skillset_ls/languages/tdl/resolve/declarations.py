"""What each file declares."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import get_args

from skillset_ls.languages.tdl.model import TaskKind
from skillset_ls.languages.tdl.syntax.keywords import KINDS
from skillset_ls.languages.tdl.syntax.tree import Node, PlacedPiece, Tree
from skillset_ls.text.spans import SourceFile, Span

TASK_KINDS: dict[str, TaskKind] = {kind: kind for kind in get_args(TaskKind)}


@dataclass(eq=False, slots=True)
class File:
    tree: Tree
    source: SourceFile | None
    """None for the document itself."""
    group: int = 0
    """Files that are joined by `#using` share a group. One that was found for an `extern` begins its own."""
    entry: Span | None = None
    """The `#using` or `extern` of the document through which it was reached."""
    declarations: list["Declaration"] = field(init=False)

    def __post_init__(self) -> None:
        self.declarations = list(_declarations(self))

    @property
    def path(self) -> Path | None:
        return self.source.path if self.source else None


@dataclass(eq=False, slots=True)
class Declaration:
    file: File
    placed: PlacedPiece
    kind: str
    """One of TDL's kinds, or `function`."""
    is_extern: bool
    path: tuple[str, ...]
    """The scopes, then the name."""
    name_span: Span
    key: str = ""
    """The `Task.key`, if this defines a task."""

    @property
    def node(self) -> Node:
        return self.placed.piece.node

    @property
    def name(self) -> str:
        return "::".join(self.path)

    @property
    def scope(self) -> tuple[str, ...]:
        return self.path[:-1]

    @property
    def is_task(self) -> bool:
        return self.kind in TASK_KINDS and not self.is_extern

    @property
    def signature(self) -> tuple[str, str]:
        """Tells overloads apart."""
        group = self.node.child("GROUP")
        return self.name, group.text if group else ""

    def at(self, span: Span) -> Span:
        """Turns a span that counts from the declaration's start into one of its file."""
        return span.shifted(self.placed.span.start).in_file(self.file.source)

    def text(self, node: Node) -> str:
        return self.at(node.span).of(self.file.tree.text)

    def accepts(self, arity: int) -> bool:
        group = self.node.child("GROUP")
        marks = [token.text for token in group.tokens[1:-1]] if group else []
        depth = commas = defaults = 0
        for mark in marks:
            depth += (mark in ("(", "[", "{", "<")) - (mark in (")", "]", "}", ">"))
            commas += mark == "," and not depth
            defaults += mark == "=" and not depth
        most = 0 if marks in ([], ["void"]) else commas + 1
        return most - defaults <= arity <= most


def _declarations(file: File) -> Iterator[Declaration]:
    for placed in file.tree.pieces:
        node = placed.piece.node
        name = node.child("SCOPED")
        if node.kind == "other" or (name is None and node.kind != "function"):
            continue
        kind = next((child.kind for child in node.children if child.kind in KINDS), "function")
        path = (*placed.scope, *(name.text.split("::") if name else [""]))
        word = name.tokens[-1].span if name else Span(0, 0)
        is_extern = node.child("extern") is not None or kind == "task"
        name_span = word.shifted(placed.span.start).in_file(file.source)
        yield Declaration(file, placed, kind, is_extern, path, name_span)
