"""Cuts text into the terminals of a grammar, and hands them to the parser."""

import re

from skillset_ls.syntax.automaton import Grammar
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import BAD, COMMENT, Token
from skillset_ls.text.spans import SourceFile

_UNKNOWN = re.compile(r"\w+|.", re.DOTALL)


def tokenize(grammar: Grammar, text: str, file: SourceFile | None = None) -> tuple[list[Token], list[Token]]:
    """The tokens, and the comments: what `%ignore` matches and is not blank. The longest match wins."""
    literals = sorted(grammar.tables.literals, key=len, reverse=True)
    any_literal = "|".join(re.escape(each) + r"\b" * each[-1].isalnum() for each in literals)
    patterns = [
        (kind, re.compile(each).match) for kind, each in [["", any_literal], *grammar.tables.patterns]
    ]
    tokens, comments = list[Token](), list[Token]()
    start = 0
    while start < len(text):
        kind, end = BAD, start
        for name, match_at in patterns:
            if (match := match_at(text, start)) and match.end() > end:
                kind, end = name or match[0], match.end()
        if end == start and (match := _UNKNOWN.match(text, start)):
            end = match.end()
        if kind != COMMENT or text[start:end].strip():
            (comments if kind == COMMENT else tokens).append(Token(kind, start, end, text[start:end], file))
        start = end
    return tokens, comments


class TokenStream:
    """The tokens of a document, whose offsets count from `origin`."""

    def __init__(self, text: str, tokens: list[Token], origin: int = 0) -> None:
        self.text = text
        self.tokens = tokens
        self.origin = origin

    def token(self, index: int) -> Token:
        """Past the last token come END tokens."""
        if index < len(self.tokens):
            return self.tokens[index]
        last = self.tokens[-1] if self.tokens else Token(END, 0, 0, "")
        return Token(END, last.end, last.end, "", last.file)

    def indentation(self, index: int) -> int | None:
        """The width of the space before a token, or None unless it is the first of its line."""
        token, before = self.token(index), self.token(max(index - 1, 0))
        after = before.end if index and before.file is token.file else 0
        gap = (token.file or self).text[self.origin + after : self.origin + token.start]
        line_end = max(gap.rfind("\n"), gap.rfind("\r"))
        return len(gap[line_end + 1 :].expandtabs(4)) if line_end >= 0 else None
