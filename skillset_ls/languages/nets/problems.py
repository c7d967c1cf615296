"""The errors of a reader, and the limits that it states."""

from collections.abc import Iterable

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import BAD_DIRECTIVE, SYNTAX_ERROR, UNSUPPORTED, Rule
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span

MAX_COUNT = 10**18
_MOST_REPORTED = 100


class Problems:
    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self.count = 0
        """The number of errors, including those that got no finding of their own."""
        self._errors = 0
        self._refused: set[str] = set()

    @property
    def is_full(self) -> bool:
        """Whether further errors are only counted."""
        return self._errors >= _MOST_REPORTED

    def error(
        self, rule: Rule, message: str, span: Span, *related: Related, suggestion: str | None = None
    ) -> None:
        self.count += 1
        if not self.is_full:
            self._errors += 1
            self.findings.append(
                Finding(rule, message, span, related, subject=message, suggestion=suggestion)
            )

    def ignored(self, message: str, span: Span) -> None:
        """Warns of a directive that has no effect. The net is checked all the same."""
        self.add_harmless([Finding(BAD_DIRECTIVE, message, span, subject=message)])

    def add_harmless(self, findings: Iterable[Finding]) -> None:
        """These do not keep the net from being checked."""
        for finding in findings:
            if len(self.findings) - self._errors < _MOST_REPORTED:
                self.findings.append(finding)

    def malformed(self, message: str, span: Span) -> None:
        self.error(SYNTAX_ERROR, message, span)

    def refuse(self, feature: str, span: Span, advice: str = "") -> None:
        """`feature` is a plural, such as `Reset arcs`. Only its first use gets a finding."""
        if feature in self._refused:
            self.count += 1
            return
        self._refused.add(feature)
        message = f"{feature} are not supported, so the net was not checked. {advice}"
        self.error(UNSUPPORTED, message.rstrip(), span)

    def number(self, text: str, span: Span, what: str, factor: int = 1) -> int:
        """After an error it gives 1, which causes no further one."""
        if not (text.isascii() and text.isdigit()):
            self.malformed(f"{what} must be a whole number, 0 or more, but is {quote(text)}.", span)
            return 1
        digits = text.lstrip("0") or "0"
        return self.limited(int(digits[:20]) * factor, span)

    def limited(self, count: int, span: Span) -> int:
        if count <= MAX_COUNT:
            return count
        self.refuse("Numbers above 10^18", span)
        return 1
