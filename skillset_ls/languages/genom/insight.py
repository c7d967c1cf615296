"""What an editor shows of a `.gen` file besides its findings."""

from collections.abc import Sequence

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.insight import Block, CheckResults, Hover, Insight, LensTarget
from skillset_ls.language.navigation import Navigation
from skillset_ls.languages.genom.hovers import Hovers
from skillset_ls.languages.genom.rules import UNREACHABLE_CODEL
from skillset_ls.languages.genom.timing.workload import Workload
from skillset_ls.languages.genom.wording import GenomWording
from skillset_ls.text.spans import Span


class GenomInsight(Insight):
    def __init__(self, workload: Workload, navigation: Navigation, name_span: Span, length: int) -> None:
        self.system = workload.system
        self._workload = workload
        self._whole = LensTarget(name_span, Span(0, length + 1), 0)
        self._hovers = Hovers(self.system, navigation)

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        hover, model = self._hovers.at(offset), results.report(0)
        task = next((task for task in self._workload.tasks if hover and task.span == hover.span), None)
        if not (hover and task and self._workload.can_be_timed):
            return hover
        readings = GenomWording().member_readings(model.fields, task.full_name) if model else []
        lines = [Block([f"With {self._workload.platform_text}: {each}."]) for each in readings]
        return hover._replace(blocks=[*hover.blocks, *lines], model=0)

    def lens_targets(self) -> Sequence[LensTarget]:
        """A task of an included file has its lens at the `@run` that names it, or else at the top."""
        targets, runs = [self._whole], self.system.scenario.runs
        for task in self._workload.tasks if self._workload.can_be_timed else ():
            if task.span.file:
                named = (runs[each] for each in task.activities if each in runs and not runs[each].file)
                span = next(named, self._whole.span)
                targets.append(LensTarget(span, Span(0, 0), 0, task.full_name, label=task.full_name))
            else:
                targets.append(LensTarget(task.span, task.extent, 0, task.full_name))
        return targets if self.system.components else ()

    def dead_code(self, finding: Finding) -> Sequence[Span]:
        """A codel that has other states may still run."""
        if finding.rule != UNREACHABLE_CODEL:
            return ()
        codels = (codel for activity in self.system.activities for codel in activity.codels)
        whole = [codel.extent for codel in codels if [state.span for state in codel.states] == [finding.span]]
        return whole[:1] or [finding.span]
