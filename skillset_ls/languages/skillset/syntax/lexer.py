"""Cuts text into tokens, on demand and from any offset."""

import re

from skillset_ls.languages.skillset.syntax.grammar import GRAMMAR
from skillset_ls.syntax.lexer import TokenStream
from skillset_ls.syntax.tables import END
from skillset_ls.syntax.tree import COMMENT, NAME, Token

# A common mistake (`&&`, `go-to`, `2d_scan`, `# note`) is one token, so that one repair mends it.
_TOKEN = re.compile(
    r"""[\s\ufeff]*(?:
        (?P<NAME>    [A-Za-z_][A-Za-z0-9_]* (?!-?\w) )
      | (?P<SIGN>    [{}(),] | (?:==|!=|:)(?!=) | -> | => | <(?![->=]) | >(?!=) )
      | (?P<COMMENT> //[^\r\n]* )
      | (?P<OPENING> /\* )
      | (?P<DECIMAL> [0-9]+\.[0-9]* )
      | (?P<INT>     [0-9]+ (?= (?:sec|ms)?(?!\w) ) )
      | (?P<BAD>     \w+(?:-\w+)* | \#[^\r\n]* | [-=!<>:]+ | &+ | \|+ | \*/ | . )
      | (?P<END>     \Z )
    )""",
    re.VERBOSE,
)
_LOOKAHEAD = len("sec") + 2
# The likely extent of a comment that is never closed: its line, and further lines that start with a star.
_UNCLOSED_COMMENT = re.compile(r"[^\r\n]*(?:\s+\*[^\r\n]*)*")


class Lexer(TokenStream):
    def __init__(self, text: str, origin: int) -> None:
        super().__init__(text, [], origin)
        self.comments: list[Token] = []
        self.unclosed_comment: Token | None = None
        self._position = origin

    @property
    def reach(self) -> int:
        """The tokens so far depend on no text past this."""
        end = len(self.text) if self.unclosed_comment else self._position
        return end + _LOOKAHEAD - self.origin

    def token(self, index: int) -> Token:
        tokens, origin = self.tokens, self.origin
        while index >= len(tokens):
            match = _TOKEN.match(self.text, self._position)
            assert match and match.lastgroup
            kind = match.lastgroup
            text = match[kind]
            self._position = end = match.end()
            if kind == "SIGN" or (kind == NAME and text in GRAMMAR.keywords):
                kind = text
            elif kind == "END":
                kind = END
            elif kind in (COMMENT, "OPENING"):
                self._comment(end - len(text), is_block=kind != COMMENT)
                continue
            # This is faster than the named tuple's own constructor.
            tokens.append(tuple.__new__(Token, (kind, end - len(text) - origin, end - origin, text, None)))
        return tokens[index]

    def _comment(self, start: int, *, is_block: bool) -> None:
        closing = self.text.find("*/", start + 2) if is_block and not self.unclosed_comment else -1
        if closing >= 0:
            self._position = closing + 2
        elif is_block and (match := _UNCLOSED_COMMENT.match(self.text, start)):
            self._position = match.end()
        end = self._position
        self.comments.append(Token(COMMENT, start - self.origin, end - self.origin, self.text[start:end]))
        if is_block and closing < 0 and not self.unclosed_comment:
            self.unclosed_comment = self.comments[-1]
