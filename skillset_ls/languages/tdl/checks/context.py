"""What the checks of one task are given, and what they give back."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from skillset_ls.diagnostics.findings import Finding, Related, TraceStep
from skillset_ls.diagnostics.rules import DEAD_TRANSITION, Rule, Severity
from skillset_ls.languages.tdl.document import ResolvedTask
from skillset_ls.languages.tdl.hierarchy.outcome import Blocker, Outcome, Trace, Victim, WaitCycle
from skillset_ls.languages.tdl.hierarchy.program import Program
from skillset_ls.languages.tdl.hierarchy.verification import Verification
from skillset_ls.languages.tdl.model import Site
from skillset_ls.languages.tdl.net.plan import Plan
from skillset_ls.languages.tdl.net.translate import Environment
from skillset_ls.languages.tdl.syntax.lexer import on_one_line
from skillset_ls.text.english import listed, sentence


class DroppedWait(NamedTuple):
    """A constraint whose target may be skipped."""

    site: Site
    is_last: bool
    """Wherever the target is spawned, it is what `previous` would mean; elsewhere that is its alternative."""


class Diagnosis(NamedTuple):
    finding: Finding
    cause: WaitCycle | Blocker | DroppedWait | None = None
    task: str = ""
    """The key of the task in which the cause lies."""
    origin: Finding | None = None
    """If that task is imported, the finding in its own file."""


@dataclass(frozen=True)
class Context:
    program: Program
    task: ResolvedTask
    environment: Environment
    outcome: Outcome

    @classmethod
    def of(cls, verification: Verification, key: str) -> "Context":
        program = verification.program
        return cls(program, program.tasks[key], verification.environments[key], verification.outcomes[key])

    @cached_property
    def plan(self) -> Plan:
        return Plan(self.task.model, dict(self.environment.subtasks))

    def quote(self, site: Site | None) -> str:
        return f"'{on_one_line(self.task.span(site).of(self.task.tree.text))}'"

    def diagnosis(
        self,
        rule: Rule,
        message: str,
        site: Site | None,
        related: Iterable[tuple[str, Site | None]] = (),
        *,
        trace: Trace = (),
        severity: Severity | None = None,
        cause: WaitCycle | Blocker | DroppedWait | None = None,
    ) -> Diagnosis:
        key = self.task.model.key
        finding = Finding(
            rule,
            message,
            self.task.span(site),
            tuple(
                Related(sentence(text), self.task.span(place), shares_fault=rule == DEAD_TRANSITION)
                for text, place in related
            ),
            tuple(TraceStep(id, self.task.span(told.site), told.description) for id, told in trace),
            subject=f"{key} {self.quote(site).replace(' ', '')}",
            severity_override=severity,
        )
        return Diagnosis(finding, cause, key)


def never_run(victims: Iterable[Victim]) -> str:
    """Such as `'a' and 'b' never run`."""
    victims = list(victims)
    names = list(dict.fromkeys(victim.shown for victim in victims))
    verb = "never runs" if len(names) == 1 else "never run"
    return f"{listed(names, noun='tasks')} {verb if all(v.is_always for v in victims) else 'may never run'}"
