"""A rule is one kind of finding. Those here apply to several languages; each language declares the rest."""

from collections.abc import Iterable
from dataclasses import dataclass

from skillset_ls.backports import StrEnum


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    INFORMATION = "information"
    HINT = "hint"

    @property
    def fails(self) -> bool:
        """Whether a finding of this severity makes `check` fail."""
        return self in (Severity.ERROR, Severity.WARNING)


@dataclass(frozen=True, slots=True)
class Rule:
    """Compare rules with `==`, since those that come from the worker process are copies."""

    code: str
    severity: Severity
    meaning: str
    can_be_silenced: bool = True
    """False if the finding means that a model went unchecked: hiding it would look like an all-clear."""


SYNTAX_ERROR = Rule(
    "syntax-error", Severity.ERROR, "The text does not follow the language's grammar.", can_be_silenced=False
)
UNKNOWN_NAME = Rule("unknown-name", Severity.ERROR, "A name is used but not declared.", can_be_silenced=False)
DUPLICATE_NAME = Rule("duplicate-name", Severity.ERROR, "A name is declared twice.", can_be_silenced=False)
UNSUPPORTED = Rule(
    "unsupported",
    Severity.ERROR,
    "The net uses something that cannot be checked exactly.",
    can_be_silenced=False,
)
DEADLOCK = Rule(
    "deadlock",
    Severity.ERROR,
    "A state can be reached in which nothing can happen, or tasks wait in a circle.",
)
DEAD_TRANSITION = Rule(
    "dead-transition", Severity.WARNING, "The event, clause, spawn or transition never fires."
)
PROPERTY_VIOLATED = Rule(
    "property-violated", Severity.ERROR, "A property in a '@check' comment does not hold."
)
NO_FAIR_RUN = Rule("no-fair-run", Severity.WARNING, "A property holds only because no run is fair.")
ASSUMPTION = Rule(
    "assumption", Severity.INFORMATION, "The check takes something on trust that it cannot see."
)
BAD_DIRECTIVE = Rule(
    "bad-directive", Severity.WARNING, "A directive, such as '@allow', is malformed, misplaced or unknown."
)
INCOMPLETE = Rule(
    "incomplete",
    Severity.INFORMATION,
    "A limit ended the check before it had every answer.",
    can_be_silenced=False,
)

RULES: dict[str, Rule] = {}
"""Every known rule, by its code. The registry adds those of each language."""


def declare(rules: Iterable[Rule]) -> None:
    for rule in rules:
        if RULES.setdefault(rule.code, rule) != rule:
            raise ValueError(f"Two different rules have the code {rule.code!r}.")


def rules_in(namespace: dict[str, object]) -> tuple[Rule, ...]:
    """The rules that a module defines, given its `vars`, so that none can be left out of a list."""
    return tuple(value for value in namespace.values() if isinstance(value, Rule))


declare(rules_in(vars()))
