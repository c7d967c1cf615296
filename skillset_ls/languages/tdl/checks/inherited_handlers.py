"""`deadlock` and `never-completes` that a task has only under a handler from further up."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from skillset_ls.languages.tdl.checks.context import Context, Diagnosis
from skillset_ls.languages.tdl.checks.deadlock import deadlocks
from skillset_ls.languages.tdl.checks.never_completes import never_completing
from skillset_ls.languages.tdl.hierarchy.verification import Verification
from skillset_ls.text.english import quoted


def inherited_faults(verification: Verification, known: Iterable[Diagnosis]) -> Iterator[Diagnosis]:
    """A task has one net to show, so a fault in another has no trace until the first is mended."""
    program, inherited = verification.program, verification.inherited
    reported = {(each.finding.rule, each.finding.span) for each in known}
    for variant, (environment, outcome) in inherited.checked.items():
        task = program.tasks[variant.key]
        if variant.key not in verification.outcomes:
            continue
        cycles = tuple(cycle._replace(is_certain=False) for cycle in outcome.cycles)
        context = Context(program, task, environment, replace(outcome, cycles=cycles))
        names = inherited.slow_handlers(variant) or [each.callee.name for each in variant.handlers]
        handlers = " or ".join(quoted(names))
        condition = f"This happens when a failure inside it runs {handlers}, a handler attached further up."
        for diagnosis in (*deadlocks(context), *never_completing(context)):
            finding = diagnosis.finding
            if (finding.rule, finding.span) not in reported:
                reported.add((finding.rule, finding.span))
                message = f"{finding.message} {condition}"
                trace = finding.trace if environment == verification.environments[variant.key] else ()
                yield diagnosis._replace(finding=replace(finding, message=message, trace=trace))
