"""The outline: declarations, and the labels of each body."""

from skillset_ls.language.navigation import Kind, Symbol
from skillset_ls.languages.tdl.document import Document
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.syntax.tree import Node

KINDS = {"task": Kind.TASK, "exception": Kind.EVENT, "label": Kind.CLAUSE}


def outline_of(document: Document) -> list[Symbol]:
    """C++ functions are in it only if they spawn or call a task."""
    starters = {use.within for use in document.resolution.uses if use.role == "start"}
    return [
        symbol_of(declaration)._replace(children=_labels(declaration))
        for declaration in document.resolution.files.all[0].declarations
        if declaration.kind != "function" or (declaration in starters and declaration.path[-1])
    ]


def symbol_of(declaration: Declaration) -> Symbol:
    name = declaration.name if declaration.path[-1] else "(C++)"
    kind = KINDS["exception" if declaration.kind == "exception" else "task"]
    file = declaration.file.source
    name_span, extent = declaration.name_span.in_file(file), declaration.placed.span.in_file(file)
    return Symbol(name, kind, _detail(declaration), name_span, extent)


def _detail(declaration: Declaration) -> str:
    if declaration.kind == "function":
        return "C++ function"
    return "extern " * declaration.is_extern + declaration.kind.capitalize()


def _labels(owner: Declaration) -> tuple[Symbol, ...]:
    return tuple(
        Symbol(name.text, KINDS["label"], detail, owner.at(name.span), owner.at(node.span))
        for node in owner.node.walk()
        if node.kind == "labelled" and (detail := _labelled(node.children[-1]))
        for name in (label.children[0] for label in node.all("label"))
    )


def _labelled(statement: Node) -> str:
    if statement.kind == "spawn":
        return f"spawn {statement.children[1].children[0].text}"
    return "with" if statement.kind == "with" else ""
