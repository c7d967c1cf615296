"""Which occurrences mean the same thing. A piece is indexed when first asked about, and once."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from skillset_ls.language.navigation import Role
from skillset_ls.languages.skillset.navigation.occurrences import (
    POSTCONDITION,
    RESOURCE,
    SKILL,
    STATE,
    TYPE,
    Name,
    Namespace,
    PieceOccurrence,
    Scope,
    occurrences_of,
)
from skillset_ls.languages.skillset.syntax.tree import Piece, Tree
from skillset_ls.text.spans import Span

_DECLARED_IN = {
    RESOURCE: ("resource",),
    STATE: ("resource",),
    SKILL: ("skill",),
    TYPE: ("types", "skillset_head"),
}


class FileOccurrence(NamedTuple):
    """An occurrence, with the number of its piece and its span in the file."""

    piece: int
    occurrence: PieceOccurrence
    span: Span


class PieceIndex:
    def __init__(self, piece: Piece) -> None:
        self.piece = piece

    @cached_property
    def occurrences(self) -> list[PieceOccurrence]:
        return occurrences_of(self.piece)

    @cached_property
    def by_name(self) -> dict[Name, list[PieceOccurrence]]:
        found: dict[Name, list[PieceOccurrence]] = {}
        for occurrence in self.occurrences:
            found.setdefault(occurrence.name, []).append(occurrence)
        return found


IndexCache = dict[int, PieceIndex]
"""The versions of a document share it. The key is the `id` of a piece, which its index keeps alive."""


def _indexes_of(pieces: Sequence[Piece], cache: IndexCache) -> list[PieceIndex]:
    """Leaves only these pieces in `cache`."""
    indexes = [cache.get(id(piece)) or PieceIndex(piece) for piece in pieces]
    cache.clear()
    cache.update({id(index.piece): index for index in indexes})
    return indexes


class Index:
    """Pieces are named by their numbers. As in the checks, a use means the first of repeated declarations."""

    def __init__(self, tree: Tree, cache: IndexCache) -> None:
        self.tree = tree
        self.pieces = _indexes_of(tree.pieces, cache)
        self._heads = [n for n, piece in enumerate(tree.pieces) if piece.node.kind == "skillset_head"]
        self._firsts = [self._first_piece(head) for head in self._heads]

    def number_at(self, offset: int) -> int:
        return bisect_right(self.tree.starts, offset) - 1

    def at(self, offset: int) -> FileOccurrence | None:
        for character in (offset, offset - 1) if offset else (offset,):
            number = self.number_at(character)
            inside, occurrences = character - self.tree.starts[number], self.pieces[number].occurrences
            after = bisect_right(occurrences, inside, key=lambda each: each.span.start)
            if after and inside < occurrences[after - 1].span.end:
                return self.mention(number, occurrences[after - 1])
        return None

    def mention(self, number: int, occurrence: PieceOccurrence) -> FileOccurrence:
        return FileOccurrence(number, occurrence, occurrence.span.shifted(self.tree.starts[number]))

    def same_as(self, mention: FileOccurrence) -> list[FileOccurrence]:
        """In text order. A repeated declaration is a thing of its own, so that a copy can be renamed."""
        name = mention.occurrence.name
        if name.namespace is POSTCONDITION or (name.namespace is STATE and not name.resource):
            return [mention]
        mentions = list(self._named(name, self.scope(name, mention.piece)))
        first = next((each for each in mentions if each.occurrence.role is Role.DECLARATION), None)
        if mention.occurrence.role is Role.DECLARATION and mention != first:
            return [mention]
        return [each for each in mentions if each is first or each.occurrence.role is not Role.DECLARATION]

    def declaration(self, name: Name, number: int) -> FileOccurrence | None:
        """What the name would mean in that piece."""
        mentions = self._named(name, self.scope(name, number))
        return next((each for each in mentions if each.occurrence.role is Role.DECLARATION), None)

    def declarations(self, namespace: Namespace, number: int) -> Iterator[PieceOccurrence]:
        """The resources, states, skills or types that can be named in that piece."""
        own = self.skillset(number)
        for other in range(len(self.pieces)) if namespace is TYPE else own:
            kind = self.tree.pieces[other].node.kind
            if kind in _DECLARED_IN[namespace] and (other in own or kind == "types"):
                for each in self.pieces[other].occurrences:
                    if each.name.namespace is namespace and each.role is Role.DECLARATION:
                        yield each

    def scope(self, name: Name, number: int) -> Sequence[int]:
        """The pieces in which the name means what it means in that piece."""
        if name.namespace is TYPE:
            return self._type_scope(name, number)
        if name.namespace is STATE:
            own = self.skillset(number)
            copies = [other for other in own if self._is_resource(other, name.resource)][1:]
            return [number] if number in copies else sorted(set(own).difference(copies))
        if name.namespace.scope is Scope.FILE:
            return range(len(self.pieces))
        return self.skillset(number) if name.namespace.scope is Scope.SKILLSET else [number]

    def skillset(self, number: int) -> range:
        """Up to the next skillset, since a half-typed one may seem to end early."""
        after = bisect_right(self._firsts, number)
        end = self._firsts[after] if after < len(self._firsts) else len(self.pieces)
        return range(self._firsts[after - 1] if after else 0, end)

    def _first_piece(self, head: int) -> int:
        """A property among the types above a skillset is about that skillset."""
        while head and self.tree.pieces[head - 1].node.kind == "types":
            head -= 1
        return head

    def _type_scope(self, name: Name, number: int) -> Sequence[int]:
        hidden: set[int] = set()
        for head in self._heads:
            if name in self.pieces[head].by_name:
                own = [other for other in self.skillset(head) if self.tree.pieces[other].node.kind != "types"]
                if number in own:
                    return own
                hidden.update(own)
        return [other for other in range(len(self.pieces)) if other not in hidden]

    def _is_resource(self, number: int, name: str) -> bool:
        node = self.tree.pieces[number].node
        return node.kind == "resource" and node.name.text == name

    def _named(self, name: Name, numbers: Sequence[int]) -> Iterator[FileOccurrence]:
        for number in numbers:
            for occurrence in self.pieces[number].by_name.get(name, ()):
                yield self.mention(number, occurrence)
