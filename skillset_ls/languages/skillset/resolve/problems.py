"""Errors in names, and their messages."""

from collections.abc import Collection
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME, UNKNOWN_NAME, Rule
from skillset_ls.languages.skillset.syntax.tree import Token
from skillset_ls.syntax.spelling import closest
from skillset_ls.text.english import listed, quote
from skillset_ls.text.spans import Span

_MAX_COMPARISONS = 20_000
_MAX_LISTED = 6


class Problem(NamedTuple):
    """A finding whose spans count from the start of its piece."""

    rule: Rule
    message: str
    span: Span
    subject: str
    related: tuple[Related, ...] = ()
    suggestion: str | None = None

    def finding(self, start: int, owner: str) -> Finding:
        related = tuple(Related(r.message, r.span.shifted(start)) for r in self.related)
        span, subject = self.span.shifted(start), f"{owner}: {self.subject}"
        return Finding(self.rule, self.message, span, related, subject=subject, suggestion=self.suggestion)


def duplicate(noun: str, name: Token, first: Span) -> Problem:
    message = f"The {noun} {quote(name.text)} is declared twice. Rename or remove one."
    related = (Related("The first one is here.", first),)
    return Problem(DUPLICATE_NAME, message, name.span, f"{noun} {name.text}", related)


class Unknowns:
    """Words `unknown-name` problems. Its search for similar names is bounded, however many there are."""

    def __init__(self) -> None:
        self._messages: dict[str, str] = {}
        self._comparisons = 0

    def forget(self) -> None:
        """Begins another skillset, where the same name may have another explanation."""
        self._messages.clear()

    def member(self, noun: str, name: Token, declared: Collection[str]) -> Problem:
        return self._problem(name, f"{noun} {name.text}", f"There is no {noun} {quote(name.text)}.", declared)

    def type(self, name: Token, declared: Collection[str]) -> Problem:
        message = f"The type {quote(name.text)} is not declared."
        return self._problem(name, f"type {name.text}", message, declared)

    def state(self, resource: str, name: Token, declared: Collection[str]) -> Problem:
        message = f"The resource {quote(resource)} has no state {quote(name.text)}."
        is_short = 0 < len(declared) <= _MAX_LISTED
        choices = f" Expected {listed(map(quote, declared), 'or', most=_MAX_LISTED)}." if is_short else ""
        return self._problem(name, f"state {resource}.{name.text}", message, declared, choices)

    def _problem(
        self, name: Token, subject: str, message: str, declared: Collection[str], help: str = ""
    ) -> Problem:
        if subject not in self._messages:
            guess = None
            if self._comparisons <= _MAX_COMPARISONS:
                self._comparisons += len(declared)
                guess = closest(name.text, declared)
            self._messages[subject] = f"{message} Did you mean '{guess}'?" if guess else message + help
        return Problem(UNKNOWN_NAME, self._messages[subject], name.span, subject)
