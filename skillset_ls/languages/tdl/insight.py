"""Hovers and lenses: what a spawn or a constraint waits for, and its transitions."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.wording import state_count
from skillset_ls.language.equivalence import Meaning, Word
from skillset_ls.language.insight import (
    Block,
    CheckResults,
    Facts,
    Hover,
    InlineCode,
    Insight,
    LensTarget,
    Topic,
    arc_line,
)
from skillset_ls.language.view import NetView, ViewableModel
from skillset_ls.languages.tdl.analysis import TdlAnalysis
from skillset_ls.languages.tdl.document import ResolvedTask
from skillset_ls.languages.tdl.model import Call, Constrain, Fail, Loop, Site, Spawn, With
from skillset_ls.languages.tdl.net.translate import Environment, TaskNet
from skillset_ls.languages.tdl.net.traversal import constraints_of, statements_of
from skillset_ls.languages.tdl.syntax.lexer import lex, on_one_line
from skillset_ls.languages.tdl.view import LiveSteps, TaskView
from skillset_ls.languages.tdl.wait_descriptions import describe_waits
from skillset_ls.languages.tdl.wording import WORDING
from skillset_ls.petri.unfold import Unfolding
from skillset_ls.text.english import counted
from skillset_ls.text.spans import Span

_MOST_TRANSITIONS = 12


class TdlInsight(Insight):
    def __init__(self, analysis: TdlAnalysis) -> None:
        self._analysis = analysis
        self._tasks = analysis.document.tasks
        self._with_imported = (*self._tasks, *analysis.document.imported)

    def lens_targets(self) -> Sequence[LensTarget]:
        names = [task.model.key if task.is_error_free else None for task in self._tasks]
        return [LensTarget(t.name_span, t.extent, i, view_name=names[i]) for i, t in enumerate(self._tasks)]

    @cached_property
    def meaning(self) -> Meaning[str]:
        document = self._analysis.document
        models = [(task.model, task.is_error_free) for task in self._with_imported]
        inputs = _without_blanks(document.text, document.tree.comments), models
        return Meaning(self._analysis, inputs, [document.text], [0], _words)

    def facts(self, budget: Budget, topics: Sequence[Topic] = ()) -> Iterator[Facts]:
        """By each task's key, the summaries that its net is built with."""
        environments = self._analysis.verification(budget).environments
        models = {t.model.key: t.model for t in self._with_imported if t.model.key in environments}
        yield {key: environments[key] for key in models}
        for topic in topics:
            if isinstance(topic, LiveSteps) and topic.task in models:
                yield {topic: _live_steps(TaskNet(models[topic.task], environments[topic.task]), budget)}

    def imported_models(self) -> Sequence[ViewableModel]:
        numbered = enumerate(self._with_imported)
        return [ViewableModel(i, t.model.key, t.extent) for i, t in numbered if t.file and t.is_error_free]

    def view(self, model: int, results: CheckResults) -> NetView:
        task = self._with_imported[model]
        return TaskView(task, self._environment(task, results), results.facts)

    def _environment(self, task: ResolvedTask, results: CheckResults) -> Environment:
        known = results.facts.get(key := task.model.key)
        return known if isinstance(known, Environment) else self._analysis.program.environment(key, {})

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        for index, task in enumerate(self._tasks):
            if task.name_span.touches(offset):
                return Hover(task.name_span, list(_verdict(task, index, results)), index)
            if task.is_error_free and (found := _site_at(task, offset)):
                try:
                    net = TaskNet(task.model, self._environment(task, results))
                except LimitReached:
                    return None
                site, span = found
                blocks = [*_heading(task, net, site), *describe_waits(net, site), *_transitions(net, site)]
                return Hover(span, blocks, index)
        return None


def _without_blanks(text: str, comments: Sequence[Span]) -> str:
    """The code without its blanks. It is far cheaper than `_words`, and differs after most keystrokes."""
    starts, ends = [0, *(each.end for each in comments)], [*(each.start for each in comments), len(text)]
    return "".join("".join(text[start:end] for start, end in zip(starts, ends, strict=True)).split())


def _words(text: str) -> list[Word]:
    tokens, _, directives = lex(text)
    return [Word(span, span.of(text).rstrip()) for span in sorted([*(t.span for t in tokens), *directives])]


def _live_steps(net: TaskNet, budget: Budget) -> frozenset[str]:
    from skillset_ls.engine.symbolic.encoding import memory_guard
    from skillset_ls.languages.tdl.hierarchy.task_space import task_space

    with memory_guard(budget):
        space = task_space(net, budget)
        return frozenset(space.encoding.occurring(space.reachable, {s.id: s.guard for s in net.folded.steps}))


def _site_at(task: ResolvedTask, offset: int) -> tuple[Site, Span] | None:
    """The innermost statement or constraint at an offset."""
    spans = {constraint.site: task.span(constraint.site) for constraint in task.model.constraints}
    for statement in statements_of(task.model):
        spans |= {constraint.site: task.span(constraint.site) for constraint in constraints_of(statement)}
        if isinstance(statement, Constrain):
            spans[statement.constraint.site] = task.statement_span(statement.site)
        elif isinstance(statement, Spawn | Call):
            spans[statement.site] = task.statement_span(statement.site)
        elif isinstance(statement, With | Loop | Fail):
            spans[statement.site] = task.span(statement.site)
    around = [(site, span) for site, span in spans.items() if span.start <= offset < span.end]
    return min(around, key=lambda found: found[1].end - found[1].start, default=None)


def _verdict(task: ResolvedTask, index: int, results: CheckResults) -> Iterator[Block]:
    yield Block([f"{task.model.kind.capitalize()} ", InlineCode(task.model.name)])
    if (model := results.report(index)) and model.complete:
        fields = model.fields
        verdict = "; ".join(WORDING.faults(fields)) or WORDING.vacuous(fields) or WORDING.verified
        size = f"{fields['places']} places, {fields['transitions']} transitions"
        yield Block([f"It {verdict}. Its net has {size} and {state_count(int(str(fields['states'])))}."])


def _heading(task: ResolvedTask, net: TaskNet, site: Site) -> Iterator[Block]:
    yield Block([InlineCode(on_one_line(task.span(site).of(task.tree.text)))])
    if rounds := net.plan.flow.rounds.get(site):
        overlap = "Their tasks overlap unless constrained." if rounds.held > 1 else ""
        yield Block([f"The net holds {counted(rounds.held, 'round')} of this loop. {overlap}".strip()])


def _transitions(net: TaskNet, site: Site) -> Iterator[Block]:
    steps = [s for s in net.folded.steps if site in (net.labels[s.id].site, *net.labels[s.id].constraints)]
    unfolding = Unfolding(net.folded)
    items = [
        [f"{net.labels[step.id].description} (", InlineCode(transition.name), "): ", *arc_line(transition)]
        for step in steps[:_MOST_TRANSITIONS]
        for _, transition in islice(unfolding.variants(step), 1)
    ]
    if len(steps) > _MOST_TRANSITIONS:
        items.append([f"and {len(steps) - _MOST_TRANSITIONS} more"])
    if items:
        yield Block(["Its transitions (input places → output places):"], items)
