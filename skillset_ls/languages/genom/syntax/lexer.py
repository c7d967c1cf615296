"""Cuts a file into C preprocessing tokens, and turns those that are left into the grammar's terminals."""

import re
from collections.abc import Iterable
from pathlib import Path

from skillset_ls.syntax.automaton import Grammar
from skillset_ls.syntax.tree import BAD, COMMENT, NAME, Token
from skillset_ls.text.spans import SourceFile

SPACE, NEWLINE, SIGN = "SPACE", "NEWLINE", "SIGN"
NUMBER, QUOTED_TEXT, CHARACTER = "NUMBER", "QUOTED_TEXT", "CHARACTER"

RESERVED = frozenset(
    {"module", "const", "typedef", "struct", "union", "switch", "case", "default", "enum", "TRUE", "FALSE"}
    | {"unsigned", "short", "long", "float", "double", "boolean", "char", "octet", "any"}
    | {"string", "sequence"}
)
"""IDL's keywords. Those of GenoM3 may be names too."""

SPELLINGS = {
    **{f"{word}s": word for word in ("yield", "throw", "interrupt", "require", "codels-require")},
    **{word: f"{word}s" for word in ("provide", "use", "extend")},
    "m": "M",
}
"""The other way to write a keyword, and the one that the grammar has."""

GRAMMAR = Grammar(
    Path(__file__).with_name("genom.lark"),
    reserved=RESERVED,
    slips={"int": ["long"], "bool": ["boolean"], "sec": ["s"], "msec": ["ms"], "µs": ["us"], "->": ["yield"]},
    restarts={"component", "interface", "module", "activity", "function", "attribute", "port", "ids"},
    max_depth=200,
)

_SPLICE = r"\\[ \t]*(?:\r\n?|\n)"
_LEXEME = re.compile(
    rf"""(?P<SPACE>(?:[ \t\f\v\ufeff]|{_SPLICE})+)
    |(?P<NEWLINE>\r\n?|\n)
    |(?P<QUOTED_TEXT>L?"[^"\\\r\n]*(?:(?:{_SPLICE}|\\[^\r\n])[^"\\\r\n]*)*")
    |(?P<CHARACTER>L?'(?:[^'\\\r\n]|\\.)+')
    |(?P<NAME>(?:codels-requires?|clock-rate|real-time)\b|[A-Za-z_][A-Za-z0-9_]*(?!\w))
    |(?P<COMMENT>//(?:{_SPLICE}|[^\r\n])*|/\*(?s:.*?)(?:\*/|\Z))
    |(?P<NUMBER>0[xX][0-9a-fA-F]+[uUlL]*
        |(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:(?:[uUlL]{{1,3}}|[fFdD])\b)?)
    |(?P<SIGN>::|<<|>>|\#\#|&&|\|\||[<>=!]=|[-+*/%&|^~!?:;,.=<>()\[\]{{}}\#])
    |(?P<BAD>"[^\r\n]*|\w+|.)""",
    re.VERBOSE,
)


def lex(text: str, file: SourceFile | None = None) -> list[Token]:
    """Every character is in one token, blanks and comments included."""
    return [Token(m.lastgroup or BAD, m.start(), m.end(), m[0], file) for m in _LEXEME.finditer(text)]


def kind_of(text: str) -> str:
    """That of a token which a macro has pasted together."""
    match = _LEXEME.fullmatch(text)
    return (match and match.lastgroup) or BAD


def terminals(lexemes: Iterable[Token]) -> list[Token]:
    keywords = GRAMMAR.keywords
    tokens: list[Token] = []
    open_angles = 0
    for token in lexemes:
        kind, start, end, text, file = token
        if kind == NAME:
            word = SPELLINGS.get(text, text)
            tokens.append(Token(word, start, end, text, file) if word in keywords else token)
        elif text == ">>" and open_angles > 1:
            # It closes two templates, as in `sequence<string<8>>`.
            tokens += [Token(">", start, start + 1, ">", file), Token(">", end - 1, end, ">", file)]
            open_angles -= 2
        elif kind == SIGN:
            tokens.append(Token(text, start, end, text, file))
            open_angles = 0 if text == ";" else open_angles + (text == "<") - (text == ">")
        elif kind not in (SPACE, NEWLINE, COMMENT):
            tokens.append(token)
    return tokens
