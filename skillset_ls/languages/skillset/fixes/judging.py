"""Decides whether an edit is a fix: its finding is gone, and it does no harm."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from skillset_ls.language.fixes import touches
from skillset_ls.languages.skillset.causes.faults import Lockup, OneWay, Witness
from skillset_ls.languages.skillset.checks.diagnosis import Diagnosis, Identity, NeverFires, identity
from skillset_ls.languages.skillset.checks.draft import Risk
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.verification import Verification
from skillset_ls.text.spans import Edit


@dataclass(frozen=True, slots=True)
class Outcome:
    """What a check of the edited text showed."""

    remaining: Counter[Identity]
    """How many findings of each identity the edited text has, of any severity."""
    confirmed: frozenset[Identity]
    """The risks that are reachable in the edited text."""
    harmless: bool
    blocks_more: bool
    """A known cause now blocks a skill that it did not, which is the author's to weigh."""

    def removes(self, diagnosis: Diagnosis, all_before: Sequence[Diagnosis]) -> bool:
        own = identity(diagnosis)
        # A confirmed risk that is back to a hint can no longer happen.
        if _is_confirmed(diagnosis):
            return self.harmless and own not in self.confirmed
        return self.harmless and self.remaining[own] < sum(identity(other) == own for other in all_before)


def _is_confirmed(diagnosis: Diagnosis) -> bool:
    return isinstance(diagnosis.cause, Risk) and diagnosis.finding.severity.fails


def outcome(
    before: Verification, after: Verification, shown: Sequence[Diagnosis], edits: Sequence[Edit]
) -> Outcome:
    """`shown` is what the user would see of `after`."""
    known = {identity(diagnosis): diagnosis.finding.severity.fails for diagnosis in before.diagnoses}
    graver = {identity(d) for d in after.diagnoses if d.finding.severity.fails and not known.get(identity(d))}
    new = [
        d for d in shown if d.finding.severity.fails and (identity(d) not in known or identity(d) in graver)
    ]
    lockups = [d.cause for d in after.diagnoses if isinstance(d.cause, Lockup)]
    old, edited = before.exploration, after.exploration
    harmless = (
        _no_worse(before, after)
        and not any(_stops_more(lockup, old, edited) for lockup in lockups)
        and not any(_strands_what_it_moves(diagnosis, old, edited) for diagnosis in new)
        and all(not touches(d.finding, edits) and _was_hidden(d, old, edited) for d in new)
    )
    confirmed = frozenset(map(identity, filter(_is_confirmed, after.diagnoses)))
    blocks_more = any(_blocks_more(lockup, old, edited) for lockup in lockups)
    return Outcome(Counter(map(identity, after.diagnoses)), confirmed, harmless, blocks_more)


def _no_worse(before: Verification, after: Verification) -> bool:
    """No skill is lost, no property that held is broken, and no event or ending that fired is dead now."""
    if any(held and not after.holds.get(index) for index, held in before.holds.items()):
        return False
    old, new = before.exploration, after.exploration
    silenced = old.live_steps - new.live_steps
    only_checks = all(old.actions[step].clause.kind in ("precondition", "invariant") for step in silenced)
    return only_checks and set(old.reachable_skills) <= set(new.reachable_skills)


def _uses_revived_step(steps: Iterable[str], old: Exploration) -> bool:
    """Whether a path takes a step that was there before, but could never fire."""
    return any(step in old.actions and step not in old.live_steps for step in steps)


def _was_possible(witness: Witness | None, old: Exploration, new: Exploration) -> bool:
    steps = (new.clause_of(step).id for step in witness.path.steps) if witness else None
    return steps is not None and not _uses_revived_step(steps, old)


def _stops_more(lockup: Lockup, old: Exploration, new: Exploration) -> bool:
    witnesses = [None if old.deadlocks else lockup.deadlock, None if old.deadset else lockup.deadset]
    witnesses += (witness for skill, witness in lockup.endless.items() if skill not in old.endless_skills)
    return any(_was_possible(witness, old, new) for witness in witnesses)


def _blocks_more(lockup: Lockup, old: Exploration, new: Exploration) -> bool:
    troubled = {*old.blockable_skills, *old.unreachable_skills}
    return any(_was_possible(w, old, new) for skill, w in lockup.blocked.items() if skill not in troubled)


def _strands_what_it_moves(diagnosis: Diagnosis, old: Exploration, new: Exploration) -> bool:
    """Whether the fix opens a way for a resource that has no way back."""
    if not (isinstance(diagnosis.cause, Lockup) and isinstance(fault := diagnosis.cause.fault, OneWay)):
        return False
    name = fault.resource
    return old.resources[name] != new.resources[name] or len(old.writers[name]) != len(new.writers[name])


def _was_hidden(diagnosis: Diagnosis, old: Exploration, new: Exploration) -> bool:
    """Whether a new finding is about a flaw that was there already, out of sight behind the one mended."""
    cause = diagnosis.cause
    if isinstance(cause, NeverFires):
        return all(_uses_revived_step([step.id], old) for step in cause.steps)
    if isinstance(cause, Lockup):
        return not _blocks_more(cause, old, new)
    steps = [step.step for step in diagnosis.finding.trace]
    if isinstance(cause, Risk):
        return cause.step.skill in old.blockable_skills or _uses_revived_step([*steps, cause.step.id], old)
    return _uses_revived_step(steps, old)
