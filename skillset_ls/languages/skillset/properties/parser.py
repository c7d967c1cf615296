"""Parses one property with the tables of property.lark. It stops at the first mistake."""

from collections.abc import Sequence
from pathlib import Path

from skillset_ls.languages.skillset.properties.comments import COMPARISONS, KEYWORDS, PLAIN, Check, Mistake
from skillset_ls.languages.skillset.syntax.automaton import MAX_STACK_DEPTH
from skillset_ls.languages.skillset.syntax.messages import quote
from skillset_ls.languages.skillset.syntax.tree import NAME, TOO_DEEP, Node, Token
from skillset_ls.syntax.spelling import is_typo
from skillset_ls.syntax.tables import END, Tables, load_tables
from skillset_ls.text.english import listed

_MEANT = {"&&": "and", "&": "and", "||": "or", "|": "or", "!": "not", "->": "=>", "=": "=="}
_LINEAR = {"G": "'AG' (on every run) or 'EG'", "F": "'AF' (on every run) or 'EF'", "X": "'AX' or 'EX'"}
_EMPTY = "'@check' needs a property after it, as in '@check always reachable running(go)'."


def parsed(check: Check) -> Node | Mistake:
    if not check.tokens:
        return Mistake(_EMPTY, check.marker)
    tables = _tables()
    states = [tables.start]
    values: list[list[Node | Token]] = []
    for at, token in enumerate([*check.tokens, Token(END, check.span.end, check.span.end, "")]):
        if not _advance(tables, states, token, values):
            return _mistake(check.tokens, at)
        if len(states) > 2 * MAX_STACK_DEPTH:
            return Mistake(TOO_DEEP, check.tokens[0].span)
    (top,) = values[0]
    assert isinstance(top, Node)
    return top.nodes()[0]


def expected_after(tokens: Sequence[Token]) -> list[str]:
    """The kinds of token that can follow. None can follow a mistake."""
    tables = _tables()
    states = [tables.start]
    if not all(_advance(tables, states, token) for token in tokens):
        return []
    kinds = (NAME, *KEYWORDS, *COMPARISONS, "=>", "(", ")", "[", "]", END)
    return [kind for kind in kinds if _advance(tables, [*states], Token(kind, 0, 0, ""))]


def _tables() -> Tables:
    return load_tables(Path(__file__).with_name("property.lark"), "property")


def _advance(
    tables: Tables, states: list[int], token: Token, values: list[list[Node | Token]] | None = None
) -> bool:
    while (action := tables.actions[states[-1]].get(token.kind)) is not None:
        if action >= 0:
            states.append(action)
            if values is not None:
                values.append([token])
            return True
        symbol, size, label = tables.productions[~action]
        states[-size:] = [tables.gotos[states[-size - 1]][symbol]]
        if values is not None:
            children, *rest = values[-size:]
            children += (child for part in rest for child in part)
            if label:
                children = [Node(label, children[0].start, children[-1].end, tuple(children))]
            values[-size:] = [children]
        if token.kind == END and states[-1] == tables.accept:
            return True
    return False


def _mistake(tokens: Sequence[Token], at: int) -> Mistake:
    expected, last = expected_after(tokens[:at]), tokens[max(at - 1, 0)]
    found = tokens[at] if at < len(tokens) else None
    if found and (meant := _MEANT.get(found.text)) in expected:
        return Mistake(f"Write '{meant}' in place of {quote(found.text)}.", found.span)
    if "==" in expected:
        if last.text in _LINEAR:
            return Mistake(f"CTL has no '{last.text}' by itself. Write {_LINEAR[last.text]}.", last.span)
        if guess := _keyword_like(last, expected_after(tokens[: at - 1])):
            return guess
        hint = "A condition reads 'resource == State' or 'running(skill)'."
        return Mistake(f"Expected '==' or '!=' after {quote(last.text)}. {hint}", last.span)
    if not found:
        return Mistake(f"Expected {_wanted(expected, last)} after {quote(last.text)}.", last.span)
    if found.kind in PLAIN:
        return Mistake(f"'{found.text}' can only begin a property. Inside one, use 'AG' or 'EF'.", found.span)
    return _keyword_like(found, expected) or Mistake(
        f"Expected {_wanted(expected, last)}, but found {quote(found.text)}.", found.span
    )


def _keyword_like(token: Token, expected: list[str]) -> Mistake | None:
    words = (word for word in expected if word in KEYWORDS and token.kind == NAME)
    guess = next((word for word in words if is_typo(token.text, word)), None)
    message = f"{quote(token.text)} is no keyword. Did you mean '{guess}'?"
    return Mistake(message, token.span) if guess else None


def _wanted(expected: list[str], last: Token) -> str:
    if "not" in expected:
        return "a condition such as 'resource == State' or 'running(skill)'"
    if expected == [NAME]:
        return "a state name" if last.kind in COMPARISONS else "a skill name"
    return listed(("the end of the property" if kind == END else f"'{kind}'" for kind in expected), "or")
