"""What a name can stand for."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from skillset_ls.language.navigation import Kind
from skillset_ls.text.spans import Span

Value = int | Fraction | str
"""An enumerator and a boolean are integers."""

Category = Literal[
    "module",
    "component",
    "interface",
    "type",
    "exception",
    "constant",
    "enumerator",
    "member",
    "port",
    "task",
    "attribute",
    "function",
    "activity",
    "remote",
    "parameter",
    "local",
    "state",
    "codel",
    "macro",
]

KINDS: dict[Category, Kind] = {
    "module": Kind.MODEL,
    "component": Kind.MODEL,
    "interface": Kind.MODEL,
    "type": Kind.TYPE,
    "exception": Kind.EVENT,
    "constant": Kind.PARAMETER,
    "enumerator": Kind.STATE,
    "member": Kind.DATA,
    "port": Kind.RESOURCE,
    "task": Kind.TASK,
    "attribute": Kind.TASK,
    "function": Kind.TASK,
    "activity": Kind.TASK,
    "remote": Kind.TASK,
    "parameter": Kind.PARAMETER,
    "local": Kind.DATA,
    "state": Kind.STATE,
    "codel": Kind.TASK,
    "macro": Kind.PARAMETER,
}


@dataclass(eq=False)
class Type:
    label: str
    """With typedefs expanded, so that equal types have equal labels."""
    members: dict[str, "Declaration"] | None = None
    element: "Type | None" = None
    length: int | None = None
    is_known: bool = True
    """False if any of the label comes from a missing file, or has an error."""

    @property
    def is_opaque(self) -> bool:
        """Nothing is known of its inside, so any member or index is taken on trust."""
        return not self.is_known and self.element is None and self.members is None


UNKNOWN_TYPE = Type("?", is_known=False)


@dataclass(eq=False)
class Declaration:
    name: str
    category: Category
    span: Span
    type: Type = UNKNOWN_TYPE
    value: Value | None = None
    scope: "Scope | None" = None
    """The names that are declared inside it."""
    doc: str = ""
    namespace: int = 0
    """Equal for the declarations whose names must differ."""

    @property
    def kind(self) -> Kind:
        return KINDS[self.category]


@dataclass(eq=False)
class Scope:
    """An IDL scope. A component shares one with the module of the same name."""

    path: tuple[str, ...]
    parent: "Scope | None"
    names: dict[str, Declaration] = field(default_factory=dict)
    interfaces: list["Scope"] = field(default_factory=list)
    """Those that a component provides or uses, or that an interface extends."""

    def outwards(self) -> Iterator["Scope"]:
        scope: Scope | None = self
        while scope:
            yield scope
            yield from scope.interfaces
            scope = scope.parent

    def qualified(self, name: str) -> str:
        return "::".join([*self.path, name])
