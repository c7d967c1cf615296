"""Renames, unless that could change what the file means."""

import re

from skillset_ls.language.navigation import RenameRefused
from skillset_ls.languages.skillset.dialect import Dialect, dialect_of
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.navigation.index import Index, Place
from skillset_ls.languages.skillset.navigation.occurrences import POSTCONDITION, STATE, Name
from skillset_ls.languages.skillset.syntax.automaton import keywords
from skillset_ls.languages.skillset.syntax.messages import quote
from skillset_ls.text.spans import LineIndex, Span

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_FREE_WORDS = {
    Dialect.ROS2: ("message", "sec", "ms"),
    Dialect.RUST_2022: (),
    Dialect.RUST_2024: ("interrupting", "type"),
}
"""Keywords of other dialects only. The grammar reads each as a name wherever a name can stand."""


def renamable(index: Index, offset: int) -> Span | None:
    place = index.at(offset)
    if place is None:
        return None
    name = place.occurrence.name
    if index.declaration(name, place.piece) is None:
        raise RenameRefused(f"The {_described(name)} is not declared, so it cannot be renamed.")
    if (doubt := _doubtful_use(index, place)) is not None:
        raise RenameRefused(
            f"A syntax error hides what {quote(name.text)} means on line {_line(index, doubt)}. "
            "Mend it first, so that the rename misses nothing."
        )
    return place.span


def rename(document: Document, index: Index, offset: int, new_name: str) -> list[Span]:
    place = index.at(offset)
    if place is None or renamable(index, offset) is None:
        raise RenameRefused("There is no name here to rename.")
    if new_name == place.occurrence.name.text:
        return []
    if not _NAME.fullmatch(new_name):
        fault = f"{quote(new_name)} is not a valid name" if new_name else "The new name is empty"
        raise RenameRefused(f"{fault}. Use ASCII letters, digits and '_', with no digit first.")
    if new_name in keywords() and new_name not in _FREE_WORDS[dialect_of(document)]:
        raise RenameRefused(f"'{new_name}' is a keyword, and could be read as one. Choose another name.")
    places = index.same_as(place)
    wanted = place.occurrence.name._replace(text=new_name)
    # A type's uses can lie in several skillsets, and each may have types of its own.
    viewpoints = {(index.skillset(each.piece), each.occurrence.role): each.piece for each in reversed(places)}
    for number in () if wanted.namespace is POSTCONDITION else viewpoints.values():
        if rival := index.declaration(wanted, number):
            line = _line(index, rival.span.start)
            raise RenameRefused(
                f"The {_described(wanted)} is already declared, on line {line}. Choose another name."
            )
    return [each.span for each in places]


def _doubtful_use(index: Index, place: Place) -> int | None:
    """Where the name stands unexplained in text that the parser skipped, or as the state of no resource."""
    name, tree = place.occurrence.name, index.tree
    word = re.compile(rf"\b{name.text}\b")
    for number in index.scope(name, place.piece):
        start, piece = tree.starts[number], tree.pieces[number]
        for fault in piece.faults:
            for match in word.finditer(tree.text, start + fault.extent.start, start + fault.extent.end):
                if index.at(match.start()) is None:
                    return match.start()
        if piece.faults and name.namespace is STATE:
            for orphan in index.pieces[number].by_name.get(name._replace(resource=""), ()):
                return start + orphan.span.start
    return None


def _described(name: Name) -> str:
    owner = f" of {quote(name.resource)}" if name.resource else ""
    return f"{name.namespace.noun} {quote(name.text)}{owner}"


def _line(index: Index, offset: int) -> int:
    return LineIndex(index.tree.text).position(offset).line
