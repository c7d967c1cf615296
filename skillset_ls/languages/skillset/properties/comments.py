"""Finds the properties in one comment, and cuts them into tokens. Offsets count from the comment's start."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from skillset_ls.language.directives import FAIRNESS_MARKER, PROPERTY_MARKER
from skillset_ls.language.properties import dialect
from skillset_ls.language.properties.dialect import COMPARISONS, LINEAR_PREFIXES, is_linear
from skillset_ls.languages.skillset.syntax.tree import NAME, Token
from skillset_ls.syntax.spelling import is_typo
from skillset_ls.syntax.tree import BAD, ParseError
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

KEYWORDS = (*dialect.KEYWORDS, "running")

_LINE = re.compile(r"[ \t*/!]*(?P<text>[^\r\n]*)(?:\r\n?|\n|\Z)")
_MARKER = re.compile(r"(?<![\w@])@[ \t]*(?P<word>[A-Za-z]\w*):?")
_TOKEN = re.compile(
    r"""(?P<NOTE> //(?![ \t]*@(?:check|fair)\b).* )
      | (?P<NAME> [A-Za-z_][A-Za-z0-9_]* (?!-?\w) )
      | (?P<SIGN> [()\[\]] | (?:==|!=)(?!=) | => )
      | (?P<BAD>  \w+(?:-\w+)* | [-=!<>]+ | &+ | \|+ | \S )""",
    re.VERBOSE,
)
_LEADING_WORD = r"(?:not|always|never|reachable|(?:ltl|[GFX])(?!\s*[=!]=))\b"
_FORMULA = (
    rf"[\s(]*(?:{_LEADING_WORD}[\s(]*)*(?!{_LEADING_WORD})"
    r"(?:[AE][GFX]\b|[AE]\s*\[|running\s*\(|\w+\s*[=!]=)"
)
_LOOKS_LIKE_FORMULA = re.compile(_FORMULA)
_GOES_ON = re.compile(rf"(?:and|or)\b|=>|&&|\|\||leads\s+to\b(?={_FORMULA})")
_NEXT_COMMENT_GOES_ON = re.compile(rf"\s*//[ \t/!]*(?P<word>{_GOES_ON.pattern}){_FORMULA}")
_ENDS = (NAME, ")", "]", "true", "false", BAD)


class Check(NamedTuple):
    marker: Span
    tokens: tuple[Token, ...]
    mistake: ParseError | None
    """Set if the marker is misspelt or misplaced."""
    is_fairness: bool
    """It is a `@fair`, and so no property of its own."""

    @property
    def span(self) -> Span:
        return Span(self.marker.start, self.tokens[-1].end if self.tokens else self.marker.end)

    def comparisons(self) -> Iterator[tuple[Token, Token, Token | None]]:
        """Each resource, sign and state. They speak for themselves, even in a formula with an error."""
        for at, sign in enumerate(self.tokens):
            if at and sign.kind in COMPARISONS and self.tokens[at - 1].kind == NAME:
                states = [token for token in self.tokens[at + 1 : at + 2] if token.kind == NAME]
                yield self.tokens[at - 1], sign, states[0] if states else None

    def skills(self) -> Iterator[Token]:
        for word, bracket, name in zip(self.tokens, self.tokens[1:], self.tokens[2:], strict=False):
            if (word.kind, bracket.kind, name.kind) == ("running", "(", NAME):
                yield name


def checks_in(comment: str) -> tuple[Check, ...]:
    """`comment` includes its delimiters."""
    return _checks_in(comment) if "@" in comment else ()


def continuation_word(text: str, comment_end: int) -> Span | None:
    """The operator with which the next `//` comment tries to go on with a formula."""
    match = _NEXT_COMMENT_GOES_ON.match(text, comment_end)
    return Span(*match.span("word")) if match else None


@lru_cache(maxsize=4096)
def _checks_in(comment: str) -> tuple[Check, ...]:
    end = len(comment) - 2 * (comment.startswith("/*") and comment[2:].endswith("*/"))
    lines = list(_LINE.finditer(comment, 2, end))
    checks = []
    at = 0
    while at < len(lines):
        line, at = lines[at], at + 1
        if not (found := _marker_in(line)):
            continue
        marker, meant, mistake = found
        tokens: list[Token] = []
        depth = _read(comment, Span(marker.end, line.end("text")), tokens)
        while at < len(lines) and _goes_on(tokens, depth, lines[at]["text"]):
            # A `!` is part of the formula here, and no decoration.
            start = lines[at].start() + len(lines[at][0]) - len(lines[at][0].lstrip(" \t*"))
            depth += _read(comment, Span(start, lines[at].end("text")), tokens)
            at += 1
        checks.append(Check(marker, tuple(tokens), mistake, meant == FAIRNESS_MARKER))
    return tuple(checks)


def _marker_in(line: re.Match[str]) -> tuple[Span, str, ParseError | None] | None:
    comment = line.string
    for match in _MARKER.finditer(comment, *line.span("text")):
        # Too many words are one letter away from `fair` to take them for typos.
        meant = FAIRNESS_MARKER if f"@{match['word'].lower()}" == FAIRNESS_MARKER else PROPERTY_MARKER
        if not is_typo(match["word"], meant[1:]):
            continue
        span, before = Span(*match.span()), comment[line.start() : match.start()]
        if "//" in before.lstrip("/") or "/*" in before:
            return None  # Behind a second comment sign, it was commented out.
        if match.start() > line.start("text"):
            if not _LOOKS_LIKE_FORMULA.match(comment, match.end(), line.end("text")):
                continue
            message = f"'{meant}' has no effect after other words. Put it first on its line."
            return span, meant, ParseError(message, span)
        if match[0] != meant:
            return (
                span,
                meant,
                ParseError(f"{quote(match[0])} checks nothing. Did you mean '{meant}'?", span, meant),
            )
        return span, meant, None
    return None


def _goes_on(tokens: list[Token], depth: int, line: str) -> bool:
    is_unfinished = not tokens or depth > 0 or tokens[-1].kind not in _ENDS
    return not line.startswith("@") and (is_unfinished or not line.strip() or bool(_GOES_ON.match(line)))


def _read(comment: str, line: Span, tokens: list[Token]) -> int:
    """Adds the line's tokens. Gives the number of brackets that it leaves open."""
    depth = 0
    for match in _TOKEN.finditer(comment, line.start, line.end):
        kind, text = match.lastgroup or BAD, match[0]
        if kind == "NOTE":
            break
        before = [token.kind for token in tokens[-2:]]
        is_name = before == ["running", "("] or (bool(before) and before[-1] in COMPARISONS)
        is_name |= text in LINEAR_PREFIXES and not is_linear(tokens)
        if kind == "SIGN" or (text in KEYWORDS and not is_name):
            kind = text
        if kind in COMPARISONS and before and before[-1] in KEYWORDS:
            tokens[-1] = tokens[-1]._replace(kind=NAME)
        depth += (kind in ("(", "[")) - (kind in (")", "]"))
        tokens.append(Token(kind, match.start(), match.end(), text))
    return depth
