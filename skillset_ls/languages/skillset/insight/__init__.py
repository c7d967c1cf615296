"""Hovers, lenses and dead code for skillsets. Only `facts.py` loads the engine."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.language.equivalence import Meaning, Word
from skillset_ls.language.insight import CheckResults, Facts, Hover, Insight, LensTarget, Topic
from skillset_ls.language.view import NetView, ViewableModel
from skillset_ls.languages.skillset.analysis import SkillsetAnalysis
from skillset_ls.languages.skillset.insight.hovers import hover_of
from skillset_ls.languages.skillset.insight.property_hovers import property_hover
from skillset_ls.languages.skillset.insight.targets import dead_code_of, lens_targets_of, target_at
from skillset_ls.languages.skillset.options import semantics_of
from skillset_ls.languages.skillset.properties.comments import checks_in
from skillset_ls.languages.skillset.syntax.tree import Piece
from skillset_ls.text.spans import Span


class SkillsetInsight(Insight):
    def __init__(self, analysis: SkillsetAnalysis) -> None:
        self._analysis = analysis
        self._document = analysis.document
        self._semantics = semantics_of(analysis.options)

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        if target := target_at(self._document, offset):
            return hover_of(target, self._document.skillsets[target.model], results)
        return property_hover(self._document, offset, results)

    def lens_targets(self) -> Sequence[LensTarget]:
        return lens_targets_of(self._document)

    def dead_code(self, finding: Finding) -> Sequence[Span]:
        return dead_code_of(self._document, finding)

    def view(self, model: int, results: CheckResults) -> NetView:
        from skillset_ls.languages.skillset.insight.view import SkillsetView

        on_robot, index = divmod(model, len(self._document.skillsets))
        return SkillsetView(self._document, index, results.facts, "runtime" if on_robot else self._semantics)

    def advisory_models(self) -> Sequence[ViewableModel]:
        count = len(self._document.skillsets)
        return [
            ViewableModel(count + model, f"{name} on the robot", extent)
            for model, name, extent in self.viewable_models()
        ]

    def facts(self, budget: Budget, topics: Sequence[Topic] = ()) -> Iterator[Facts]:
        from skillset_ls.languages.skillset.insight.facts import facts_of

        for index, skillset in enumerate(self._document.skillsets):
            if skillset.is_error_free:
                finished = self._analysis.finished.get(index)
                exploration = finished.exploration if finished else None
                yield from facts_of(index, skillset, exploration, budget, topics, self._semantics)

    @cached_property
    def meaning(self) -> Meaning[Piece]:
        document = self._document
        models = [(skillset.model, skillset.is_error_free) for skillset in document.skillsets]
        properties = [
            [(p.text, p.formula is None, p.check.is_fairness) for p in own]
            for own in document.formula_comments
        ]
        return Meaning(
            self._analysis, (models, properties), document.tree.pieces, document.tree.starts, _words
        )


def _words(piece: Piece) -> list[Word]:
    properties = [comment for comment in piece.comments if checks_in(comment.text)]
    return sorted(
        Word(token.span, token.text) for token in (*piece.node.tokens(), *piece.skipped, *properties)
    )
