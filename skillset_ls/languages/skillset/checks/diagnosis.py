"""A state-space finding, with the cause from which its fixes are worked out."""

from dataclasses import dataclass

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.languages.skillset.causes.conditions import Obstacle
from skillset_ls.languages.skillset.causes.faults import Lockup, OneWay
from skillset_ls.languages.skillset.checks.draft import Draft
from skillset_ls.languages.skillset.model import Clause, Effect
from skillset_ls.text.spans import Span

Identity = tuple[str, str]


@dataclass(frozen=True, slots=True)
class NeverFires:
    steps: tuple[Clause, ...]
    obstacles: tuple[Obstacle, ...]


@dataclass(frozen=True, slots=True)
class NeverEntered:
    state: Effect


@dataclass(frozen=True, slots=True)
class MissedStop:
    breaker: Clause
    """The invariant whose effect breaks those of the `victims`."""
    victims: tuple[str, ...]
    """In file order."""


@dataclass(frozen=True, slots=True)
class Diagnosis:
    finding: Finding
    cause: Lockup | NeverFires | NeverEntered | MissedStop | Draft | None = None
    home: Span | None = None
    """The declaration that the finding is really about, if it sits elsewhere. `@allow` works there too."""
    milder: tuple[Finding, ...] = ()
    """The same cause under the other codes that apply, for when the configuration ranks them otherwise."""
    sentences: tuple[tuple[str, str], ...] = ()
    """For a lockup, the problem and the remedy that make up the message of `finding` and of each `milder`."""


def identity(diagnosis: Diagnosis) -> Identity:
    """A cause stays the same one when its consequences, and so its code, change."""
    finding = diagnosis.finding
    if not isinstance(diagnosis.cause, Lockup):
        return finding.key
    fault = diagnosis.cause.fault
    # Stranding a resource in other states than before does not mend it.
    return "lockup", f"one-way:{fault.resource}" if isinstance(fault, OneWay) else finding.subject
