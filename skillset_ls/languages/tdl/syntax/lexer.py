"""Cuts text into C++ tokens. What is never closed runs to the end of its line or file, so time is linear."""

import re
from typing import NamedTuple

from skillset_ls.languages.tdl.syntax.tree import Token
from skillset_ls.text.spans import Span

_REST_OF_LINE = r"(?:[^\r\n\\]+|\\(?:\r\n|.)?)*"
_STRING = r'"[^"\\\r\n]*(?:\\(?:\r\n|.)[^"\\\r\n]*)*'
_CHARACTER = r"'[^'\\\r\n]*(?:\\.[^'\\\r\n]*)*"
_RAW = r'(?:u8|[uUL])?R"(?P<{0}>[^\s()\\"]{{0,16}})\('
_IF_ZERO = r"\#[ \t]*if[ \t]+0[ \t]*(?=[\r\n]|/[/*]|\Z)"
_TOKEN = re.compile(
    rf"""(?:[\s\ufeff\x1a]+|\\(?=[\r\n]))*(?:
      (?P<raw>{_RAW.format("fence")}.*?\)(?P=fence)")
    | (?P<open_raw>{_RAW.format("unused")}.*)
    | (?P<string>(?:u8|[uUL])?(?:{_STRING}"|{_CHARACTER}'))
    | (?P<word>(?:[^\W\d]|\$)[\w$]*)
    | (?P<number>\.?\d(?:[eEpP][+-]|[\w.]|'(?=\w))*)
    | (?P<comment>//{_REST_OF_LINE}|/\*.*?\*/)
    | (?P<using>\#[ \t]*(?i:using)[ \t]*(?:"[^"\r\n]+"|<[^>\r\n]+>))
    | (?P<hidden>{_IF_ZERO}.*?\#[ \t]*endif\b)
    | (?P<bad>/\*.*|{_IF_ZERO}.*|{_STRING}|{_CHARACTER}|\#[ \t]*(?i:using)\b[^\r\n]*)
    | (?P<directive>\#(?:[^\r\n\\/"]+|{_STRING}"?|\\(?:\r\n|.)?|/\*.*?\*/|/(?![/*]))*)
    | (?P<mark>::|->|&&|\|\||\+\+|--|<<|[-+<>=!]=|\.\.\.|.)
    | \Z)""",
    re.VERBOSE | re.DOTALL,
)
_KINDS = {"raw": "string", "open_raw": "bad"}


class Lexed(NamedTuple):
    tokens: list[Token]
    comments: list[Span]
    directives: list[Span]


def lex(text: str) -> Lexed:
    """A token's kind is `word`, `number`, `string`, `using`, `bad`, or the text of a punctuation mark."""
    lexed = Lexed([], [], [])
    add = lexed.tokens.append
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup
        if kind is None:
            break
        start, end = match.span(kind)
        if kind == "mark":
            add(Token(mark := text[start:end], start, end, mark))
        elif kind == "comment":
            lexed.comments.append(Span(start, end))
        elif kind in ("directive", "hidden"):
            lexed.directives.append(Span(start, end))
        else:
            add(Token(_KINDS.get(kind, kind), start, end, text[start:end]))
    return lexed


def on_one_line(code: str) -> str:
    """The code on one line and without its comments, for quoting."""
    for start, end, _ in reversed(lex(code).comments):
        code = f"{code[:start]} {code[end:]}"
    return " ".join(code.split())
