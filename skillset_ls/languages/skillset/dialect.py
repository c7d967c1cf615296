"""Which upstream parser a file was written for."""

from collections import Counter
from collections.abc import Iterator
from enum import Enum

from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.syntax.tree import Node


class Dialect(Enum):
    """The most widely used comes first, and wins a tie."""

    ROS2 = "ROS 2 generator"
    RUST_2022 = "Rust, 2022"
    RUST_2024 = "Rust, 2024"

    @property
    def has_interrupting(self) -> bool:
        return self is not Dialect.RUST_2024

    @property
    def names_postconditions(self) -> bool:
        return self is Dialect.RUST_2024

    @property
    def effects_come_first(self) -> bool:
        """Before the postconditions of an ending."""
        return self is not Dialect.RUST_2024

    @property
    def one_second(self) -> str:
        return "1.0" if self is Dialect.ROS2 else "1 sec"

    @property
    def progress_keyword(self) -> str:
        return "output" if self is Dialect.ROS2 else "message"


_ROS2 = (Dialect.ROS2,)
_RUST = (Dialect.RUST_2022, Dialect.RUST_2024)
_OLDER = (Dialect.ROS2, Dialect.RUST_2022)
_NEWER = (Dialect.RUST_2024,)

_Sign = tuple[str, tuple[Dialect, ...]]
"""A feature of the language, and the dialects that write it the way it was seen."""


def dialect_of(document: Document) -> Dialect:
    """The dialect that agrees with the most features of the file, and then with the most uses of them."""
    signs = Counter(sign for piece in document.tree.pieces for sign in _signs(piece.node))

    def support(dialect: Dialect) -> tuple[int, int]:
        uses = [count for (_, dialects), count in signs.items() if dialect in dialects]
        return len(uses), sum(uses)

    return max(Dialect, key=support)


def _signs(node: Node) -> Iterator[_Sign]:
    if node.kind == "types":
        yield "types", _OLDER
    elif node.kind == "type_parameters":
        yield "types", _NEWER
    elif node.kind == "period":
        last = node.children[-1]
        if last.kind != "INT" and last.start < last.end:
            yield "period", _ROS2 if last.kind == "DECIMAL" else _RUST
    elif node.kind == "messages":
        yield "progress", _ROS2 if node.children[0].kind == "output" else _RUST
    elif node.kind in ("interrupt", "ending"):
        yield from _ending_signs(node)
    elif node.kind in ("skillset_head", "data", "skill", "progress", "endings"):
        for child in node.nodes():
            yield from _signs(child)


def _ending_signs(node: Node) -> Iterator[_Sign]:
    kinds = [child.kind for child in node.nodes()]
    if node.kind == "interrupt":
        yield "interrupt", _OLDER if "interrupting" in kinds else _NEWER
    for section in node.nodes("postconditions"):
        yield "postcondition", _NEWER if section.is_block or section.nodes("condition") else _OLDER
    if "effects" in kinds and "postconditions" in kinds:
        yield "order", _OLDER if kinds.index("effects") < kinds.index("postconditions") else _NEWER
