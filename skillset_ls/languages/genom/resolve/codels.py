"""Resolves a codel's arguments to what it locks, and its targets to states."""

from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.language.navigation import Role
from skillset_ls.languages.genom.model import ETHER, Access, Codel, Name, Target
from skillset_ls.languages.genom.resolve.blocks import Block, Unit
from skillset_ls.languages.genom.resolve.constants import evaluate_time
from skillset_ls.languages.genom.resolve.context import Context
from skillset_ls.languages.genom.resolve.idl import Idl
from skillset_ls.languages.genom.resolve.symbols import UNKNOWN_TYPE, Declaration, Type
from skillset_ls.languages.genom.rules import CODEL_MISMATCH
from skillset_ls.languages.genom.syntax.source import extent
from skillset_ls.syntax.tree import Node, Token
from skillset_ls.text.english import counted, listed, with_article

NOUNS = {"ids": "ids member", "local": "parameter or local", "port": "port", "remote": "remote service"}
"""By the word that names an argument's source."""


class _Parameter(NamedTuple):
    """What an argument makes of the C function's prototype."""

    direction: str
    type: Type


def sources(unit: Unit, block: Block) -> dict[str, dict[str, Declaration]]:
    return {"ids": unit.ids, "local": block.variables, "port": unit.ports, "remote": unit.remotes}


class CodelReader:
    """Reads the codels of one component."""

    def __init__(self, context: Context, idl: Idl, unit: Unit) -> None:
        self._context, self._idl, self._unit = context, idl, unit
        self._functions: dict[str, Declaration] = {}
        self._prototypes: dict[str, list[_Parameter]] = {}

    def codel(self, node: Node, block: Block) -> Codel:
        states = [Name(t.text, t.span) for each in node.nodes("states") for t in each.names if t.text]
        arguments = [self._argument(each, block, bool(states)) for each in node.nodes("argument")]
        self._function(node, [parameter for parameter, _ in arguments])
        times = [evaluate_time(each, block.scope, self._context, "A WCET") for each in node.nodes("time")]
        first = node.children[0]
        return Codel(
            node.name.text,
            node.name.span,
            extent(node),
            tuple(access for _, access in arguments if access),
            next(iter(times), None),
            tuple(states),
            tuple(filter(None, map(self._target, node.nodes("scoped_name")))),
            first.span if first.kind == "async" else None,
        )

    def attribute_copy(self, block: Block) -> Codel:
        """Declares an attribute's parameters. The result stands for copying them to or from the ids."""
        context, accesses = self._context, list[Access]()
        for parameter in block.node.nodes("attribute_parameter"):
            path, writes = parameter.nodes("path")[0], parameter.children[0].kind != "out"
            type = UNKNOWN_TYPE
            if member := self._unit.ids.get(path.name.text):
                access, type = self._ids_access(member, path, block, writes)
                accesses.append(access)
            elif not self._unit.is_partial:
                context.unknown(f"The ids has no member '{path.name.text}'.", path.name, self._unit.ids)
            # The parameter goes by the last name of its path, and is the same symbol as that member.
            name = [path, *parameter.nodes("alias")][-1].names[-1]
            last = context.occurrences[-1] if member else None
            same = last.key if last and last.span == name.span and isinstance(last.key, Declaration) else None
            local = (
                same if same and same.type is type else Declaration(name.text, "parameter", name.span, type)
            )
            block.variables.setdefault(name.text, local)
            for initializer in parameter.nodes("initializer"):
                self._idl.check_initializer(initializer, type, block.scope, name.text)
        return Codel("", block.declaration.span, extent(block.node), tuple(accesses))

    def _argument(self, node: Node, block: Block, has_state: bool) -> tuple[_Parameter, Access | None]:
        *written_source, direction = (token.kind for token in node.own_tokens)
        source, writes, span = next(iter(written_source), None), direction != "in", extent(node)
        context, unit = self._context, self._unit
        role = Role.WRITE if writes else Role.READ
        if not node.nodes("path"):
            if source not in (None, "ids"):
                context.invalid(f"A '{source}' argument needs a name before '::'.", span)
            return _Parameter(direction, Type("::ids")), Access(unit.name, (), writes, span)
        path = node.nodes("path")[0]
        name, access, type = path.name, None, UNKNOWN_TYPE
        source, declaration = self._find(name, source, block, has_state)
        if source == "ids":
            access, type = self._ids_access(declaration, path, block, writes)
        elif declaration:
            context.mention(name, declaration, role)
            if source == "local":
                type = self._idl.follow(declaration.type, path, block.scope, role)[1]
            else:
                self._check_port(source, node, has_state, writes)
        if source == "port":
            access = Access(None, (name.text,), writes, name.span)
            if declaration:
                type = Type(f"port {declaration.type.label}", is_known=declaration.type.is_known)
        return _Parameter(direction, type), access

    def _ids_access(
        self, member: Declaration | None, path: Node, block: Block, writes: bool
    ) -> tuple[Access, Type]:
        role = Role.WRITE if writes else Role.READ
        if member:
            self._context.mention(path.name, member, role)
        steps, type = self._idl.follow(member.type if member else UNKNOWN_TYPE, path, block.scope, role)
        return Access(self._unit.name, (path.name.text, *steps), writes, extent(path)), type

    def _find(
        self, name: Token, source: str | None, block: Block, has_state: bool
    ) -> tuple[str | None, Declaration | None]:
        """The source of an argument, if that can be told, and its declaration, if that could be read."""
        context, unit = self._context, self._unit
        everywhere = sources(unit, block)
        tables = {source: everywhere[source]} if source else everywhere
        found = [word for word, table in tables.items() if name.text in table]
        if len(found) > 1:
            meanings = listed(with_article(NOUNS[word]) for word in found)
            words = listed((f"'{word}'" for word in found), "or")
            notes = (Related(f"The {NOUNS[w]} is declared here.", tables[w][name.text].span) for w in found)
            message = f"'{name.text}' is ambiguous: it is {meanings}. Put {words} before its direction."
            context.invalid(message, name.span, *notes)
            return None, None
        if found:
            return found[0], tables[found[0]][name.text]
        if source in (None, "port") and has_state and (context.is_open or unit.is_partial):
            context.assumed_ports.append(Name(name.text, name.span))
            return "port", None
        if unit.is_partial:
            return source, None
        noun = NOUNS[source] if source else "ids member, parameter, local or port"
        other = next((word for word, table in everywhere.items() if name.text in table), None)
        advice = f"It is {with_article(NOUNS[other])}: write '{other}' for '{source}'." if other else ""
        choices = () if other else (choice for table in tables.values() for choice in table)
        context.unknown(f"There is no {noun} '{name.text}'.", name, choices, advice)
        return None, None

    def _check_port(self, source: str | None, argument: Node, has_state: bool, writes: bool) -> None:
        path = argument.nodes("path")[0]
        name, noun = path.name.text, NOUNS[source or "port"]
        if not has_state:
            message = f"Only a codel with a state can use the {noun} '{name}'. Move this work to an activity."
        elif len(path.children) > 1:
            message = f"The {noun} '{name}' is passed as a whole. Remove what follows its name."
        elif source == "port" and writes and self._unit.directions[name] == {"in"}:
            message = f"'{name}' is an input port, so a codel cannot write to it. Pass it as 'in'."
        else:
            return
        self._context.invalid(message, extent(argument), spares_model=True)

    def _target(self, node: Node) -> Target | None:
        *qualifiers, state = node.names
        pauses = [each.text for each in qualifiers] == ["pause"]
        if qualifiers and not pauses and qualifiers[0].text not in (self._unit.name, "genom"):
            message = "A codel yields a state, 'pause::' and a state, or 'ether'."
            self._context.invalid(message, extent(node))
        elif pauses and state.text == ETHER:
            self._context.invalid("An activity cannot resume at 'ether'. Remove 'pause::'.", extent(node))
        return Target(state.text, pauses, state.span) if state.text else None

    def _function(self, node: Node, parameters: list[_Parameter]) -> None:
        name = node.name
        if name.text in self._functions:
            self._context.mention(name, self._functions[name.text], Role.DECLARATION)
        else:
            self._context.declare(self._functions, name, "codel")
        earlier = self._prototypes.setdefault(name.text, parameters)
        if name.text and (difference := _difference(parameters, earlier)):
            message = f"'{name.text}' {difference}. One C function has one prototype, so rename one of them."
            related = (Related("The earlier codel is here.", self._functions[name.text].span),)
            self._context.findings.append(
                Finding(CODEL_MISMATCH, message, name.span, related, subject=name.text)
            )


def _difference(here: list[_Parameter], earlier: list[_Parameter]) -> str | None:
    if len(here) != len(earlier):
        return f"has {counted(len(here), 'parameter')} here, but {len(earlier)} in an earlier codel"
    for number, (one, other) in enumerate(zip(here, earlier, strict=True), 1):
        mine, theirs = one.direction, other.direction
        if mine == theirs and one.type.is_known and other.type.is_known:
            mine, theirs = one.type.label, other.type.label
        if mine != theirs:
            return f"has '{mine}' for parameter {number} here, but '{theirs}' in an earlier codel"
    return None
