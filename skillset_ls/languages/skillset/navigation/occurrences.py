"""The one place that lists the names in a piece. All spans count from the piece's start."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from skillset_ls.language.navigation import Kind, Role
from skillset_ls.languages.skillset.properties.comments import checks_in
from skillset_ls.languages.skillset.syntax.tree import NAME, Node, Piece, Token
from skillset_ls.text.spans import Span


class Scope(Enum):
    FILE = auto()
    SKILLSET = auto()
    SKILL = auto()


class Namespace(NamedTuple):
    noun: str
    kind: Kind
    scope: Scope


SKILLSET = Namespace("skillset", Kind.MODEL, Scope.FILE)
TYPE = Namespace("type", Kind.TYPE, Scope.FILE)
"""A type in a skillset's `<...>` hides the file's."""
RESOURCE = Namespace("resource", Kind.RESOURCE, Scope.SKILLSET)
STATE = Namespace("state", Kind.STATE, Scope.SKILLSET)
SKILL = Namespace("skill", Kind.TASK, Scope.SKILLSET)

_SIGNS = ("==", "!=", "->")
_MEMBERS = {
    "parameter": Namespace("parameter", Kind.PARAMETER, Scope.SKILLSET),
    "data": Namespace("data item", Kind.DATA, Scope.SKILLSET),
    "resource": RESOURCE,
    "event": Namespace("event", Kind.EVENT, Scope.SKILLSET),
    "skill": SKILL,
    "skillset_head": SKILLSET,
}
_MESSAGE = Namespace("progress message", Kind.PARAMETER, Scope.SKILL)
_SECTIONS = {
    **{word: Namespace(word, Kind.PARAMETER, Scope.SKILL) for word in ("parameter", "input", "output")},
    **{
        word: Namespace(word, Kind.CLAUSE, Scope.SKILL)
        for word in ("precondition", "invariant", "success", "failure")
    },
}
POSTCONDITION = Namespace("postcondition", Kind.CLAUSE, Scope.SKILL)
"""The names of postconditions are only labels, which may repeat."""


class Name(NamedTuple):
    namespace: Namespace
    text: str
    resource: str = ""
    """For a state, the resource that it belongs to."""


class PieceOccurrence(NamedTuple):
    name: Name
    span: Span
    role: Role
    node: Node | None = None
    """What a declaration declares, if that is more than its name."""


def occurrences_of(piece: Piece) -> list[PieceOccurrence]:
    """In text order, without the names that the parser made up."""
    found = [*_in_piece(piece.node), *_in_skipped(piece), *_in_properties(piece)]
    return sorted((each for each in found if each.name.text), key=lambda each: each.span)


def _in_piece(top: Node) -> Iterator[PieceOccurrence]:
    if top.kind in _MEMBERS:
        yield _declaration(_MEMBERS[top.kind], top.name, top)
    pending = [top]
    while pending:
        node = pending.pop()
        pending += node.nodes()
        if node.kind in ("comparison", "effect"):
            yield from _uses(*node.tokens())
        elif node.kind in ("states", "initial", "transition"):
            role = Role.DECLARATION if node.kind == "states" else Role.READ
            yield from (PieceOccurrence(Name(STATE, n.text, top.name.text), n.span, role) for n in node.names)
        elif node.kind in ("types", "type_parameters"):
            yield from (_declaration(TYPE, name) for name in node.names)
        elif node.kind in ("variable", "parameter", "data"):
            yield PieceOccurrence(Name(TYPE, node.names[1].text), node.names[1].span, Role.READ)
        elif node.kind in ("variables", "preconditions", "invariants", "endings", "messages"):
            namespace = _MESSAGE if node.kind == "messages" else _SECTIONS[node.children[0].kind]
            yield from (_declaration(namespace, i.name, i if node.is_block else node) for i in node.nodes())
        elif node.kind == "postconditions":
            yield from (_declaration(POSTCONDITION, item.name, item) for item in node.nodes("condition"))


def _in_skipped(piece: Piece) -> Iterator[PieceOccurrence]:
    """`a == B` and `a -> B` speak for themselves, except in a resource, where both may be states."""
    if piece.node.kind == "resource":
        return
    for error in piece.errors:
        tokens = [token for token in piece.skipped if error.extent.covers(token.span)]
        kinds = [*(token.kind for token in tokens), "", ""]
        for at, token in enumerate(tokens):
            if token.kind == NAME and kinds[at + 1] in _SIGNS:
                has_state = kinds[at + 2] == NAME and kinds[at + 3] not in (*_SIGNS, ":")
                yield from _uses(token, tokens[at + 1], tokens[at + 2] if has_state else None)


def _in_properties(piece: Piece) -> Iterator[PieceOccurrence]:
    for comment in piece.comments:
        for check in checks_in(comment.text):
            found = [each for comparison in check.comparisons() for each in _uses(*comparison)]
            found += (
                PieceOccurrence(Name(SKILL, name.text), name.span, Role.READ) for name in check.skills()
            )
            yield from (each._replace(span=each.span.shifted(comment.start)) for each in found)


def _uses(resource: Token, sign: Token, state: Token | None) -> Iterator[PieceOccurrence]:
    role = Role.WRITE if sign.kind == "->" else Role.READ
    yield PieceOccurrence(Name(RESOURCE, resource.text), resource.span, role)
    if state:
        yield PieceOccurrence(Name(STATE, state.text, resource.text), state.span, role)


def _declaration(namespace: Namespace, name: Token, node: Node | None = None) -> PieceOccurrence:
    return PieceOccurrence(Name(namespace, name.text), name.span, Role.DECLARATION, node)
