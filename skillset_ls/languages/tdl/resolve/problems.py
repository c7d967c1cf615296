"""The findings of the resolver."""

from collections import Counter
from collections.abc import Collection

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import ASSUMPTION, Rule, Severity
from skillset_ls.languages.tdl.rules import BAD_REFERENCE, SUSPECT_CONSTRAINT
from skillset_ls.languages.tdl.syntax.similar import similar
from skillset_ls.text.spans import Span

_MAX_COMPARISONS = 20_000


def assumption(message: str, span: Span, subject: str) -> Finding:
    return Finding(ASSUMPTION, message, span, subject=subject)


class Guesses:
    """Its search for similar names is bounded, however many there are."""

    def __init__(self) -> None:
        self._comparisons = 0

    def suggestion(self, name: str, choices: Collection[str]) -> str:
        self._comparisons += len(choices)
        guesses = similar(name, choices) if self._comparisons <= _MAX_COMPARISONS else []
        return "".join(f" Did you mean '{guess}'?" for guess in guesses)


class Problems:
    """Those of one declaration. It is given spans that count from the declaration's start."""

    def __init__(self, owner: str, offset: int) -> None:
        self.findings: list[Finding] = []
        self._owner = owner
        self._offset = offset
        self._seen: Counter[tuple[Rule, str]] = Counter()

    @property
    def has_error(self) -> bool:
        return any(finding.severity is Severity.ERROR for finding in self.findings)

    def add(
        self, rule: Rule, message: str, span: Span, *related: Related, severity: Severity | None = None
    ) -> None:
        gist = message.partition(" Did you mean")[0]
        self._seen[rule, gist] += 1
        self.findings.append(
            Finding(
                rule,
                message,
                span.shifted(self._offset),
                tuple(Related(each.message, each.span.shifted(self._offset)) for each in related),
                subject=f"{self._owner}: {gist} ({self._seen[rule, gist]})",
                severity_override=severity,
            )
        )

    def bad(self, message: str, span: Span, *related: Related) -> None:
        self.add(BAD_REFERENCE, message, span, *related)

    def warn(self, message: str, span: Span) -> None:
        self.add(SUSPECT_CONSTRAINT, message, span)

    def hint(self, message: str, span: Span) -> None:
        self.add(SUSPECT_CONSTRAINT, message, span, severity=Severity.HINT)
