"""What a user can choose about how a document is judged."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from skillset_ls.diagnostics.findings import Finding, Severity

Semantics = Literal["net", "runtime"]
SEMANTICS: tuple[Semantics, ...] = ("net", "runtime")


@dataclass(frozen=True, slots=True)
class Options:
    severities: Mapping[str, Severity | None] = field(default_factory=dict)
    """By finding code. None turns a code off."""
    path: Path | None = None
    """The document's file, if it has one. The files that it names are looked for beside it."""
    semantics: Semantics = "net"
    """For skillsets: SkiNet's net, or what the generated manager does."""

    def graded(self, findings: Iterable[Finding]) -> list[Finding]:
        graded = []
        for finding in findings:
            if severity := self.severities.get(finding.code, finding.severity):
                graded.append(
                    finding if severity is finding.severity else replace(finding, severity=severity)
                )
        return graded


DEFAULT_OPTIONS = Options()
