"""What a user can choose about how a document is judged."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.text.english import listed, quoted


@dataclass(frozen=True, slots=True)
class Option:
    """A choice that a language declares.

    Its name is a key of `skillset-ls.toml`, a flag, a keyword of the Python API and an editor setting.
    """

    name: str
    choices: tuple[str, ...]
    help: str

    @property
    def expected(self) -> str:
        """The choices, in words that complete `It must be ...`."""
        return listed(quoted(self.choices), "or", most=len(self.choices))


@dataclass(frozen=True, slots=True)
class Options:
    severities: Mapping[str, Severity | None] = field(default_factory=dict)
    """By finding code. None turns a code off."""
    path: Path | None = None
    """The document's file, if it has one. The files that it names are looked for beside it."""
    chosen: Mapping[str, str] = field(default_factory=dict)
    """The value of each `Option` that the user has set, by its name."""

    def value_of(self, option: Option) -> str | None:
        return self.chosen.get(option.name)

    def overridden_by(self, chosen: Mapping[str, str]) -> "Options":
        return replace(self, chosen={**self.chosen, **chosen})

    def graded(self, findings: Iterable[Finding]) -> list[Finding]:
        """With the configured severities, and without those that are turned off."""
        severities = ((each, self.severities.get(each.code, each.severity)) for each in findings)
        return [finding.with_severity(severity) for finding, severity in severities if severity]


DEFAULT_OPTIONS = Options()
