"""Skillsets that are too dense for the exact check, against a sparse one: `python -m benchmarks.dense`."""

import time

from benchmarks.generate import generate
from skillset_ls.budget import Budget
from skillset_ls.registry import LANGUAGES
from skillset_ls.worker.attach_fixes import with_fixes

SKILLS = 100
VERDICTS = ("deadlock", "deadset", "unreachable_skills", "blockable_skills", "endless_skills", "dead_steps")


class _Patient(Budget):
    """Has the default limit, but is never ended by it, so that a busy machine does the same work."""

    def spend(self) -> None:
        pass


def timed(text: str) -> tuple[float | None, float, int, bool]:
    """Processor time to the net's verdicts and to the end, how many are decided, and if there is a fix."""
    started, first = time.process_time(), None
    analysis, budget = LANGUAGES["skillset"].analyse(text), _Patient()
    for report in analysis.check(budget):
        if first is None and report.models[0].fields["blockable_skills"] is not None:
            first = time.process_time() - started
    *_, report = report, *with_fixes(analysis, report, budget, for_hints=False)
    net = report.models[0].fields
    robot = net["on_robot"] if isinstance(net["on_robot"], dict) else {}
    decided = sum(fields.get(name) is not None for fields in (net, robot) for name in VERDICTS)
    return first, time.process_time() - started, decided, any(finding.fixes for finding in report.findings)


def main() -> None:
    _, unit, _, _ = timed(generate("ring", SKILLS))
    print(f"ring: {unit:.1f} s")
    for leak in (False, True):
        first, whole, decided, has_fix = timed(generate("mesh", SKILLS, leak=leak))
        print(
            f"mesh{' with a leak' * leak}: {whole:.1f} s, {whole / unit:.1f} times ring; "
            f"the net's verdicts {f'after {first:.1f} s' if first else 'never came'}; "
            f"{decided} of {2 * len(VERDICTS)} verdicts{'; a verified fix' * has_fix}"
        )


if __name__ == "__main__":
    main()
