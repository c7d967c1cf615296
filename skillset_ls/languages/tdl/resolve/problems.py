"""The findings of the resolver."""

from collections import Counter
from collections.abc import Collection, Iterable

from skillset_ls.diagnostics.findings import Finding, Related
from skillset_ls.diagnostics.rules import ASSUMPTION, Rule, Severity
from skillset_ls.languages.tdl.resolve.declarations import Declaration
from skillset_ls.languages.tdl.rules import BAD_REFERENCE, SUSPECT_CONSTRAINT
from skillset_ls.syntax.spelling import similar
from skillset_ls.text.english import did_you_mean
from skillset_ls.text.spans import Span

_MAX_COMPARISONS = 20_000


def assumption(
    message: str, span: Span, subject: str, related: Iterable[Related] = (), suggestion: str | None = None
) -> Finding:
    message += did_you_mean(suggestion)
    return Finding(ASSUMPTION, message, span, tuple(related), subject=subject, suggestion=suggestion)


class Suggester:
    """Suggests similar names, with one bound on the comparisons for the whole program."""

    def __init__(self) -> None:
        self._comparisons = 0

    def suggestion(self, name: str, choices: Collection[str]) -> str | None:
        self._comparisons += len(choices)
        return next(iter(similar(name, choices)), None) if self._comparisons <= _MAX_COMPARISONS else None


class Problems:
    """The findings of one declaration. The spans that it is given count from the declaration's start."""

    def __init__(self, owner: Declaration) -> None:
        self.findings: list[Finding] = []
        self._owner = owner
        self._seen: Counter[tuple[Rule, str]] = Counter()

    def add(
        self,
        rule: Rule,
        message: str,
        span: Span,
        *related: Related,
        severity: Severity | None = None,
        suggestion: str | None = None,
    ) -> None:
        owner = self._owner
        self._seen[rule, message] += 1
        self.findings.append(
            Finding(
                rule,
                message + did_you_mean(suggestion),
                owner.at(span),
                tuple(Related(each.message, owner.at(each.span)) for each in related),
                subject=f"{owner.key or owner.name}: {message} ({self._seen[rule, message]})",
                suggestion=suggestion,
                severity_override=severity,
            )
        )

    def bad(self, message: str, span: Span, *related: Related) -> None:
        self.add(BAD_REFERENCE, message, span, *related)

    def warn(self, message: str, span: Span) -> None:
        self.add(SUSPECT_CONSTRAINT, message, span)

    def hint(self, message: str, span: Span) -> None:
        self.add(SUSPECT_CONSTRAINT, message, span, severity=Severity.HINT)
