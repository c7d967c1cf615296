"""The entries of a file's outline."""

from collections.abc import Iterator

from skillset_ls.language.navigation import Kind, Role, Symbol
from skillset_ls.languages.skillset.navigation.index import Index
from skillset_ls.languages.skillset.navigation.occurrences import SKILLSET, TYPE
from skillset_ls.text.spans import Span


def declarations(index: Index) -> Iterator[Symbol]:
    for number in range(len(index.pieces)):
        yield from (*_named(index, number), *_unnamed(index, number))


def _named(index: Index, number: int) -> Iterator[Symbol]:
    start, occurrences = index.tree.starts[number], index.pieces[number].occurrences
    for at, (name, span, role, node) in enumerate(occurrences):
        if role is not Role.DECLARATION:
            continue
        extent, detail = (node.span if node else span).shifted(start), name.namespace.noun
        if name.namespace is SKILLSET:
            extent = Span(extent.start, _end_of_skillset(index, number))
        for after in occurrences[at + 1 : at + 2]:
            if after.name.namespace is TYPE and after.role is Role.READ:
                detail += f": {after.name.text}"
        yield Symbol(name.text, name.namespace.kind, detail, span.shifted(start), extent)


def _unnamed(index: Index, number: int) -> Iterator[Symbol]:
    """The clauses that go by their keywords."""
    start = index.tree.starts[number]
    for node in index.tree.pieces[number].node.nodes():
        if node.kind in ("start", "progress", "interrupt") and node.keyword and node.keyword.text:
            yield Symbol(
                node.kind, Kind.KEYWORD, "", node.keyword.span.shifted(start), node.span.shifted(start)
            )


def _end_of_skillset(index: Index, head: int) -> int:
    tree, own = index.tree, index.skillset(head)
    last = next((number for number in own if tree.pieces[number].node.kind == "skillset_end"), own[-1])
    return tree.starts[last] + tree.pieces[last].length
