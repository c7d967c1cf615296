"""Declares the modules, constants and types of IDL, and follows paths such as `body.J[2]` into types."""

from fractions import Fraction

from skillset_ls.language.navigation import Role
from skillset_ls.languages.genom.model import ANY_INDEX
from skillset_ls.languages.genom.resolve.constants import evaluate, evaluate_count
from skillset_ls.languages.genom.resolve.context import Context
from skillset_ls.languages.genom.resolve.symbols import UNKNOWN_TYPE, Category, Declaration, Scope, Type
from skillset_ls.languages.genom.syntax.source import extent
from skillset_ls.syntax.tree import NAME, Node, Token

_LONGEST_LABEL = 200
_NAMESPACES = ("module", "component", "interface")
_REAL = ("float", "double", "long double", "fixed")
_WHOLE = ("short", "long", "long long", "octet")


class Idl:
    """As in IDL, a name must be declared before it is used."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def declare(self, node: Node, scope: Scope) -> None:
        context = self._context
        if node.kind == "module":
            inner = self.open(node, scope, "module")
            for child in node.nodes():
                self.declare(child, inner)
        elif node.kind == "constant":
            self._constant(node, scope)
        elif node.kind == "typedef":
            self.variables(node, scope, scope.names, "type")
        elif node.kind == "native":
            native = context.declare(scope.names, node.name, "type")
            native.type = Type(scope.qualified(native.name))
            context.add_to_outline(native, extent(node), "native")
        elif node.kind == "exceptions":
            for child in node.nodes():
                self._structure(child, scope, "exception")
        elif node.kind == "forward":
            if node.name.text not in scope.names:
                forward = context.declare(scope.names, node.name, "type")
                forward.type = Type(scope.qualified(forward.name), {})
        else:
            self.type_of(node, scope)

    def open(self, node: Node, scope: Scope, category: Category) -> Scope:
        """A module may be opened again, also by the component or the interface of its name."""
        declaration = scope.names.get(node.name.text)
        if declaration and declaration.category in _NAMESPACES:
            self._context.mention(node.name, declaration, Role.DECLARATION)
            declaration.category = declaration.category if category == "module" else category
        else:
            declaration = self._context.declare(scope.names, node.name, category)
        self._context.add_to_outline(Declaration(node.name.text, category, node.name.span), extent(node))
        return self.enter(declaration, node, scope)

    def enter(self, declaration: Declaration, node: Node, scope: Scope) -> Scope:
        declaration.scope = declaration.scope or Scope((*scope.path, declaration.name), scope)
        self._context.scopes.append((extent(node), declaration.scope))
        return declaration.scope

    def variables(self, node: Node, scope: Scope, table: dict[str, Declaration], category: Category) -> None:
        """Declares each name of a node that has a type and then declarators."""
        base = self.type_of(node.nodes()[0], scope)
        for declarator in node.nodes("declarator"):
            type = base
            for index in reversed(declarator.nodes()):
                length = evaluate_count(index.nodes()[0], scope, self._context, "The length of an array")
                label = f"{type.label[:_LONGEST_LABEL]}[{'?' if length is None else length}]"
                type = Type(label, None, type, length, type.is_known and length is not None)
            variable = self._context.declare(table, declarator.name, category)
            variable.type = type
            if category != "parameter":
                detail = type.label if type.is_known else _written(node.nodes()[0])
                self._context.add_to_outline(variable, extent(declarator), detail)

    def type_of(self, node: Node, scope: Scope) -> Type:
        if node.kind == "scoped_name":
            declaration = self._context.look_up(node, scope, ("type", "exception"))
            return declaration.type if declaration else Type(_written(node), is_known=False)
        if node.kind == "primitive":
            return Type(" ".join(token.kind for token in node.own_tokens))
        if node.kind == "template":
            return self._template(node, scope)
        return self._enum(node, scope) if node.kind == "enum" else self._structure(node, scope, "type")

    def follow(self, type: Type, path: Node, scope: Scope, role: Role) -> tuple[list[str], Type]:
        """The steps of a path after its first name, which has the given type, and the type at their end."""
        steps, owner = [], path.name.text
        for step in path.children[1:]:
            if isinstance(step, Node):
                index = evaluate_count(step.nodes()[0], scope, self._context, "An index")
                steps.append(ANY_INDEX if index is None else f"[{index}]")
                type = self._element(type, index, owner, step)
            elif step.kind == NAME:
                steps.append(step.text)
                type, owner = self._member(type, step, owner, role), step.text
        return steps, type

    def check_initializer(self, node: Node, type: Type, scope: Scope, owner: str) -> None:
        for child in node.nodes():
            if child.kind == "designator" and child.names:
                type, owner = self._member(type, child.name, owner, Role.READ), child.name.text
            elif child.kind == "designator":
                index = evaluate_count(child.nodes()[0], scope, self._context, "An index")
                type = self._element(type, index, owner, child)
            elif child.kind == "braces":
                for item in child.nodes():
                    self.check_initializer(
                        item, type if item.nodes("designator") else UNKNOWN_TYPE, scope, owner
                    )
            elif enumerator := self._nested_enumerator(child, scope):
                self._context.mention(child.name, enumerator)
            else:
                evaluate(child, scope, self._context)

    def _nested_enumerator(self, node: Node, scope: Scope) -> Declaration | None:
        """An initial value may be that of an enum which is declared inside a struct."""
        if node.kind != "scoped_name" or len(node.children) > 1:
            return None
        is_visible = any(node.name.text in each.names for each in scope.outwards())
        return None if is_visible else self._context.enumerators.get(node.name.text)

    def _member(self, type: Type, name: Token, owner: str, role: Role) -> Type:
        if member := (type.members or {}).get(name.text):
            self._context.mention(name, member, role)
            return member.type
        if not type.is_opaque:
            message = f"'{owner}' has no member '{name.text}'."
            self._context.unknown(message, name, type.members or (), f"Its type is '{type.label}'.")
        return UNKNOWN_TYPE

    def _element(self, type: Type, index: int | None, owner: str, node: Node) -> Type:
        if type.element is None and not type.is_opaque:
            self._context.invalid(f"'{owner}' takes no index here: the type is '{type.label}'.", extent(node))
        elif index is not None and type.length is not None and index >= type.length:
            message = f"The index {index} is past the end of '{owner}', whose length is {type.length}."
            self._context.invalid(message, extent(node), spares_model=True)
        return type.element or UNKNOWN_TYPE

    def _constant(self, node: Node, scope: Scope) -> None:
        written_type, expression = node.nodes()
        type, value = self.type_of(written_type, scope), evaluate(expression, scope, self._context)
        is_real = type.label.partition("<")[0] in _REAL
        is_whole = type.label.removeprefix("unsigned ") in _WHOLE
        if value is None or not type.is_known:
            pass
        elif (
            isinstance(value, str)
            if is_real or is_whole
            else "string" in type.label[:7] and not isinstance(value, str)
        ):
            self._context.invalid(f"This value is not of the type '{type.label}'.", extent(expression))
            value = None
        elif is_real:
            value = Fraction(value)
        elif is_whole and value != int(value):
            message = f"The type '{type.label}' holds only whole numbers. Declare the constant as 'double'."
            self._context.invalid(message, extent(expression))
            value = None
        elif is_whole:
            value = int(value)
        constant = self._context.declare(scope.names, node.name, "constant")
        constant.type, constant.value = type, value
        self._context.add_to_outline(constant, extent(node), f"const {type.label}")

    def _template(self, node: Node, scope: Scope) -> Type:
        keyword, arguments = node.children[0].kind, node.nodes()
        inner = self.type_of(arguments.pop(0), scope) if keyword in ("sequence", "optional") else None
        bounds = [evaluate_count(bound, scope, self._context, "A bound") for bound in arguments]
        parts = [inner.label[:_LONGEST_LABEL]] if inner else []
        parts += ["?" if bound is None else str(bound) for bound in bounds]
        label = f"{keyword}<{', '.join(parts)}>" if parts else keyword
        is_known = None not in bounds and (inner is None or inner.is_known)
        if inner and keyword == "optional":
            return Type(label, inner.members, inner.element, inner.length, is_known)
        return Type(label, None, inner, None, is_known)

    def _enum(self, node: Node, scope: Scope) -> Type:
        context = self._context
        enum = context.declare(scope.names, node.name, "type")
        enum.type = Type(scope.qualified(enum.name))
        enum.scope = Scope((*scope.path, enum.name), scope)
        context.add_to_outline(enum, extent(node), "enum")
        for value, name in enumerate(node.names[1:]):
            enumerator = context.declare(scope.names, name, "enumerator")
            enumerator.type, enumerator.value = enum.type, value
            enum.scope.names[name.text] = context.enumerators[name.text] = enumerator
            context.add_to_outline(enumerator, name.span)
        return enum.type

    def _structure(self, node: Node, scope: Scope, category: Category) -> Type:
        declaration = scope.names.get(node.name.text)
        if declaration and declaration.type.members == {} and not declaration.scope:
            # This completes a forward declaration.
            self._context.mention(node.name, declaration, Role.DECLARATION)
            declaration.span = node.name.span
        else:
            declaration = self._context.declare(scope.names, node.name, category)
            declaration.type = Type(scope.qualified(declaration.name), {})
        self._context.add_to_outline(declaration, extent(node), node.kind)
        inner, members = self.enter(declaration, node, scope), declaration.type.members
        assert members is not None
        for child in node.nodes():
            if child.kind == "member":
                self.variables(child, inner, members, "member")
            elif child.kind == "label":
                self.check_initializer(child, UNKNOWN_TYPE, inner, declaration.name)
            else:
                self.type_of(child, inner)
        return declaration.type


def _written(node: Node) -> str:
    return (
        "".join(token.text for token in node.tokens())[:_LONGEST_LABEL] if node.kind != "struct" else "struct"
    )
