"""Renames, unless that could change what the file means."""

import re

from skillset_ls.language.navigation import Navigation, RenameRefused
from skillset_ls.languages.skillset.dialect import Dialect, dialect_of
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.navigation.index import FileOccurrence, Index
from skillset_ls.languages.skillset.navigation.occurrences import POSTCONDITION, STATE, Name
from skillset_ls.languages.skillset.syntax.grammar import GRAMMAR
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

_FREE_WORDS = {
    Dialect.ROS2: ("message", "sec", "ms"),
    Dialect.RUST_2022: (),
    Dialect.RUST_2024: ("interrupting", "type"),
}
"""Keywords of other dialects only. The grammar reads each as a name wherever a name can stand."""


def prepare(navigation: Navigation, index: Index, offset: int) -> Span | None:
    mention = index.at(offset)
    if mention is None:
        return None
    name = mention.occurrence.name
    if index.declaration(name, mention.piece) is None:
        raise RenameRefused(f"The {_described(name)} is not declared, so it cannot be renamed.")
    if (hidden := _hidden_use(index, mention)) is not None:
        raise RenameRefused(
            f"A syntax error hides what {quote(name.text)} means {navigation.where(Span(hidden, hidden))}. "
            "Mend it first, so that the rename misses nothing."
        )
    return mention.span


def is_keyword(document: Document, word: str) -> bool:
    return word in GRAMMAR.keywords and word not in _FREE_WORDS[dialect_of(document)]


def spans_to_rename(navigation: Navigation, index: Index, offset: int, new_name: str) -> list[Span]:
    mention = index.at(offset)
    assert mention
    mentions = index.same_as(mention)
    wanted = mention.occurrence.name._replace(text=new_name)
    # A type's uses can lie in several skillsets, and each may have types of its own.
    viewpoints = {
        (index.skillset(each.piece), each.occurrence.role): each.piece for each in reversed(mentions)
    }
    for number in () if wanted.namespace is POSTCONDITION else viewpoints.values():
        if rival := index.declaration(wanted, number):
            where = navigation.where(rival.span)
            raise RenameRefused(
                f"The {_described(wanted)} is already declared, {where}. Choose another name."
            )
    return [each.span for each in mentions]


def _hidden_use(index: Index, mention: FileOccurrence) -> int | None:
    """Where the name stands unexplained in text that the parser skipped, or as the state of no resource."""
    name, tree = mention.occurrence.name, index.tree
    word = re.compile(rf"\b{name.text}\b")
    for number in index.scope(name, mention.piece):
        start, piece = tree.starts[number], tree.pieces[number]
        for error in piece.errors:
            for match in word.finditer(tree.text, start + error.extent.start, start + error.extent.end):
                if index.at(match.start()) is None:
                    return match.start()
        if piece.errors and name.namespace is STATE:
            for orphan in index.pieces[number].by_name.get(name._replace(resource=""), ()):
                return start + orphan.span.start
    return None


def _described(name: Name) -> str:
    owner = f" of {quote(name.resource)}" if name.resource else ""
    return f"{name.namespace.noun} {quote(name.text)}{owner}"
