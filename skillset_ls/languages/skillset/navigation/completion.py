"""What can be typed at a cursor."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile

from skillset_ls.language.navigation import Completion, Completions, Kind, Navigation
from skillset_ls.language.properties.parser import expected_after
from skillset_ls.languages.skillset.dialect import Dialect, dialect_of
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.editing.layout_style import LayoutStyle
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.navigation.context import Context, context_at
from skillset_ls.languages.skillset.navigation.index import Index
from skillset_ls.languages.skillset.navigation.occurrences import RESOURCE, SKILL, STATE, TYPE
from skillset_ls.languages.skillset.navigation.snippets import plain, snippets
from skillset_ls.languages.skillset.properties.comments import KEYWORDS, checks_in
from skillset_ls.languages.skillset.properties.meaning import DIALECT
from skillset_ls.languages.skillset.syntax.tree import NAME, Node, Token
from skillset_ls.text.english import listed

_OPERATORS = ("==", "!=", "->", "=>")
_MEANINGS = {
    "always": "in every state that can be observed",
    "never": "in no state that can be observed",
    "reachable": "in some state",
    "running": "running(skill)",
    "AG": "on every run, at all times",
    "AF": "on every run, at some time",
    "AX": "after every next step",
    "EG": "on some run, at all times",
    "EF": "on some run, at some time",
    "EX": "after some next step",
    "A": "A[p U q]: on every run, p until q",
    "E": "E[p U q]: on some run, p until q",
    "U": "until",
    "leads": "p leads to q: after p, q is bound to come",
    "ltl": "a formula about every fair run",
    "G": "now and for ever",
    "F": "now or later",
    "X": "after the next step",
}
_NOTHING_FOLLOWS = re.compile(r"\w*[^\S\r\n]*(?:[\r\n}]|//|/\*|\Z)")


def completions(navigation: Navigation, document: Document, index: Index, offset: int) -> Completions:
    text, span = document.text, navigation.typed_word(offset)
    start, context = span.start, context_at(index, span.start)
    if context.comment is not None:
        if items := _in_property(index, context):
            return Completions(span, items, is_closed=True)
        return navigation.directive_completions(context.comment + text[start:offset], offset)
    if text[start:offset][:1].isdigit():
        return Completions(span)
    expected = context.stack.expected if context.stack else (NAME,)
    names = list(_names(index, context)) if NAME in expected else []
    if expected == (NAME,):
        return Completions(span, names, is_closed=bool(names))
    dialect = dialect_of(_without_clause_at(document, index, start))
    words = [word for word in expected if word.islower() and _is_in(dialect, word, expected)]
    items = [*names]
    # Among items that match equally well, editors select the first. So templates precede the bare words.
    if _NOTHING_FOLLOWS.match(text, offset):
        block = context.opener if NAME in expected and "}" in expected else ""
        items += _snippets(document, start, dialect, words, block)
    items += (Completion(word, Kind.KEYWORD, word) for word in words)
    items += (Completion(sign, Kind.OPERATOR, sign) for sign in _OPERATORS if sign in expected)
    return Completions(span, items)


def _in_property(index: Index, context: Context) -> list[Completion]:
    # A stand-in for the word being typed shows whether a property would take it in.
    comment = f"{context.comment}_"
    checks = checks_in(comment)
    if not checks or not checks[-1].tokens or checks[-1].span.end != len(comment):
        return []
    tokens = checks[-1].tokens[:-1]
    expected = expected_after(tokens, DIALECT)
    if expected == [NAME] and tokens[-1].kind == "(":
        return _items(
            (each.name.text for each in index.declarations(SKILL, context.piece)), Kind.TASK, "skill"
        )
    if expected == [NAME]:
        return _states(index, context.piece, tokens[-2].text)
    items = _resources(index, context.piece) if NAME in expected else []
    items += (Completion(w, Kind.KEYWORD, w, _MEANINGS.get(w, "")) for w in expected if w in KEYWORDS)
    return items + [Completion(sign, Kind.OPERATOR, sign) for sign in _OPERATORS if sign in expected]


def _names(index: Index, context: Context) -> Iterator[Completion]:
    """The names that fit. There are none where a new name is being declared."""
    tokens = context.tokens
    before = tokens[-1].kind if tokens else ""
    move = context.stack.move(NAME) if context.stack else None
    after = move.target.expected if move else ()
    if before == "initial" or context.opener == "transition":
        yield from _items(_states_being_declared(tokens), Kind.STATE, "state")
    elif before in ("==", "!=", "->") and len(tokens) > 1:
        yield from _states(index, context.piece, tokens[-2].text)
    elif "==" in after or "->" in after:
        yield from _resources(index, context.piece)
    elif before == ":" and move:
        yield from _items(
            (each.name.text for each in index.declarations(TYPE, context.piece)), Kind.TYPE, "type"
        )


def _items(names: Iterable[str], kind: Kind, detail: str) -> list[Completion]:
    return [Completion(name, kind, name, detail) for name in dict.fromkeys(names) if name]


def _states(index: Index, piece: int, resource: str) -> list[Completion]:
    states = (each.name for each in index.declarations(STATE, piece))
    return _items((s.text for s in states if s.resource == resource), Kind.STATE, f"state of {resource}")


def _resources(index: Index, piece: int) -> list[Completion]:
    states: dict[str, list[str]] = {each.name.text: [] for each in index.declarations(RESOURCE, piece)}
    for each in index.declarations(STATE, piece):
        states.get(each.name.resource, []).append(each.name.text)
    return [Completion(name, Kind.RESOURCE, name, listed(own, "or", most=6)) for name, own in states.items()]


def _states_being_declared(tokens: list[Token]) -> list[str]:
    keyword = max((at for at, token in enumerate(tokens) if token.kind == "state"), default=len(tokens))
    return [token.text for token in takewhile(lambda token: token.kind == NAME, tokens[keyword + 2 :])]


def _is_in(dialect: Dialect, keyword: str, expected: tuple[str, ...]) -> bool:
    if keyword in ("message", "output") and "message" in expected:
        return keyword == dialect.progress_keyword
    if keyword == "type":
        return dialect is not Dialect.RUST_2024
    return keyword != "interrupting" or dialect.has_interrupting


def _without_clause_at(document: Document, index: Index, offset: int) -> Document:
    """A half-typed `interrupt { }` lacks `interrupting`, which must not count as a sign of the dialect."""
    tree, number = document.tree, index.number_at(offset)
    piece, inside = tree.pieces[number], offset - tree.starts[number]
    children = tuple(
        child
        for child in piece.node.children
        if not (isinstance(child, Node) and child.kind == "interrupt" and child.start < inside < child.end)
    )
    pieces = list(tree.pieces)
    pieces[number] = replace(piece, node=piece.node._replace(children=children))
    return replace(document, tree=replace(tree, pieces=tuple(pieces)))


def _snippets(
    document: Document, offset: int, dialect: Dialect, keywords: list[str], block: str
) -> Iterator[Completion]:
    """A snippet for each keyword that has any, and one for a further item of the block."""
    trivia, known = Trivia(document.tree), snippets(dialect)
    offers = [(word, f"{word} {known[word]}") for word in keywords if word in known]
    if block in known:
        offers.append((block, known[block]))
    if offers:
        line_start, indent = (
            trivia.line_end(offset) + trivia.indentation(offset),
            LayoutStyle(trivia, offset).indent,
        )
        for word, snippet in offers:
            detail = " ".join(plain(snippet, " ", "").split())
            text = plain(snippet, line_start, indent)
            yield Completion(f"{word} …", Kind.SNIPPET, text, detail, snippet, word)
