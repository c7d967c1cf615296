"""Splits a text into declarations, and parses each with the tables of `tina.lark`."""

import re
from collections.abc import Container, Iterator
from pathlib import Path

from skillset_ls.languages.nets.draft import Comment
from skillset_ls.languages.nets.problems import Problems
from skillset_ls.syntax.automaton import Grammar, build_tree
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import NAME, Node, Token
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

BRACED = r"\{(?:[^{}\\]|\\.)*\}"
_GRAMMAR = Grammar(Path(__file__).with_name("tina.lark"), "declaration")
_SHAPES = {
    "net": "net NAME",
    "tr": "tr NAME [1,2] INPUTS -> OUTPUTS",
    "pl": "pl NAME (TOKENS)",
    "pr": "pr HIGHER > LOWER",
    "lb": "lb NAME LABEL",
    "nt": "nt NAME 1 {TEXT}",
}
_TOKEN = re.compile(
    r"(?P<bare>[\w']+)|(?P<braced>\{[^{}\\]*(?:\\.[^{}\\]*)*\})|(?P<comment>#[^\r\n]*)|->|[?!]-|\S", re.DOTALL
)
_FACTORS = {suffix: 1000**power for power, suffix in enumerate("KMGTPE", 1)}
_ESCAPE = re.compile(r"\\([{}\\])")
_LINE_END = re.compile(r"[\r\n]")


def scan(text: str, comments: list[Comment], offset: int = 0) -> Iterator[Token]:
    """The text of a name is without its braces."""
    needs_name, previous_end = False, 0
    for match in _TOKEN.finditer(text):
        word, start, end = match.group(), match.start() + offset, match.end() + offset
        if match.lastgroup == "comment":
            comments.append(Comment(word[1:], start + 1, Span(start, end)))
            continue
        if match.lastgroup == "braced":
            kind, word = NAME, unbraced(word)
        elif word in _SHAPES:
            # A keyword is a name where one is needed on the same line, as in `pl net`.
            kind = NAME if needs_name and not _LINE_END.search(text, previous_end, match.start()) else word
        else:
            kind = NAME if match.lastgroup else word
        needs_name, previous_end = kind in _SHAPES or kind == ":", match.end()
        yield Token(kind, start, end, word)


def declarations(text: str, comments: list[Comment], problems: Problems) -> Iterator[tuple[Node, Span]]:
    for tokens in _split(scan(text, comments)):
        moves, stack = _GRAMMAR.read_all([*(token.kind for token in tokens), END])
        if len(moves) > len(tokens):
            yield build_tree(tokens, moves).nodes()[0], Span(tokens[0].start, tokens[-1].end)
        else:
            found = [*tokens, tokens[-1]._replace(kind=END)][len(moves)]
            problems.malformed(_error_message(tokens[0], found, stack.expected), found.span)


def _split(tokens: Iterator[Token]) -> Iterator[list[Token]]:
    run: list[Token] = []
    for token in tokens:
        if run and token.kind in _SHAPES:
            yield run
            run = []
        run.append(token)
    if run:
        yield run


def _error_message(first: Token, found: Token, expected: Container[str]) -> str:
    if found.kind == "{":
        return "This '{' is not closed. Inside braces, write '\\{', '\\}' and '\\\\'."
    if first.kind not in _SHAPES:
        return f"A declaration starts with net, tr, pl, pr, lb or nt, not with {quote(found.text)}."
    shape = f"Write it as '{_SHAPES[first.kind]}'."
    if found.kind == END:
        missing = "has no '->'" if "->" in expected else "ends too early"
        return f"The declaration {missing}. {shape}"
    if found.kind in (".", "-"):
        return f"Unexpected '{found.text}'. Numbers are whole and not negative, and such a name needs braces."
    return f"Unexpected {quote(found.text)}. {shape}"


def unbraced(name: str) -> str:
    return _ESCAPE.sub(r"\1", name[1:-1]) if len(name) > 1 and name[0] == "{" else name


def read_count(text: str, span: Span, what: str, problems: Problems) -> int:
    """A number of tokens, which may end in a factor such as `K`."""
    if text[:-1].isdigit() and (factor := _FACTORS.get(text[-1])):
        return problems.number(text[:-1], span, what, factor)
    return problems.number(text, span, what)
