"""Hovers, lenses and faded text for skillsets. Only `facts.py` loads the engine."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.options import Semantics
from skillset_ls.language.insight import CheckResults, Facts, Hover, Insight, LensTarget, Relocation, Topic
from skillset_ls.language.view import NetView, ViewableModel
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.insight.cards import card_of
from skillset_ls.languages.skillset.insight.equivalence import Meaning, relocation
from skillset_ls.languages.skillset.insight.property_cards import property_card
from skillset_ls.languages.skillset.insight.targets import dead_text, subjects_of, target_at
from skillset_ls.text.spans import Span

if TYPE_CHECKING:
    from skillset_ls.languages.skillset.exploration import Exploration


class SkillsetInsight(Insight):
    def __init__(
        self, document: Document, explorations: "Mapping[int, Exploration]", semantics: Semantics
    ) -> None:
        """`explorations` holds what checks leave, by the skillset's index."""
        self._document = document
        self._explorations = explorations
        self._semantics = semantics

    def card(self, offset: int, knowledge: CheckResults) -> Hover | None:
        if target := target_at(self._document, offset):
            return card_of(target, self._document.skillsets[target.model], knowledge)
        return property_card(self._document, offset, knowledge)

    def subjects(self) -> Sequence[LensTarget]:
        return subjects_of(self._document)

    def faded(self, finding: Finding) -> Sequence[Span]:
        return dead_text(self._document, finding)

    def relocation_from(self, earlier: Insight) -> Relocation | None:
        return relocation(earlier._meaning, self._meaning) if isinstance(earlier, SkillsetInsight) else None

    def viewable(self) -> Sequence[ViewableModel]:
        skillsets = self._document.skillsets
        wholes = (
            subject for subject in self.subjects() if not subject.part and skillsets[subject.model].sound
        )
        return [
            ViewableModel(whole.model, skillsets[whole.model].model.name, whole.extent) for whole in wholes
        ]

    def view(self, model: int, knowledge: CheckResults) -> NetView:
        from skillset_ls.languages.skillset.insight.view import SkillsetView

        return SkillsetView(self._document, model, knowledge.facts, self._semantics)

    def facts(self, budget: Budget, topics: Sequence[Topic] = ()) -> Iterator[Facts]:
        from skillset_ls.languages.skillset.insight.facts import facts_of

        for index, skillset in enumerate(self._document.skillsets):
            if skillset.sound:
                yield from facts_of(
                    index, skillset, self._explorations.get(index), budget, topics, self._semantics
                )

    @cached_property
    def _meaning(self) -> Meaning:
        return Meaning(self._document)
