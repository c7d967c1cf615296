"""The first pass: declares all that the components and interfaces hold, in text order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import cast

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME
from skillset_ls.languages.genom.model import Name
from skillset_ls.languages.genom.resolve.constants import evaluate_count, evaluate_time
from skillset_ls.languages.genom.resolve.context import Context
from skillset_ls.languages.genom.resolve.idl import Idl
from skillset_ls.languages.genom.resolve.symbols import Category, Declaration, Scope, Type
from skillset_ls.languages.genom.syntax.source import extent
from skillset_ls.syntax.tree import Node
from skillset_ls.text.english import listed, with_article

_SERVICES = ("attribute", "function", "activity")
_UNITS = ("component", "interface")
PLACES: dict[str, Sequence[str]] = {
    "doc": (*_UNITS, "port", "task", *_SERVICES),
    "throw": (*_UNITS, "task", *_SERVICES),
    **dict.fromkeys(["version", "lang", "email", "require", "codels-require", "clock-rate"], _UNITS),
    **dict.fromkeys(["provides", "uses"], _UNITS),
    "extends": ("interface",),
    **dict.fromkeys(["period", "delay", "priority", "scheduling", "stack"], ("task",)),
    **dict.fromkeys(["interrupt", "before", "after", "validate", "local"], _SERVICES),
    "task": ("activity",),
    "codel": ("task", *_SERVICES),
}
"""The kinds of block in which each property may stand."""
_LONGEST_DOC = 2000
_SINGLE = ("period", "delay", "priority", "stack", "task")


@dataclass(eq=False)
class Block:
    """A port, a task or a service, as it is written."""

    declaration: Declaration
    node: Node
    scope: Scope
    properties: dict[str, list[Node]]
    """By keyword, but for those that are misplaced."""
    variables: dict[str, Declaration] = field(default_factory=dict)
    """A service's parameters and locals."""


@dataclass(eq=False)
class Unit:
    """A component or an interface. Its tables also hold what its interfaces bring."""

    name: str
    node: Node
    scope: Scope
    ids: dict[str, Declaration] = field(default_factory=dict)
    ports: dict[str, Declaration] = field(default_factory=dict)
    tasks: dict[str, Declaration] = field(default_factory=dict)
    services: dict[str, Declaration] = field(default_factory=dict)
    remotes: dict[str, Declaration] = field(default_factory=dict)
    directions: dict[str, set[str]] = field(default_factory=dict)
    """By port. Two interfaces may give one name both."""
    blocks: list[Block] = field(default_factory=list)
    is_partial: bool = False
    """An interface or an include of its own is missing, so it may have more than the tables show."""

    @property
    def is_component(self) -> bool:
        return self.node.children[0].kind == "component"


class UnitReader:
    def __init__(self, context: Context, idl: Idl, missing: Sequence[Name], provided: Sequence[Name]) -> None:
        self._context, self._idl, self._missing, self._provided = context, idl, missing, provided
        self.units: dict[str, Unit] = {}

    def read(self, tree: Node) -> None:
        for node in tree.nodes():
            if node.kind == "component":
                self._unit(node)
            else:
                self._idl.declare(node, self._context.root)

    def _unit(self, node: Node) -> None:
        context, name, category = self._context, node.name, cast(Category, node.children[0].kind)
        earlier = self.units.get(name.text)
        if earlier and (earlier.node.nodes() or earlier.node.children[0].kind != category):
            is_same = earlier.node.name.span == name.span
            if node.nodes() and (category == "component" or not is_same):
                cause = "its file is included twice. Add include guards" if is_same else "rename one"
                message = f"The {category} '{name.text}' is declared twice: {cause}."
                related = () if is_same else (Related("It is first declared here.", earlier.node.name.span),)
                context.findings.append(
                    Finding(DUPLICATE_NAME, message, name.span, related, subject=name.text)
                )
            return
        unit = Unit(name.text, node, self._idl.open(node, context.root, category))
        unit.is_partial = any(extent(node).covers(include.span) for include in self._missing)
        interfaces = list(self._interfaces(unit))
        unit.scope.interfaces += dict.fromkeys(
            scope for other, _ in interfaces for scope in (other.scope, *other.scope.interfaces)
        )
        for child in node.nodes():
            if child.kind == "ids":
                self._ids(child, unit)
            elif child.kind in ("port", "task", "attribute", "service"):
                self._block(child, unit)
            elif child.kind not in ("property", "codel"):
                self._idl.declare(child, unit.scope)
        self._properties(node, category, unit.scope)
        self._inherit(unit, interfaces)
        self.units[name.text] = unit

    def _interfaces(self, unit: Unit) -> Iterator[tuple[Unit, bool]]:
        """Each with whether it is used, rather than provided."""
        context = self._context
        named = [(name, False) for name in self._provided if unit.is_component]
        for node in unit.node.nodes("property"):
            if (keyword := node.children[0].kind) in ("provides", "uses", "extends"):
                last_names = (each.names[-1] for each in node.nodes())
                named += [(Name(token.text, token.span), keyword == "uses") for token in last_names]
        for name, is_used in named:
            other = self.units.get(name.text)
            if other and not other.is_component:
                context.mention(name, context.root.names[name.text])
                unit.is_partial |= other.is_partial
                yield other, is_used
                continue
            unit.is_partial = True
            if other:
                context.invalid(f"'{name.text}' is a component, but an interface is needed here.", name.span)
            elif not context.is_open:
                choices = (each.name for each in self.units.values() if not each.is_component)
                advice = "Declare it above, or include the file that does."
                context.unknown(f"There is no interface '{name.text}'.", name, choices, advice)

    def _inherit(self, unit: Unit, interfaces: Sequence[tuple[Unit, bool]]) -> None:
        """What the unit declares itself takes the place of what an interface has under that name."""
        own_ports, inherited = set(unit.ports), list[Block]()
        for other, is_used in interfaces:
            for name in other.ports.keys() - own_ports:
                directions = {"in" if (each == "in") != is_used else "out" for each in other.directions[name]}
                unit.directions.setdefault(name, set()).update(directions)
            tables = [(unit.ids, other.ids), (unit.ports, other.ports), (unit.tasks, other.tasks)]
            tables += [
                (unit.remotes, other.remotes),
                (unit.remotes if is_used else unit.services, other.services),
            ]
            for table, more in tables:
                table |= {name: each for name, each in more.items() if name not in table}
            inherited += [b for b in other.blocks if not is_used or b.declaration.category not in _SERVICES]
        unit.blocks[:0] = dict.fromkeys(inherited)

    def _ids(self, node: Node, unit: Unit) -> None:
        """The ids is a struct named `ids`, whose parts add up."""
        keyword = node.own_tokens[0]
        struct = Declaration("ids", "type", keyword.span, Type(unit.scope.qualified("ids"), unit.ids))
        self._context.add_to_outline(struct, extent(node), "shared data")
        scope = self._idl.enter(unit.scope.names.setdefault("ids", struct), node, unit.scope)
        for member in node.nodes():
            self._idl.variables(member, scope, unit.ids, "member")

    def _block(self, node: Node, unit: Unit) -> None:
        context, idl, scope = self._context, self._idl, unit.scope
        category = cast(Category, node.children[0].kind)
        table = unit.ports if category == "port" else unit.tasks if category == "task" else unit.services
        declaration = context.declare(table, node.name, category)
        block = Block(declaration, node, scope, self._properties(node, category, scope))
        texts = (
            token.text[1:-1] for doc in block.properties.get("doc", ()) for token in doc.own_tokens[1:-1]
        )
        declaration.doc, detail = " ".join(texts)[:_LONGEST_DOC], ""
        if category == "port":
            declaration.type = idl.type_of(node.nodes()[0], scope)
            words = [token.kind for token in node.own_tokens if token.kind in ("multiple", "in", "out")]
            unit.directions.setdefault(declaration.name, {words[-1]})
            detail = f"port {' '.join(words)} {declaration.type.label}"
        context.add_to_outline(declaration, extent(node), detail)
        for parameter in node.nodes("parameter"):
            idl.variables(parameter, scope, block.variables, "parameter")
            name = parameter.nodes("declarator")[0].name.text
            for initializer in parameter.nodes("initializer") if name else ():
                idl.check_initializer(initializer, block.variables[name].type, scope, name)
        for local in block.properties.get("local", ()):
            idl.variables(local, scope, block.variables, "local")
        if table.get(declaration.name) is declaration:
            unit.blocks.append(block)

    def _properties(self, block: Node, category: str, scope: Scope) -> dict[str, list[Node]]:
        context = self._context
        properties: dict[str, list[Node]] = {}
        for node in block.nodes():
            if node.kind not in ("property", "codel"):
                continue
            token = node.own_tokens[node.own_tokens[0].kind == "async"]
            keyword = token.kind
            if category not in PLACES[keyword]:
                places = listed(map(with_article, PLACES[keyword]), "or", most=7)
                message = f"'{token.text}' cannot stand in {with_article(category)}. It belongs in {places}."
                context.invalid(message, token.span)
            elif keyword in _SINGLE and keyword in properties:
                first = Related("The first is here.", extent(properties[keyword][0]))
                context.invalid(
                    f"'{block.name.text}' has a second '{keyword}'. Remove one.", token.span, first
                )
            else:
                properties.setdefault(keyword, []).append(node)
        if category in _UNITS:
            check_values(properties, scope, context)
        return properties


def check_values(properties: dict[str, list[Node]], scope: Scope, context: Context) -> None:
    """Those of the properties that the model has no use for."""
    for node in properties.get("throw", ()):
        for name in node.nodes():
            context.look_up(name, scope, ("exception",))
    for node in properties.get("clock-rate", ()):
        evaluate_time(node.nodes()[0], scope, context, "The clock rate", may_be_zero=False)
    for node in properties.get("stack", ()):
        evaluate_count(node.nodes()[0], scope, context, "The size of a stack")
    for node in properties.get("priority", ()):
        if (evaluate_count(node.nodes()[0], scope, context, "A priority") or 0) > 255:
            message = "A priority runs from 0, the most urgent, to 255."
            context.invalid(message, extent(node.nodes()[0]), spares_model=True)
