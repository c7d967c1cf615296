"""Reads `@allow CODE, CODE: reason` from the text of a comment, in any language."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import BAD_DIRECTIVE, DEAD_TRANSITION, RULES
from skillset_ls.syntax.spelling import nearest_term
from skillset_ls.text.english import shortened
from skillset_ls.text.spans import SourceFile, Span

MARKER = "@allow"
PROPERTY_MARKER = "@check"
"""It also begins the subject of each finding about a property."""
FAIRNESS_MARKER = "@fair"

_LINE = re.compile(r"[^\r\n]+")
_MARKER = re.compile(r"(?<![\w@])@allow(?![\w-])")
_CODE = re.compile(r"(?P<gap>\s*,\s*|\s+)(?P<word>\w+(?:-\w+)*)")
_PROSE = re.compile(r"\s+\w")
_DECORATION = " \t*/!"
_EXAMPLE = f"@allow {DEAD_TRANSITION.code}"
_LONGEST_CODE = 60


@dataclass(frozen=True, slots=True)
class Directive:
    span: Span
    """From the marker to the last code. Another code can be added at its end."""
    codes: frozenset[str]
    """Only those that can be allowed."""
    findings: tuple[Finding, ...]


def read_directives(body: str, offset: int, file: SourceFile | None = None) -> list[Directive]:
    """`body` is a comment without its delimiters, and starts at `offset`. Each line may hold a directive."""
    directives = []
    for line in _LINE.finditer(body):
        if (marker := _MARKER.search(line.group())) and (
            directive := _directive(line.group(), marker, offset + line.start(), file)
        ):
            directives.append(directive)
    return directives


def can_be_allowed(code: str) -> bool:
    return code in RULES and RULES[code].can_be_silenced


def bad_directive(message: str, span: Span, subject: str) -> Finding:
    return Finding(BAD_DIRECTIVE, message, span, subject=subject)


def _directive(line: str, marker: re.Match[str], offset: int, file: SourceFile | None) -> Directive | None:
    span = Span(marker.start(), marker.end(), file).shifted(offset)
    words = list(_words(line, marker.end()))
    before = line[: marker.start()]
    if before.strip(_DECORATION) or "//" in before or "/*" in before:
        # Behind a second comment sign, it was commented out with its code.
        if "//" in before or "/*" in before or not words or words[0]["word"] not in RULES:
            return None
        return _malformed("'@allow' has no effect after other words. Put it first in its comment.", span)
    if not words:
        return _malformed(f"'@allow' needs a finding code after it, as in '{_EXAMPLE}'.", span)
    codes, findings = set(), []
    runs_into_prose = _PROSE.match(line, words[-1].end())
    for index, word in enumerate(words):
        code, at = word["word"], Span(word.start("word"), word.end("word"), file).shifted(offset)
        if index and runs_into_prose and "," not in word["gap"]:
            # In `@allow unbounded deadlock is impossible`, allowing the second code would hide an error.
            message = f"Put a comma before '{code}' if it is a code, or a colon if it begins the reason."
            findings.append(bad_directive(message, at, code))
            break
        span = Span(span.start, at.end, file)
        if can_be_allowed(code):
            codes.add(code)
        else:
            findings.append(bad_directive(_refusal(code, is_first=not index), at, code))
    return Directive(span, frozenset(codes), tuple(findings))


def _words(line: str, position: int) -> Iterator[re.Match[str]]:
    """The words from `position` on that were meant as codes, and not as the start of the reason."""
    is_first = True
    while match := _CODE.match(line, position):
        word = match["word"]
        if not (is_first or "," in match["gap"] or word in RULES or ("-" in word and _meant(word))):
            return
        yield match
        position, is_first = match.end(), False


def _malformed(message: str, span: Span) -> Directive:
    return Directive(span, frozenset(), (bad_directive(message, span, MARKER),))


def _refusal(code: str, *, is_first: bool) -> str:
    if code in RULES:
        return f"'{code}' cannot be allowed: it means that the model was not fully checked."
    message = f"There is no finding code '{shortened(code, _LONGEST_CODE)}'."
    if guess := _meant(code):
        return f"{message} Did you mean '{guess}'?"
    if is_first:
        return f"{message} The code comes first, as in '{_EXAMPLE}: the reason'."
    return f"{message} If it begins the reason, put a colon before it."


@lru_cache(maxsize=256)
def _meant(word: str) -> str | None:
    if len(word) > _LONGEST_CODE:
        return None
    choices = [code for code in RULES if can_be_allowed(code)]
    return nearest_term(word.replace("_", "-"), choices)
