"""What an editor shows of a check besides its findings: hovers, lenses and faded text.

Every method of `Insight` has a default that offers nothing, so a language overrides only what it has.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import ModelReport
from skillset_ls.language.equivalence import Meaning, Relocation, relocation
from skillset_ls.language.view import NetView, ViewableModel
from skillset_ls.text.spans import Span

Topic = Hashable
Facts = Mapping[Topic, object]
"""Plain values, which can be pickled and hold no positions. Only their language reads them."""


class InlineCode(str):
    """A name or a formula, set in a code font."""

    __slots__ = ()


Line = Sequence[str]
"""Pieces to join. None is markup: the server escapes them all."""


class Block(NamedTuple):
    """A paragraph, and a list under it."""

    line: Line
    items: Sequence[Line] = ()
    is_numbered: bool = False


class Hover(NamedTuple):
    """A hover."""

    span: Span
    blocks: Sequence[Block]
    model: int | None = None
    """The model, by its index in a report, whose check the card draws on. The server says if that is due."""
    missing: Sequence[Topic] = ()
    """Facts that it would show too. The server says so, and fetches them for the next time."""


class CheckResults(NamedTuple):
    """From a check of a text that means the same as this one. Empty if there is none."""

    models: Sequence[ModelReport]
    """Their spans may be those of the other text."""
    facts: Facts


class LensTarget(NamedTuple):
    """A model or a part of one, which gets a lens with its verdict."""

    span: Span
    """Its name."""
    extent: Span
    """The findings that start in here are its problems."""
    model: int
    member: str = ""
    """A skill's name, say. Empty for the model itself."""
    property: int | None = None
    """If the part is one of the user's properties, its index among the model's."""


class Insight:
    """Of one version of a document. Only `facts` may be slow, or load the engine."""

    def hover(self, offset: int, results: CheckResults) -> Hover | None:
        return None

    def lens_targets(self) -> Sequence[LensTarget]:
        """With none, each model gets a lens while its report is current."""
        return ()

    def dead_code(self, finding: Finding) -> Sequence[Span]:
        """The text that a finding shows to be dead. The finding may have moved here from another version."""
        return ()

    @cached_property
    def meaning(self) -> Meaning[Any] | None:
        """With none, every edit makes the last check out of date."""
        return None

    def relocation_from(self, earlier: "Insight") -> Relocation | None:
        """None unless checks of both texts, with equal options, must give the same but for positions."""
        return relocation(earlier.meaning, self.meaning) if earlier.meaning and self.meaning else None

    def viewable_models(self) -> Sequence[ViewableModel]:
        return ()

    def view(self, model: int, results: CheckResults) -> NetView:
        """Of one of the `viewable_models` models. May raise `LimitReached`."""
        raise LookupError(model)

    def facts(self, budget: Budget, topics: Sequence[Topic] = ()) -> Iterator[Facts]:
        """Runs in the worker, after a check. With no topics, gives all that a few seconds allow.

        Raises `LimitReached` when the budget is spent.
        """
        return iter(())
