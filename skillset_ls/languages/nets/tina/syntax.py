"""Splits a text into declarations, and parses each with the tables of `tina.lark`."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from skillset_ls.languages.nets.draft import Comment
from skillset_ls.languages.nets.problems import Problems, quote
from skillset_ls.syntax.tables import END, load_tables
from skillset_ls.text.spans import Span

NAME = "NAME"
_SHAPES = {
    "net": "net NAME",
    "tr": "tr NAME [1,2] INPUTS -> OUTPUTS",
    "pl": "pl NAME (TOKENS)",
    "pr": "pr HIGHER > LOWER",
    "lb": "lb NAME LABEL",
    "nt": "nt NAME 1 {TEXT}",
}
_TOKEN = re.compile(
    r"(?P<bare>[\w']+)|(?P<braced>\{(?:[^{}\\]|\\.)*+\})|(?P<comment>#[^\r\n]*)|->|[?!]-|\S", re.DOTALL
)
_ESCAPE = re.compile(r"\\([{}\\])")
_LINE_END = re.compile(r"[\r\n]")


class Token(NamedTuple):
    kind: str
    text: str
    """A name is without its braces."""
    span: Span


class Tree(NamedTuple):
    kind: str
    children: list["Tree | Token"]

    @property
    def tokens(self) -> list[Token]:
        return [child for child in self.children if isinstance(child, Token)]

    @property
    def trees(self) -> list["Tree"]:
        return [child for child in self.children if isinstance(child, Tree)]


def scan(text: str, comments: list[Comment], offset: int = 0) -> Iterator[Token]:
    needs_name, end = False, 0
    for match in _TOKEN.finditer(text):
        word, span = match.group(), Span(match.start() + offset, match.end() + offset)
        if match.lastgroup == "comment":
            comments.append(Comment(word[1:], span.start + 1, span))
            continue
        if match.lastgroup == "braced":
            token = Token(NAME, _ESCAPE.sub(r"\1", word[1:-1]), span)
        elif word in _SHAPES:
            # As in `pl net`.
            is_name = needs_name and not _LINE_END.search(text, end, match.start())
            token = Token(NAME if is_name else word, word, span)
        else:
            token = Token(NAME if match.lastgroup else word, word, span)
        needs_name, end = token.kind in _SHAPES or token.kind == ":", match.end()
        yield token


def declarations(text: str, comments: list[Comment], problems: Problems) -> Iterator[tuple[Tree, Span]]:
    for tokens in _split(scan(text, comments)):
        if tree := _parse(tokens, problems):
            yield tree, Span(tokens[0].span.start, tokens[-1].span.end)


def _split(tokens: Iterator[Token]) -> Iterator[list[Token]]:
    run: list[Token] = []
    for token in tokens:
        if run and token.kind in _SHAPES:
            yield run
            run = []
        run.append(token)
    if run:
        yield run


def _parse(tokens: Sequence[Token], problems: Problems) -> Tree | None:
    tables = load_tables(Path(__file__).with_name("tina.lark"), "declaration")
    states = [tables.start]
    values: list[list[Tree | Token]] = []
    for token in [*tokens, Token(END, "", tokens[-1].span)]:
        while (action := tables.actions[states[-1]].get(token.kind)) is not None and action < 0:
            symbol, size, label = tables.productions[~action]
            cut = len(values) - size
            children = values[cut] if size else []
            for more in values[cut + 1 :]:
                children += more
            del values[cut:], states[cut + 1 :]
            if symbol == "declaration":
                return Tree(label, children).trees[0]
            values.append([Tree(label, children)] if label else children)
            states.append(tables.gotos[states[-1]][symbol])
        if action is None:
            problems.malformed(_complaint(tokens[0], token, tables.actions[states[-1]]), token.span)
            break
        states.append(action)
        values.append([token])
    return None


def _complaint(first: Token, found: Token, expected: dict[str, int]) -> str:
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
