"""Cuts text into tokens, on demand and from any offset."""

import re

from skillset_ls.languages.skillset.syntax.automaton import keywords
from skillset_ls.languages.skillset.syntax.tree import NAME, Token
from skillset_ls.syntax.tables import END

BAD = "BAD"
COMMENT = "COMMENT"

# A common mistake (`&&`, `go-to`, `2d_scan`, `# note`) is one token, so that one repair mends it.
_TOKEN = re.compile(
    r"""[\s\ufeff]*+(?:
        (?P<NAME>    [A-Za-z_][A-Za-z0-9_]*+ (?!-?\w) )
      | (?P<SIGN>    [{}(),] | (?:==|!=|:)(?!=) | -> | => | <(?![->=]) | >(?!=) )
      | (?P<COMMENT> //[^\r\n]* )
      | (?P<OPENING> /\* )
      | (?P<DECIMAL> [0-9]++\.[0-9]*+ )
      | (?P<INT>     [0-9]++ (?= (?:sec|ms)?(?!\w) ) )
      | (?P<BAD>     \w++(?:-\w++)*+ | \#[^\r\n]* | [-=!<>:]++ | &++ | \|++ | \*/ | . )
      | (?P<END>     \Z )
    )""",
    re.VERBOSE,
)
_LOOKAHEAD = len("sec") + 2
# The likely extent of a comment that is never closed: its line, and further lines that start with a star.
_UNCLOSED_COMMENT = re.compile(r"[^\r\n]*+(?:\s++\*[^\r\n]*+)*+")


class Lexer:
    """Its offsets count from `origin`."""

    def __init__(self, text: str, origin: int) -> None:
        self.text = text
        self.origin = origin
        self.tokens: list[Token] = []
        self.comments: list[Token] = []
        self.unclosed_comment: Token | None = None
        self._position = origin
        self._keywords = keywords()

    @property
    def reach(self) -> int:
        """The tokens so far depend on no text past this."""
        end = len(self.text) if self.unclosed_comment else self._position
        return end + _LOOKAHEAD - self.origin

    def token(self, index: int) -> Token:
        """Past the last one come END tokens."""
        tokens, origin = self.tokens, self.origin
        while index >= len(tokens):
            match = _TOKEN.match(self.text, self._position)
            assert match and match.lastgroup
            kind = match.lastgroup
            text = match[kind]
            self._position = end = match.end()
            if kind == "SIGN" or (kind == NAME and text in self._keywords):
                kind = text
            elif kind == "END":
                kind = END
            elif kind in (COMMENT, "OPENING"):
                self._comment(end - len(text), is_block=kind != COMMENT)
                continue
            tokens.append(Token(kind, end - len(text) - origin, end - origin, text))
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

    def indentation(self, index: int) -> int | None:
        """None unless the token is the first of its line."""
        after = self.tokens[index - 1].end if index else 0
        gap = self.text[self.origin + after : self.origin + self.token(index).start]
        line_end = max(gap.rfind("\n"), gap.rfind("\r"))
        return len(gap[line_end + 1 :].expandtabs(4)) if line_end >= 0 else None
