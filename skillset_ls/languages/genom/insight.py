"""What an editor shows of a `.gen` file besides its findings."""

from collections.abc import Sequence

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.insight import Block, CheckResults, Hover, Insight, LensTarget
from skillset_ls.language.navigation import Navigation
from skillset_ls.languages.genom.hovers import Hovers
from skillset_ls.languages.genom.model import Task
from skillset_ls.languages.genom.rules import UNREACHABLE_CODEL
from skillset_ls.languages.genom.timing.workload import Workload
from skillset_ls.languages.genom.wording import GenomWording
from skillset_ls.text.files import real_name
from skillset_ls.text.spans import SourceFile, Span


class GenomInsight(Insight):
    def __init__(self, workload: Workload, navigation: Navigation, name_span: Span, length: int) -> None:
        self.system = workload.system
        self._workload = workload
        self._whole = LensTarget(name_span, Span(0, length + 1), 0)
        self._hovers = Hovers(self.system, navigation)

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        return self._with_timing(self._hovers.at(offset), results)

    def hover_in(self, file: SourceFile, offset: int, results: CheckResults) -> Hover | None:
        hover = self._with_timing(self._hovers.in_included(file, offset), results)
        return hover and hover._replace(span=hover.span.in_file(None))

    def of_included(self, name: str, text: str) -> Insight | None:
        files = {each.span.file for each in self.system.components if each.span.file}
        file = next((each for each in files if each.text == text and real_name(each.path) == name), None)
        return _IncludedInsight(self, file) if file else None

    @property
    def timed_tasks(self) -> Sequence[Task]:
        return self._workload.tasks if self._workload.can_be_timed else ()

    def _with_timing(self, hover: Hover | None, results: CheckResults) -> Hover | None:
        model = results.report(0)
        task = next((task for task in self.timed_tasks if hover and task.span == hover.span), None)
        if not (hover and task):
            return hover
        readings = GenomWording().member_readings(model.fields, task.full_name) if model else []
        lines = [Block([f"With {self._workload.platform_text}: {each}."]) for each in readings]
        return hover._replace(blocks=[*hover.blocks, *lines], model=0)

    def lens_targets(self) -> Sequence[LensTarget]:
        """A task of an included file has its lens at the `@run` that names it, or else at the top."""
        targets, runs = [self._whole], self.system.scenario.runs
        for task in self.timed_tasks:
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


class _IncludedInsight(Insight):
    """A component as part of the system that includes it."""

    def __init__(self, whole: GenomInsight, file: SourceFile) -> None:
        self._whole, self._file = whole, file

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        return self._whole.hover_in(self._file, offset, results)

    def lens_targets(self) -> Sequence[LensTarget]:
        own = (task for task in self._whole.timed_tasks if task.span.file == self._file)
        return [LensTarget(task.span.in_file(None), Span(0, 0), 0, task.full_name) for task in own]
