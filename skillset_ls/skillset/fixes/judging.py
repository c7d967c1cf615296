"""Decides whether an edit is a fix: its finding is gone, and it does no harm."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from skillset_ls.skillset.causes.faults import Lockup
from skillset_ls.skillset.checks.diagnosis import Diagnosis, NeverFires
from skillset_ls.skillset.checks.risk import Risk
from skillset_ls.skillset.verification import Verification
from skillset_ls.source.findings import Finding
from skillset_ls.source.text import Edit, Span

Identity = tuple[str, str]


@dataclass(frozen=True, slots=True)
class Outcome:
    """What a check of the edited text showed."""

    remaining: frozenset[Identity]
    """Its findings of any severity."""
    confirmed: frozenset[Identity]
    """Its risks that are reachable."""
    harmless: bool

    def mends(self, diagnosis: Diagnosis) -> bool:
        # A confirmed risk that is back to a hint can no longer happen.
        remaining = self.confirmed if _is_confirmed(diagnosis) else self.remaining
        return self.harmless and identity(diagnosis) not in remaining


def _is_confirmed(diagnosis: Diagnosis) -> bool:
    return isinstance(diagnosis.cause, Risk) and diagnosis.finding.severity.fails


def identity(diagnosis: Diagnosis) -> Identity:
    """A cause stays the same one when its consequences, and so its code, change."""
    finding = diagnosis.finding
    return ("lockup" if isinstance(diagnosis.cause, Lockup) else finding.code), finding.subject


def outcome(
    before: Verification, after: Verification, shown: Sequence[Diagnosis], edits: Sequence[Edit]
) -> Outcome:
    """`shown` is what the user would see of `after`."""
    known = {identity(diagnosis): diagnosis.finding.severity.fails for diagnosis in before.diagnoses}
    graver = {identity(d) for d in after.diagnoses if d.finding.severity.fails and not known.get(identity(d))}
    new = [
        d for d in shown if d.finding.severity.fails and (identity(d) not in known or identity(d) in graver)
    ]
    harmless = _no_worse(before, after) and all(
        not touches(diagnosis.finding, edits) and _was_hidden(diagnosis, before) for diagnosis in new
    )
    confirmed = frozenset(map(identity, filter(_is_confirmed, after.diagnoses)))
    return Outcome(frozenset(map(identity, after.diagnoses)), confirmed, harmless)


def _no_worse(before: Verification, after: Verification) -> bool:
    """No skill is lost, and no event or ending that fired is dead now."""
    old, new = before.exploration, after.exploration
    silenced = old.live_steps - new.live_steps
    return all(old.rules[step].clause.kind in ("precondition", "invariant") for step in silenced)


def _was_hidden(diagnosis: Diagnosis, before: Verification) -> bool:
    """Whether a new finding is about a flaw that was there already, out of sight behind the one mended."""
    old, cause = before.exploration, diagnosis.cause
    dead = old.rules.keys() - old.live_steps
    if isinstance(cause, NeverFires):
        return all(step.id in dead for step in cause.steps)
    if not dead.isdisjoint(step.step for step in diagnosis.finding.trace):
        return True
    if isinstance(cause, Risk):
        return cause.clause.id in dead
    if isinstance(cause, Lockup):
        troubled = {*old.blockable_skills, *old.unreachable_skills}
        return (
            troubled.issuperset(cause.blocked)
            and {*old.endless_skills, *old.unreachable_skills}.issuperset(cause.endless)
            and (old.deadset or not cause.deadset)
            and (old.deadlocks.satisfiable() or not cause.deadlock)
        )
    return False


def touches(finding: Finding, edits: Sequence[Edit]) -> bool:
    """Whether a finding of the edited text lies on what the edits wrote."""
    return any(span.start < finding.span.end and finding.span.start < span.end for span in _written(edits))


def _written(edits: Sequence[Edit]) -> Iterable[Span]:
    shift = 0
    for span, new_text in sorted(edits, key=lambda edit: edit.span):
        yield Span(span.start + shift, span.start + shift + len(new_text))
        shift += len(new_text) - (span.end - span.start)
